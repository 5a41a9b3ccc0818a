//! Bayesian optimisation of the partitions.

use serde::{Deserialize, Serialize};

use crate::packed;

/// A search. Together with a problem text it decides every trial.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Search {
    /// The number of trials, the initial ones included.
    pub budget: usize,
    /// Seeds the random choices.
    pub seed: u64,
    /// What to minimise.
    pub objective: Objective,
    /// The interval for each breakpoint, as fractions of its axis.
    pub bounds: Option<[f64; 2]>,
    /// Whether k_σ is searched too.
    pub tune_k_sigma: bool,
}

impl Default for Search {
    fn default() -> Self {
        Self {
            budget: 30,
            seed: 1,
            objective: Objective::Estimate,
            bounds: None,
            tune_k_sigma: false,
        }
    }
}

/// What a search minimises.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Objective {
    /// The error estimate.
    Estimate,
    /// The paper's J.
    Validation,
    /// The fitted residual.
    Residual,
}

/// One layout that was tried.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    /// The lengths on each axis.
    pub partitions: Vec<Vec<f64>>,
    /// The width factor.
    pub k_sigma: f64,
    /// How it did; infinite when the solve failed.
    pub objective: f64,
}

/// A trial, and what the search makes of it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Step {
    /// The trial.
    pub trial: Trial,
    /// The Gaussian process after it, when there is just one breakpoint to search.
    pub belief: Option<Belief>,
}

/// The Gaussian process's view of log₁₀ of the objective, along the one breakpoint.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Belief {
    /// Breakpoints, ascending.
    #[serde(with = "packed")]
    pub breakpoints: Vec<f64>,
    /// The posterior mean at each.
    #[serde(with = "packed")]
    pub mean: Vec<f64>,
    /// The posterior standard deviation at each.
    #[serde(with = "packed")]
    pub deviation: Vec<f64>,
    /// The expected improvement at each.
    #[serde(with = "packed")]
    pub improvement: Vec<f64>,
    /// The breakpoint that will be tried next.
    pub next: f64,
}
