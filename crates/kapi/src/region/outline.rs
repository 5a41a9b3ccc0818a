//! A drawn outline: a polygon, or the closed cubic spline through its points.

use super::curve::{Curve, Foot};
use super::plane::{Point, along, between, distance, dot, minus, right, unit};
use super::span::Span;

/// Each stretch of a spline is cut into this many spans, so that each is nearly straight.
const CUTS: usize = 16;

#[derive(Clone, Debug)]
pub struct Outline {
    curve: Curve,
}

impl Outline {
    /// `None` if fewer than three points are distinct.
    pub fn new(points: &[Point], smooth: bool) -> Option<Self> {
        let mut points = points.to_vec();
        points.dedup();
        if points.len() > 1 && points.first() == points.last() {
            points.pop();
        }
        let count = points.len();
        if count < 3 {
            return None;
        }
        let spans = if smooth {
            spline(&points).iter().flat_map(cut).collect()
        } else {
            (0..count)
                .map(|k| Span::straight(points[k], points[(k + 1) % count]))
                .collect()
        };
        Some(Self {
            curve: Curve::new(spans),
        })
    }

    /// The distance to the outline, negative inside.
    pub fn level(&self, p: Point) -> f64 {
        let foot = self.curve.foot(p);
        let span = &self.curve.spans[foot.span];
        // Close to a curved span, the chords cannot tell the sides apart.
        let inside = if foot.distance < 4.0 * span.sag {
            dot(minus(p, span.point(foot.t)), self.normal_at(foot)) < 0.0
        } else {
            self.curve.surrounds(p)
        };
        if inside {
            -foot.distance
        } else {
            foot.distance
        }
    }

    /// The outward normal where the outline is nearest to `p`.
    pub fn normal(&self, p: Point) -> Point {
        self.normal_at(self.curve.foot(p))
    }

    /// Points may come in either order, and the outline may cross itself: look which side is in.
    fn normal_at(&self, foot: Foot) -> Point {
        let span = &self.curve.spans[foot.span];
        let [a, b] = span.ends.map(|end| end.at);
        let on_chord = between(a, b, foot.t.clamp(1e-3, 1.0 - 1e-3));
        let to_the_right = along(on_chord, right(minus(b, a)), 1e-11);
        let sign = if self.curve.surrounds(to_the_right) {
            -1.0
        } else {
            1.0
        };
        span.node(foot.t).normal.map(|part| sign * part)
    }
}

/// The periodic spline with continuous curvature, parametrised by chord length.
///
/// With chords of length h and direction d, its tangents m solve
/// hₖ mₖ₋₁ + 2 (hₖ₋₁ + hₖ) mₖ + hₖ₋₁ mₖ₊₁ = 3 (hₖ dₖ₋₁ + hₖ₋₁ dₖ).
fn spline(points: &[Point]) -> Vec<Span> {
    let count = points.len();
    let next = |k: usize| (k + 1) % count;
    let h: Vec<f64> = (0..count)
        .map(|k| distance(points[k], points[next(k)]))
        .collect();
    let d: Vec<Point> = (0..count)
        .map(|k| unit(minus(points[next(k)], points[k])))
        .collect();
    let mut m = d.clone();
    // The diagonal is twice the rest of its row, so each sweep at least halves the error.
    for _ in 0..54 {
        for before in 0..count {
            let k = next(before);
            m[k] = [0, 1].map(|axis| {
                let behind = h[k] * (3.0 * d[before][axis] - m[before][axis]);
                let ahead = h[before] * (3.0 * d[k][axis] - m[next(k)][axis]);
                (behind + ahead) / (2.0 * (h[before] + h[k]))
            });
        }
    }
    let stretch = |k: usize| {
        let ends = [k, next(k)];
        Span::hermite(
            ends.map(|end| points[end]),
            ends.map(|end| m[end].map(|part| part * h[k])),
        )
    };
    (0..count).map(stretch).collect()
}

fn cut(span: &Span) -> [Span; CUTS] {
    std::array::from_fn(|k| {
        let ends = [k, k + 1].map(|cut| cut as f64 / CUTS as f64);
        // The last cut must be the next span's first point exactly, or a ray could slip between.
        let points = ends.map(|t| {
            if t < 1.0 {
                span.point(t)
            } else {
                span.ends[1].at
            }
        });
        Span::hermite(
            points,
            ends.map(|t| span.velocity(t).map(|part| part / CUTS as f64)),
        )
    })
}
