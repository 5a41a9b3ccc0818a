//! The blocks that a layout stands for, under each method.

use super::axis::{Overhang, Partitions};
use super::block::{Block, Family};
use super::{Basis, Comb, centre};
use crate::field::Point;
use crate::patch::covers;
use crate::task::Task;
use kapi_lang::{Layout, Method, Patch};

/// With only 1σ the error stalls near 1e-5 however far one refines.
const LINE_OVERHANG: Overhang = |_| 3.5;
/// Third and fourth derivatives magnify what is left, and so can a nonlinear initial-value problem.
const LONG_OVERHANG: Overhang = |_| 5.5;

const PLANE_WALL: f64 = 2.5;

/// In 2D every extra centre is a whole line of kernels. Like neighbours continue each other, so a
/// partition overhangs a breakpoint only as far as the two differ.
const PLANE_OVERHANG: Overhang = |neighbour| match neighbour {
    None => PLANE_WALL,
    Some(ratio) if ratio < 1.0 => (-ratio.log2()).min(PLANE_WALL),
    Some(ratio) => 0.5 * ratio.log2().min(1.0),
};

impl Basis {
    pub fn new(task: &Task, layout: &Layout) -> Self {
        let axes = task.partitions(layout);
        let paper = task.method == Method::Paper;
        let overhang = match axes.len() {
            1 if task.equation().order() > 2 || (task.origin().is_some() && !task.is_linear()) => {
                LONG_OVERHANG
            }
            1 => LINE_OVERHANG,
            _ => PLANE_OVERHANG,
        };
        let comb = |axis: &Partitions, j| {
            if paper {
                axis.published(j)
            } else {
                axis.overhanging(j, overhang)
            }
        };
        let mut placer = Placer {
            task,
            basis: Self::default(),
            margin: overhang(None),
        };
        for j in 0..axes.get(1).map_or(1, Partitions::count) {
            for i in 0..axes[0].count() {
                let combs = axes
                    .iter()
                    .zip([i, j])
                    .map(|(axis, j)| comb(axis, j))
                    .collect();
                placer.add(Family::Partition([i, j]), combs, |_| true);
            }
        }
        if layout.global {
            placer.add(
                Family::Global,
                axes.iter().map(Partitions::global).collect(),
                |_| true,
            );
        }
        for (index, patch) in layout.patches.iter().enumerate() {
            let combs = (0..2)
                .map(|axis| patch_comb(task, patch, axis, layout.k_sigma))
                .collect();
            // Patches of one spacing merge where they overlap.
            let twins = || {
                layout.patches[..index]
                    .iter()
                    .filter(|other| other.spacing == patch.spacing)
            };
            placer.add(Family::Patch(index), combs, |at| {
                covers(patch, at, 0.0) && !twins().any(|twin| covers(twin, at, 0.0))
            });
        }
        placer.basis
    }
}

/// The patch's centres along one axis, but for those far outside the box. They lie on a lattice
/// that starts at the wall, so that overlapping patches agree.
fn patch_comb(task: &Task, patch: &Patch, axis: usize, k_sigma: f64) -> Comb {
    let ([lo, _], spacing) = (task.bounds[axis], patch.spacing[axis]);
    let [from, to] =
        [-1.0, 1.0].map(|side| (patch.centre[axis] + side * patch.radius[axis] - lo) / spacing);
    let margin = (PLANE_WALL * k_sigma).ceil();
    let first = (from - 1e-6).ceil().max(-margin);
    let last = (to + 1e-6)
        .min(task.length(axis) / spacing + margin)
        .floor();
    Comb::new(
        lo,
        first,
        spacing,
        (last - first).max(0.0) as usize + 1,
        k_sigma * spacing,
    )
}

struct Placer<'a> {
    task: &'a Task<'a>,
    basis: Basis,
    /// How many widths outside the shape a stabilised centre may lie.
    margin: f64,
}

impl Placer<'_> {
    fn add(&mut self, family: Family, mut combs: Vec<Comb>, within: impl Fn(Point) -> bool) {
        if let (Method::Paper, [along, across]) = (self.task.method, combs.as_slice()) {
            let round = (along.sigma * across.sigma).sqrt();
            combs = vec![along.with_sigma(round), across.with_sigma(round)];
        }
        let keep = |i, j| {
            let at = centre(&combs, [i, j]);
            within(at) && self.near_shape(at, &combs)
        };
        let block = Block::new(family, combs.clone(), self.basis.columns(), keep);
        if !block.columns.is_empty() {
            self.basis.blocks.push(block);
        }
    }

    fn near_shape(&self, at: Point, combs: &[Comb]) -> bool {
        let Some(region) = self.task.region.filter(|region| !region.is_box()) else {
            return true;
        };
        if region.contains(at) {
            return true;
        }
        let nearest = region.nearest(at);
        let widths = |axis: usize| (at[axis] - nearest[axis]) / combs[axis].sigma;
        self.task.method == Method::Stabilised && widths(0).hypot(widths(1)) <= self.margin * 1.001
    }
}
