//! Opens links, and keeps the user's work: in the address bar, so that each tab reloads as it was,
//! and in storage for the next visit. Either may refuse, and the page then goes on without it.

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
    let (fragment, saved) = (link::fragment(), Saved::read());
    match saved.filter(|saved| !is_link(&fragment) || saved.fragment == fragment) {
        Some(saved) => saved.open(is_link(&fragment)),
        None => open_link(&fragment),
    }
    dom::on(&dom::window(), "hashchange", |_: Event| {
        open_link(&link::fragment())
    });
    dom::on(&dom::window(), "pagehide", |_: Event| {
        if let Some(code) = unsaved(&app::model().state) {
            Saved::write(code);
        }
    });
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
    Saved::write(code);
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

/// Work in storage, as two lines. They differ when the page was left before the address caught up.
struct Saved {
    code: String,
    /// What the address bar held.
    fragment: String,
}

impl Saved {
    /// An embedded page neither shows nor overwrites the visitor's own work.
    fn storage() -> Option<(Storage, String)> {
        let storage = dom::window()
            .local_storage()
            .ok()?
            .filter(|_| !link::is_embedded())?;
        Some((
            storage,
            format!("kapi:work:{}", link::page().trim_end_matches("index.html")),
        ))
    }

    fn read() -> Option<Self> {
        let (storage, key) = Self::storage()?;
        let saved = storage.get_item(&key).ok()??;
        let (code, fragment) = saved.split_once('\n')?;
        link::decode(code).is_ok().then(|| Self {
            code: code.into(),
            fragment: fragment.into(),
        })
    }

    fn write(code: String) {
        if let Some((storage, key)) = Self::storage() {
            let _ = storage.set_item(&key, &format!("{code}\n{}", link::fragment()));
        }
    }

    /// A new visit does not start in presenter mode; a reload stays in it.
    fn open(&self, is_reload: bool) {
        if let Ok(mut state) = link::decode(&self.code) {
            state.view.presenter &= is_reload;
            app::restore(state);
        }
        if is_reload && self.code != self.fragment {
            // Nothing is on show yet that equals this, so the first render mends the address.
            KEPT.set(Some(State::default()));
        }
    }
}
