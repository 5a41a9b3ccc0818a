//! A fit as the page needs it, and back again.

use kapi::engine::{self, Convergence, Fit, Snapshot};
use kapi_lang::Formula;
use kapi_protocol::{Family, Kernel, Newton, Picture, Plotted, Sampling, Solved};

use crate::{curve, map};

pub fn of(fit: &Fit, exact: Option<&Formula>, sampling: Sampling, followed: bool) -> Picture {
    let preview = followed && fit.problem().axes.len() == 2;
    let (magnitude, truth, plotted) = if fit.problem().axes.len() == 1 {
        let curve = curve::of(fit, exact, sampling.window);
        (
            largest(curve.u.iter().copied()),
            curve::truth(&curve),
            Plotted::Curve(curve),
        )
    } else {
        let (map, truth) = map::of(fit, exact, sampling.layer, preview);
        (largest(map.solution.range), truth, Plotted::Map(map))
    };
    Picture {
        solved: solved(fit),
        kernels: fit.kernels().into_iter().map(kernel).collect(),
        plotted,
        magnitude: if magnitude > 0.0 { magnitude } else { 1.0 },
        truth,
        assessment: None,
        followed,
        preview,
    }
}

/// The largest magnitude among the finite values.
pub fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values
        .into_iter()
        .filter(|value| value.is_finite())
        .fold(0.0, |most, value| value.abs().max(most))
}

/// max|u − exact| / max|exact| over pairs of the two, where the exact solution is defined.
pub fn relative_error(pairs: impl Iterator<Item = (f64, f64)> + Clone) -> Option<f64> {
    let defined = pairs.filter(|(_, exact)| exact.is_finite());
    let size = largest(defined.clone().map(|(_, exact)| exact));
    let error = defined
        .map(|(u, exact)| (u - exact).abs())
        .max_by(f64::total_cmp)?;
    Some(if size > 0.0 { error / size } else { error })
}

fn kernel(kernel: engine::Kernel) -> Kernel {
    let family = match kernel.family {
        engine::Family::Global => Family::Global,
        engine::Family::Partition(indices) => Family::Partition(indices),
        engine::Family::Patch(index) => Family::Patch(index),
    };
    Kernel {
        centre: kernel.centre,
        sigma: kernel.sigma,
        coefficient: kernel.coefficient,
        family,
    }
}

pub fn solved(fit: &Fit) -> Solved {
    let Snapshot {
        layout,
        coefficients,
        newton,
        residual,
        milliseconds,
    } = fit.snapshot();
    let newton = newton.map(|Convergence { updates, converged }| Newton { updates, converged });
    Solved {
        placement: (&layout).into(),
        coefficients,
        newton,
        residual,
        milliseconds,
    }
}

pub fn snapshot(solved: Solved) -> Snapshot {
    let Solved {
        placement,
        coefficients,
        newton,
        residual,
        milliseconds,
    } = solved;
    let newton = newton.map(|Newton { updates, converged }| Convergence { updates, converged });
    Snapshot {
        layout: placement.layout(),
        coefficients,
        newton,
        residual,
        milliseconds,
    }
}
