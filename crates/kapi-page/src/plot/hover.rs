//! The read-out that follows the pointer over a plot.

use std::rc::Rc;

use web_sys::{Element, Event, PointerEvent};

use super::Plot;
use crate::{app, dom, figure};

pub fn attach(plot: &Rc<Plot>) {
    let marker = dom::append(&plot.element, "div", "");
    marker.set_class_name("readout");
    dom::set_attribute(&marker, "aria-hidden", "true");
    dom::show(&marker, false);
    dom::append(&marker, "span", "");
    for event in ["pointermove", "pointerdown"] {
        let (hovered, marker) = (plot.clone(), marker.clone());
        dom::on(&plot.element, event, move |event: PointerEvent| {
            dom::show(&marker, follow(&hovered, &marker, &event).is_some());
        });
    }
    dom::on(&plot.element, "pointerleave", move |_: Event| {
        dom::show(&marker, false)
    });
}

fn follow(plot: &Plot, marker: &Element, event: &PointerEvent) -> Option<()> {
    dom::origin(event, "canvas").filter(|_| !app::model().dragging)?;
    let drawing = plot.drawing.borrow();
    let drawing = drawing.as_ref()?;
    let frame = drawing.frame().magnified(drawing.look.zoom);
    let place = Some(super::pointer(plot.id, event)).filter(|&place| frame.contains(place))?;
    dom::set_text(
        &dom::find(marker, "span"),
        &figure::readout(&drawing.figure, &frame, place).join("\n"),
    );
    dom::set_pixels(
        marker,
        &[
            ("left", place[0]),
            ("top", frame.origin[1]),
            ("height", frame.size[1]),
        ],
    );
    dom::set_flag(
        marker,
        "data-leftward",
        place[0] > frame.origin[0] + frame.size[0] / 2.0,
    );
    Some(())
}
