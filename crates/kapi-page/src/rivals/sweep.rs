//! The error against the number of unknowns, or against a parameter.

use std::{cell::RefCell, rc::Rc};

use kapi_lang::{Parameter, edit};
use kapi_protocol::{Entrant, Standing};

use super::{board, choices::Choices, figures::ERRORS};
use crate::{
    app::Model,
    dom,
    figure::{Axis, Figure, Mark, Pen, Point, Scale, extent},
    format, partitions,
};

/// The values of N. They do not depend on the text's own, so its slider starts nothing again.
const CENTRES: [usize; 7] = [5, 8, 13, 20, 32, 50, 80];
const PARAMETER_VALUES: usize = 7;

/// One problem of the sweep.
pub struct Station {
    pub text: String,
    /// The parameter's value there, if a parameter is swept.
    value: Option<f64>,
}

impl Station {
    /// The network has a size of its own, so a sweep over sizes shows it once.
    pub fn includes(&self, entrant: Entrant) -> bool {
        entrant != Entrant::Pinn || self.value.is_some()
    }
}

fn parameter<'a>(model: &'a Model, choices: &Choices) -> Option<&'a Parameter> {
    model
        .document
        .as_ref()?
        .parameters
        .iter()
        .find(|parameter| parameter.name == choices.swept)
}

/// The problems of the sweep. They hold still during a drag.
pub fn stations(model: &Model, choices: &Choices) -> Rc<[Station]> {
    thread_local!(static LAST: RefCell<([String; 2], Rc<[Station]>)> = RefCell::default());
    LAST.with_borrow_mut(|(source, stations)| {
        let is_settled = !model.dragging && model.current().is_some();
        if is_settled && (source[0] != model.state.text || source[1] != choices.swept) {
            *source = [model.state.text.clone(), choices.swept.clone()];
            *stations = plan(model, choices).into();
        }
        stations.clone()
    })
}

fn plan(model: &Model, choices: &Choices) -> Vec<Station> {
    let Some(parameter) = parameter(model, choices) else {
        let text = partitions::explicit_text(model).unwrap_or_default();
        return CENTRES
            .iter()
            .map(|n| Station {
                text: edit::set_setting(&text, "N", &n.to_string()),
                value: None,
            })
            .collect();
    };
    let station = |index: usize| {
        let value = scale(parameter).value(index as f64 / (PARAMETER_VALUES - 1) as f64);
        let value = if parameter.integer {
            value.round()
        } else {
            format::round(value, 3)
        };
        Station {
            text: edit::set_parameter(&model.state.text, &parameter.name, value),
            value: Some(value),
        }
    };
    (0..PARAMETER_VALUES).map(station).collect()
}

fn scale(parameter: &Parameter) -> Scale {
    if parameter.logarithmic {
        Scale::Log(parameter.range)
    } else {
        Scale::Linear(parameter.range)
    }
}

pub fn render_picker(model: &Model, choices: &Choices) {
    let parameters = model
        .document
        .iter()
        .flat_map(|document| &document.parameters);
    let options: Vec<[&str; 2]> = [["", "unknowns"]]
        .into_iter()
        .chain(parameters.map(|own| [own.name.as_str(), format::symbol(&own.name)]))
        .collect();
    let picker = dom::id("swept");
    for (option, [value, label]) in dom::repeat(&picker, "option", options.len())
        .iter()
        .zip(options)
    {
        dom::set_attribute(option, "value", value);
        dom::set_text(option, label);
    }
    dom::set_value(
        &picker,
        parameter(model, choices).map_or("", |parameter| &parameter.name),
    );
}

pub fn figure(model: &Model) -> Option<Figure> {
    let choices = Choices::of(model);
    let stations = stations(model, &choices);
    let point = |standing: &Standing, value: Option<f64>| {
        let error = standing.error.filter(|_| standing.is_final())?;
        Some([
            value.unwrap_or(standing.unknowns as f64),
            error.clamp(ERRORS[0], ERRORS[1]),
        ])
    };
    let line = |entrant: Entrant| -> Vec<Point> {
        board::read(|board| match stations.first() {
            Some(station) if !station.includes(entrant) => board
                .latest(entrant)
                .and_then(|entry| point(entry.standing()?, None))
                .into_iter()
                .collect(),
            _ => stations
                .iter()
                .filter_map(|station| {
                    point(
                        board
                            .swept(&choices.run(&station.text, entrant))?
                            .standing()?,
                        station.value,
                    )
                })
                .collect(),
        })
    };
    let lines: Vec<_> = choices
        .shown()
        .rev()
        .map(|profile| (profile, line(profile.entrant)))
        .collect();
    let x = match parameter(model, &choices) {
        Some(parameter) => Axis::new(format::symbol(&parameter.name), scale(parameter)),
        None => {
            let sizes = lines
                .iter()
                .flat_map(|(_, line)| line)
                .map(|point| point[0]);
            Axis::new(
                "unknowns",
                Scale::decades(extent(sizes.chain([10.0, 1e3]))?),
            )
        }
    };
    let mut figure = Figure::new("Sweep", x, Axis::new("error ÷ max|u|", Scale::Log(ERRORS)));
    for (profile, line) in lines {
        if let Some([_, least]) = line.iter().min_by(|a, b| a[1].total_cmp(&b[1])) {
            figure.summary += &format!("{} reaches {}. ", profile.name, format::scientific(*least));
        }
        figure.add(Mark::Dots(line.clone()), Pen::new(profile.ink, 5.0));
        figure.add_named(profile.short, Mark::Line(line), profile.pen());
    }
    Some(figure)
}
