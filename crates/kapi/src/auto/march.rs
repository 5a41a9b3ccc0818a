//! Initial-value problems: short windows, one after another, give Newton's method its start.

use super::refine;
use crate::basis::Expansion;
use crate::field::{Field, Order, Point};
use crate::meter::{Meter, Stage};
use crate::newton::{self, Effort, Solved};
use crate::numbers::interval_of;
use crate::start::fitted;
use crate::task::{Law, Task};

/// A window is accepted only at a misfit near rounding, since its error grows in all later ones.
const MISFIT: f64 = 1e-14;
const WORST_MISFIT: f64 = 1e-9;
const MOST_WINDOWS: usize = 3000;

/// One expansion for each window.
pub struct Marched {
    pub edges: Vec<f64>,
    pieces: Vec<Expansion>,
}

impl Field for Marched {
    fn derivatives(&self, at: Point, orders: &[Order], values: &mut [f64]) {
        self.pieces[interval_of(&self.edges, at[0])].derivatives(at, orders, values);
    }
}

/// Marches a nonlinear problem both ways from the point that holds all the conditions, if there is one and the
/// solution lasts to the ends.
pub fn march(task: &Task, meter: &mut Meter) -> Option<Marched> {
    let origin = task.origin().filter(|_| !task.is_linear())?;
    let mut windows = towards(task, origin, task.bounds[0][0], meter)?;
    windows.reverse();
    windows.extend(towards(task, origin, task.bounds[0][1], meter)?);
    let edges = windows
        .iter()
        .map(|(ends, _)| ends[0])
        .chain([task.bounds[0][1]])
        .collect();
    Some(Marched {
        edges,
        pieces: windows.into_iter().map(|(_, piece)| piece).collect(),
    })
}

fn towards(
    task: &Task,
    mut x: f64,
    wall: f64,
    meter: &mut Meter,
) -> Option<Vec<([f64; 2], Expansion)>> {
    let mut windows: Vec<([f64; 2], Expansion)> = Vec::new();
    let mut window = task.clone();
    let mut step = (wall - x) / 4.0;
    let (mut aim, mut rejected) = (MISFIT, f64::INFINITY);
    while x != wall {
        if step.abs() < 1e-9 * task.length(0)
            || windows.len() > MOST_WINDOWS
            || meter.spent > super::budget(task)
        {
            return None;
        }
        meter.searching(
            Stage::Marching,
            Some(1.0 - (wall - x).abs() / task.length(0)),
        );
        let end = if (wall - x).abs() < 1.3 * step.abs() {
            wall
        } else {
            x + step
        };
        window.bounds[0] = [x.min(end), x.max(end)];
        let start = fitted(&window);
        let layout = refine::layout(&window, &window.bounds[0]);
        let solved = newton::solve(
            &window,
            &layout,
            start.as_ref(),
            Effort::new(task, 8),
            meter,
        )
        .ok();
        let misfit = solved
            .as_ref()
            .filter(|solved| solved.converged())
            .map_or(f64::INFINITY, Solved::misfit);
        // Where halving the window no longer helps, the misfit is all that these kernels can do.
        let at_floor = misfit <= WORST_MISFIT && 4.0 * misfit > rejected;
        let Some(solved) = solved.filter(|_| misfit <= aim || at_floor) else {
            (step, rejected) = (step / 2.0, misfit);
            continue;
        };
        if at_floor {
            aim = aim.max(3.0 * misfit);
        }
        if misfit < 0.5 * aim {
            step *= 1.3;
        }
        rejected = f64::INFINITY;
        x = end;
        let pinned = |k| Law::pinned(x, k, solved.expansion.derivative([x, 0.0], [k, 0]));
        window.laws.truncate(1);
        window.laws.extend((0..task.equation().order()).map(pinned));
        windows.push((window.bounds[0], solved.expansion));
    }
    Some(windows)
}
