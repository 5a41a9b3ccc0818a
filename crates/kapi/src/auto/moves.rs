//! Ways to refine a 2D layout where its misfits ask: more centres, more partitions, or patches.

use super::edges;
use crate::basis::{Basis, axis};
use crate::estimate::misfits::{Misfit, Misfits, local_error};
use crate::field::{Field, Point};
use crate::numbers::{interval_of, largest};
use crate::patch::covers;
use crate::task::Task;
use kapi_lang::{Layout, Patch, limits};

/// Misfits with at least this share of the worst are refined.
fn marked() -> f64 {
    crate::knob("MARK", 0.2)
}
/// An axis is refined when the residual is at least this rough along it, relative to the other.
const ROUGH: f64 = 0.4;
/// What an even refinement multiplies N by.
const GROWTH: f64 = 1.35;
/// A new patch's radius, in its own spacings.
fn radius() -> f64 {
    crate::knob("RAD", 4.0)
}
/// A patch resolves only what lies this many of its spacings inside its edge.
fn rim() -> f64 {
    crate::knob("RIM", 1.5)
}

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
        let rough = roughness.map(|along| {
            along >= ROUGH * largest(roughness)
                || !along.is_normal() && !largest(roughness).is_normal()
        });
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
            self.add_patches(&mut layout.patches);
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

    fn add_patches(&self, patches: &mut Vec<Patch>) {
        let before = patches.len();
        for misfit in self.misfits {
            let at = misfit.site.at;
            if patches.len() > limits::PATCHES
                || patches[before..]
                    .iter()
                    .any(|patch| covers(patch, at, -rim()))
            {
                continue;
            }
            let nested = patches[..before]
                .iter()
                .filter(|patch| covers(patch, at, -rim()))
                .count();
            let mut spacing = self.resolved_spacing(&patches[..before], at);
            // A place that keeps asking is a singularity, and will ask again: go two levels at once.
            let corner = self
                .task
                .region
                .iter()
                .flat_map(|region| region.corners())
                .map(|corner| corner.at)
                .find(|corner| {
                    (0..2).all(|axis| (corner[axis] - at[axis]).abs() <= 1.5 * spacing[axis])
                });
            let levels = if corner.is_some() {
                (1 + nested).min(3)
            } else {
                1
            };
            for _ in 0..levels {
                spacing = [0, 1].map(|axis| {
                    self.dyadic(
                        axis,
                        spacing[axis]
                            * if self.rough[axis] || corner.is_some() {
                                0.5
                            } else {
                                1.0
                            },
                    )
                });
                patches.push(self.patch(corner.unwrap_or(at), spacing));
            }
        }
    }

    /// The spacing that holds well round `at`.
    fn resolved_spacing(&self, patches: &[Patch], at: Point) -> [f64; 2] {
        [0, 1].map(|axis| {
            let edges = axis::edges(self.task.bounds[axis], &self.layout.partitions[axis]);
            let j = interval_of(&edges, at[axis]);
            let covering = patches.iter().filter(|patch| covers(patch, at, -rim()));
            covering.fold(
                (edges[j + 1] - edges[j]) / self.layout.n[axis] as f64,
                |finest, patch| patch.spacing[axis].min(finest),
            )
        })
    }

    /// The nearest power of two times the axis's length. Patches of one level then share a lattice.
    fn dyadic(&self, axis: usize, spacing: f64) -> f64 {
        self.task.length(axis)
            * (spacing / self.task.length(axis))
                .log2()
                .round()
                .max(-40.0)
                .exp2()
    }

    fn patch(&self, at: Point, spacing: [f64; 2]) -> Patch {
        let on_lattice = |axis: usize| {
            let lo = self.task.bounds[axis][0];
            lo + ((at[axis] - lo) / spacing[axis]).round() * spacing[axis]
        };
        Patch {
            centre: [0, 1].map(on_lattice),
            radius: spacing.map(|spacing| radius() * spacing),
            spacing,
        }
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
