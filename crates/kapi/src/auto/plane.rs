//! Automatic layouts in 2D: from a coarse grid, keep making the move that gains most for its kernels.

use super::moves::{Marks, Move};
use super::{Candidate, continuation, walls};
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
fn first_goal() -> f64 {
    crate::knob("GOAL", 0.5)
}
/// Under this many operations a solve is cheap enough to try every move.
fn cheap() -> f64 {
    crate::knob("CHEAP", 4e9)
}
/// A move that gains this factor is taken without trying another.
const DECISIVE: f64 = 8.0;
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
    /// The moves, with the one that last won first.
    pub moves: [Move; 3],
}

impl Search<'_> {
    pub fn run(&mut self, task: &Task) -> Result<Candidate, Error> {
        let mut current = self.first(task, first_iterate(task).as_ref())?;
        if !current.solved.converged()
            || (!task.is_linear() && current.misfits.worst() > 10.0 * INTERIM_MISFIT)
        {
            current = self.continued(task).unwrap_or(current);
        }
        let mut goal = first_goal() * task.tolerance();
        loop {
            current = self.refine(task, current, goal);
            let candidate = Candidate::new(task, current.solved.clone(), self.features, self.meter);
            let (worst, estimate) = (current.misfits.worst(), &candidate.estimate);
            if estimate.verdict != Verdict::Unresolved
                || worst > goal
                || !self.can_afford(task, &current, 1.1)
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
            goal: 0.01 * task.tolerance(),
            ..Effort::new(task, steps)
        };
        let solved = newton::solve(task, layout, start, effort, self.meter)?;
        let trial = Trial {
            misfits: Misfits::new(task, layout, &solved.expansion, self.features),
            solved,
        };
        if crate::knob("TRACE", 0.0) > 0.0 {
            eprintln!(
                "    k {} rows {} n {:?} parts {:?} patches {} worst {:.1e} score {:.1e} newton {:?} spent {:.1e}",
                trial.kernels(),
                trial.solved.sites.len(),
                layout.n,
                layout.partitions.iter().map(Vec::len).collect::<Vec<_>>(),
                layout.patches.len(),
                trial.misfits.worst(),
                trial.score(),
                trial
                    .solved
                    .newton
                    .as_ref()
                    .map(|n| (n.updates.len(), n.converged)),
                self.meter.spent
            );
        }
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
        let reached = continuation::follow(task, self.meter, |task, previous, meter| {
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
        self.trial(task, &reached.layout, &reached.expansion, 6)
            .ok()
    }

    /// Moves until the worst misfit is under `goal` or the work runs out, and returns the best seen.
    fn refine(&mut self, task: &Task, mut current: Trial, goal: f64) -> Trial {
        let mut best: Option<Trial> = None;
        while current.misfits.worst() > goal {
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
        let marks = Marks::new(task, &current.solved.layout, u, &current.misfits, goal);
        let options = self.moves.map(|step| {
            marks
                .after(step)
                .map(|(layout, kernels)| (step, layout, kernels))
        });
        let added = |kernels: usize| kernels.saturating_sub(current.kernels());
        let fewest = options
            .iter()
            .flatten()
            .map(|(.., kernels)| added(*kernels))
            .min()?;
        let even = options
            .iter()
            .flatten()
            .find(|(step, ..)| *step == Move::Even)
            .map_or(fewest, |(.., kernels)| added(*kernels));
        let mut best: Option<(Move, Trial)> = None;
        for (step, layout, kernels) in options.into_iter().flatten() {
            let growth = kernels as f64 / current.kernels() as f64;
            if (step == Move::Split && added(kernels) > 2 * even)
                || kernels > MOST_KERNELS
                || !self.can_afford(task, current, growth)
            {
                continue;
            }
            if crate::knob("TRACE", 0.0) > 0.0 {
                eprint!("  {step:?}");
            }
            let Ok(trial) = self.trial(task, &layout, u, 4) else {
                continue;
            };
            let gain = current.score() / trial.score();
            let enough = trial.misfits.worst() <= goal;
            if enough
                || best
                    .as_ref()
                    .is_none_or(|(_, best)| trial.order_since(current) > best.order_since(current))
            {
                best = Some((step, trial));
            }
            if enough
                || gain >= DECISIVE
                || (gain >= 1.3
                    && (current.solved.work.flops > cheap()
                        || (step == Move::Patch && gain >= 2.0)))
            {
                break;
            }
        }
        let (winner, trial) = best?;
        self.moves.sort_by_key(|&step| step != winner);
        Some(trial)
    }

    /// Whether the work left allows a solve with `growth` times the kernels, and its estimate.
    fn can_afford(&self, task: &Task, current: &Trial, growth: f64) -> bool {
        current.solved.work.flops * growth.powi(3)
            <= SHARE * (super::budget(task) - self.meter.spent)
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
