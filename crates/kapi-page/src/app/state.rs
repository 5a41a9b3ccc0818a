//! What a link holds. The serialised names are part of the link format: add, but never rename.

use std::collections::BTreeMap;

use kapi_protocol::{Layer, Sampling};
use serde::{Deserialize, Serialize};

/// Everything that the user has chosen.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct State {
    /// The problem, with every setting of the solver.
    pub text: String,
    pub view: View,
    /// The lesson that is open.
    pub lesson: Option<String>,
}

/// How the problem is looked at. Nothing here changes a result.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct View {
    pub tab: Tab,
    pub theme: Theme,
    /// Large type and thick lines.
    pub presenter: bool,
    /// The stretch of a 1D axis that is zoomed into.
    pub window: Option<[f64; 2]>,
    /// Each partition gets equal room.
    pub stretched: bool,
    /// A thin layer is magnified in an inset.
    pub inset: bool,
    /// What is mapped beside a 2D solution.
    pub layer: Layer,
    /// The kernels are drawn over a 2D solution.
    pub centres: bool,
    /// The maps compare the error with and without SDF weights.
    pub ablation: bool,
    /// Where the cross-section cuts, as a fraction of the axis that it crosses.
    pub section: f64,
    /// The cross-section runs along the second axis.
    pub upright: bool,
    /// Further choices, each under a name of the feature that it belongs to.
    pub options: BTreeMap<String, String>,
}

impl Default for View {
    fn default() -> Self {
        Self {
            tab: Tab::default(),
            theme: Theme::default(),
            presenter: false,
            window: None,
            stretched: false,
            inset: true,
            layer: Layer::default(),
            centres: false,
            ablation: false,
            section: 0.4,
            upright: false,
            options: BTreeMap::new(),
        }
    }
}

impl View {
    pub fn sampling(&self) -> Sampling {
        Sampling {
            window: self.window,
            layer: self.layer,
        }
    }

    /// Forgets the choices that made sense only for the problem on show.
    pub fn leave_problem(&mut self) {
        self.window = None;
        self.stretched = false;
        self.ablation = false;
        self.upright = false;
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Tab {
    #[default]
    Playground,
    Rivals,
    Lessons,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Theme {
    /// As the system prefers.
    #[default]
    System,
    Light,
    Dark,
}
