//! What a figure says at the pointer.

use super::{Figure, Frame, Mark, Point, Scale};
use crate::format;

/// One line for each quantity at a place on the sheet.
pub fn readout(figure: &Figure, frame: &Frame, place: Point) -> Vec<String> {
    let point = frame.to_data(place);
    let coordinate = |axis: usize, label: &str| {
        // As many digits as it takes to tell one pixel from the next.
        let pixel = (frame.value(axis, place[axis] + 1.0) - point[axis]).abs();
        let digits = (point[axis].abs() / pixel).log10().clamp(0.0, 14.0) as usize + 2;
        format!(
            "{}: {}",
            label.split(" (").next().unwrap_or(label),
            format::printed(point[axis], digits)
        )
    };
    let mut lines = vec![coordinate(0, &figure.x.label)];
    if let Some(heat) = &figure.heat {
        lines.push(coordinate(1, &figure.y.label));
        lines.extend(
            heat.value(point)
                .map(|value| quantity(&heat.name, value, &heat.scale)),
        );
        return lines;
    }
    let mut named = Vec::new();
    for series in figure
        .series
        .iter()
        .filter(|series| !series.name.is_empty())
    {
        if let Mark::Line(line) = &series.mark
            && !named.contains(&&series.name)
            && let Some(value) = height(line, point[0], &figure.y.scale)
        {
            named.push(&series.name);
            lines.push(quantity(&series.name, value, &figure.y.scale));
        }
    }
    if named.is_empty() {
        lines.push(coordinate(1, &figure.y.label));
    }
    lines
}

fn quantity(name: &str, value: f64, scale: &Scale) -> String {
    match scale {
        Scale::Log(_) => format!("{name}: {}", format::scientific(value.abs())),
        _ => format!("{name}: {}", format::printed(value, 4)),
    }
}

/// The height of a line as it is drawn.
fn height(line: &[Point], x: f64, scale: &Scale) -> Option<f64> {
    let pair = line
        .windows(2)
        .find(|pair| (pair[0][0]..pair[1][0]).contains(&x))?;
    let along = (x - pair[0][0]) / (pair[1][0] - pair[0][0]);
    let [from, to] = [pair[0][1], pair[1][1]].map(|y| scale.fraction(y));
    Some(scale.value(from + along * (to - from))).filter(|value| value.is_finite())
}
