//! Which frequencies the solution needs, and which the kernels reach.

use std::{f64::consts::PI, rc::Rc};

use kapi_protocol::{Family, Field, Spectra};

use super::{
    family_ink,
    kernels::{families, widths},
    maps::ellipse,
};
use crate::{
    app::{Model, Shown},
    figure::{Axis, Colours, Figure, Heat, Ink, Mark, Pen, Point, Scale, points},
    format,
};

const FLOOR: f64 = 1e-12;

pub fn figure(model: &Model) -> Option<Figure> {
    let shown = model.shown.as_deref()?;
    let mut figure = match model.spectra.as_deref() {
        Some(Spectra::Map(field)) => plane(shown, field),
        Some(Spectra::Curve {
            frequencies,
            solution,
            error,
        }) => curves(shown, frequencies, solution, error),
        None if shown.curve().is_some() => curves(shown, &[], &[], &[]),
        None => return None,
    };
    let reach = format::printed(1.0 / widths(shown)?[0], 2);
    figure.summary =
        format!("The narrowest kernels have a bandwidth of about {reach} radians per unit length.");
    Some(figure)
}

fn curves(shown: &Shown, frequencies: &[f64], solution: &[f64], error: &[f64]) -> Figure {
    let axis = &shown.axes()[0];
    let lowest = PI / (axis.hi - axis.lo);
    let highest = frequencies
        .last()
        .map_or(1e4 * lowest, |&highest| highest.max(10.0 * lowest));
    let x = Axis::new("frequency ω", Scale::Log([lowest, highest]));
    let mut figure = Figure::new(
        "Spectrum",
        x,
        Axis::new("magnitude", Scale::Log([FLOOR, 10.0])),
    );

    // Narrowest first, so that each band lies over those that reach further.
    let mut bands: Vec<(Family, f64)> = families(shown)
        .into_iter()
        .map(|(f, kernels)| (f, kernels[0].sigma[0]))
        .collect();
    bands.sort_by(|a, b| a.1.total_cmp(&b.1));
    let opacity = (0.5 / bands.len() as f64).min(0.13);
    for (family, sigma) in bands {
        let (line, ink) = (kernel_spectrum(sigma, lowest), family_ink(family));
        figure.add(
            Mark::Area(line.iter().copied().chain([[lowest, FLOOR]]).collect()),
            Pen::wash(ink, opacity),
        );
        let name = if family == Family::Global {
            ""
        } else {
            "kernels"
        };
        figure.add_named(name, Mark::Line(line), Pen::new(ink, 1.0));
    }
    figure.add_named(
        "solution",
        Mark::Line(points(frequencies, solution.iter().copied())),
        Pen::new(Ink::Text, 2.0),
    );
    if !error.is_empty() {
        figure.add_named(
            "error",
            Mark::Line(points(frequencies, error.iter().copied())),
            Pen::new(Ink::Trouble, 1.0),
        );
    }
    figure
}

/// exp(−(σω)²/2), from the lowest frequency until it is below the floor.
fn kernel_spectrum(sigma: f64, lowest: f64) -> Vec<Point> {
    let frequencies = (0..=40).map(|step| 0.1 * 80f64.powf(f64::from(step) / 40.0) / sigma);
    let frequencies = std::iter::once(lowest).chain(frequencies.filter(|&omega| omega > lowest));
    frequencies
        .map(|omega| [omega, (-(sigma * omega).powi(2) / 2.0).exp()])
        .collect()
}

fn plane(shown: &Shown, field: &Rc<Field>) -> Figure {
    let axis = |index: usize, grid: &[f64]| {
        Axis::new(
            format!("frequency in {}", shown.axes()[index].name),
            Scale::Linear([grid[0], grid[grid.len() - 1]]),
        )
    };
    let mut figure = Figure::new("Spectrum", axis(0, &field.xs), axis(1, &field.ys));
    figure.heat = Some(Heat {
        name: "magnitude".into(),
        field: field.clone(),
        scale: Scale::Log([1e-4, 1.0]),
        colours: Colours::Errors,
        loops: Rc::default(),
    });
    for (family, kernels) in families(shown) {
        let ring = ellipse([0.0; 2], kernels[0].sigma.map(|sigma| 3.0 / sigma));
        let name = if matches!(family, Family::Partition(_)) {
            "kernels’ reach, 3/σ"
        } else {
            ""
        };
        figure.add_named(name, Mark::Line(ring), Pen::new(family_ink(family), 1.5));
    }
    figure
}
