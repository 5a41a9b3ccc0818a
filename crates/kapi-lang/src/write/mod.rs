//! From a problem back to text and to typeset mathematics.

mod number;

pub use number::{rounded, shortest};
