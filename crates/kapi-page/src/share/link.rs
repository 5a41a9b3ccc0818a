//! States as links, and links as states.

use js_sys::JSON;
use serde::Serialize;
use serde_wasm_bindgen::Serializer;

use super::code::{self, Unreadable};
use crate::{app::State, dom};

/// The URL parameter that asks for the page without its surroundings.
const EMBED: &str = "embed";

pub fn encode(state: &State) -> String {
    let json = state
        .serialize(&Serializer::json_compatible())
        .ok()
        .and_then(|value| JSON::stringify(&value).ok());
    code::pack(&String::from(json.expect("a state is plain data")))
}

pub fn decode(code: &str) -> Result<State, Unreadable> {
    let value = JSON::parse(&code::unpack(code)?).map_err(|_| Unreadable::Damaged)?;
    let mut state: State =
        serde_wasm_bindgen::from_value(value).map_err(|_| Unreadable::Damaged)?;
    // Anyone can write a link, so its numbers are held to what the controls can make.
    state.view.window = state
        .view
        .window
        .filter(|[lo, hi]| lo < hi && (hi - lo).is_finite());
    state.view.section = state.view.section.clamp(0.0, 1.0);
    Ok(state)
}

/// The link to give to others. Presenter mode belongs to the room's screen, and stays behind.
pub fn to(state: &State) -> String {
    with_query(state, "")
}

/// The link for an `<iframe>`.
pub fn embedding(state: &State) -> String {
    with_query(state, &format!("?{EMBED}"))
}

fn with_query(state: &State, query: &str) -> String {
    let mut state = state.clone();
    state.view.presenter = false;
    format!("{}{query}#{}", page(), encode(&state))
}

/// The page's address, without a query or fragment.
pub fn page() -> String {
    let address = dom::window().location().href().unwrap_or_default();
    address
        .split(['?', '#'])
        .next()
        .unwrap_or_default()
        .to_string()
}

/// What follows the `#` in the address bar.
pub fn fragment() -> String {
    let hash = dom::window().location().hash().unwrap_or_default();
    hash.trim_start_matches('#').to_string()
}

pub fn is_embedded() -> bool {
    let query = dom::window().location().search().unwrap_or_default();
    query
        .split(['?', '&'])
        .any(|parameter| parameter.split('=').next() == Some(EMBED))
}
