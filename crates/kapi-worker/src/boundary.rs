//! The boundary of a 2D domain, in no more points than a picture of it needs.

use kapi::engine::Region;
use kapi_lang::Axis;

/// How far a drawn edge may stray from the boundary, as a fraction of the box: a tenth of a pixel.
const STRAY: f64 = 2.5e-4;
/// The longest edge, so that the boundary still bends where a stretched axis does.
const LONGEST: f64 = 0.03;

pub fn loops(region: &Region, axes: &[Axis]) -> Vec<Vec<[f64; 2]>> {
    let size = [0, 1].map(|axis| axes[axis].hi - axes[axis].lo);
    region
        .loops()
        .iter()
        .map(|ring| thinned(ring, size))
        .collect()
}

/// Makes each edge as long as it can be.
fn thinned(ring: &[[f64; 2]], size: [f64; 2]) -> Vec<[f64; 2]> {
    let is_straight = |run: &[[f64; 2]]| {
        let offset = |point: &[f64; 2]| {
            [
                (point[0] - run[0][0]) / size[0],
                (point[1] - run[0][1]) / size[1],
            ]
        };
        let [dx, dy] = offset(&run[run.len() - 1]);
        let length = dx.hypot(dy);
        length < LONGEST
            && run
                .iter()
                .map(offset)
                .all(|[x, y]| (x * dy - y * dx).abs() <= STRAY * length)
    };
    let (mut kept, mut start) = (Vec::new(), 0);
    for (index, &point) in ring.iter().enumerate() {
        if index == 0 || !ring.get(start..index + 2).is_some_and(is_straight) {
            kept.push(point);
            start = index;
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_half_disc_keeps_its_corners_and_its_curve_in_few_points() {
        let arc = |step: u32| f64::from(step) * std::f64::consts::PI / 4000.0;
        let mut ring: Vec<[f64; 2]> = (0..=4000)
            .map(|step| [arc(step).cos(), arc(step).sin()])
            .collect();
        ring.extend((1..2000).map(|step| [f64::from(step) / 1000.0 - 1.0, 0.0]));
        let kept = thinned(&ring, [2.0, 2.0]);
        assert!(kept.len() < 120, "{} points", kept.len());
        assert!(
            kept.iter()
                .any(|point| (point[0] + 1.0).hypot(point[1]) < 2e-3)
        );
        for edge in kept
            .windows(2)
            .filter(|edge| edge[0][1].min(edge[1][1]) > 0.0)
        {
            let middle = [0, 1].map(|axis| f64::midpoint(edge[0][axis], edge[1][axis]));
            assert!(1.0 - middle[0].hypot(middle[1]) < 2.01 * STRAY);
        }
    }
}
