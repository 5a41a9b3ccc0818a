//! The rivals view: other methods, run live on the problem in hand.

mod board;
mod choices;
mod entrants;
mod figures;
mod sweep;
mod table;

use web_sys::Event;

use crate::{
    app::{self, Model, Tab},
    dom, examples,
    features::Feature,
    lessons, plot,
};

pub const FEATURE: Feature = Feature { mount, render };

fn mount() {
    plot::register("rival-solutions", figures::solutions);
    plot::register("rival-errors", figures::errors);
    plot::register("rival-spectrum", figures::spectrum);
    plot::register("rival-sweep", sweep::figure);
    table::mount();
    dom::on_click("fourier", || {
        choices::change(|choices| choices.fourier ^= true)
    });
    dom::on_click("reseed", || {
        board::change(|board| board.paused = false);
        choices::change(|choices| choices.seed = choices.seed.wrapping_add(1));
    });
    dom::on_click("rivals-pause", || {
        board::change(|board| board.paused ^= true)
    });
    dom::on_click("rivals-pin", || board::change(board::Board::toggle_pin));
    dom::on_click("rivals-stretch", || {
        app::change_view(|view| view.stretched ^= true)
    });
    dom::on_click("rivals-example", || app::open(examples::opening()));
    dom::on(&dom::id("swept"), "change", |_: Event| {
        choices::change(|choices| choices.swept = dom::value(&dom::id("swept")));
    });
}

fn render(model: &Model) {
    let is_on = model.state.view.tab == Tab::Rivals || lessons::shows(model, "rivals");
    dom::set_flag(&dom::root(), "data-rivals", is_on);
    if !is_on {
        return;
    }
    let choices = choices::Choices::of(model);
    let is_running = board::drive(model, &choices);
    dom::set_flag(&dom::root(), "data-racing", is_running);
    dom::set_pressed(&dom::id("fourier"), choices.fourier);
    dom::set_pressed(&dom::id("rivals-stretch"), model.state.view.stretched);
    sweep::render_picker(model, &choices);
    board::read(|board| {
        let excuse = board.general_excuse();
        dom::set_flag(&dom::root(), "data-excused", excuse.is_some());
        dom::set_text(&dom::id("excuse-text"), excuse.unwrap_or_default());
        dom::set_pressed(&dom::id("rivals-pause"), board.paused);
        dom::set_pressed(&dom::id("rivals-pin"), !board.pinned.is_empty());
        table::render(model, &choices, board);
    });
}
