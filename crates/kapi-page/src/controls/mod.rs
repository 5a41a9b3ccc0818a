//! The things that the user drags, presses and types into.

pub mod handles;
pub mod outline;
pub mod peek;
pub mod playback;
pub mod settings;
pub mod shapes;
mod slider;
mod slider_lists;
pub mod sliders;
pub mod toolbar;
mod travel;
pub mod zoom;

use web_sys::KeyboardEvent;

/// How far a key moves a slider or handle, as a fraction of its whole travel.
fn key_step(event: &KeyboardEvent) -> Option<f64> {
    let arrow = if event.shift_key() { 0.001 } else { 0.01 };
    match event.key().as_str() {
        _ if event.ctrl_key() || event.meta_key() || event.alt_key() => None,
        "ArrowRight" | "ArrowUp" => Some(arrow),
        "ArrowLeft" | "ArrowDown" => Some(-arrow),
        "PageUp" => Some(0.1),
        "PageDown" => Some(-0.1),
        "End" => Some(f64::INFINITY),
        "Home" => Some(f64::NEG_INFINITY),
        _ => None,
    }
}

/// Ends a drag by keyboard when the key comes up or the focus leaves.
fn end_drags_by_key(parent: &web_sys::Element, selector: &'static str) {
    crate::dom::delegate(parent, selector, "keyup", |_, event: KeyboardEvent| {
        if key_step(&event).is_some() {
            crate::app::end_drag();
        }
    });
    crate::dom::delegate(
        parent,
        selector,
        "focusout",
        |element, _: web_sys::Event| {
            // Pressing on another control takes the focus away just after that control's drag began.
            if !element
                .owner_document()
                .is_some_and(|page| matches!(page.query_selector(":active"), Ok(Some(_))))
            {
                crate::app::end_drag();
            }
        },
    );
}
