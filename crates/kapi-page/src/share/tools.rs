//! The Share dialog, the presenter's switch and QR code, and the way out of an embedded page.

use std::cell::RefCell;

use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlDialogElement, HtmlTextAreaElement};

use super::{link, qr};
use crate::{
    app::{self, Model, State},
    dom,
    features::Feature,
};

pub const FEATURE: Feature = Feature { mount, render };

// The state that the links on show are of.
thread_local!(static LINKED: RefCell<Option<State>> = const { RefCell::new(None) });

fn mount() {
    dom::set_flag(&dom::root(), "data-embed", link::is_embedded());
    dom::on_click("present", || {
        app::change_view(|view| view.presenter = !view.presenter)
    });
    for opener in ["share", "presenter-code"] {
        dom::on_click(opener, || {
            dom::set_text(&dom::id("copied"), "");
            // It fails only if it is open already.
            let _ = dialog().show_modal();
            render(&app::model());
        });
    }
    dom::on_click("share-close", || dialog().close());
    // Only the backdrop counts as the dialog itself: its contents fill it.
    dom::on(&dialog(), "click", |event: Event| {
        if event.target().as_ref() == Some(&dialog()) {
            dialog().close();
        }
    });
    dom::delegate(&dialog(), "[data-copy]", "click", |button, _: Event| {
        copy(&dom::id(
            &button.get_attribute("data-copy").unwrap_or_default(),
        ));
    });
}

fn dialog() -> HtmlDialogElement {
    dom::id("share-dialog").unchecked_into()
}

fn render(model: &Model) {
    let state = &model.state;
    dom::set_pressed(&dom::id("present"), state.view.presenter);
    let is_seen =
        state.view.presenter || dialog().open() || dom::root().has_attribute("data-embed");
    if !is_seen || model.dragging || LINKED.with_borrow(|linked| linked.as_ref() == Some(state)) {
        return;
    }
    LINKED.set(Some(state.clone()));
    let link = link::to(state);
    dom::set_value(&dom::id("share-link"), &link);
    dom::set_value(&dom::id("share-snippet"), &snippet(&link::embedding(state)));
    dom::set_attribute(&dom::id("open-in-full"), "href", &link);
    for holder in dom::all(".qr") {
        qr::draw(&holder, &link);
    }
}

fn snippet(link: &str) -> String {
    let source = link.replace('&', "&amp;").replace('"', "&quot;");
    format!(
        r#"<iframe src="{source}" title="KAPI Playground" width="100%" height="720" loading="lazy"></iframe>"#
    )
}

/// Copies a field's text. It is selected too, for where the clipboard is out of reach.
fn copy(field: &Element) {
    field.unchecked_ref::<HtmlTextAreaElement>().select();
    let (clipboard, text) = (dom::window().navigator().clipboard(), dom::value(field));
    wasm_bindgen_futures::spawn_local(async move {
        let copied = !clipboard.is_undefined()
            && wasm_bindgen_futures::JsFuture::from(clipboard.write_text(&text))
                .await
                .is_ok();
        dom::set_text(
            &dom::id("copied"),
            if copied {
                "Copied."
            } else {
                "Selected: copy it with Ctrl+C or ⌘C."
            },
        );
    });
}
