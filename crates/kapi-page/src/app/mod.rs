//! The model, and the actions that change it.

mod history;
mod judging;
mod model;
mod rendering;
mod solving;
mod state;

use std::{cell::RefCell, rc::Rc};

use kapi_lang::{Document, Error};
use kapi_protocol::Mode;
pub use model::{Model, Shown};
pub use rendering::{redraw, render};
pub use solving::{cancel, settled, solve_again, warm_up};
pub use state::{State, Tab, Theme, View};

/// The run of changes that one drag makes.
const DRAG: &str = "drag";

thread_local! {
    static MODEL: RefCell<Rc<Model>> = RefCell::default();
}

/// The model as it is now. Later changes do not reach this copy.
pub fn model() -> Rc<Model> {
    MODEL.with_borrow(Rc::clone)
}

fn update<T>(change: impl FnOnce(&mut Model) -> T) -> T {
    redraw();
    MODEL.with_borrow_mut(|model| change(Rc::make_mut(model)))
}

/// Shows another problem, from its start.
pub fn open(text: &str) {
    let mut state = model().state.clone();
    state.text = text.to_string();
    state.view.leave_problem();
    restore(state);
}

/// Replaces the whole state, as a link does.
pub fn restore(state: State) {
    update(|model| {
        if model.state.text != state.text {
            model.history.record(&model.state.text, None);
        }
        model.opened.clone_from(&state.text);
        model.state = state;
        model.dragging = false;
        model.dragged = false;
    });
    solving::read_and_solve(Mode::Fresh);
}

/// Changes the text for a control, as one step that can be undone or as part of the drag in
/// progress. A change that would spoil a sound text, by passing a limit, is refused with the reason.
pub fn edit(text: String) {
    match kapi_lang::parse(&text) {
        Err(error) if model().readable => notify(&error.message),
        reading => change_text(text, reading, model().dragging.then_some(DRAG)),
    }
}

/// Changes the text, to anything. Changes that follow one another in a run are undone together.
pub fn edit_in_run(text: String, run: Option<&'static str>) {
    let reading = kapi_lang::parse(&text);
    change_text(text, reading, run);
}

fn change_text(text: String, reading: Result<Document, Error>, run: Option<&'static str>) {
    if text == model().state.text {
        return;
    }
    let dragging = update(|model| {
        model.history.record(&model.state.text, run);
        model.state.text = text;
        model.notice.clear();
        model.dragged |= model.dragging;
        model.dragging
    });
    solving::solve(reading, if dragging { Mode::Follow } else { Mode::Fresh });
}

/// Ends a run of changes, so that the next is undone on its own.
pub fn end_run() {
    update(|model| model.history.end_run());
}

/// From now until [`end_drag`], axes hold still and solves are made for speed.
pub fn begin_drag() {
    if !model().dragging {
        end_run();
        update(|model| model.dragging = true);
    }
}

pub fn end_drag() {
    if model().dragging {
        update(|model| model.dragging = false);
        solving::settle();
    }
}

pub fn undo() {
    travel(history::History::undo);
}

pub fn redo() {
    travel(history::History::redo);
}

fn travel(step: fn(&mut history::History, &mut String) -> bool) {
    if update(|model| step(&mut model.history, &mut model.state.text)) {
        solving::read_and_solve(Mode::Fresh);
    }
}

/// Changes how the problem is looked at.
pub fn change_view(change: impl FnOnce(&mut View)) {
    let mut view = model().state.view.clone();
    let sampling = view.sampling();
    change(&mut view);
    let resample = view.sampling() != sampling;
    update(|model| model.state.view = view);
    if resample {
        solving::resample();
    }
}

/// Keeps the result on show as a ghost, or lets the ghost go.
pub fn toggle_ghost() {
    update(|model| {
        model.ghost = if model.ghost.is_some() {
            None
        } else {
            model.shown.clone()
        }
    });
}

/// Tells the user something, until they dismiss it or edit the text. An empty message dismisses.
pub fn notify(message: &str) {
    update(|model| model.notice = message.to_string());
}
