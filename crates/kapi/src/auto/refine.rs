//! Refinement in 1D: solve, halve the partitions with the largest residuals, and solve again.

use super::edges;
use crate::basis::axis;
use crate::field::Field;
use crate::meter::Meter;
use crate::newton::{self, Effort, Solved};
use crate::numbers::{interval_of, largest, relative};
use crate::task::Task;
use kapi_lang::{Error, Layout, limits};

/// Small partitions of moderately narrow kernels keep the band thin and lose no digits.
const N: usize = 16;
const K_SIGMA: f64 = 2.0;
/// Partitions with at least this share of the worst residual are halved.
const MARKED: f64 = 0.1;
/// Below this misfit, a round that gains nothing has met rounding and not a hidden scale.
const NOISE: f64 = 1e-9;

/// When refinement stops.
#[derive(Clone, Copy)]
pub struct Aim {
    /// The misfit that is good enough.
    pub misfit: f64,
    /// Rounds allowed in a row without a real gain.
    pub patience: usize,
    pub effort: Effort,
}

/// The layout on these edges, with whatever settings the text fixes.
pub fn layout(task: &Task, edges: &[f64]) -> Layout {
    let settings = &task.problem.settings;
    Layout {
        partitions: vec![axis::lengths(edges)],
        n: vec![settings.n[0].unwrap_or(N)],
        k_sigma: settings.k_sigma.unwrap_or(K_SIGMA),
        global: settings.global.unwrap_or(false),
        patches: Vec::new(),
    }
}

pub fn edges_of(task: &Task, layout: &Layout) -> Vec<f64> {
    axis::edges(task.bounds[0], &layout.partitions[0])
}

/// Refines from `layout` and returns the best solve, which may fall short of the aim.
pub fn refine(
    task: &Task,
    layout: &Layout,
    start: &dyn Field,
    aim: Aim,
    meter: &mut Meter,
) -> Result<Solved, Error> {
    let mut current = newton::solve(task, layout, start, aim.effort, meter)?;
    let (mut best, mut least) = (current.clone(), current.misfit());
    let mut idle = 0;
    while least > aim.misfit
        && idle < aim.patience
        && current.converged()
        && meter.spent < aim.effort.budget
    {
        let Some(Ok(mut next)) = finer(task, &current)
            .map(|layout| newton::solve(task, &layout, &current.expansion, aim.effort, meter))
        else {
            break;
        };
        super::prepend_history(&mut next, &current);
        let before = std::mem::replace(&mut current, next).sites.len();
        let misfit = current.misfit();
        // A resolved Gaussian expansion gains far faster than any power of its size.
        let gained = misfit < 0.5 * least * (before as f64 / current.sites.len() as f64).powi(3);
        idle = if gained { 0 } else { idle + 1 };
        if misfit < least && current.converged() {
            (best, least) = (current.clone(), misfit);
        }
        if !gained && least < NOISE {
            break;
        }
    }
    Ok(best)
}

/// The next layout to try, unless the limits leave none.
fn finer(task: &Task, solved: &Solved) -> Option<Layout> {
    let edges = edges_of(task, &solved.layout);
    let mut worst = vec![0.0f64; edges.len() - 1];
    for (site, residual) in solved.sites.iter().zip(&solved.residuals) {
        let worst = &mut worst[interval_of(&edges, site.at[0])];
        *worst = worst.max(residual.abs());
    }
    let overall = largest(worst.iter().copied());
    let divisible = |j: usize| edges[j + 1] - edges[j] > 40.0 * task.grain(0);
    let split = edges::split(&edges, |j| {
        relative(worst[j], overall) >= MARKED && divisible(j)
    });
    let mut layout = solved.layout.clone();
    if split.len() <= limits::PARTITIONS + 1 {
        layout.partitions = vec![axis::lengths(&split)];
    } else if task.problem.settings.n[0].is_none()
        && 4 * layout.n[0] * worst.len() <= limits::KERNELS[0]
    {
        layout.n[0] *= 2;
    }
    (split.len() > edges.len() && layout != solved.layout).then_some(layout)
}

/// The layout of `solved` without the partitions that it no longer needs for a misfit of `needed`.
pub fn coarser(task: &Task, solved: &Solved, needed: f64) -> Layout {
    let (edges, n) = (edges_of(task, &solved.layout), solved.layout.n[0]);
    let merged = edges::balanced(edges::merged(
        &edges,
        &solved.expansion,
        n.min(64),
        needed * solved.size(),
    ));
    let edges = if merged.len() < edges.len() {
        merged
    } else {
        edges
    };
    Layout {
        partitions: vec![axis::lengths(&edges)],
        ..solved.layout.clone()
    }
}
