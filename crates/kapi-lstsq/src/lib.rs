//! Ridge least squares.
