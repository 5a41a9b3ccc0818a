//! The view's switches. They are kept among the view's options, so that a link holds them.

use kapi_protocol::{Entrant, Run};

use super::entrants::{self, Profile};
use crate::app::{self, Model};

#[derive(Clone, PartialEq)]
pub struct Choices {
    pub seed: u32,
    pub fourier: bool,
    /// The parameter that is swept, or nothing for the number of unknowns.
    pub swept: String,
    /// The keys of the entrants that are left out, parted by spaces.
    hidden: String,
}

const KEYS: [&str; 4] = [
    "rivals.seed",
    "rivals.fourier",
    "rivals.swept",
    "rivals.hidden",
];

impl Choices {
    pub fn of(model: &Model) -> Self {
        let [seed, fourier, swept, hidden] = KEYS.map(|key| {
            model
                .state
                .view
                .options
                .get(key)
                .cloned()
                .unwrap_or_default()
        });
        Self {
            seed: seed.parse().unwrap_or(0),
            fourier: !fourier.is_empty(),
            swept,
            hidden,
        }
    }

    pub fn shows(&self, profile: &Profile) -> bool {
        !self.hidden.split(' ').any(|key| key == profile.key)
    }

    pub fn shown(&self) -> impl DoubleEndedIterator<Item = &'static Profile> {
        entrants::ALL.iter().filter(|profile| self.shows(profile))
    }

    pub fn toggle(&mut self, toggled: &Profile) {
        let hidden = entrants::ALL
            .iter()
            .filter(|profile| self.shows(profile) == (profile.key == toggled.key));
        self.hidden = hidden
            .map(|profile| profile.key)
            .collect::<Vec<_>>()
            .join(" ");
    }

    /// A run holds only the switches that bear on it, so that the others do not start it again.
    pub fn run(&self, text: &str, entrant: Entrant) -> Run {
        let is_random = matches!(entrant, Entrant::PiElm | Entrant::KapiElm | Entrant::Pinn);
        Run {
            text: text.into(),
            entrant,
            seed: if is_random { self.seed } else { 0 },
            fourier: self.fourier && entrant == Entrant::Pinn,
        }
    }
}

pub fn change(change: impl FnOnce(&mut Choices)) {
    let mut choices = Choices::of(&app::model());
    change(&mut choices);
    let fourier = if choices.fourier { "on" } else { "" };
    let values = [
        choices.seed.to_string(),
        fourier.into(),
        choices.swept,
        choices.hidden,
    ];
    app::change_view(|view| {
        view.options
            .extend(KEYS.map(String::from).into_iter().zip(values))
    });
}
