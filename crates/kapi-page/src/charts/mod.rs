//! The figures, each a function of the model.

mod error;
mod histogram;
mod kernels;
mod layer;
mod maps;
mod newton;
mod section;
mod solution;
mod spectrum;

pub use error::envelope;
pub use layer::thin_layer;
pub use maps::{error_map, section_cut};

use crate::{
    app::{Model, Shown},
    features::Feature,
    figure::{Axis, Figure, Ink, Mark, Pen, Scale},
    format, plot,
};

pub const FEATURE: Feature = Feature {
    mount,
    render: |_| {},
};

/// An interval that covers any axis.
pub const EVERYWHERE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

fn mount() {
    plot::register("solution", solution::figure);
    plot::register("kernels", kernels::figure);
    plot::register("error", error::figure);
    plot::register("map", maps::solution);
    plot::register("companion", maps::companion);
    plot::register("section", section::figure);
    plot::register("spectrum", spectrum::figure);
    plot::register("histogram", histogram::figure);
    plot::register("newton", newton::figure);
}

/// The plot that shows the solution and carries the handles.
pub fn main_plot(model: &Model) -> &'static str {
    if model.map().is_some() {
        "map"
    } else {
        "solution"
    }
}

/// The first axis of the domain, as the user has zoomed or stretched it.
pub fn x_axis(model: &Model, shown: &Shown) -> Axis {
    domain_axis(model, shown, 0)
}

fn domain_axis(model: &Model, shown: &Shown, index: usize) -> Axis {
    let (view, axis) = (&model.state.view, &shown.axes()[index]);
    let name = format::symbol(&axis.name);
    let edges = shown.edges(index);
    if view.stretched && edges.len() > 2 && edges.is_sorted_by(|a, b| a < b) {
        let note = if shown.curve().is_some() {
            "each partition stretched to the same width"
        } else {
            "stretched"
        };
        return Axis::new(format!("{name} ({note})"), Scale::Stretched(edges));
    }
    let fits = |[lo, hi]: &[f64; 2]| {
        shown.curve().is_some() && axis.lo <= *lo && lo < hi && *hi <= axis.hi
    };
    Axis::new(
        name,
        Scale::Linear(view.window.filter(fits).unwrap_or([axis.lo, axis.hi])),
    )
}

/// Tints each partition with its accent.
fn tint_partitions(figure: &mut Figure, shown: &Shown) {
    for (index, ends) in shown.edges(0).windows(2).enumerate() {
        figure.add(
            Mark::Boxes(vec![[[ends[0], ends[1]], EVERYWHERE]]),
            Pen::wash(Ink::Accent(index), 0.06),
        );
    }
}

/// How a pinned result is drawn.
fn ghost_pen(width: f64) -> Pen {
    Pen::new(Ink::Accent(3), width).faded(0.6)
}

/// How an exact solution is drawn: as a broad track for the computed one to run in.
pub fn exact_pen() -> Pen {
    Pen::new(Ink::Muted, 6.0).faded(0.3)
}

/// The accent of a family of kernels.
fn family_ink(family: kapi_protocol::Family) -> Ink {
    match family {
        kapi_protocol::Family::Global => Ink::Muted,
        kapi_protocol::Family::Partition([i, j]) => Ink::Accent(i + 2 * j),
        kapi_protocol::Family::Patch(_) => Ink::Accent(4),
    }
}
