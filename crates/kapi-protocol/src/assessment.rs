//! What is said about a solution once it has been drawn.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::{Field, Solved, Trial, packed};

/// Whether a solution can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Verdict {
    /// The estimated error is within the tolerance.
    Resolved,
    /// It is not.
    Unresolved,
    /// The problem does not pin its solution down.
    IllConditioned,
}

impl Verdict {
    /// The verdict as `window.kapi` spells it.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Resolved => "resolved",
            Self::Unresolved => "unresolved",
            Self::IllConditioned => "ill-conditioned",
        }
    }
}

/// The verdict and its grounds, reached without the exact solution.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Assessment {
    /// The verdict.
    pub verdict: Verdict,
    /// The estimated error, relative to max |u|.
    pub error: f64,
    /// The paper's J: the largest residual midway between collocation points.
    pub validation: f64,
    /// Why, in plain words.
    pub reason: String,
    /// What to try.
    pub advice: Vec<String>,
    /// Where the trouble is: boxes, each an interval on both axes.
    pub trouble: Vec<[[f64; 2]; 2]>,
    /// In 1D, the points at which the error was estimated.
    #[serde(with = "packed")]
    pub x: Vec<f64>,
    /// The estimated error at those points.
    #[serde(with = "packed")]
    pub errors: Vec<f64>,
}

/// Fourier magnitudes, relative to the solution's largest.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Spectra {
    /// 1D.
    Curve {
        /// Angular frequencies, ascending.
        #[serde(with = "packed")]
        frequencies: Vec<f64>,
        /// The solution's magnitudes.
        #[serde(with = "packed")]
        solution: Vec<f64>,
        /// The exact solution's magnitudes; empty without one.
        #[serde(with = "packed")]
        exact: Vec<f64>,
        /// The error's magnitudes; empty without an exact solution.
        #[serde(with = "packed")]
        error: Vec<f64>,
    },
    /// 2D: the solution's magnitudes over the two angular frequencies.
    Map(Rc<Field>),
}

/// A solution in the few numbers that `window.kapi` gives out.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Report {
    /// The solution.
    pub solved: Solved,
    /// The number of its kernels.
    pub kernels: usize,
    /// The verdict on it.
    pub assessment: Assessment,
    /// Its values at the points asked for.
    #[serde(with = "packed")]
    pub values: Vec<f64>,
    /// The trials of the search that led to it, if any.
    pub history: Vec<Trial>,
}
