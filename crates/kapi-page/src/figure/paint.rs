//! Draws a figure's axes and marks. Heat maps are too slow through plotters: see `heat`.

use plotters::{prelude::DrawingBackend, style::text_anchor::HPos};

use super::{
    Figure, Frame, Heat, Ink, Inset, Mark, Palette, Pen, Point, Series, clip, legend,
    sheet::{Sheet, Type, text_width},
};

/// The least room for a tick, in pixels, along the x and y axes.
const TICK_ROOM: [f64; 2] = [62.0, 24.0];

/// Draws on a back end whose unit is one [`super::SUBPIXELS`]th of a pixel.
pub fn paint<B: DrawingBackend>(
    backend: &mut B,
    figure: &Figure,
    size: [f64; 2],
    palette: &Palette,
) {
    let sheet = &mut Sheet { backend, palette };
    let frame = Frame::of(figure, size);
    contents(sheet, figure, &frame);
    legend::paint(sheet, figure, &frame, Frame::heading_width(size));
    let middle = [0, 1].map(|axis| frame.origin[axis] + frame.size[axis] / 2.0);
    if figure.x.numbered {
        sheet.write(
            &figure.x.label,
            [middle[0], frame.end()[1] + 26.0],
            Type::Label,
            HPos::Center,
        );
    }
    // A lone letter is not turned on its side.
    let (kind, reach) = if figure.y.label.chars().count() > 1 {
        (Type::Upright, 46.0)
    } else {
        (Type::Label, 43.0)
    };
    sheet.write(
        &figure.y.label,
        [frame.origin[0] - reach, middle[1]],
        kind,
        HPos::Center,
    );
    if let Some(heat) = &figure.heat {
        colour_bar_ticks(sheet, heat, &frame);
    }
    if let Some(inset) = &figure.inset {
        paint_inset(sheet, inset, &frame);
    }
}

fn contents<B: DrawingBackend>(sheet: &mut Sheet<B>, figure: &Figure, frame: &Frame) {
    x_ticks(sheet, figure, frame);
    y_ticks(sheet, figure, frame);
    let ([left, top], [right, bottom]) = (frame.origin, frame.end());
    let spine = [
        [left - 0.5, top],
        [left - 0.5, bottom + 0.5],
        [right, bottom + 0.5],
    ];
    sheet.stroke(&spine, Pen::new(Ink::Muted, 1.0));
    for series in &figure.series {
        mark(sheet, series, frame);
    }
}

/// The middle of the pixel that a place falls in, where a thin line is sharp.
fn crisp(place: f64) -> f64 {
    (place - 0.01).floor() + 0.5
}

fn x_ticks<B: DrawingBackend>(sheet: &mut Sheet<B>, figure: &Figure, frame: &Frame) {
    let widest = |ticks: &[(f64, String)]| {
        ticks
            .iter()
            .map(|tick| text_width(&tick.1))
            .fold(0.0, f64::max)
    };
    let ticks = |room: f64| figure.x.scale.ticks((frame.size[0] / room) as usize + 1);
    // A narrow plot crowds its ticks, or it would have only one.
    let room = TICK_ROOM[0].min(frame.size[0] / 4.0);
    let ticks = ticks(room.max(1.5 * widest(&ticks(room))));
    let bottom = frame.end()[1];
    for (value, label) in ticks {
        let x = crisp(frame.place(0, value));
        sheet.stroke(&[[x, bottom], [x, bottom + 4.0]], Pen::new(Ink::Muted, 1.0));
        if figure.x.numbered {
            let x = x.min(frame.end()[0] + 12.0 - text_width(&label) / 2.0);
            sheet.write(&label, [x, bottom + 12.5], Type::Number, HPos::Center);
        }
    }
}

fn y_ticks<B: DrawingBackend>(sheet: &mut Sheet<B>, figure: &Figure, frame: &Frame) {
    let left = frame.origin[0];
    let room = TICK_ROOM[1].max(frame.size[1] / 7.0);
    for (value, label) in figure.y.scale.ticks((frame.size[1] / room) as usize + 1) {
        let y = crisp(frame.place(1, value));
        if figure.heat.is_none() {
            sheet.stroke(
                &[[left, y], [frame.end()[0], y]],
                Pen::new(Ink::Rule, 1.0).faded(0.6),
            );
        }
        sheet.stroke(&[[left - 4.0, y], [left, y]], Pen::new(Ink::Muted, 1.0));
        // A long number would run off the sheet, so it goes inside the frame.
        if text_width(&label) < 42.0 {
            sheet.write(&label, [left - 7.0, y], Type::Number, HPos::Right);
        } else {
            sheet.write(&label, [left + 4.0, y - 7.0], Type::Number, HPos::Left);
        }
    }
}

fn colour_bar_ticks<B: DrawingBackend>(sheet: &mut Sheet<B>, heat: &Heat, frame: &Frame) {
    let bar = heat.bar(frame);
    let right = bar.end()[0];
    for (value, label) in heat.scale.ticks((bar.size[1] / 40.0) as usize + 1) {
        let y = crisp(bar.place(1, value));
        sheet.stroke(&[[right, y], [right + 3.0, y]], Pen::new(Ink::Muted, 1.0));
        sheet.write(&label, [right + 5.0, y], Type::Number, HPos::Left);
    }
}

fn paint_inset<B: DrawingBackend>(sheet: &mut Sheet<B>, inset: &Inset, outer: &Frame) {
    let [left, top, width, height] = inset.place;
    let corner = [
        outer.origin[0] + left * outer.size[0],
        outer.origin[1] + top * outer.size[1],
    ];
    let size = [width * outer.size[0], height * outer.size[1]];
    let end = [corner[0] + size[0], corner[1] + size[1]];
    sheet.fill_box(
        corner.map(|p| p.round() - 1.0),
        end.map(|p| p.round() + 1.0),
        Pen::wash(Ink::Rule, 1.0),
    );
    sheet.fill_box(
        corner.map(f64::round),
        end.map(f64::round),
        Pen::wash(Ink::Paper, 1.0),
    );
    let frame = Frame::new(
        &inset.figure,
        [corner[0] + 36.0, corner[1] + 22.0],
        [size[0] - 52.0, size[1] - 44.0],
    );
    contents(sheet, &inset.figure, &frame);
    sheet.write(
        &inset.figure.title,
        [corner[0] + 8.0, corner[1] + 11.0],
        Type::Number,
        HPos::Left,
    );
}

fn mark<B: DrawingBackend>(sheet: &mut Sheet<B>, series: &Series, frame: &Frame) {
    let pen = series.pen;
    let placed = |point: &Point| frame.to_sheet(*point);
    match &series.mark {
        Mark::Line(points) => {
            for run in clip::visible_runs(frame, points.iter().map(placed)) {
                sheet.stroke(&run, pen);
            }
        }
        Mark::Dots(points) => dots(
            sheet,
            points.iter().map(placed).filter(|&p| frame.contains(p)),
            pen,
        ),
        Mark::Area(points) => sheet.fill(
            points
                .iter()
                .map(|point| frame.clamp(placed(point)))
                .filter(|&place| frame.contains(place)),
            pen,
        ),
        Mark::Boxes(boxes) => {
            for [x, y] in boxes {
                paint_box(
                    sheet,
                    frame,
                    [0, 1].map(|end| placed(&[x[end], y[end]])),
                    pen,
                );
            }
        }
        Mark::Rule(axis, value) => {
            let mut ends = [frame.origin, frame.end()];
            ends.iter_mut()
                .for_each(|end| end[*axis] = frame.place(*axis, *value));
            if frame.contains(ends[0]) {
                sheet.stroke(&ends, pen);
            }
        }
        Mark::Note(point, text) => {
            let ([x, y], half) = (placed(point), text_width(text) / 2.0 + 4.0);
            let x = x.min(frame.end()[0] - half).max(frame.origin[0] + half);
            let y = (y + 8.0)
                .min(frame.end()[1] - 8.0)
                .max(frame.origin[1] + 8.0);
            sheet.fill_box(
                [x - half + 2.0, y - 6.5],
                [x + half - 2.0, y + 6.5],
                Pen::wash(Ink::Paper, 0.75),
            );
            sheet.write(text, [x, y], Type::Note(pen.ink), HPos::Center);
        }
    }
}

/// Leaves out the dots that would all but cover the one before.
fn dots<B: DrawingBackend>(sheet: &mut Sheet<B>, places: impl Iterator<Item = Point>, pen: Pen) {
    let mut last = [f64::INFINITY; 2];
    for place in places {
        if (place[0] - last[0]).abs() + (place[1] - last[1]).abs() > pen.width / 2.0 {
            sheet.dot(place, pen);
            last = place;
        }
    }
}

/// A box is drawn at least as wide as the pen, so that a thin one can still be seen.
fn paint_box<B: DrawingBackend>(
    sheet: &mut Sheet<B>,
    frame: &Frame,
    [mut a, mut b]: [Point; 2],
    pen: Pen,
) {
    if b[0] >= frame.origin[0] && a[0] <= frame.end()[0] {
        let shortfall = (pen.width - (b[0] - a[0])).max(0.0);
        a[0] -= shortfall / 2.0;
        b[0] += shortfall / 2.0;
        sheet.fill_box(frame.clamp(a), frame.clamp(b), pen);
    }
}
