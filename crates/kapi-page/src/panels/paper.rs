//! One click to the paper's own settings, and then our figures beside the paper's.

use std::cell::RefCell;

use kapi_lang::Problem;

use crate::{
    app::{self, Model},
    dom,
    examples::{self, Published},
    features::Feature,
    format,
};

pub const FEATURE: Feature = Feature { mount, render };

fn mount() {
    dom::on_click("paper-settings", || {
        let model = app::model();
        let Some(example) = examples::current(&model) else {
            return;
        };
        let published = example
            .paper
            .as_ref()
            .filter(|published| !is_as_published(&model, published));
        app::open(examples::text(
            published.map_or(&example.file, |published| &published.file),
        ));
    });
}

fn is_as_published(model: &Model, published: &'static Published) -> bool {
    thread_local!(static READ: RefCell<(&'static str, Option<Problem>)> = const { RefCell::new(("", None)) });
    READ.with_borrow_mut(|read| {
        if read.0 != published.file {
            *read = (
                &published.file,
                kapi_lang::parse(examples::text(&published.file))
                    .ok()
                    .map(|d| d.problem),
            );
        }
        model
            .editable()
            .is_some_and(|document| Some(&document.problem) == read.1.as_ref())
    })
}

fn render(model: &Model) {
    let published = examples::current(model).and_then(|example| example.paper.as_ref());
    let matched = published.filter(|published| is_as_published(model, published));
    dom::show(&dom::id("paper-settings"), published.is_some());
    dom::set_pressed(&dom::id("paper-settings"), matched.is_some());
    dom::show(&dom::id("comparison"), matched.is_some());
    let Some(published) = matched else { return };

    let ours = model
        .current()
        .map(|shown| &shown.picture)
        .filter(|picture| !picture.preview);
    let (measure, quoted, measured) = match published.mse {
        Some(mse) => (
            "mean squared error",
            Some(mse),
            ours.and_then(|picture| picture.truth?.mean_square),
        ),
        None => (
            "residual",
            published.residual,
            ours.map(|picture| picture.solved.residual),
        ),
    };
    let cells = [
        Some(format!("Case {}", published.case)),
        Some(measure.to_string()),
        quoted.map(format::scientific),
        published
            .seconds
            .map(|seconds| format::duration(1e3 * seconds)),
        measured.map(format::scientific),
        ours.map(|picture| format::duration(picture.solved.milliseconds)),
    ];
    for (cell, text) in dom::all("#comparison [data-cell]").iter().zip(cells) {
        dom::set_text(cell, text.as_deref().unwrap_or("…"));
    }
}
