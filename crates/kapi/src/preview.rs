//! A coarse 2D solve that keeps up with a drag.

use crate::basis::Basis;
use crate::field::Field;
use crate::meter::Meter;
use crate::newton::{self, Effort, Solved};
use crate::task::Task;
use kapi_lang::{Error, Layout, Method, Solver};

/// The kernels that a few frames pay for.
const KERNELS: usize = 330;
/// Fewer where each costs more: Newton's steps, and the many rows round a shape.
const DEARER_KERNELS: usize = 230;
/// Stabilised kernels this narrow still give four digits, and few of them go on the overhang.
const K_SIGMA: f64 = 1.2;

/// Thins `layout` out until it is quick to solve.
pub fn coarsen(task: &Task, layout: &mut Layout) {
    let is_plain = task.is_linear() && task.region.is_none_or(|region| region.is_box());
    let most = if is_plain { KERNELS } else { DEARER_KERNELS };
    while Basis::new(task, layout).columns() > most {
        let centres = |axis: usize| layout.n[axis] * layout.partitions[axis].len();
        let finer = usize::from(centres(1) > centres(0));
        if layout.global || !layout.patches.is_empty() {
            (layout.global, layout.patches) = (false, Vec::new());
        } else if task.method == Method::Stabilised && layout.k_sigma > K_SIGMA {
            layout.k_sigma = K_SIGMA;
        } else if layout.n[finer] > 2 {
            layout.n[finer] = 5 * layout.n[finer] / 6;
        } else if layout.partitions[finer].len() > 1 {
            let pairs = layout.partitions[finer].chunks(2);
            layout.partitions[finer] = pairs.map(|pair| pair.iter().sum()).collect();
        } else {
            break;
        }
    }
}

pub fn solve(
    task: &Task,
    layout: &Layout,
    start: &dyn Field,
    meter: &mut Meter,
) -> Result<Solved, Error> {
    let task = task.solved_by(Solver::Fast);
    let effort = Effort {
        goal: 3e-3,
        ..Effort::new(&task, 2)
    };
    newton::solve(&task, layout, start, effort, meter)
}
