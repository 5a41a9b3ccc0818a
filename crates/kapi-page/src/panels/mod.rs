//! The parts of the page that are words and numbers.

pub mod ablation;
pub mod editor;
pub mod heading;
pub mod paper;
pub mod shell;
pub mod status;
mod underlines;
pub mod verdict;

use web_sys::Element;

use crate::dom;

/// Shows a message, with what it quotes between backticks as code. All of it stays text.
pub fn set_message(element: &Element, message: &str) {
    if element.text_content().as_deref() != Some(&message.replace('`', "")) {
        element.set_text_content(None);
        for (index, piece) in message.split('`').enumerate() {
            dom::append(element, ["span", "code"][index % 2], piece);
        }
    }
}
