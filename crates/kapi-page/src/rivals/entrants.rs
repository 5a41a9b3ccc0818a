//! Who is compared, and how each is named and drawn.

use kapi_protocol::Entrant;

use crate::figure::{Ink, Pen};

pub struct Profile {
    pub entrant: Entrant,
    /// Its name in links. Never rename one.
    pub key: &'static str,
    pub name: &'static str,
    /// Its name in a legend.
    pub short: &'static str,
    /// Whether it ends within a frame or two, and so can follow a drag.
    pub is_quick: bool,
    pub ink: Ink,
}

const fn profile(
    entrant: Entrant,
    [key, name, short]: [&'static str; 3],
    is_quick: bool,
    ink: Ink,
) -> Profile {
    Profile {
        entrant,
        key,
        name,
        short,
        is_quick,
        ink,
    }
}

/// In the order of `Entrant`, which is that of the table.
pub const ALL: [Profile; 6] = [
    profile(
        Entrant::Ours,
        ["ours", "Soft partition (ours)", "ours"],
        true,
        Ink::Text,
    ),
    profile(
        Entrant::PiElm,
        ["pi-elm", "PI-ELM", "PI-ELM"],
        true,
        Ink::Accent(0),
    ),
    profile(
        Entrant::KapiElm,
        ["kapi-elm", "Original KAPI-ELM", "KAPI-ELM"],
        false,
        Ink::Accent(1),
    ),
    profile(
        Entrant::Pinn,
        ["pinn", "PINN", "PINN"],
        false,
        Ink::Accent(3),
    ),
    profile(
        Entrant::Uniform,
        ["uniform", "Differences, uniform", "uniform"],
        true,
        Ink::Accent(4),
    ),
    profile(
        Entrant::Shishkin,
        ["shishkin", "Differences, Shishkin", "Shishkin"],
        true,
        Ink::Accent(2),
    ),
];

impl Profile {
    /// The grids are dashed, so that colour is not all that tells the curves apart.
    pub fn pen(&self) -> Pen {
        match self.entrant {
            Entrant::Uniform | Entrant::Shishkin => Pen::new(self.ink, 1.5).dashed(),
            Entrant::Pinn => Pen::new(self.ink, 2.25),
            _ => Pen::new(self.ink, 1.5),
        }
    }
}
