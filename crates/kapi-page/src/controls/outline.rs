//! Drawing the outline of a 2D domain with the pointer, and moving its points.

use std::cell::{Cell, RefCell};

use kapi_lang::{Axis, edit};
use web_sys::{Event, KeyboardEvent, PointerEvent};

use super::{end_drags_by_key, key_step, shapes::without_shape};
use crate::{
    app::{self, Model},
    dom,
    features::Feature,
    figure::Point,
    format, plot,
};

pub const FEATURE: Feature = Feature { mount, render };

/// A drawn stroke becomes a smooth curve through this many points.
const POINTS: usize = 12;
/// A shorter stroke, in pixels, is a click, and gives a shape to start from.
const SHORTEST_STROKE: f64 = 80.0;

thread_local! {
    /// With the pen in hand, the stroke so far, in pixels.
    static STROKE: RefCell<Option<Vec<Point>>> = const { RefCell::new(None) };
    /// The index of the point in the hand.
    static HELD: Cell<Option<usize>> = const { Cell::new(None) };
}

fn mount() {
    dom::on(&dom::id("draw"), "click", |event: web_sys::MouseEvent| {
        // From the keyboard there is no pen, but the starting shape's points can be moved by keys.
        if event.detail() == 0 {
            finish_stroke(&[]);
        } else {
            STROKE.with_borrow_mut(|stroke| *stroke = stroke.is_none().then(Vec::new));
        }
        app::redraw();
    });
    mount_pen();
    mount_points();
}

fn mount_pen() {
    let pad = dom::id("pad");
    for name in ["pointerdown", "pointermove"] {
        dom::on(&pad, name, |event: PointerEvent| {
            if event.buttons() == 1 {
                let _ = dom::id("pad").set_pointer_capture(event.pointer_id());
                STROKE.with_borrow_mut(|stroke| {
                    stroke
                        .iter_mut()
                        .for_each(|s| s.push(plot::pointer("map", &event)))
                });
                app::redraw();
            }
        });
    }
    dom::on(&pad, "pointerup", |_: Event| {
        finish_stroke(&STROKE.take().unwrap_or_default());
        app::redraw();
    });
}

fn mount_points() {
    let layer = dom::id("vertices");
    dom::delegate(&layer, ".vertex", "pointerdown", |vertex, _: Event| {
        HELD.set(Some(dom::index_of(&vertex)));
        app::begin_drag();
    });
    dom::on(&dom::window(), "pointermove", |event: PointerEvent| {
        if let Some((index, frame)) = HELD
            .get()
            .and_then(|index| Some((index, plot::frame("map")?)))
        {
            move_point(index, |_, _| frame.to_data(plot::pointer("map", &event)));
        }
    });
    for event in ["pointerup", "pointercancel"] {
        dom::on(&dom::window(), event, |_: Event| HELD.set(None));
    }
    dom::delegate(
        &layer,
        ".vertex",
        "keydown",
        |vertex, event: KeyboardEvent| {
            let Some(step) = key_step(&event).filter(|step| step.is_finite()) else {
                return;
            };
            event.prevent_default();
            app::begin_drag();
            let axis = usize::from(!matches!(event.key().as_str(), "ArrowLeft" | "ArrowRight"));
            move_point(dom::index_of(&vertex), |mut point, axes| {
                point[axis] += step * (axes[axis].hi - axes[axis].lo);
                point
            });
        },
    );
    end_drags_by_key(&layer, ".vertex");
}

/// The nearest point in the box, in no more digits than a hand can mean.
fn snapped(point: Point, axes: &[Axis]) -> Point {
    [0, 1].map(|index| {
        let Axis { lo, hi, .. } = axes[index];
        let grain = 10f64.powf((hi - lo).log10().floor() - 3.0);
        format::round((point[index] / grain).round() * grain, 12).clamp(lo, hi)
    })
}

fn move_point(index: usize, to: impl FnOnce(Point, &[Axis]) -> Point) {
    let model = app::model();
    let edited = || {
        let problem = &model.editable()?.problem;
        let shape = problem.shape.as_ref()?;
        let mut points = shape.outline.clone()?;
        let point = points.get_mut(index)?;
        *point = snapped(to(*point, &problem.axes), &problem.axes);
        Some(edit::set_outline(&model.state.text, &points, shape.smooth))
    };
    if let Some(text) = edited() {
        app::edit(text);
    }
}

fn finish_stroke(stroke: &[Point]) {
    let model = app::model();
    let (Some(document), Some(frame)) = (model.editable(), plot::frame("map")) else {
        return;
    };
    let axes @ [_, _] = &document.problem.axes[..] else {
        return;
    };
    let blob = |index: usize| {
        let angle = std::f64::consts::TAU * index as f64 / POINTS as f64;
        let radius = 0.34 + 0.06 * (3.0 * angle).sin();
        [0, 1].map(|axis| {
            frame.origin[axis]
                + frame.size[axis] * (0.5 + radius * [angle.cos(), angle.sin()][axis])
        })
    };
    let places = evenly_around(stroke).unwrap_or_else(|| (0..POINTS).map(blob).collect());
    let points: Vec<Point> = places
        .into_iter()
        .map(|place| snapped(frame.to_data(place), axes))
        .collect();
    app::edit(edit::set_outline(
        &without_shape(&model.state.text),
        &points,
        true,
    ));
}

/// Points at even steps around a stroke, which is closed by a straight line.
fn evenly_around(stroke: &[Point]) -> Option<Vec<Point>> {
    // A hand often runs on past its start, which would knot the outline.
    let start = stroke.first()?;
    let gap = |&index: &usize| (stroke[index][0] - start[0]).hypot(stroke[index][1] - start[1]);
    let last = (2 * stroke.len() / 3..stroke.len()).min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
    let stroke = &stroke[..=last];
    let ring: Vec<Point> = stroke.iter().chain(stroke.first()).copied().collect();
    let mut lengths = vec![0.0];
    for pair in ring.windows(2) {
        lengths.push(lengths.last()? + (pair[1][0] - pair[0][0]).hypot(pair[1][1] - pair[0][1]));
    }
    let total = *lengths.last().filter(|&&total| total > SHORTEST_STROKE)?;
    let at = |index: usize| {
        let (piece, along) = crate::figure::bracket(&lengths, total * index as f64 / POINTS as f64);
        [0, 1].map(|axis| ring[piece][axis] + along * (ring[piece + 1][axis] - ring[piece][axis]))
    };
    Some((0..POINTS).map(at).collect())
}

fn render(model: &Model) {
    let frame = plot::frame("map");
    STROKE.with_borrow_mut(|stroke| {
        stroke.take_if(|_| frame.is_none());
        dom::set_pressed(&dom::id("draw"), stroke.is_some());
        dom::show(&dom::id("pad"), stroke.is_some());
        let trace: String = stroke
            .iter()
            .flatten()
            .map(|[x, y]| format!("{x},{y} "))
            .collect();
        dom::set_attribute(&dom::id("trace"), "points", &trace);
    });
    let outline = model
        .document
        .as_ref()
        .and_then(|document| document.problem.shape.as_ref()?.outline.as_ref());
    let places: Vec<Point> = frame
        .iter()
        .zip(outline)
        .flat_map(|(frame, points)| points.iter().map(|&p| frame.clamp(frame.to_sheet(p))))
        .collect();
    for (index, (vertex, [x, y])) in dom::repeat(&dom::id("vertices"), "vertex", places.len())
        .iter()
        .zip(places)
        .enumerate()
    {
        dom::set_attribute(
            vertex,
            "aria-label",
            &format!("Outline point {}: the arrow keys move it", index + 1),
        );
        dom::set_pixels(vertex, &[("--x", x), ("--y", y)]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stroke_is_closed_and_a_click_is_not_a_stroke() {
        let points = evenly_around(&[[0.0, 0.0], [90.0, 0.0], [90.0, 90.0], [0.0, 90.0]]).unwrap();
        assert_eq!([points[3], points[9]], [[90.0, 0.0], [0.0, 90.0]]);
        assert!(points[11][0] == 0.0 && (points[11][1] - 30.0).abs() < 1e-9);
        assert_eq!(evenly_around(&[[5.0, 5.0], [6.0, 5.0]]), None);
    }
}
