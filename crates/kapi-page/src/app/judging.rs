//! From a picture to its spectra and verdict, in the background worker.

use std::{cell::Cell, rc::Rc};

use kapi_protocol::{Reply, Request};

use super::{Model, Shown, model, solving, update};
use crate::{
    dom,
    workers::{self, Job, Lane},
};

pub const TOPIC: &str = "assess";
/// The least time between estimates during a drag, in milliseconds. On a machine with few cores,
/// one for every move would hold up the solves.
const INTERVAL_IN_DRAG: f64 = 120.0;

thread_local!(static LAST_ASKED: Cell<f64> = const { Cell::new(0.0) });

/// Has a solution judged, unless a newer one is on show by the time that its turn comes.
pub fn assess(shown: Rc<Shown>) {
    let early = LAST_ASKED.get() + INTERVAL_IN_DRAG - dom::now();
    if early > 0.0 && model().dragging {
        dom::after(early, move || {
            if model()
                .shown
                .as_ref()
                .is_some_and(|latest| Rc::ptr_eq(latest, &shown))
            {
                ask(shown);
            }
        });
    } else {
        ask(shown);
    }
}

fn ask(shown: Rc<Shown>) {
    LAST_ASKED.set(dom::now());
    let (solved, known) = (
        shown.picture.solved.clone(),
        shown.picture.assessment.clone(),
    );
    let job = Job::new(
        Request::Assess {
            text: shown.text.clone(),
            solved,
            known,
        },
        move |reply| {
            let is_last = reply.is_last();
            update(|model| hear(model, &shown, reply));
            if is_last && shown.ticket == model().ticket {
                solving::finish();
            }
        },
    );
    workers::send(Lane::Background, job.on_topic(TOPIC, solving::PATIENCE));
}

fn hear(model: &mut Model, judged: &Shown, reply: Reply) {
    // What is said of an earlier solution is worth showing, as pending, if it fits the same plots.
    let fits = model
        .shown
        .as_ref()
        .is_some_and(|shown| shown.axes() == judged.axes());
    match reply {
        Reply::Progress(progress) if judged.ticket == model.ticket => {
            model.progress = Some(progress)
        }
        Reply::Spectra(spectra) if fits => model.spectra = Some(Rc::new(spectra)),
        Reply::Assessment(assessment) if fits => {
            (model.assessment, model.assessed) = (Some(Rc::new(assessment)), judged.ticket);
        }
        _ => {}
    }
}
