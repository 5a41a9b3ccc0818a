use super::Findings;
use crate::{meter::Meter, newton::Solved, survey::Feature, task::Task};
pub fn examine(_: &Task, _: &Solved, _: &[Feature], _: &mut Meter) -> Findings {
    Findings {
        error: 1.0,
        complete: false,
        sensitivity: 0.0,
        trouble: vec![],
        curve: vec![],
    }
}
