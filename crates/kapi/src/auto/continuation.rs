//! Continuation: soften the equation until it is easy, then sharpen it step by step.
//!
//! A layer that the kernels do not resolve leaves no local trace in the residual, and Newton's method
//! cannot find one from afar. Multiplying the highest derivative widens every layer, and each step
//! back starts from the layout and the solution of the one before.

use crate::meter::{Meter, Stage};
use crate::newton::Solved;
use crate::task::Task;

const SOFTEST: f64 = 1e13;
/// The softening is divided by at most this in one step, in 1D and in 2D.
const LONGEST_STEP: [f64; 2] = [4.0, 2.2];
const SHORTEST_STEP: f64 = 1.02;

/// Returns the last solve that succeeded, and whether it is of the real task. `attempt` solves a
/// softened task from the previous solve, or from cold, and returns nothing if it fails.
pub fn follow(
    task: &Task,
    meter: &mut Meter,
    mut attempt: impl FnMut(&Task, Option<&Solved>, &mut Meter) -> Option<Solved>,
) -> Option<(Solved, bool)> {
    let budget = super::budget(task);
    // Where softening does not help, as with fast waves in the data, find that out cheaply.
    let (mut softening, give_up) = (1.0, meter.spent + 0.05 * budget);
    let mut reached = loop {
        softening *= 10.0;
        if softening > SOFTEST || meter.spent > give_up {
            return None;
        }
        if let Some(solved) = attempt(&task.softened(softening), None, meter) {
            break solved;
        }
    };
    let longest = LONGEST_STEP[task.dimensions() - 1];
    let (softest, mut step) = (softening, longest);
    while softening > 1.0 && step >= SHORTEST_STEP && meter.spent < budget {
        meter.searching(Stage::Continuing, Some(1.0 - softening.ln() / softest.ln()));
        let next = (softening / step).max(1.0);
        let outcome = attempt(&task.softened(next), Some(&reached), meter);
        match outcome {
            Some(solved) => {
                (reached, softening, step) = (solved, next, step.powf(1.4).min(longest))
            }
            None => step = (softening / next).sqrt(),
        }
    }
    Some((reached, softening == 1.0))
}
