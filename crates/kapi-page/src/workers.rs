//! The two workers and their queues.
//!
//! A busy worker hears no messages, so jobs wait here, and the only way to stop one is to end its
//! worker and start another.

use std::{cell::RefCell, collections::VecDeque, rc::Rc};

use kapi_protocol::{Reply, Request};
use wasm_bindgen::prelude::*;
use web_sys::{ErrorEvent, Event, MessageEvent, Worker};

use crate::{app, dom};

/// Which worker does a job.
#[derive(Clone, Copy)]
pub enum Lane {
    /// The solves whose pictures are on show, and nothing that could hold them up.
    Live,
    /// Estimates and other long jobs.
    Background,
}

/// A request, and what to do with its replies.
pub struct Job {
    request: Request,
    listener: Rc<dyn Fn(Reply)>,
    topic: Option<&'static str>,
    patience: f64,
}

impl Job {
    /// A job that waits its turn and is never dropped.
    pub fn new(request: Request, listener: impl Fn(Reply) + 'static) -> Self {
        Self {
            request,
            listener: Rc::new(listener),
            topic: None,
            patience: 0.0,
        }
    }

    /// Makes the job give way to the next on the same topic: at once if it is still waiting, and
    /// otherwise when it has run for `patience` milliseconds. It then hears no more.
    pub fn on_topic(self, topic: &'static str, patience: f64) -> Self {
        Self {
            topic: Some(topic),
            patience,
            ..self
        }
    }
}

struct Running {
    job: Job,
    since: f64,
    outdated: bool,
}

#[derive(Default)]
struct Queue {
    connection: Option<Connection>,
    ready: bool,
    running: Option<Running>,
    waiting: VecDeque<Job>,
}

thread_local!(static QUEUES: [RefCell<Queue>; 2] = Default::default());

const LANES: [Lane; 2] = [Lane::Live, Lane::Background];

fn with<T>(lane: Lane, action: impl FnOnce(&mut Queue) -> T) -> T {
    QUEUES.with(|queues| action(&mut queues[lane as usize].borrow_mut()))
}

pub fn start() {
    LANES.into_iter().for_each(advance);
}

pub fn send(lane: Lane, job: Job) {
    if let Some(topic) = job.topic {
        outdate(topic);
    }
    with(lane, |queue| queue.waiting.push_back(job));
    advance(lane);
}

/// Sends a job that is never dropped, and waits for its last reply.
pub async fn ask(lane: Lane, request: Request) -> Reply {
    let answer = Rc::new(RefCell::new(None));
    let mut request = Some(request);
    let answered = js_sys::Promise::new(&mut |resolve, _| {
        let answer = answer.clone();
        let listener = move |reply: Reply| {
            if reply.is_last() {
                answer.replace(Some(reply));
                let _ = resolve.call0(&JsValue::NULL);
            }
        };
        send(
            lane,
            Job::new(request.take().expect("an executor runs once"), listener),
        );
    });
    let _ = wasm_bindgen_futures::JsFuture::from(answered).await;
    answer
        .take()
        .expect("the promise resolves once there is an answer")
}

/// Says that the jobs on a topic are no longer needed, though a quick one may still finish.
pub fn outdate(topic: &'static str) {
    for lane in LANES {
        let remaining = with(lane, |queue| {
            queue.waiting.retain(|job| job.topic != Some(topic));
            let running = queue
                .running
                .as_mut()
                .filter(|r| r.job.topic == Some(topic) && !r.outdated)?;
            running.outdated = true;
            Some((
                running.since,
                running.since + running.job.patience - dom::now(),
            ))
        });
        if let Some((since, remaining)) = remaining {
            dom::after(remaining, move || {
                abandon(lane, |running| running.since == since && running.outdated)
            });
        }
    }
}

/// Stops the jobs on a topic at once. They hear no more.
pub fn cancel(topic: &'static str) {
    for lane in LANES {
        with(lane, |queue| {
            queue.waiting.retain(|job| job.topic != Some(topic))
        });
        abandon(lane, |running| running.job.topic == Some(topic));
    }
}

fn abandon(lane: Lane, is_unwanted: impl Fn(&Running) -> bool) {
    if with(lane, |queue| {
        queue.running.as_ref().is_some_and(is_unwanted)
    }) {
        disconnect(lane);
        advance(lane);
    }
}

/// Ends a lane's worker, and returns the job that it was running.
fn disconnect(lane: Lane) -> Option<Job> {
    with(lane, |queue| {
        queue.connection = None;
        queue.ready = false;
        queue.running.take().map(|running| running.job)
    })
}

/// Starts the lane's worker if it has none, or its next job if it is free.
fn advance(lane: Lane) {
    with(lane, |queue| {
        let connection = queue
            .connection
            .get_or_insert_with(|| Connection::open(lane));
        if queue.ready
            && queue.running.is_none()
            && let Some(job) = queue.waiting.pop_front()
        {
            connection.post(&job.request);
            queue.running = Some(Running {
                job,
                since: dom::now(),
                outdated: false,
            });
        }
    });
}

fn receive(lane: Lane, reply: Reply) {
    if let Reply::Crashed(cause) = reply {
        return recover(lane, &cause);
    }
    let listener = with(lane, |queue| {
        queue.ready = true;
        let listener = queue
            .running
            .as_ref()
            .map(|running| running.job.listener.clone());
        queue.running.take_if(|_| reply.is_last());
        listener
    });
    // The worker gets on with the next job while this reply is drawn.
    advance(lane);
    if let Some(listener) = listener {
        listener(reply);
    }
}

/// Replaces a broken worker, and tells the user and the jobs that are lost.
fn recover(lane: Lane, cause: &str) {
    let had_started = with(lane, |queue| queue.ready);
    let mut lost = Vec::from_iter(disconnect(lane));
    let message = if had_started {
        advance(lane);
        format!("The solver {cause} and has been restarted. Your text is as you left it.")
    } else {
        // Trying again at once could go on for ever; the next job will try.
        lost.extend(with(lane, |queue| std::mem::take(&mut queue.waiting)));
        "The solver could not be started. Check the connection, then solve again.".to_string()
    };
    app::notify(&message);
    for job in lost {
        (job.listener)(Reply::Crashed(message.clone()));
    }
}

/// A worker, which is ended when this is dropped.
struct Connection {
    worker: Worker,
    _listener: Closure<dyn Fn(Event)>,
}

impl Connection {
    fn open(lane: Lane) -> Self {
        let script = dom::find(&dom::root(), "meta[name=kapi-worker]")
            .get_attribute("content")
            .unwrap_or_default();
        let worker = Worker::new(&script).expect("the worker's script is on this site");
        let listener = Closure::<dyn Fn(Event)>::new(move |event| receive(lane, decode(&event)));
        worker.set_onmessage(Some(listener.as_ref().unchecked_ref()));
        worker.set_onerror(Some(listener.as_ref().unchecked_ref()));
        Self {
            worker,
            _listener: listener,
        }
    }

    fn post(&self, request: &Request) {
        let message = serde_wasm_bindgen::to_value(request).expect("requests are plain data");
        self.worker
            .post_message(&message)
            .expect("requests are plain data");
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}

fn decode(event: &Event) -> Reply {
    if let Some(message) = event.dyn_ref::<MessageEvent>() {
        let garbled = |_| Reply::Crashed("sent a garbled message".into());
        return serde_wasm_bindgen::from_value(message.data()).unwrap_or_else(garbled);
    }
    event.prevent_default();
    let message = event
        .dyn_ref::<ErrorEvent>()
        .map(ErrorEvent::message)
        .unwrap_or_default();
    // A panic is reported before it traps, so a bare trap is a failed allocation.
    Reply::Crashed(
        if message.contains("unreachable") || message.contains("memory") {
            "ran out of memory".into()
        } else {
            format!("failed ({message})")
        },
    )
}
