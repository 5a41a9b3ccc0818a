//! Tunes the partitions by Bayesian optimisation, one trial at a time.

mod bayes;
mod process;
mod search;
mod space;

pub use bayes::Bayes;
pub use search::{Belief, Objective, Posterior, Search, SearchOptions, Strategy, Trial};
