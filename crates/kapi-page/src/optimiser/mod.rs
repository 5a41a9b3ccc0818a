//! The optimiser, as a thing to watch: its buttons, options and list of trials.

mod chart;
mod run;

use std::cell::Cell;

use kapi_protocol::{Objective, Search, Trial};
use web_sys::{Element, Event, MouseEvent};

use crate::{
    app::{self, Model},
    dom, examples,
    features::Feature,
    figure::Ink,
    format, plot,
};
use run::Run;

pub const FEATURE: Feature = Feature { mount, render };

/// The values of the objective picker's options.
const OBJECTIVES: [(&str, Objective); 3] = [
    ("estimate", Objective::Estimate),
    ("validation", Objective::Validation),
    ("residual", Objective::Residual),
];

fn mount() {
    plot::register("search-plot", chart::figure);
    dom::on_click("optimise", || start(true));
    dom::on_click("optimise-stepwise", || start(false));
    dom::on_click("search-pause", run::toggle_pause);
    dom::on_click("search-step", run::step);
    dom::on_click("search-cancel", run::cancel);
    dom::on_click("search-reveal", run::toggle_landscape);
    dom::on_click("search-tune", || {
        dom::set_pressed(&dom::id("search-tune"), !is_tuning())
    });
    dom::delegate(&dom::id("trials"), "button", "click", |button, _: Event| {
        run::choose(dom::index_of(&button))
    });
    dom::on(&dom::id("search-plot"), "click", |event: MouseEvent| {
        if let Some(index) = chart::trial_at(plot::pointer("search-plot", &event)) {
            run::choose(index);
        }
    });
}

fn start(playing: bool) {
    match options() {
        Ok(search) => {
            run::start(search, playing);
            app::render();
            dom::focus(&dom::id("search-pause"));
        }
        Err(message) => app::notify(message),
    }
}

fn is_tuning() -> bool {
    dom::id("search-tune")
        .get_attribute("aria-pressed")
        .as_deref()
        == Some("true")
}

fn options() -> Result<Search, &'static str> {
    let typed = |id: &str| dom::value(&dom::id(id));
    let bounds = match ["search-from", "search-to"].map(typed) {
        ends if ends.iter().all(|end| end.trim().is_empty()) => None,
        ends => match ends.map(|end| end.trim().parse::<f64>()) {
            [Ok(lo), Ok(hi)] if 0.0 <= lo && lo < hi && hi <= 1.0 => Some([lo, hi]),
            _ => {
                return Err(
                    "The search’s bounds are two fractions of the axis, the lesser first, or both blank.",
                );
            }
        },
    };
    let budget = typed("search-budget")
        .parse()
        .ok()
        .filter(|budget| (1..=200).contains(budget));
    Ok(Search {
        budget: budget.ok_or("The number of trials is a whole number from 1 to 200.")?,
        seed: typed("search-seed")
            .parse::<u32>()
            .map_err(|_| "The seed is a whole number, 0 or more.")?
            .into(),
        objective: OBJECTIVES
            .iter()
            .find(|o| o.0 == typed("search-objective"))
            .map_or(Objective::Estimate, |o| o.1),
        bounds,
        tune_k_sigma: is_tuning(),
    })
}

/// Fills in the options when an example with a search of its own comes or goes.
fn offer(search: Search) {
    thread_local!(static OFFERED: Cell<Option<Search>> = const { Cell::new(None) });
    if OFFERED.replace(Some(search)) == Some(search) {
        return;
    }
    let bound = |end: usize| {
        search
            .bounds
            .map_or(String::new(), |bounds| bounds[end].to_string())
    };
    let objective = OBJECTIVES
        .iter()
        .find(|o| o.1 == search.objective)
        .map_or("", |o| o.0);
    for (id, value) in [
        ("search-objective", objective.to_string()),
        ("search-budget", search.budget.to_string()),
        ("search-seed", search.seed.to_string()),
        ("search-from", bound(0)),
        ("search-to", bound(1)),
    ] {
        dom::set_value(&dom::id(id), &value);
    }
}

fn render(model: &Model) {
    offer(
        examples::current(model)
            .and_then(|example| example.search)
            .unwrap_or_default(),
    );
    for id in ["optimise", "optimise-stepwise"] {
        dom::set_flag(&dom::id(id), "disabled", !model.readable);
    }
    run::keep_up_with(model);
    let is_running = run::read(|run| show(run, model)).is_some();
    dom::show(&dom::id("search"), is_running);
}

fn show(run: &Run, model: &Model) {
    let best = run.best();
    let mut words = format!("Trial {} of {}", run.trials.len(), run.search.budget);
    if let Some(best) = best {
        words += &format!(" · best {}", format::scientific(run.trials[best].objective));
    }
    dom::set_text(&dom::id("search-status"), &words);
    dom::set_attribute(
        &dom::id("search-progress"),
        "value",
        &(run.trials.len() as f64 / run.search.budget as f64).to_string(),
    );
    dom::set_text(
        &dom::id("search-pause"),
        if run.playing { "Pause" } else { "Run" },
    );
    dom::set_text(
        &dom::id("search-cancel"),
        if run.is_over() { "Close" } else { "Cancel" },
    );
    dom::set_flag(&dom::id("search-pause"), "disabled", run.is_over());
    dom::set_flag(
        &dom::id("search-step"),
        "disabled",
        run.is_over() || run.playing,
    );
    dom::show(&dom::id("search-reveal"), run.has_one_breakpoint());
    dom::set_pressed(&dom::id("search-reveal"), run.revealed);
    let buttons = dom::repeat(&dom::id("trials"), "trial", run.trials.len());
    for (index, (button, trial)) in buttons.iter().zip(&run.trials).enumerate() {
        show_trial(button, index, trial);
        dom::set_flag(button, "data-best", best == Some(index));
        dom::set_pressed(
            button,
            run.chosen == Some(index) && run.loaded == model.state.text,
        );
    }
}

/// A trial as a small picture of its partitions.
fn show_trial(button: &Element, index: usize, trial: &Trial) {
    let lengths = |axis: &Vec<f64>| {
        axis.iter()
            .map(|&length| format::typed(length, 3))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let layout = trial
        .partitions
        .iter()
        .map(lengths)
        .collect::<Vec<_>>()
        .join(" by ");
    let label = format!(
        "Trial {}: lengths {layout}, objective {}",
        index + 1,
        format::typed(trial.objective, 2)
    );
    if button.get_attribute("title").as_ref() == Some(&label) {
        return;
    }
    dom::set_attribute(button, "title", &label);
    dom::set_attribute(button, "aria-label", &label);
    let stripe = |axis: &Vec<f64>| {
        let mut end = 0.0;
        let stop = |(index, length): (usize, &f64)| {
            end += 100.0 * length;
            format!("{} 0 {end:.1}%", Ink::Accent(index).css())
        };
        format!(
            "linear-gradient(to right, {})",
            axis.iter()
                .enumerate()
                .map(stop)
                .collect::<Vec<_>>()
                .join(", ")
        )
    };
    dom::set_style(
        button,
        "background-image",
        &trial
            .partitions
            .iter()
            .map(stripe)
            .collect::<Vec<_>>()
            .join(", "),
    );
}
