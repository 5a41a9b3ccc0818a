//! The 1D estimate: the error is solved for, with the residual as its source.
//!
//! If `F(u) = r`, the error `e = u_true − u` obeys `F′(u)·e = −r`, with the conditions' misfits as its
//! data. A second kernel solve could be blind in the same places as the first, so this one uses
//! piecewise polynomials, on cells that follow the kernels, the data, the operator's own layers and
//! waves, and at last the error itself.

use super::Findings;
use super::cell::{Cell, NODES};
use super::chain::Chain;
use crate::basis::Expansion;
use crate::collocation::Resolution;
use crate::field::Field;
use crate::numbers::{ascending, bisect, largest, relative};
use crate::rates::is_too_stiff;
use crate::survey::{Feature, has_finer_feature};
use crate::task::Task;

/// A cell spans this many kernel widths, which its nodes resolve.
const WIDTHS_PER_CELL: f64 = 1.5;
/// A cell spans at most this many radians of the operator's waves. Their phase is then right to
/// 1e-12, which shows a resonance for what it is.
const RADIANS_PER_CELL: f64 = 2.5;
/// The error is resolved when no cell's tail exceeds this share of it.
const TAIL: f64 = 0.03;
/// Cells allowed beyond those that the kernels need.
const EXTRA_CELLS: usize = 12_000;
const ROUNDS: usize = 6;
/// The computed error is good to a few per cent; this leaves room for its rounding.
const SAFETY: f64 = 2.0;
/// The margin instead, where the error could not be resolved.
const UNSETTLED_SAFETY: f64 = 30.0;

pub fn examine(task: &Task, u: &Expansion, features: &[Feature]) -> Findings {
    let widths = Resolution::of_kernels(&u.basis, 0, task.bounds[0]);

    let edges = ascending(
        widths
            .points(WIDTHS_PER_CELL.recip())
            .into_iter()
            .chain(task.anchors()),
    );
    let most = edges.len() + EXTRA_CELLS;
    let edges = bisect(edges, task.grain(0), most, |cell| {
        has_finer_feature(features, cell, 1.0)
    });
    let edges = bisect(edges, task.grain(0), most, |cell| {
        is_too_stiff(task, u, cell, RADIANS_PER_CELL)
    });
    let complete = edges.len() <= most;
    let mut cells: Vec<Cell> = edges
        .windows(2)
        .map(|ends| Cell::new(task, u, [ends[0], ends[1]]))
        .collect();
    let size = largest(edges.iter().map(|&x| u.value([x, 0.0])));

    let mut error = Error::new(task, u, &cells);
    let mut rough = error.rough_cells(size);
    for _ in 0..ROUNDS {
        // An error as large as the solution needs no more digits.
        if !rough.contains(&true) || cells.len() > most || error.size > size {
            break;
        }
        cells = cells
            .into_iter()
            .zip(rough)
            .flat_map(|(cell, rough)| split(task, u, cell, rough))
            .collect();
        error = Error::new(task, u, &cells);
        rough = error.rough_cells(size);
    }

    let curve = error.curve(&cells);
    let values: Vec<f64> = cells
        .iter()
        .map(|cell| cell.ends[0])
        .chain([task.bounds[0][1]])
        .map(|x| u.value([x, 0.0]))
        .collect();
    let sizes: Vec<f64> = values
        .iter()
        .map(|value| if size > 0.0 { value.abs() } else { 1.0 })
        .collect();
    let corrected = largest(values.iter().zip(&error.at_edges).map(|(u, e)| u + e));
    let safety = if rough.contains(&true) && error.size < 0.3 * size {
        UNSETTLED_SAFETY
    } else {
        SAFETY
    };
    Findings {
        error: safety * relative(error.size, size.min(corrected)),
        complete,
        sensitivity: error.chain.sensitivity(&sizes),
        trouble: trouble(&curve, &widths),
        curve,
    }
}

fn split(task: &Task, u: &Expansion, cell: Cell, rough: bool) -> Vec<Cell> {
    let [lo, hi] = cell.ends;
    if !rough || hi - lo < 2.0 * task.grain(0) {
        return vec![cell];
    }
    [[lo, lo.midpoint(hi)], [lo.midpoint(hi), hi]]
        .map(|ends| Cell::new(task, u, ends))
        .into()
}

/// The error on one set of cells.
struct Error {
    chain: Chain,
    at_edges: Vec<f64>,
    at_nodes: Vec<[f64; NODES]>,
    size: f64,
}

impl Error {
    fn new(task: &Task, u: &Expansion, cells: &[Cell]) -> Self {
        let order = usize::from(task.equation().order());
        let chain = Chain::new(task, u, cells);
        let derivatives = chain.solve();
        let at_nodes: Vec<_> = cells
            .iter()
            .zip(derivatives.chunks(order))
            .map(|(cell, left)| cell.errors(left))
            .collect();
        let at_edges: Vec<f64> = derivatives.into_iter().step_by(order).collect();
        let size = largest(at_nodes.as_flattened().iter().chain(&at_edges).copied());
        Self {
            chain,
            at_edges,
            at_nodes,
            size,
        }
    }

    /// By cell, whether the error is unresolved there, and more than rounding in a solution of `scale`.
    fn rough_cells(&self, scale: f64) -> Vec<bool> {
        let threshold = (TAIL * self.size).max(1e-12 * scale);
        self.at_nodes
            .iter()
            .map(|values| Cell::tail(values) > threshold)
            .collect()
    }

    fn curve(&self, cells: &[Cell]) -> Vec<[f64; 2]> {
        let within = cells
            .iter()
            .zip(&self.at_nodes)
            .zip(&self.at_edges)
            .flat_map(|((cell, values), &left)| {
                let nodes = Cell::nodes(cell.ends)
                    .into_iter()
                    .zip(*values)
                    .map(<[f64; 2]>::from);
                std::iter::once([cell.ends[0], left]).chain(nodes)
            });
        let last = cells
            .last()
            .zip(self.at_edges.last())
            .map(|(cell, &e)| [cell.ends[1], e]);
        within.chain(last).collect()
    }
}

/// The stretches where the error bends most within one kernel width. An error is carried far from
/// its cause, but smoothly; it is rough only where the kernels fail to follow the solution.
fn trouble(curve: &[[f64; 2]], widths: &Resolution) -> Vec<[[f64; 2]; 2]> {
    let (lo, hi) = (curve[0][0], curve[curve.len() - 1][0]);
    let error_at = |x: f64| {
        curve[curve
            .partition_point(|point| point[0] < x)
            .min(curve.len() - 1)][1]
    };
    let bends: Vec<([f64; 2], f64)> = curve
        .iter()
        .step_by(3)
        .chain(curve.last())
        .map(|&[x, _]| {
            let step = widths.at(x).min(0.25 * (hi - lo));
            let middle = x.clamp(lo + step, hi - step);
            let bend = error_at(middle - step) - 2.0 * error_at(middle) + error_at(middle + step);
            ([middle - step, middle + step], bend.abs())
        })
        .collect();
    let worst = largest(bends.iter().map(|(_, bend)| *bend));
    let mut stretches: Vec<[f64; 2]> = Vec::new();
    for ([from, to], _) in bends.into_iter().filter(|(_, bend)| *bend > 0.4 * worst) {
        match stretches.last_mut() {
            Some(last) if from <= last[1] + (to - from) => {
                *last = [last[0].min(from), last[1].max(to)]
            }
            _ => stretches.push([from, to]),
        }
    }
    // A condition pins the error at a wall, so a layer there bends it most just inside.
    let to_walls = |[from, to]: [f64; 2]| {
        let slack = 0.5 * (to - from);
        [
            if from - lo < slack { lo } else { from },
            if hi - to < slack { hi } else { to },
        ]
    };
    stretches
        .into_iter()
        .map(|stretch| [to_walls(stretch), [0.0; 2]])
        .collect()
}
