//! A problem as the solver sees it: parameters substituted, in the user's coordinates.

use crate::{Formula, Place, Relation, Settings};

/// One differential equation with its domain, conditions and settings.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    /// One axis or two. A point is `[f64; 2]`, and 1D ignores its second entry.
    pub axes: Vec<Axis>,
    /// What holds inside the domain.
    pub equation: Relation,
    /// What holds at points or on the boundary.
    pub conditions: Vec<Condition>,
    /// What cuts a 2D box down.
    pub shape: Option<Shape>,
    /// Where Newton's method starts.
    pub guess: Option<Formula>,
    /// How to solve it.
    pub settings: Settings,
}

impl Problem {
    /// Whether the equation and every condition are linear in the unknown.
    pub fn is_linear(&self) -> bool {
        let conditions = self.conditions.iter().map(|condition| &condition.relation);
        conditions.chain([&self.equation]).all(Relation::is_linear)
    }
}

/// An independent variable and its interval.
#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    /// The variable's name.
    pub name: String,
    /// The lower end.
    pub lo: f64,
    /// The upper end.
    pub hi: f64,
    /// Whether this is time. Only the second of two axes can be.
    pub time: bool,
}

/// The unknown or one of its derivatives.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Term {
    /// How often it is differentiated along each axis.
    pub order: [u8; 2],
    /// Where it is taken: always given in a 1D condition, and nowhere else.
    pub at: Option<f64>,
}

/// A boundary, initial or point condition.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    /// What holds.
    pub relation: Relation,
    /// Where it holds.
    pub on: Locus,
}

/// Where a condition holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Locus {
    /// In 1D, at the points that its terms name.
    Points,
    /// On every part of the boundary that has no condition of its own.
    Boundary,
    /// On one side of the box. Initial data are on the bottom.
    Side(Side),
}

/// A side of the box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The lower end of the first axis.
    Left,
    /// The upper end of the first axis.
    Right,
    /// The lower end of the second axis.
    Bottom,
    /// The upper end of the second axis.
    Top,
}

impl Side {
    /// The sides at the lower and upper end of each axis.
    pub const OF_AXIS: [[Side; 2]; 2] = [[Side::Left, Side::Right], [Side::Bottom, Side::Top]];

    /// The word that names it in a text.
    pub fn name(self) -> &'static str {
        ["left", "right", "bottom", "top"][self as usize]
    }

    /// The axis that it ends.
    pub fn axis(self) -> usize {
        self as usize / 2
    }

    /// The outward normal.
    pub fn normal(self) -> [f64; 2] {
        [[-1.0, 0.0], [1.0, 0.0], [0.0, -1.0], [0.0, 1.0]][self as usize]
    }

    /// Its coordinate on the axis that it ends.
    pub fn position(self, axes: &[Axis]) -> f64 {
        let axis = &axes[self.axis()];
        [axis.lo, axis.hi][self as usize % 2]
    }
}

/// The part of a 2D box that is inside a formula, an outline or both.
#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    /// A level function, negative inside.
    pub inside: Option<Formula>,
    /// The points of a closed outline.
    pub outline: Option<Vec<[f64; 2]>>,
    /// Whether the outline is a spline through its points rather than a polygon.
    pub smooth: bool,
    /// Where the shape is stated.
    pub place: Place,
}
