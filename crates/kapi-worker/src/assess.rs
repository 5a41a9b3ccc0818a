//! The verdict on a fit, as the page needs it.

use kapi::engine::{self, Fit, Session};
use kapi_protocol::{Assessment, Verdict};

pub fn assessment(session: &mut Session, fit: &Fit) -> Assessment {
    let estimate = session.estimate(fit);
    let (x, errors) = estimate.curve.iter().map(|&[x, error]| (x, error)).unzip();
    Assessment {
        verdict: match estimate.verdict {
            engine::Verdict::Resolved => Verdict::Resolved,
            engine::Verdict::IllConditioned => Verdict::IllConditioned,
            _ => Verdict::Unresolved,
        },
        error: estimate.error,
        validation: fit.validation(),
        reason: estimate.reason,
        advice: estimate.advice,
        trouble: estimate.trouble,
        x,
        errors,
    }
}
