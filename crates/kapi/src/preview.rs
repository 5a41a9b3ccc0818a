//! A coarse 2D solve that keeps up with a drag.

use crate::basis::Basis;
use crate::field::Field;
use crate::meter::Meter;
use crate::newton::{self, Effort, Solved};
use crate::task::Task;
use kapi_lang::{Error, Layout, Solver};

/// The kernels that a few frames pay for. Newton's steps cost more, so a nonlinear problem gets fewer.
const KERNELS: [usize; 2] = [330, 280];

/// Thins `layout` out until it is quick to solve, and says whether it had to.
pub fn coarsen(task: &Task, layout: &mut Layout) -> bool {
    let most = KERNELS[usize::from(!task.is_linear())];
    let given = layout.clone();
    while Basis::new(task, layout).columns() > most {
        let centres = |axis: usize| layout.n[axis] * layout.partitions[axis].len();
        let finer = usize::from(centres(1) > centres(0));
        if !layout.patches.is_empty() {
            layout.patches.clear();
        } else if layout.global {
            layout.global = false;
        } else if layout.n[finer] > 2 {
            layout.n[finer] = 4 * layout.n[finer] / 5;
        } else if layout.k_sigma > 1.5 {
            layout.k_sigma = (0.8 * layout.k_sigma).max(1.5);
        } else if let Some(lengths) = layout
            .partitions
            .iter_mut()
            .filter(|lengths| lengths.len() > 1)
            .max_by_key(|lengths| lengths.len())
        {
            *lengths = lengths.chunks(2).map(|pair| pair.iter().sum()).collect();
        } else {
            break;
        }
    }
    *layout != given
}

pub fn solve(
    task: &Task,
    layout: &Layout,
    start: &dyn Field,
    meter: &mut Meter,
) -> Result<Solved, Error> {
    let task = task.solved_by(Solver::Fast);
    newton::solve(
        &task,
        layout,
        start,
        Effort {
            goal: 3e-3,
            ..Effort::new(&task, 2)
        },
        meter,
    )
}
