//! What is wrong with a text, and where.

use std::fmt;
use std::ops::Range;

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// A stretch of the text.
///
/// All places compare equal, so that equal problems are equal wherever they were typed.
#[derive(Clone, Debug)]
pub struct Place {
    /// The line on which it starts, from 1.
    pub line: usize,
    /// The character at which it starts on that line, from 1.
    pub column: usize,
    /// Its bytes in the text.
    pub bytes: Range<usize>,
}

impl Default for Place {
    fn default() -> Self {
        Self {
            line: 1,
            column: 1,
            bytes: 0..0,
        }
    }
}

impl PartialEq for Place {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// A fault in the text.
#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    /// The cause, in plain words. What it quotes from the text stands between backticks.
    pub message: String,
    /// What to underline.
    pub place: Place,
    /// Corrections to offer, the likeliest first.
    pub fixes: Vec<Fix>,
}

impl Error {
    /// An error with no fix to offer.
    pub fn new(message: impl Into<String>, place: &Place) -> Self {
        Self {
            message: message.into(),
            place: place.clone(),
            fixes: Vec::new(),
        }
    }

    pub(crate) fn with_fix(mut self, fix: Fix) -> Self {
        self.fixes.push(fix);
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Place { line, column, .. } = self.place;
        write!(f, "line {line}, column {column}: {}", self.message)
    }
}

impl std::error::Error for Error {}

/// A one-click correction.
#[derive(Clone, Debug, PartialEq)]
pub struct Fix {
    /// What the button says.
    pub label: String,
    /// The whole text, corrected.
    pub text: String,
}

impl Fix {
    pub(crate) fn adds_condition(&self) -> bool {
        self.label
            .strip_prefix("Add ")
            .is_some_and(|statement| statement.contains(" = 0"))
    }
}

/// Something that was read one way but might have been meant another.
#[derive(Clone, Debug, PartialEq)]
pub struct Warning {
    /// The reading taken.
    pub message: String,
    /// What to underline.
    pub place: Place,
}
