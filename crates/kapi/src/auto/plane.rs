//! Automatic layouts in 2D: from a coarse grid, keep making the move that gains most for its kernels.

use super::moves::{Marks, Move};
use super::{Candidate, continuation, walls};
use crate::basis::Basis;
use crate::estimate::Verdict;
use crate::estimate::misfits::Misfits;
use crate::field::Field;
use crate::meter::{Meter, Stage};
use crate::newton::{self, Effort, Solved};
use crate::start::first_iterate;
use crate::survey::Feature;
use crate::task::Task;
use kapi_lang::{Error, Layout};

/// The first grid has about this many spacings across the domain.
const FIRST_N: f64 = 10.0;
const K_SIGMA: f64 = 2.0;
/// The estimate is asked once the worst misfit is under this share of the tolerance.
const FIRST_GOAL: f64 = 0.7;
/// A solve of more operations than this is too dear to try every move.
const DEAR: f64 = 1.2e10;
/// A move whose rate of gain would reach the goal with this many kernels is taken without trying another.
const REASONABLE_KERNELS: f64 = 3000.0;
/// The worst misfit at which a softened equation counts as resolved.
const INTERIM_MISFIT: f64 = 3e-3;
const MOST_KERNELS: usize = 4500;
/// The share of the work left that one solve may take: its estimate costs twice as much again.
const SHARE: f64 = 0.35;

/// A solve with its misfits.
struct Trial {
    solved: Solved,
    misfits: Misfits,
}

impl Trial {
    fn new(task: &Task, solved: Solved, features: &[Feature]) -> Self {
        Self {
            misfits: Misfits::new(task, &solved.layout, &solved.expansion, features),
            solved,
        }
    }

    fn kernels(&self) -> usize {
        self.solved.expansion.coefficients.len()
    }

    /// A norm of the misfits that, unlike the worst alone, rewards mending some of several bad places.
    fn score(&self) -> f64 {
        let worst = self.misfits.worst();
        let norm = self
            .misfits
            .list
            .iter()
            .map(|misfit| (misfit.error / worst).powi(4))
            .sum::<f64>()
            .powf(0.25);
        if self.solved.converged() {
            worst * norm
        } else {
            10.0 * worst * norm
        }
    }

    /// The order of convergence, in the number of kernels, from `earlier` to this.
    fn order_since(&self, earlier: &Self) -> f64 {
        (earlier.score() / self.score()).ln()
            / (self.kernels() as f64 / earlier.kernels() as f64)
                .ln()
                .max(0.02)
    }
}

pub struct Search<'a> {
    pub features: &'a [Feature],
    pub meter: &'a mut Meter,
    /// The moves, with the one that last won first, after the strip, which is offered only where it suits.
    pub moves: [Move; 4],
}

impl Search<'_> {
    pub fn run(&mut self, task: &Task) -> Result<Candidate, Error> {
        let mut current = self.first(task, first_iterate(task).as_ref())?;
        if !current.solved.converged()
            || (!task.is_linear() && current.misfits.worst() > 10.0 * INTERIM_MISFIT)
        {
            current = self.continued(task).unwrap_or(current);
        }
        let mut goal = FIRST_GOAL * task.tolerance();
        // A resonance shows on any grid, and no refinement would mend it.
        if task.is_linear() && current.misfits.worst() > goal && current.solved.work.flops < DEAR {
            let candidate = Candidate::new(task, current.solved.clone(), self.features, self.meter);
            if candidate.estimate.verdict == Verdict::IllConditioned {
                return Ok(candidate);
            }
        }
        loop {
            current = self.refine(task, current, goal);
            let candidate = Candidate::new(task, current.solved.clone(), self.features, self.meter);
            let (worst, estimate) = (current.misfits.worst(), &candidate.estimate);
            if estimate.verdict != Verdict::Unresolved
                || worst > goal
                || self.most_kernels(task, &current) <= current.kernels()
                || worst < 1e-13
            {
                return Ok(candidate);
            }
            goal = worst * (0.5 * task.tolerance() / estimate.error).clamp(0.01, 0.5);
        }
    }

    fn trial(
        &mut self,
        task: &Task,
        layout: &Layout,
        start: &dyn Field,
        steps: usize,
    ) -> Result<Trial, Error> {
        self.meter.searching(
            Stage::Refining,
            Some(self.meter.spent / super::budget(task)),
        );
        let effort = Effort {
            goal: 0.1
                * if task.is_softened() {
                    INTERIM_MISFIT
                } else {
                    task.tolerance()
                },
            ..Effort::new(task, steps)
        };
        let solved = newton::solve(task, layout, start, effort, self.meter)?;
        let trial = Trial::new(task, solved, self.features);
        Ok(trial)
    }

    /// The coarse grid, with partitions for the walls' layers if those help.
    fn first(&mut self, task: &Task, start: &dyn Field) -> Result<Trial, Error> {
        let settings = &task.problem.settings;
        let mut layout = Layout {
            n: (0..2)
                .map(|axis| settings.n[axis].unwrap_or_else(|| first_n(task, axis)))
                .collect(),
            k_sigma: settings.k_sigma.unwrap_or(K_SIGMA),
            global: settings.global.unwrap_or(false),
            ..settings.layout()
        };
        let plain = self.trial(task, &layout, start, 12)?;
        for axis in (0..2).filter(|&axis| settings.partitions[axis].is_none()) {
            layout.partitions[axis] = walls::partitions(task, start, axis);
        }
        if layout == plain.solved.layout || plain.misfits.worst() < task.tolerance() {
            return Ok(plain);
        }
        Ok(self
            .trial(task, &layout, start, 12)
            .ok()
            .filter(|layered| layered.score() < 0.5 * plain.score())
            .unwrap_or(plain))
    }

    fn continued(&mut self, task: &Task) -> Option<Trial> {
        let (features, moves, start) = (self.features, self.moves, first_iterate(task));
        let (reached, complete) =
            continuation::follow(task, self.meter, |task, previous, meter| {
                let mut search = Search {
                    features,
                    meter,
                    moves,
                };
                let trial = match previous {
                    Some(previous) => search.trial(task, &previous.layout, &previous.expansion, 6),
                    None => search.first(task, start.as_ref()),
                };
                let trial = trial.ok().filter(|trial| trial.solved.converged())?;
                Some(search.refine(task, trial, INTERIM_MISFIT).solved)
            })?;
        if complete {
            return Some(Trial::new(task, reached, features));
        }
        self.trial(task, &reached.layout, &reached.expansion, 6)
            .ok()
    }

    /// Moves until the worst misfit is under `goal` or the work runs out, and returns the best seen.
    fn refine(&mut self, task: &Task, mut current: Trial, goal: f64) -> Trial {
        let mut best: Option<Trial> = None;
        while current.misfits.worst() > goal && !self.is_hopeless(task, &current) {
            let Some(mut next) = self.best_move(task, &current, goal) else {
                break;
            };
            super::prepend_history(&mut next.solved, &current.solved);
            let previous = std::mem::replace(&mut current, next);
            best = best
                .into_iter()
                .chain([previous])
                .min_by(|a, b| a.score().total_cmp(&b.score()));
        }
        best.filter(|best| current.misfits.worst() > goal && best.score() < current.score())
            .unwrap_or(current)
    }

    fn best_move(&mut self, task: &Task, current: &Trial, goal: f64) -> Option<Trial> {
        let u = &current.solved.expansion;
        let most = self.most_kernels(task, current);
        let marks = Marks::new(
            task,
            &current.solved.layout,
            u,
            &current.misfits,
            goal,
            most,
        );
        let mut best: Option<(Move, Trial)> = None;
        let mut options: Vec<(Move, Layout)> = self
            .moves
            .iter()
            .filter_map(|&step| Some((step, marks.after(step)?)))
            .collect();
        // When trials are dear, the smallest move that gains anything is taken.
        let dear = current.solved.work.flops > DEAR;
        if dear {
            kapi_sort::sort_by(&mut options, |(_, layout)| {
                Basis::new(task, layout).columns() as f64
            });
        }
        for (step, layout) in options {
            let Ok(trial) = self.trial(task, &layout, u, 4) else {
                continue;
            };
            let (gain, order) = (current.score() / trial.score(), trial.order_since(current));
            let (enough, room) = (
                trial.misfits.worst() <= goal,
                REASONABLE_KERNELS / trial.kernels() as f64,
            );
            let on_course =
                gain >= 1.4 && (dear || trial.misfits.worst() <= goal * room.max(1.0).powf(order));
            if enough
                || best
                    .as_ref()
                    .is_none_or(|(_, best)| order > best.order_since(current))
            {
                best = Some((step, trial));
            }
            // A corner gives way slowly, and to nothing but patches.
            if enough
                || on_course
                || (step == Move::Patch && marks.is_at_bend() && gain >= 1.1 && room < 4.0)
            {
                break;
            }
        }
        let (winner, trial) = best?;
        kapi_sort::sort_by(&mut self.moves, |&step| {
            if step == winner || step == Move::Strip {
                0.0
            } else {
                1.0
            }
        });
        Some(trial)
    }

    /// Whether much of the work has gone without a single correct digit.
    fn is_hopeless(&self, task: &Task, current: &Trial) -> bool {
        self.meter.spent > 0.2 * super::budget(task) && current.misfits.worst() > 0.1
    }

    /// The kernels that the next solve may have: the work left must cover it and its estimate.
    fn most_kernels(&self, task: &Task, current: &Trial) -> usize {
        let affordable =
            SHARE * (super::budget(task) - self.meter.spent) / current.solved.work.flops;
        let kernels = current.kernels() as f64;
        ((kernels * affordable.cbrt()).min(1.6 * kernels + 600.0) as usize).min(MOST_KERNELS)
    }
}

/// More for a shape that fills little of its box, and along the longer side of a box in space.
fn first_n(task: &Task, axis: usize) -> usize {
    let filled = task.region.map_or(1.0, |region| {
        region.area() / (task.length(0) * task.length(1))
    });
    let aspect = if task.problem.axes[1].time {
        1.0
    } else {
        task.length(axis) / task.length(1 - axis)
    };
    (FIRST_N * (aspect.clamp(0.15, 7.0) / filled.max(0.001)).sqrt()).round() as usize
}
