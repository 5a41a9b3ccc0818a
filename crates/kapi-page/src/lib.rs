//! KAPI Playground's page.
//!
//! Data goes one way: an input changes the [`app::Model`], which may send a request to a worker,
//! whose reply changes the model again. Each of the [`features`] is drawn from the model alone.

mod api;
mod app;
mod charts;
mod controls;
mod data;
mod dom;
mod examples;
mod export;
mod features;
mod figure;
mod format;
mod lessons;
mod optimiser;
mod panels;
mod partitions;
mod plot;
mod rivals;
mod share;
mod workers;

/// Starts the workers, and shows the first problem.
pub fn start() {
    console_error_panic_hook::set_once();
    workers::start();
    for feature in features::ALL {
        (feature.mount)();
    }
    // A feature may have restored a link or earlier work as it was mounted.
    if app::model().state.text.is_empty() {
        app::open(examples::opening());
    }
    api::install();
    wasm_bindgen_futures::spawn_local(app::warm_up(examples::opening()));
}
