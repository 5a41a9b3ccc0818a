//! One 2D layout tried, and how it compares with the one before.

use crate::estimate::misfits::Misfits;
use crate::newton::Solved;
use crate::survey::Feature;
use crate::task::Task;

/// The size within which a search hopes to reach its goal.
const REASONABLE_KERNELS: f64 = 3000.0;
/// A solve of more operations than this is too dear to try every move.
const DEAR: f64 = 1.2e10;

pub struct Trial {
    pub solved: Solved,
    pub misfits: Misfits,
    /// A norm of the misfits that, unlike the worst alone, rewards mending some of several bad places.
    pub score: f64,
}

impl Trial {
    pub fn new(task: &Task, solved: Solved, features: &[Feature]) -> Self {
        let misfits = Misfits::new(task, &solved.layout, &solved.expansion, features);
        let worst = misfits.worst();
        let powers = misfits
            .list
            .iter()
            .map(|misfit| (misfit.error / worst).powi(4));
        let penalty = if solved.converged() { 1.0 } else { 10.0 };
        let score = penalty * worst * powers.sum::<f64>().powf(0.25);
        Self {
            solved,
            misfits,
            score,
        }
    }

    pub fn kernels(&self) -> usize {
        self.solved.expansion.coefficients.len()
    }

    pub fn worst(&self) -> f64 {
        self.misfits.worst()
    }

    pub fn is_dear(&self) -> bool {
        self.solved.work.flops > DEAR
    }

    /// The order of convergence, in the number of kernels, from `earlier` to this.
    pub fn order_since(&self, earlier: &Self) -> f64 {
        let growth = self.kernels() as f64 / earlier.kernels() as f64;
        (earlier.score / self.score).ln() / growth.ln().max(0.02)
    }

    /// Whether the move from `earlier` is good enough that no other need be tried. A corner gives
    /// way slowly, and to nothing but patches, so little is asked of a patch `on_corner`.
    pub fn is_on_course(&self, earlier: &Self, goal: f64, on_corner: bool) -> bool {
        let gain = earlier.score / self.score;
        let room = (REASONABLE_KERNELS / self.kernels() as f64).max(1.0);
        let reaches_goal = self.worst() <= goal * room.powf(self.order_since(earlier));
        (gain >= 1.4 && (reaches_goal || earlier.is_dear()))
            || (gain >= 1.1 && on_corner && room < 4.0)
    }
}
