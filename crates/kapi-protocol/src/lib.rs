//! What the page asks of a worker, and what comes back.
//!
//! A worker takes one [`Request`] at a time and answers with any number of interim [`Reply`]s and
//! one last. Every request carries all that is needed to answer it, so a worker can be ended and
//! replaced at any moment; what it remembers only saves time.

mod assessment;
mod kernels;
mod message;
pub mod packed;
mod picture;
mod race;
mod search;

pub use assessment::{Assessment, Report, Spectra, Verdict};
pub use kernels::{Family, Kernel, Kernels, Placement};
pub use message::{Fault, Mode, Progress, Reply, Request};
pub use picture::{Curve, Field, Layer, Map, Newton, Picture, Plotted, Sampling, Solved, Truth};
pub use race::{Entrant, Run, Standing, Yardstick};
pub use search::{Belief, Objective, Search, Step, Trial};
