//! How wrong a result may be, found without the exact solution, and the verdict that follows.

mod cell;
mod chain;
mod line;
pub mod misfits;
mod plane;
mod words;

use crate::meter::Meter;
use crate::newton::Solved;
use crate::survey::Feature;
use crate::task::Task;
use std::fmt;

/// A known function that comes back wrong by this much marks an ill-conditioned problem.
/// Healthy ones return it to 1e-9 or better, and resonant ones miss by order 1.
const ILL_CONDITIONED: f64 = 1e-6;
/// Larger estimates are reported as this: the result is simply wrong.
const HOPELESS: f64 = 10.0;

/// Whether a result can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The estimated error is within the tolerance.
    Resolved,
    /// The estimated error exceeds the tolerance, or Newton's method did not converge.
    Unresolved,
    /// The problem has no unique solution, or is so sensitive that rounding decides the answer.
    IllConditioned,
}

impl Verdict {
    /// `"resolved"`, `"unresolved"` or `"ill-conditioned"`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Resolved => "resolved",
            Self::Unresolved => "unresolved",
            Self::IllConditioned => "ill-conditioned",
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.as_str())
    }
}

/// An error estimate with its verdict, and what to tell the user.
#[derive(Clone, Debug, PartialEq)]
pub struct Estimate {
    /// The largest error, relative to the largest |u|.
    pub error: f64,
    /// What follows from it.
    pub verdict: Verdict,
    /// Why, in plain words.
    pub reason: String,
    /// What to try.
    pub advice: Vec<String>,
    /// Where the kernels fail to follow the solution, as an interval on each axis.
    pub trouble: Vec<[[f64; 2]; 2]>,
    /// In 1D, pairs of `x` and the estimated `u_true − u`.
    pub curve: Vec<[f64; 2]>,
}

/// What an examination measured.
pub struct Findings {
    /// Relative to the largest |u|, with a margin for safety.
    pub error: f64,
    /// False if the check ran out of room before it had covered every scale of the problem.
    complete: bool,
    /// The relative miss on a known function pushed through the operator and solved for again.
    sensitivity: f64,
    trouble: Vec<[[f64; 2]; 2]>,
    curve: Vec<[f64; 2]>,
}

/// The first thing that stands between a result and the verdict `resolved`.
#[derive(Clone, Copy, PartialEq)]
enum Obstacle {
    Newton,
    Conditioning,
    Unchecked,
    Error,
}

impl Findings {
    pub fn of(task: &Task, solved: &Solved, features: &[Feature], meter: &mut Meter) -> Self {
        match task.dimensions() {
            1 => line::examine(task, &solved.expansion, features),
            _ => plane::examine(task, solved, features, meter),
        }
    }

    pub fn is_ill_conditioned(&self) -> bool {
        self.sensitivity.is_finite() && self.sensitivity > ILL_CONDITIONED
    }

    fn obstacle(&self, task: &Task, solved: &Solved) -> Option<Obstacle> {
        // About a wrong curve, a nonlinear equation's conditioning says nothing of the problem.
        let near_solution = || task.is_linear() || solved.misfit() <= task.tolerance();
        if !solved.converged() {
            Some(Obstacle::Newton)
        } else if self.is_ill_conditioned() && near_solution() {
            Some(Obstacle::Conditioning)
        } else if self.error > task.tolerance() {
            Some(Obstacle::Error)
        } else if !self.complete || self.sensitivity > ILL_CONDITIONED {
            Some(Obstacle::Unchecked)
        } else {
            None
        }
    }

    pub fn judge(self, task: &Task, solved: &Solved) -> Estimate {
        let obstacle = self.obstacle(task, solved);
        let last_update = solved
            .newton
            .as_ref()
            .and_then(|newton| newton.updates.last().copied());
        let (verdict, floor) = match obstacle {
            None => (Verdict::Resolved, f64::EPSILON),
            Some(Obstacle::Error) => (Verdict::Unresolved, 0.0),
            Some(Obstacle::Unchecked) => (Verdict::Unresolved, 1.0),
            Some(Obstacle::Newton) => (Verdict::Unresolved, last_update.unwrap_or(1.0)),
            Some(Obstacle::Conditioning) => (Verdict::IllConditioned, self.sensitivity),
        };
        let error = self.error.max(floor).min(HOPELESS);
        let trouble = if obstacle == Some(Obstacle::Error) {
            self.trouble
        } else {
            Vec::new()
        };
        let (reason, advice) = words::explain(task, &solved.layout, obstacle, error, &trouble);
        Estimate {
            error,
            verdict,
            reason,
            advice,
            trouble,
            curve: self.curve,
        }
    }
}
