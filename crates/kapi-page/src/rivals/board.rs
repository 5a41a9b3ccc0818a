//! The results so far, and which run gets the worker next.

use std::{cell::RefCell, rc::Rc};

use kapi_protocol::{Entrant, Reply, Request, Run, Standing};

use super::{choices::Choices, entrants::Profile, sweep};
use crate::{
    app::{self, Model, Tab},
    workers::{self, Job, Lane},
};

/// How long a turn that is no longer wanted may run on before its worker is replaced.
const PATIENCE: f64 = 500.0;

/// The last word from a run: how it stands, or why it cannot be made.
#[derive(Clone)]
pub struct Entry {
    pub run: Run,
    pub outcome: Result<Rc<Standing>, String>,
}

impl Entry {
    pub fn standing(&self) -> Option<&Standing> {
        self.outcome.as_deref().ok()
    }
}

#[derive(Default)]
pub struct Board {
    /// Each entrant's latest result. It stays on show, faded, until there is one for the new text.
    latest: [Option<Entry>; 6],
    /// The results on the sweep's texts.
    swept: Vec<Entry>,
    /// The results that were kept as ghosts.
    pub pinned: Vec<Entry>,
    pub paused: bool,
    in_flight: Option<Run>,
    /// Counts requests, so that the entrants take turns during a drag.
    turns: usize,
}

/// A run that is wanted, and whether it is for the sweep.
type Want = (Run, bool);

thread_local!(static BOARD: RefCell<Board> = RefCell::default());

pub fn read<T>(action: impl FnOnce(&Board) -> T) -> T {
    BOARD.with_borrow(action)
}

pub fn change(action: impl FnOnce(&mut Board)) {
    BOARD.with_borrow_mut(action);
    app::redraw();
}

impl Board {
    pub fn latest(&self, entrant: Entrant) -> Option<&Entry> {
        self.latest[entrant as usize].as_ref()
    }

    pub fn swept(&self, run: &Run) -> Option<&Entry> {
        self.swept.iter().find(|entry| entry.run == *run)
    }

    /// Why nobody can run, if so.
    pub fn general_excuse(&self) -> Option<&str> {
        self.latest(Entrant::Ours)?
            .outcome
            .as_ref()
            .err()
            .map(String::as_str)
    }

    pub fn toggle_pin(&mut self) {
        let keep = self.pinned.is_empty();
        self.pinned = self
            .latest
            .iter()
            .flatten()
            .filter(|_| keep)
            .cloned()
            .collect();
    }

    fn is_over(&self, (run, for_sweep): &Want) -> bool {
        let entry = if *for_sweep {
            self.swept(run)
        } else {
            self.latest(run.entrant)
        };
        entry.is_some_and(|entry| {
            entry.run == *run && entry.standing().is_none_or(Standing::is_final)
        })
    }

    /// The runs that are wanted, the quickest to pay off first.
    fn wanted(&self, model: &Model, choices: &Choices) -> Vec<Want> {
        let text = &model.state.text;
        // Ours always runs: it is what tells whether anyone can.
        let mut wanted = vec![(choices.run(text, Entrant::Ours), false)];
        if self.general_excuse().is_some() {
            return wanted;
        }
        let has_sweep = model.state.view.tab == Tab::Rivals && !model.dragging;
        let stations = if has_sweep {
            sweep::stations(model, choices)
        } else {
            Rc::default()
        };
        let stages: [fn(&Profile) -> bool; 2] =
            [|profile| profile.is_quick, |profile| !profile.is_quick];
        for is_due in stages.into_iter().take(if model.dragging { 1 } else { 2 }) {
            let due: Vec<Entrant> = choices
                .shown()
                .filter(|profile| is_due(profile))
                .map(|profile| profile.entrant)
                .collect();
            wanted.extend(
                due.iter()
                    .filter(|&&entrant| entrant != Entrant::Ours)
                    .map(|&entrant| (choices.run(text, entrant), false)),
            );
            for station in stations.iter() {
                let entrants = due.iter().filter(|&&entrant| station.includes(entrant));
                wanted.extend(entrants.map(|&entrant| (choices.run(&station.text, entrant), true)));
            }
        }
        wanted
    }

    fn record(&mut self, (run, for_sweep): Want, reply: Reply) {
        self.in_flight.take_if(|flying| *flying == run);
        let outcome = match reply {
            Reply::Standing(standing) => Ok(standing.into()),
            Reply::Excused(reason) => Err(reason),
            Reply::Refused(fault) => Err(fault.message),
            _ => Err("The worker stopped during this run.".into()),
        };
        let entry = Entry { run, outcome };
        if for_sweep {
            self.swept.retain(|earlier| earlier.run != entry.run);
            self.swept.push(entry);
        } else {
            let slot = entry.run.entrant as usize;
            self.latest[slot] = Some(entry);
        }
    }
}

/// Sends the next turn, if one is due. Returns whether any run is unfinished.
pub fn drive(model: &Model, choices: &Choices) -> bool {
    if model.editable().is_none() {
        return false;
    }
    let (is_running, next) = BOARD.with_borrow_mut(|board| {
        // A pause is for one problem: another starts running.
        board.paused &= board
            .latest(Entrant::Ours)
            .is_some_and(|ours| ours.run.text == model.state.text);
        let mut wanted = board.wanted(model, choices);
        if wanted.iter().any(|(_, for_sweep)| *for_sweep) {
            board
                .swept
                .retain(|entry| wanted.iter().any(|(run, _)| *run == entry.run));
        }
        wanted.retain(|want| !board.is_over(want));
        let index = if model.dragging {
            board.turns % wanted.len().max(1)
        } else {
            0
        };
        let next = wanted.into_iter().nth(index);
        let is_running = next.is_some();
        // A drag changes the text faster than replies come, so each is waited for.
        let is_free = |run: &Run| {
            board
                .in_flight
                .as_ref()
                .is_none_or(|flying| flying != run && !model.dragging)
        };
        let next = next.filter(|(run, _)| is_free(run) && !board.paused);
        if let Some((run, _)) = &next {
            board.in_flight = Some(run.clone());
            board.turns += 1;
        }
        (is_running, next)
    });
    if let Some(want) = next {
        let job = Job::new(Request::Race(want.0.clone()), move |reply| {
            if reply.is_last() {
                change(|board| board.record(want.clone(), reply));
            }
        });
        workers::send(Lane::Background, job.on_topic("rivals", PATIENCE));
    }
    is_running
}
