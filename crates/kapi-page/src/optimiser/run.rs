//! A search in progress. The worker makes one trial for each request, so the page sets the pace.

use std::cell::{Cell, RefCell};

use kapi_lang::{Layout, Problem, edit};
use kapi_protocol::{Belief, Reply, Request, Search, Step, Trial};
use wasm_bindgen_futures::spawn_local;

use crate::{
    app::{self, Model},
    dom,
    figure::Point,
    partitions,
    workers::{self, Job, Lane},
};

const STEPS: &str = "search";
const PROBES: &str = "landscape";
/// The run of changes that loading trials makes, which is undone as one.
const LOADING: Option<&str> = Some("search");
/// How long each trial is left on show, in milliseconds.
const PAUSE: f64 = 110.0;
/// The points at which the true landscape is evaluated.
const LANDSCAPE: usize = 60;

pub struct Run {
    /// Tells this run's replies from an earlier one's.
    serial: u32,
    /// The text before the search, and with its layout written out.
    original: String,
    text: String,
    problem: Problem,
    layout: Layout,
    pub search: Search,
    pub trials: Vec<Trial>,
    pub belief: Option<Belief>,
    /// The true objective along the one breakpoint, as far as it is known.
    pub landscape: Vec<Point>,
    pub revealed: bool,
    pub playing: bool,
    /// A trial has been asked for and has not come.
    waiting: bool,
    /// The trial that was last put on the page, and the text that it made.
    pub chosen: Option<usize>,
    pub loaded: String,
}

thread_local!(static RUN: RefCell<Option<Run>> = const { RefCell::new(None) });

pub fn read<T>(look: impl FnOnce(&Run) -> T) -> Option<T> {
    RUN.with_borrow(|run| run.as_ref().map(look))
}

fn change<T>(change: impl FnOnce(&mut Run) -> T) -> Option<T> {
    app::redraw();
    RUN.with_borrow_mut(|run| run.as_mut().map(change))
}

impl Run {
    pub fn best(&self) -> Option<usize> {
        let solved =
            (0..self.trials.len()).filter(|&index| self.trials[index].objective.is_finite());
        solved.min_by(|&a, &b| {
            self.trials[a]
                .objective
                .total_cmp(&self.trials[b].objective)
        })
    }

    pub fn is_over(&self) -> bool {
        self.trials.len() >= self.search.budget
    }

    pub fn has_one_breakpoint(&self) -> bool {
        matches!(&self.layout.partitions[..], [lengths] if lengths.len() == 2)
            && !self.search.tune_k_sigma
    }

    /// Whether a problem is the one being searched, but for what the search changes.
    fn is_about(&self, problem: &Problem) -> bool {
        let (mut problem, own) = (problem.clone(), &self.problem.settings);
        let counts = |settings: &kapi_lang::Settings| {
            settings
                .layout()
                .partitions
                .iter()
                .map(Vec::len)
                .collect::<Vec<_>>()
        };
        let has_same_counts = counts(&problem.settings) == counts(own);
        problem.settings.partitions.clone_from(&own.partitions);
        if self.search.tune_k_sigma {
            problem.settings.k_sigma = own.k_sigma;
        }
        has_same_counts && problem == self.problem
    }
}

pub fn start(search: Search, playing: bool) {
    close();
    thread_local!(static SERIAL: Cell<u32> = const { Cell::new(0) });
    let model = app::model();
    let (Some(text), Some(mut layout)) = (partitions::explicit_text(&model), model.layout()) else {
        return;
    };
    // A lone partition leaves nothing to search.
    if layout.partitions.iter().all(|lengths| lengths.len() == 1) {
        layout
            .partitions
            .iter_mut()
            .for_each(|lengths| *lengths = partitions::split(lengths));
    }
    let text = edit::take_over(&text, &layout);
    let problem = match kapi_lang::parse(&text) {
        Ok(document) => document.problem,
        Err(error) => return app::notify(&error.message),
    };
    let original = model.state.text.clone();
    RUN.set(Some(Run {
        serial: SERIAL.replace(SERIAL.get() + 1),
        loaded: original.clone(),
        original,
        text,
        problem,
        layout,
        search,
        trials: Vec::new(),
        belief: None,
        landscape: Vec::new(),
        revealed: false,
        playing,
        waiting: false,
        chosen: None,
    }));
    app::end_run();
    step();
}

/// Asks for the next trial, unless one is on its way.
pub fn step() {
    let request = change(|run| {
        let is_free = !run.is_over() && !std::mem::replace(&mut run.waiting, true);
        is_free.then(|| {
            (
                run.serial,
                Request::Step {
                    text: run.text.clone(),
                    search: run.search,
                    index: run.trials.len(),
                },
            )
        })
    });
    if let Some((serial, request)) = request.flatten() {
        workers::send(
            Lane::Background,
            Job::new(request, move |reply| hear(serial, reply)).on_topic(STEPS, 0.0),
        );
    }
}

fn hear(serial: u32, reply: Reply) {
    if !reply.is_last() || read(|run| run.serial) != Some(serial) {
        return;
    }
    change(|run| run.waiting = false);
    match reply {
        Reply::Step(Some(step)) => accept(serial, step),
        Reply::Step(None) => drop(change(|run| {
            (run.playing, run.search.budget) = (false, run.trials.len())
        })),
        Reply::Refused(fault) => {
            close();
            app::notify(&fault.message);
        }
        _ => drop(change(|run| run.playing = false)),
    }
}

fn accept(serial: u32, Step { trial, belief }: Step) {
    let to_show = change(|run| {
        run.trials.push(trial);
        run.belief = belief;
        run.playing &= !run.is_over();
        let latest =
            Some(run.trials.len() - 1).filter(|&index| run.trials[index].objective.is_finite());
        if run.is_over() { run.best() } else { latest }
    });
    // A trial never takes a handle out of the user's hand.
    if let Some(index) = to_show.flatten().filter(|_| !app::model().dragging) {
        load(index);
    }
    probe();
    spawn_local(async move {
        app::settled().await;
        dom::after(PAUSE, move || {
            if read(|run| run.playing && run.serial == serial) == Some(true) {
                step();
            }
        });
    });
}

fn load(index: usize) {
    let text = change(|run| {
        let trial = run.trials.get(index)?;
        let layout = Layout {
            partitions: trial.partitions.clone(),
            k_sigma: trial.k_sigma,
            ..run.layout.clone()
        };
        (run.chosen, run.loaded) = (Some(index), edit::take_over(&run.text, &layout));
        Some(run.loaded.clone())
    });
    if let Some(text) = text.flatten() {
        app::edit_in_run(text, LOADING);
    }
}

/// Pauses, and puts a trial on the page.
pub fn choose(index: usize) {
    change(|run| run.playing = false);
    load(index);
}

pub fn toggle_pause() {
    let text = app::model().state.text.clone();
    let is_playing = change(|run| {
        (run.playing, run.loaded) = (!run.playing, text);
        run.playing
    });
    if is_playing == Some(true) {
        step();
    }
}

/// Closes the search. One that was cut short leaves the text as it found it.
pub fn cancel() {
    let original = read(|run| {
        (!run.is_over() && run.loaded == app::model().state.text).then(|| run.original.clone())
    });
    close();
    if let Some(text) = original.flatten() {
        app::edit(text);
    }
    dom::focus(&dom::id("optimise"));
}

fn close() {
    RUN.set(None);
    workers::outdate(STEPS);
    workers::outdate(PROBES);
    app::redraw();
}

/// Pauses when the user moves a handle, and closes when they change the problem.
pub fn keep_up_with(model: &Model) {
    let is_foreign = RUN.with_borrow_mut(|run| {
        let run = run.as_mut().filter(|run| run.loaded != model.state.text)?;
        run.playing = false;
        Some(
            !model
                .editable()
                .is_some_and(|document| run.is_about(&document.problem)),
        )
    });
    if is_foreign == Some(true) {
        close();
    }
}

pub fn toggle_landscape() {
    change(|run| run.revealed ^= true);
    probe();
}

/// Evaluates the next point of the true landscape, and so on while it is revealed.
fn probe() {
    let next = read(|run| {
        let known = run.landscape.len();
        let scale = super::chart::breakpoint_scale(run);
        (run.revealed && known <= LANDSCAPE).then(|| {
            (
                run.serial,
                known,
                scale.value(known as f64 / LANDSCAPE as f64),
                run.text.clone(),
                run.search,
            )
        })
    });
    let Some((serial, known, breakpoint, text, search)) = next.flatten() else {
        return;
    };
    let job = Job::new(
        Request::Probe {
            text,
            search,
            breakpoint,
        },
        move |reply| {
            if let (Reply::Probe(objective), Some(true)) = (
                reply,
                read(|run| (run.serial, run.landscape.len()) == (serial, known)),
            ) {
                change(|run| run.landscape.push([breakpoint, objective]));
                probe();
            }
        },
    );
    workers::send(Lane::Background, job.on_topic(PROBES, 5000.0));
}
