//! Moves the cross-section of a 2D solution: under the pointer, or steadily, as time passing.

use std::cell::Cell;

use web_sys::{Event, PointerEvent};

use crate::{
    app::{self, Model},
    charts, dom,
    features::Feature,
    plot,
};

pub const FEATURE: Feature = Feature { mount, render };

/// How long a whole sweep takes, in milliseconds.
const SWEEP: f64 = 5000.0;

thread_local! {
    /// While playing, the time at which the sweep was, or would have been, at its start.
    static STARTED: Cell<Option<f64>> = const { Cell::new(None) };
    static FOLLOWING: Cell<bool> = const { Cell::new(false) };
}

fn mount() {
    dom::on_click("play", || {
        if STARTED.take().is_none() {
            let done = app::model().state.view.section;
            let started = dom::now() - if done < 1.0 { done * SWEEP } else { 0.0 };
            STARTED.set(Some(started));
            advance(started);
        }
        app::redraw();
    });
    dom::on(&dom::id("section-slider"), "pointerdown", |_: Event| {
        STARTED.set(None)
    });
    dom::delegate(
        &dom::id("map"),
        "canvas",
        "pointerdown",
        |_, event: PointerEvent| {
            // A finger on the map is more likely scrolling; it has the slider.
            FOLLOWING.set(event.button() == 0 && event.pointer_type() != "touch");
            follow(&event);
        },
    );
    dom::on(&dom::window(), "pointermove", |event: PointerEvent| {
        follow(&event)
    });
    for event in ["pointerup", "pointercancel"] {
        dom::on(&dom::window(), event, |_: Event| FOLLOWING.set(false));
    }
}

fn advance(started: f64) {
    if STARTED.get() != Some(started) {
        return;
    }
    let done = ((dom::now() - started) / SWEEP).min(1.0);
    app::change_view(|view| view.section = done);
    if done < 1.0 && app::model().map().is_some() {
        dom::next_frame(move || advance(started));
    } else {
        STARTED.set(None);
    }
}

fn follow(event: &PointerEvent) {
    if FOLLOWING.get()
        && let (Some((shown, _)), Some(frame)) = (app::model().map(), plot::frame("map"))
    {
        STARTED.set(None);
        let (index, _) = charts::section_cut(&app::model().state.view, shown);
        let axis = &shown.axes()[index];
        let at = frame.to_data(frame.clamp(plot::pointer("map", event)))[index];
        app::change_view(|view| view.section = (at - axis.lo) / (axis.hi - axis.lo));
    }
}

fn render(_: &Model) {
    dom::set_text(
        &dom::id("play"),
        if STARTED.get().is_some() {
            "Pause"
        } else {
            "Play"
        },
    );
}
