//! The error with and without SDF weights, side by side on one colour scale.

use std::{cell::RefCell, rc::Rc};

use kapi_lang::{Sdf, edit};
use kapi_protocol::{Map, Mode, Picture, Plotted, Reply, Request, Sampling};

use crate::{
    app::{self, Model, Shown},
    charts, dom,
    features::Feature,
    figure::Figure,
    format, partitions, plot,
    workers::{self, Job, Lane},
};

pub const FEATURE: Feature = Feature { mount, render };

/// The two plots' ids, which are their jobs' topics too.
const SIDES: [&str; 2] = ["weighted", "unweighted"];
const PATIENCE: f64 = 3000.0;

#[derive(Default)]
struct Comparison {
    /// The text that was last sent for.
    text: String,
    /// Each side's latest picture, and the text that it came from.
    pictures: [Option<(Rc<str>, Rc<Picture>)>; 2],
}

thread_local!(static COMPARISON: RefCell<Comparison> = RefCell::default());

fn mount() {
    plot::register(SIDES[0], |model| figure(model, 0));
    plot::register(SIDES[1], |model| figure(model, 1));
}

/// It takes an exact solution to compare with, and problems in time have no weights to leave out.
pub fn applies_to(shown: &Shown) -> bool {
    shown.document.exact.is_some() && !shown.axes().iter().any(|axis| axis.time)
}

fn render(model: &Model) {
    let is_on =
        model.state.view.ablation && model.map().is_some_and(|(shown, _)| applies_to(shown));
    dom::set_flag(&dom::id("stage"), "data-ablation", is_on);
    if !is_on {
        if !COMPARISON.take().text.is_empty() {
            SIDES.into_iter().for_each(workers::outdate);
        }
        return;
    }
    if let Some(text) =
        partitions::explicit_text(model).filter(|text| COMPARISON.with_borrow(|c| c.text != *text))
    {
        let is_off = model
            .editable()
            .is_some_and(|document| document.problem.settings.sdf == Sdf::Off);
        request(
            0,
            &text,
            if is_off {
                edit::remove_setting(&text, "sdf")
            } else {
                text.clone()
            },
        );
        request(1, &text, edit::set_setting(&text, "sdf", "off"));
        COMPARISON.with_borrow_mut(|comparison| comparison.text = text);
    }
    dom::set_text(
        &dom::id("ablation-result"),
        &conclusion().unwrap_or("Solving both…".into()),
    );
}

fn request(side: usize, source: &str, text: String) {
    let source: Rc<str> = source.into();
    let job = Job::new(
        Request::Draw {
            text,
            mode: Mode::Fresh,
            sampling: Sampling::default(),
            start: None,
        },
        move |reply| {
            if let Reply::Picture(picture) = reply {
                COMPARISON.with_borrow_mut(|comparison| {
                    comparison.pictures[side] = Some((source.clone(), picture.into()))
                });
                app::redraw();
            }
        },
    );
    workers::send(Lane::Background, job.on_topic(SIDES[side], PATIENCE));
}

fn conclusion() -> Option<String> {
    let [with, without] = COMPARISON.with_borrow(|comparison| {
        comparison.pictures.each_ref().map(|side| {
            side.as_ref()
                .filter(|(text, _)| **text == comparison.text)?
                .1
                .truth?
                .mean_square
        })
    });
    let (with, without) = (with?, without?);
    let (verb, factor) = if with < without {
        ("lower", without / with)
    } else {
        ("raise", with / without)
    };
    let [from, to] = [without, with].map(format::scientific);
    Some(format!(
        "Here the weights {verb} the mean squared error by a factor of {}, from {from} to {to}.",
        format::printed(factor, 2)
    ))
}

fn map_of(side: &Option<(Rc<str>, Rc<Picture>)>) -> Option<&Map> {
    match &side.as_ref()?.1.plotted {
        Plotted::Map(map) => Some(map),
        Plotted::Curve(_) => None,
    }
}

fn figure(model: &Model, side: usize) -> Option<Figure> {
    COMPARISON.with_borrow(|Comparison { pictures, .. }| {
        let largest = pictures
            .iter()
            .filter_map(map_of)
            .flat_map(|map| map.companion.range)
            .fold(0.0, |a: f64, b| a.max(b.abs()));
        let title = ["Error with SDF weights", "Error without them"][side];
        charts::error_map(model, title, map_of(&pictures[side])?, largest)
    })
}
