//! When the views are drawn.

use std::cell::Cell;

use super::model;
use crate::{dom, features};

/// While the solver races a drag, words and numbers change only this often, in milliseconds.
/// Nobody reads faster, and laying them out takes time from the picture.
const READING_PACE: f64 = 120.0;

thread_local! {
    static FRAME_REQUESTED: Cell<bool> = const { Cell::new(false) };
    static LAST_IN_FULL: Cell<f64> = const { Cell::new(0.0) };
}

/// Renders the page in the next frame.
pub fn redraw() {
    if !FRAME_REQUESTED.replace(true) {
        dom::next_frame(frame);
    }
}

fn frame() {
    FRAME_REQUESTED.set(false);
    let model = model();
    if model.is_racing() && dom::now() - LAST_IN_FULL.get() < READING_PACE {
        features::UNDER_THE_HAND
            .iter()
            .for_each(|feature| (feature.render)(&model));
        redraw();
    } else {
        render();
    }
}

/// Renders the page now.
pub fn render() {
    LAST_IN_FULL.set(dom::now());
    let model = model();
    features::ALL
        .iter()
        .for_each(|feature| (feature.render)(&model));
}
