//! One test problem, and what it takes to pass.

use kapi::Verdict;
use kapi::engine::Session;
use regex_lite::RegexBuilder;
use serde::Deserialize;
use std::fmt;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Case {
    pub id: String,
    #[serde(default)]
    pub issue: u32,
    pub expect: Expect,
    text: String,
    #[serde(default)]
    points: Vec<Vec<f64>>,
    #[serde(default)]
    values: Vec<f64>,
    tolerance: Option<f64>,
    max_kernels: Option<f64>,
    max_residual: Option<f64>,
    max_mse: Option<f64>,
    message: Option<String>,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Expect {
    /// Within the tolerance and every limit.
    Solve,
    /// Within the tolerance, or not called resolved.
    Stretch,
    /// Refused, or not called resolved.
    Flag,
    /// Refused with the expected message.
    Refuse,
}

pub enum Outcome {
    Refused(String),
    Solved(Figures),
}

pub struct Figures {
    verdict: Verdict,
    estimate: f64,
    error: f64,
    mse: f64,
    residual: f64,
    kernels: usize,
    /// The error that `resolved` promises.
    promised: f64,
    automatic: bool,
}

impl Case {
    pub fn run(&self) -> Outcome {
        let mut session = Session::new(|| 0.0);
        let fit = match kapi_lang::parse(&self.text)
            .and_then(|document| session.solve(&document.problem))
        {
            Ok(fit) => fit,
            Err(error) => return Outcome::Refused(error.message),
        };
        let estimate = session.estimate(&fit);
        let at = |point: &Vec<f64>| [0, 1].map(|axis| point.get(axis).copied().unwrap_or(0.0));
        let misses: Vec<f64> = self
            .points
            .iter()
            .zip(&self.values)
            .map(|(point, value)| fit.value(at(point)) - value)
            .collect();
        let largest = |values: &[f64]| {
            values
                .iter()
                .map(|value| value.abs())
                .max_by(f64::total_cmp)
                .unwrap_or(f64::NAN)
        };
        Outcome::Solved(Figures {
            verdict: estimate.verdict,
            estimate: estimate.error,
            error: largest(&misses) / largest(&self.values),
            mse: misses.iter().map(|miss| miss * miss).sum::<f64>() / misses.len() as f64,
            residual: fit.residual(),
            kernels: fit.kernel_count(),
            promised: fit.problem().settings.tolerance,
            automatic: fit.problem().settings.is_automatic(),
        })
    }

    /// Why the outcome fails this case, if it does.
    pub fn fault(&self, outcome: &Outcome) -> Option<String> {
        match (outcome, self.expect) {
            (Outcome::Refused(_), Expect::Flag) => None,
            (Outcome::Refused(message), Expect::Refuse) => {
                let pattern = self.message.as_deref().unwrap_or_default();
                let matches = RegexBuilder::new(pattern)
                    .case_insensitive(true)
                    .build()
                    .is_ok_and(|regex| regex.is_match(message));
                (!matches).then(|| format!("the message does not match /{pattern}/"))
            }
            (Outcome::Refused(_), _) => Some("it must not be refused".into()),
            (Outcome::Solved(_), Expect::Refuse) => Some("it must be refused".into()),
            (Outcome::Solved(figures), _) => self.fault_in(figures),
        }
    }

    fn fault_in(&self, figures: &Figures) -> Option<String> {
        let resolved = figures.verdict == Verdict::Resolved;
        let mut limits = Vec::new();
        match self.expect {
            Expect::Flag if resolved => return Some("it must not be called resolved".into()),
            Expect::Solve if figures.automatic && !resolved => {
                return Some("it must be resolved".into());
            }
            Expect::Solve => limits.extend([
                ("error", figures.error, self.tolerance),
                ("kernel count", figures.kernels as f64, self.max_kernels),
                ("residual", figures.residual, self.max_residual),
                ("mean squared error", figures.mse, self.max_mse),
            ]),
            _ if resolved => limits.push(("error", figures.error, self.tolerance)),
            _ => {}
        }
        limits.push((
            "error of a resolved result",
            figures.error,
            resolved.then_some(10.0 * figures.promised),
        ));
        limits.into_iter().find_map(|(name, value, limit)| {
            limit
                .filter(|&limit| value > limit || value.is_nan())
                .map(|limit| format!("the {name} is {value:.2e}, above {limit:.2e}"))
        })
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Refused(message) => write!(formatter, "refused: {message}"),
            Self::Solved(Figures {
                verdict,
                estimate,
                error,
                residual,
                kernels,
                ..
            }) => write!(
                formatter,
                "{verdict:15} error {error:8.1e}  estimate {estimate:8.1e}  residual {residual:8.1e}  {kernels} kernels"
            ),
        }
    }
}
