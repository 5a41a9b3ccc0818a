//! Ways to refine a 2D layout where its misfits ask: more centres, more partitions, or patches.

use super::{edges, patches};
use crate::basis::{Basis, axis};
use crate::estimate::misfits::{Misfit, Misfits, local_error};
use crate::field::Field;
use crate::numbers::{interval_of, largest};

use crate::task::Task;
use kapi_lang::{Layout, limits};

/// Misfits with at least this share of the worst are refined.
fn marked() -> f64 {
    crate::knob("MARK", 0.3)
}
/// An axis is refined when the residual is at least this rough along it, relative to the other.
const ROUGH: f64 = 0.4;
/// What an even refinement multiplies N by.
const GROWTH: f64 = 1.35;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Move {
    /// More centres in every partition.
    Even,
    /// The marked partitions halved.
    Split,
    /// Patches over the marked places.
    Patch,
}

/// Where a solution is worst, and along which axes.
pub struct Marks<'a> {
    task: &'a Task<'a>,
    layout: &'a Layout,
    misfits: &'a [Misfit],
    rough: [bool; 2],
}

impl<'a> Marks<'a> {
    /// Leaves alone the misfits under `goal`.
    pub fn new(
        task: &'a Task,
        layout: &'a Layout,
        u: &dyn Field,
        misfits: &'a Misfits,
        goal: f64,
    ) -> Self {
        let misfits = misfits.above(marked().max(0.5 * goal / misfits.worst()).min(0.9));
        let sample = || misfits.iter().step_by(misfits.len().div_ceil(200).max(1));
        let roughness = [0, 1].map(|axis| {
            sample()
                .map(|misfit| bend(task, u, misfit, axis).powi(2))
                .sum::<f64>()
                .sqrt()
        });
        if crate::knob("TRACE", 0.0) > 1.0 {
            eprintln!(
                "      marks {} worst at {:.4?} law {} rough {:.2}",
                misfits.len(),
                misfits[0].site.at,
                misfits[0].site.law,
                roughness[0] / roughness[1]
            );
        }
        // On a curved boundary the worst place's direction is an accident.
        let has_grain =
            task.region.is_some_and(|region| region.is_box()) && largest(roughness).is_normal();
        let rough = roughness.map(|along| !has_grain || along >= ROUGH * largest(roughness));
        Self {
            task,
            layout,
            misfits,
            rough,
        }
    }

    /// The layout after a move and its number of kernels, unless the text forbids it or it changes nothing.
    pub fn after(&self, step: Move) -> Option<(Layout, usize)> {
        let mut layout = self.layout.clone();
        let settings = &self.task.problem.settings;
        for axis in (0..2).filter(|&axis| self.rough[axis]) {
            match step {
                Move::Even if settings.n[axis].is_none() => {
                    layout.n[axis] = (GROWTH * layout.n[axis] as f64).ceil() as usize
                }
                Move::Split if settings.partitions[axis].is_none() => {
                    layout.partitions[axis] = self.split(axis)
                }
                _ => {}
            }
        }
        if step == Move::Patch {
            layout
                .patches
                .extend(patches::over(self.task, self.layout, self.misfits));
        }
        let allowed = layout != *self.layout
            && layout.patches.len() <= limits::PATCHES
            && crate::limits::check_layout(self.task, &layout).is_ok();
        allowed
            .then(|| Basis::new(self.task, &layout).columns())
            .map(|kernels| (layout, kernels))
    }

    fn split(&self, axis: usize) -> Vec<f64> {
        let edges = axis::edges(self.task.bounds[axis], &self.layout.partitions[axis]);
        let marked = |j: usize| {
            self.misfits
                .iter()
                .any(|misfit| interval_of(&edges, misfit.site.at[axis]) == j)
        };
        axis::lengths(&edges::halved(&edges, marked))
    }
}

/// The second difference of the residual over half a spacing: large along an axis that is too coarse.
fn bend(task: &Task, u: &dyn Field, misfit: &Misfit, axis: usize) -> f64 {
    let Misfit { site, spacing, .. } = misfit;
    let error_at = |x: f64| {
        let mut at = site.at;
        at[axis] = x;
        local_error(task, u, site, at, *spacing).unwrap_or(0.0)
    };
    // A condition can be followed only along a side; a slanted boundary counts for both axes.
    if site.normal[axis] != 0.0 {
        return error_at(site.at[axis]) * site.normal[1 - axis];
    }
    let ([lo, hi], step) = (
        task.bounds[axis],
        (0.5 * spacing[axis]).min(0.25 * task.length(axis)),
    );
    let x = site.at[axis].clamp(lo + step, hi - step);
    error_at(x - step) - 2.0 * error_at(x) + error_at(x + step)
}
