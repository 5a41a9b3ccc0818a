//! The files of `www/examples` and `www/lessons`, built into the page.

const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/data.rs"));

/// The contents of a file, by its path under `www/`.
pub fn file(path: &str) -> Option<&'static str> {
    FILES
        .iter()
        .find(|(name, _)| *name == path)
        .map(|(_, text)| *text)
}

/// A JSON file, by its path under `www/`.
pub fn json<T: serde::de::DeserializeOwned>(path: &str) -> Option<T> {
    serde_wasm_bindgen::from_value(js_sys::JSON::parse(file(path)?).ok()?).ok()
}
