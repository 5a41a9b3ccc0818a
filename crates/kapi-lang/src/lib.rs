//! The problem text: from what people type to a problem that can be evaluated.
//!
//! The text passes through three stages. `read` turns it into syntax trees that remember their
//! spans; `build` gives them meaning and checks that they state one problem; `algebra` holds the
//! result as tapes with exact derivatives. `write` goes back, to MathML and to edited text.
//!
//! ```
//! let document = kapi_lang::parse("εu″ + u′ = −1, u(0) = u(1) = 0, ε = 5×10⁻²")?;
//! let equation = &document.problem.equation;
//! assert_eq!(equation.order(), 2);
//! assert!(equation.is_linear());
//! # Ok::<(), kapi_lang::Error>(())
//! ```

mod algebra;
mod build;
mod error;
pub mod limits;
mod problem;
mod read;
mod settings;
mod source;
mod write;

pub use algebra::{Formula, Relation};
pub use build::{Document, Parameter, parse};
pub use error::{Error, Fix, Place, Warning};
pub use problem::{Axis, Condition, Locus, Problem, Shape, Side, Term};
pub use settings::{Layout, Method, Patch, Ramp, Sdf, Settings, Solver};
pub use write::{Reading, edit};
