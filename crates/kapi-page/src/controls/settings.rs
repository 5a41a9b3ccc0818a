//! The switches that change the solver's settings in the text.

use kapi_lang::{Method, edit};
use web_sys::{Element, Event};

use crate::{
    app::{self, Model},
    dom,
    features::Feature,
    partitions,
};

pub const FEATURE: Feature = Feature { mount, render };

fn mount() {
    dom::on_click("method-paper", || set("method", "paper"));
    dom::on_click("method-stabilised", || set("method", "stabilised"));
    dom::on_click("global", || {
        let model = app::model();
        if let (Some(text), Some(layout)) = (partitions::explicit_text(&model), model.layout()) {
            app::edit(edit::set_setting(
                &text,
                "global",
                if layout.global { "off" } else { "on" },
            ));
        }
    });
    dom::on_click("automatic", || {
        if let Some(text) = toggled_automatic(&app::model()) {
            app::edit(text);
        }
    });
    let counters = dom::id("counters");
    let axis_of = |button: &Element| {
        button
            .parent_element()
            .map_or(0, |counter| dom::index_of(&counter))
    };
    dom::delegate(&counters, ".more", "click", move |button, _: Event| {
        partitions::change(axis_of(&button), |lengths| Some(partitions::split(lengths)));
    });
    dom::delegate(&counters, ".fewer", "click", move |button, _: Event| {
        partitions::change(axis_of(&button), |lengths| {
            Some(partitions::merge(
                lengths,
                partitions::mildest_breakpoint(lengths)?,
            ))
        });
    });
}

fn set(key: &str, value: &str) {
    app::edit(edit::set_setting(&app::model().state.text, key, value));
}

/// Takes an automatic layout over, or leaves the whole layout to `auto`.
fn toggled_automatic(model: &Model) -> Option<String> {
    let problem = &model.editable()?.problem;
    if problem.settings.is_automatic() {
        return partitions::explicit_text(model);
    }
    let per_axis = problem
        .axes
        .iter()
        .flat_map(|axis| ["partitions", "N"].map(|key| format!("{key} {}", axis.name)));
    let keys = per_axis.chain(["N", "k_sigma", "global", "patch"].map(String::from));
    let bare = keys.fold(model.state.text.clone(), |text, key| {
        edit::remove_setting(&text, &key)
    });
    Some(edit::set_setting(&bare, "partitions", "auto"))
}

fn render(model: &Model) {
    let (Some(document), Some(layout)) = (&model.document, model.layout()) else {
        return;
    };
    let (axes, settings) = (&document.problem.axes, &document.problem.settings);
    for (id, pressed) in [
        ("method-paper", settings.method == Method::Paper),
        ("method-stabilised", settings.method == Method::Stabilised),
        ("automatic", settings.is_automatic()),
        ("global", layout.global),
    ] {
        dom::set_pressed(&dom::id(id), pressed);
        dom::set_flag(&dom::id(id), "disabled", !model.readable);
    }
    let counters = dom::repeat(&dom::id("counters"), "counter", axes.len());
    for ((counter, axis), lengths) in counters.iter().zip(axes).zip(&layout.partitions) {
        let (prefix, suffix) = match axes.len() {
            1 => Default::default(),
            _ => (format!("{}: ", axis.name), format!(" on {}", axis.name)),
        };
        dom::set_text(
            &dom::find(counter, "span"),
            &format!("{prefix}{}", lengths.len()),
        );
        for (selector, verb, is_possible) in [
            (".fewer", "Remove", lengths.len() > 1),
            (
                ".more",
                "Add",
                lengths.len() < kapi_lang::limits::PARTITIONS,
            ),
        ] {
            let button = dom::find(counter, selector);
            dom::set_attribute(
                &button,
                "aria-label",
                &format!("{verb} a partition{suffix}"),
            );
            dom::set_flag(&button, "disabled", !(is_possible && model.readable));
        }
    }
}
