//! The optimiser, one trial at a time.

use kapi::engine::{self, SearchOptions, Session};
use kapi_lang::{Error, Problem, parse};
use kapi_protocol::{Belief, Objective, Search, Step, Trial};

/// The breakpoints at which the Gaussian process is drawn.
const BELIEF_SAMPLES: usize = 160;

/// Holds the search in hand. A search is seeded, so one that is lost with its worker is run again.
#[derive(Default)]
pub struct Searches(Option<(String, Search, engine::Search)>);

impl Searches {
    pub fn find(&mut self, text: &str, options: Search) -> Result<&mut engine::Search, Error> {
        let held = match self
            .0
            .take()
            .filter(|held| held.0 == text && held.1 == options)
        {
            Some(held) => held,
            None => (
                text.to_string(),
                options,
                begin(&parse(text)?.problem, options)?,
            ),
        };
        Ok(&mut self.0.insert(held).2)
    }

    /// The trial with this index, if the search goes that far.
    pub fn step(
        &mut self,
        session: &mut Session,
        text: &str,
        options: Search,
        index: usize,
    ) -> Result<Option<Step>, Error> {
        // A search that has gone further believes more than it did after this trial.
        self.0.take_if(|held| held.2.trials().len() > index + 1);
        let search = self.find(text, options)?;
        while search.trials().len() <= index && search.step(session).is_some() {}
        let belief = search.posterior(BELIEF_SAMPLES).map(belief);
        Ok(search.trials().get(index).map(|made| Step {
            trial: trial(made),
            belief,
        }))
    }
}

pub fn begin(problem: &Problem, search: Search) -> Result<engine::Search, Error> {
    let Search {
        budget,
        seed,
        objective,
        bounds,
        tune_k_sigma,
    } = search;
    let objective = match objective {
        Objective::Estimate => engine::Objective::Estimate,
        Objective::Validation => engine::Objective::Validation,
        Objective::Residual => engine::Objective::Residual,
    };
    engine::Search::new(
        problem,
        SearchOptions {
            budget,
            seed,
            objective,
            bounds,
            tune_k_sigma,
            ..SearchOptions::default()
        },
    )
}

pub fn trial(trial: &engine::Trial) -> Trial {
    Trial {
        partitions: trial.layout.partitions.clone(),
        k_sigma: trial.layout.k_sigma,
        objective: trial.objective,
    }
}

fn belief(posterior: engine::Posterior) -> Belief {
    let column = |read: fn(&engine::Belief) -> f64| posterior.points.iter().map(read).collect();
    Belief {
        breakpoints: column(|point| point.breakpoint),
        mean: column(|point| point.mean),
        deviation: column(|point| point.deviation),
        improvement: column(|point| point.improvement),
        next: posterior.next,
    }
}
