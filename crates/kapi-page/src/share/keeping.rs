//! Opens links, and keeps the user's work: in the address bar, in the tab's storage for a reload,
//! and in the browser's for the next visit. Any may refuse, and the page then goes on without it.

use std::cell::{Cell, RefCell};

use wasm_bindgen::JsValue;
use web_sys::{Event, Storage};

use super::{code::Unreadable, link};
use crate::{
    app::{self, Model, State},
    dom, examples,
    features::Feature,
};

pub const FEATURE: Feature = Feature { mount, render };

/// The least time between saves, in milliseconds: browsers ration changes of address.
const REST: f64 = 400.0;

thread_local! {
    /// The state as it was last saved or opened. Merely opening a link overwrites no saved work.
    static KEPT: RefCell<Option<State>> = const { RefCell::new(None) };
    static RESTING: Cell<bool> = const { Cell::new(false) };
}

fn mount() {
    let fragment = link::fragment();
    // The address lags a little behind the work, and the tab's storage does not.
    if let Some(state) = Store::Tab.read().filter(|_| is_reload()) {
        let is_behind = is_link(&fragment) && link::encode(&state) != fragment;
        KEPT.set(is_behind.then(State::default));
        app::restore(state);
    } else if is_link(&fragment) {
        open_link(&fragment);
    } else if let Some(mut state) = Store::Browser.read() {
        state.view.presenter = false;
        app::restore(state);
    }
    dom::on(&dom::window(), "hashchange", |_: Event| {
        open_link(&link::fragment())
    });
    dom::on(&dom::window(), "pagehide", |_: Event| {
        let state = &app::model().state;
        Store::Tab.write(&link::encode(state));
        if let Some(code) = unsaved(state) {
            Store::Browser.write(&code);
        }
    });
}

fn is_reload() -> bool {
    let entries = dom::window()
        .performance()
        .map(|timing| timing.get_entries_by_type("navigation"));
    let kind =
        entries.and_then(|entries| js_sys::Reflect::get(&entries.get(0), &"type".into()).ok());
    kind.is_some_and(|kind| kind == "reload")
}

/// A fragment may also name a place in the page.
fn is_link(fragment: &str) -> bool {
    !fragment.is_empty() && dom::document().get_element_by_id(fragment).is_none()
}

fn open_link(fragment: &str) {
    if !is_link(fragment) {
        return;
    }
    match link::decode(fragment) {
        Ok(state) => {
            app::notify("");
            app::restore(state);
        }
        Err(unreadable) => {
            app::restore(State {
                text: examples::opening().to_string(),
                ..State::default()
            });
            app::notify(match unreadable {
                Unreadable::Damaged => {
                    "This link is damaged, perhaps cut short when it was copied. The opening example is shown in its place."
                }
                Unreadable::Newer => {
                    "This link was made by a newer release of the playground. The opening example is shown in its place."
                }
            });
        }
    }
    KEPT.set(Some(app::model().state.clone()));
}

fn render(model: &Model) {
    if KEPT.with_borrow(Option::is_none) {
        KEPT.set(Some(model.state.clone()));
    }
    if model.dragging || RESTING.get() {
        return;
    }
    let Some(code) = unsaved(&model.state) else {
        return;
    };
    if let Ok(history) = dom::window().history() {
        let _ = history.replace_state_with_url(&JsValue::NULL, "", Some(&format!("#{code}")));
    }
    Store::Browser.write(&code);
    KEPT.set(Some(model.state.clone()));
    RESTING.set(true);
    dom::after(REST, || {
        RESTING.set(false);
        render(&app::model());
    });
}

fn unsaved(state: &State) -> Option<String> {
    KEPT.with_borrow(|kept| kept.as_ref().is_some_and(|kept| kept != state))
        .then(|| link::encode(state))
}

/// Holds the code of one state.
#[derive(Clone, Copy)]
enum Store {
    Tab,
    Browser,
}

impl Store {
    /// An embedded page neither shows nor overwrites the visitor's own work.
    fn open(self) -> Option<(Storage, String)> {
        let storage = match self {
            Self::Tab => dom::window().session_storage(),
            Self::Browser => dom::window().local_storage(),
        };
        let key = format!("kapi:work:{}", link::page().trim_end_matches("index.html"));
        Some((storage.ok()?.filter(|_| !link::is_embedded())?, key))
    }

    fn read(self) -> Option<State> {
        let (storage, key) = self.open()?;
        link::decode(&storage.get_item(&key).ok()??).ok()
    }

    /// If there is no room, older work is removed: it must not pass for the latest.
    fn write(self, code: &str) {
        if let Some((storage, key)) = self.open()
            && storage.set_item(&key, code).is_err()
        {
            let _ = storage.remove_item(&key);
        }
    }
}
