//! The heading of a figure: its title, and the legend that flows on from it.

use plotters::{prelude::DrawingBackend, style::text_anchor::HPos};

use super::{
    Figure, Frame, Mark, Pen, Point, Series,
    frame::LINE,
    sheet::{Sheet, Type, text_width},
};

const SWATCH: f64 = 16.0;
const GAP: f64 = 12.0;
/// A swatch shows at most this many of the marks that share its name.
const MOST_IN_SWATCH: usize = 3;

/// Each name once, with its distance from the heading's left and its line.
fn entries(figure: &Figure, width: f64) -> Vec<(&str, f64, usize)> {
    let mut entries: Vec<(&str, f64, usize)> = Vec::new();
    let (mut left, mut line) = (1.15 * text_width(&figure.title) + GAP, 0);
    for Series { name, .. } in &figure.series {
        if !name.is_empty() && entries.iter().all(|entry| entry.0 != name) {
            let needed = SWATCH + 4.0 + text_width(name);
            if left + needed > width && left > 0.0 {
                (left, line) = (0.0, line + 1);
            }
            entries.push((name, left, line));
            left += needed + GAP;
        }
    }
    entries
}

/// How many lines the heading takes.
pub fn lines(figure: &Figure, width: f64) -> usize {
    entries(figure, width).last().map_or(1, |entry| entry.2 + 1)
}

pub fn paint<B: DrawingBackend>(sheet: &mut Sheet<B>, figure: &Figure, frame: &Frame, width: f64) {
    let top = frame.origin[1] - LINE * lines(figure, width) as f64 + 5.0;
    sheet.write(
        &figure.title,
        [frame.origin[0], top],
        Type::Title,
        HPos::Left,
    );
    for (name, left, line) in entries(figure, width) {
        let [x, y] = [frame.origin[0] + left, top + LINE * line as f64];
        let named = figure.series.iter().filter(|series| series.name == name);
        let shown: Vec<&Series> = named.take(MOST_IN_SWATCH).collect();
        let share = SWATCH / shown.len() as f64;
        for (index, series) in shown.into_iter().enumerate() {
            swatch(sheet, series, [x + share * index as f64, y], share);
        }
        sheet.write(name, [x + SWATCH + 4.0, y], Type::Label, HPos::Left);
    }
}

fn swatch<B: DrawingBackend>(sheet: &mut Sheet<B>, series: &Series, [x, y]: Point, width: f64) {
    let pen = series.pen;
    match series.mark {
        Mark::Dots(_) => sheet.dot(
            [x + width / 2.0, y],
            Pen {
                width: pen.width.max(5.0),
                ..pen
            },
        ),
        Mark::Area(_) | Mark::Boxes(_) => {
            sheet.fill_box(
                [x, y - 4.0],
                [x + width, y + 4.0],
                pen.faded(pen.opacity.max(0.35)),
            );
        }
        _ => sheet.stroke(&[[x, y], [x + width, y]], pen),
    }
}
