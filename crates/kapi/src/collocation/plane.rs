//! Collocation in 2D: a tensor grid, finer grids in the patches, and points along the boundary.

use super::{Resolution, Site};
use crate::basis::Basis;
use crate::field::Point;
use crate::numbers::{ascending, midpoints};
use crate::patch::covers;
use crate::region::{BoundaryPoint, Region};
use crate::task::Task;
use kapi_lang::{Layout, Locus, Method, Patch};

/// Stabilised rows per gap between centres, on each axis.
const OVERSAMPLING: f64 = 1.5;
/// Boundary points per gap between centres.
const BOUNDARY_OVERSAMPLING: f64 = 3.0;
/// A patch's rows reach this many of its spacings past its last centres.
const PATCH_TAIL: f64 = 4.0;

/// Rows crowd towards a wall by this factor, twice over. Only they hold the overhanging kernels
/// there, and on an even grid the error is a thousand times larger.
const CROWDING: f64 = 1.5;
/// The same for a curved boundary: the depths of extra rings in spacings, and those between them.
const RIM_DEPTHS: [[f64; 3]; 2] = [[0.0, 0.2, 0.6], [0.07, 0.3, 0.7]];
/// A shape's boundary is sampled as if at least this many spacings went round it.
const FEWEST_ROUND_A_SHAPE: f64 = 80.0;

/// The local spacing of the centres over the whole domain.
pub struct Mesh<'a> {
    task: &'a Task<'a>,
    axes: [Resolution; 2],
    patches: &'a [Patch],
}

impl<'a> Mesh<'a> {
    pub fn new(task: &'a Task, layout: &'a Layout, basis: &Basis) -> Self {
        let axes = [0, 1].map(|axis| Resolution::of_rows(basis, axis, task.bounds[axis]));
        Self {
            task,
            axes,
            patches: &layout.patches,
        }
    }

    /// The finest spacing on each axis at `at`.
    pub fn spacing(&self, at: Point) -> [f64; 2] {
        let grid = [0, 1].map(|axis| self.axes[axis].at(at[axis]));
        let patches = self
            .patches
            .iter()
            .filter(|patch| covers(patch, at, PATCH_TAIL));
        patches.fold(grid, |finest, patch| {
            [0, 1].map(|axis| finest[axis].min(patch.spacing[axis]))
        })
    }

    /// Points inside the domain, `density` to each local spacing, or the points midway between those.
    pub fn interior(&self, density: f64, midway: bool) -> Vec<Point> {
        let line = |axis: usize| {
            let points = self.axes[axis]
                .finer_at_ends(2.0, CROWDING)
                .finer_at_ends(1.0, CROWDING)
                .points(density);
            if midway {
                midpoints(&points).collect()
            } else {
                points
            }
        };
        let mut points = product(&line(0), &line(1));
        points.retain(|&at| self.owner(at).is_none());
        for (index, patch) in self.patches.iter().enumerate() {
            let line = |axis| self.patch_line(patch, axis, density, midway);
            points.extend(
                product(&line(0), &line(1))
                    .into_iter()
                    .filter(|&at| self.owner(at) == Some(index)),
            );
        }
        points.extend(self.rims(density, midway));
        points.retain(|&at| is_inside(self.task, at));
        points
    }

    /// Rings just inside the boundary, where that is curved or in a patch.
    fn rims(&self, density: f64, midway: bool) -> Vec<Point> {
        let depths = RIM_DEPTHS[usize::from(midway)];
        let mut boundary = self.boundary(density);
        boundary.retain(|point| point.side.is_none() || self.owner(point.at).is_some());
        let inwards = |point: &BoundaryPoint| {
            let BoundaryPoint { at, normal, .. } = *point;
            let gap = self.gap(at, normal);
            depths.map(|depth| [0, 1].map(|axis| at[axis] - (depth + 1e-9) * gap * normal[axis]))
        };
        boundary.iter().flat_map(inwards).collect()
    }

    /// The spacing at `at` in a direction.
    fn gap(&self, at: Point, direction: Point) -> f64 {
        let spacing = self.spacing(at);
        (direction[0] / spacing[0])
            .hypot(direction[1] / spacing[1])
            .recip()
    }

    /// The patch whose grid holds at `at`: the finest there, if it is finer than the partitions.
    fn owner(&self, at: Point) -> Option<usize> {
        let area = |patch: &Patch| patch.spacing[0] * patch.spacing[1];
        let grid = self.axes[0].at(at[0]) * self.axes[1].at(at[1]);
        let finer = self
            .patches
            .iter()
            .enumerate()
            .filter(|(_, patch)| area(patch) < grid && covers(patch, at, PATCH_TAIL));
        finer
            .min_by(|(_, a), (_, b)| area(a).total_cmp(&area(b)))
            .map(|(index, _)| index)
    }

    /// Points of a lattice that starts at the wall, so that overlapping patches agree.
    fn patch_line(&self, patch: &Patch, axis: usize, density: f64, midway: bool) -> Vec<f64> {
        let ([lo, hi], step) = (self.task.bounds[axis], patch.spacing[axis] / density);
        let radius = patch.radius[axis] + PATCH_TAIL * patch.spacing[axis];
        let [from, to] =
            [-radius, radius].map(|side| ((patch.centre[axis] + side).clamp(lo, hi) - lo) / step);
        let shift = if midway { 0.5 } else { 0.0 };
        (from.floor() as i64..=to.ceil() as i64)
            .map(|i| lo + (i as f64 + shift) * step)
            .collect()
    }

    /// Points along the boundary, `density` to each local spacing.
    pub fn boundary(&self, density: f64) -> Vec<BoundaryPoint> {
        let Some(region) = self.task.region else {
            return Vec::new();
        };
        // A curved boundary has detail of its own, however coarse the kernels.
        let longest = if region.is_box() {
            f64::INFINITY
        } else {
            region.perimeter() / FEWEST_ROUND_A_SHAPE
        };
        let gap = |at: Point, tangent: Point| self.gap(at, tangent).min(longest) / density;
        region.graded_boundary(&gap)
    }

    /// As many boundary points as the text asks for, or as the kernels need, `times` over.
    fn conditions(&self, times: usize) -> Vec<Site> {
        let points = match (self.task.region, self.task.problem.settings.boundary_points) {
            (Some(region), Some(count)) => region.even_boundary(times * count),
            (Some(region), None) if self.task.method == Method::Paper => {
                region.even_boundary(times * self.boundary(BOUNDARY_OVERSAMPLING).len())
            }
            _ => self.boundary(times as f64 * BOUNDARY_OVERSAMPLING),
        };
        boundary_sites(self.task, &points)
    }
}

pub fn sites(task: &Task, layout: &Layout, basis: &Basis) -> Vec<Site> {
    let mesh = Mesh::new(task, layout, basis);
    let points = match task.method {
        Method::Paper => basis.centres().collect(),
        Method::Stabilised => mesh.interior(OVERSAMPLING, false),
    };
    with_equation(task, mesh.conditions(1), points)
}

pub fn validation_sites(task: &Task, layout: &Layout, basis: &Basis) -> Vec<Site> {
    let mesh = Mesh::new(task, layout, basis);
    let points = match task.method {
        Method::Paper => {
            let line = |axis: usize| {
                midpoints(&ascending(basis.centres().map(|at| at[axis]))).collect::<Vec<_>>()
            };
            product(&line(0), &line(1))
                .into_iter()
                .filter(|&at| is_inside(task, at))
                .collect()
        }
        Method::Stabilised => mesh.interior(OVERSAMPLING, true),
    };
    with_equation(task, mesh.conditions(2), points)
}

fn with_equation(task: &Task, mut sites: Vec<Site>, points: Vec<Point>) -> Vec<Site> {
    sites.extend(points.into_iter().map(|at| Site::equation(task, at)));
    sites
}

/// A site for each condition that holds at each point. A side's own conditions replace those on
/// the whole boundary.
pub fn boundary_sites(task: &Task, points: &[BoundaryPoint]) -> Vec<Site> {
    let holding = |locus: Locus| {
        task.laws
            .iter()
            .enumerate()
            .filter(move |(_, law)| law.locus == Some(locus))
    };
    let sites_at = |point: &BoundaryPoint| {
        let own = point
            .side
            .map(Locus::Side)
            .filter(|&locus| holding(locus).next().is_some());
        let BoundaryPoint { at, normal, .. } = *point;
        holding(own.unwrap_or(Locus::Boundary))
            .map(move |(law, _)| Site::condition(task, law, at, normal))
    };
    points.iter().flat_map(sites_at).collect()
}

fn is_inside(task: &Task, at: Point) -> bool {
    let in_box = task
        .bounds
        .iter()
        .zip(at)
        .all(|([lo, hi], x)| (*lo..=*hi).contains(&x));
    in_box
        && task
            .region
            .is_none_or(|region: &Region| region.is_box() || region.contains(at))
}

fn product(xs: &[f64], ys: &[f64]) -> Vec<Point> {
    ys.iter()
        .flat_map(|&y| xs.iter().map(move |&x| [x, y]))
        .collect()
}
