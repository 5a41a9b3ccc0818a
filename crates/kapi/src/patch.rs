//! The geometry of a refinement patch: an ellipse of finer kernels.

use crate::field::Point;
use kapi_lang::Patch;

/// Whether `at` lies in the patch, widened by `margin` of its own spacings.
pub fn covers(patch: &Patch, at: Point, margin: f64) -> bool {
    let offset = |axis: usize| {
        (at[axis] - patch.centre[axis]) / (patch.radius[axis] + margin * patch.spacing[axis])
    };
    offset(0).powi(2) + offset(1).powi(2) <= 1.0 + 1e-9
}
