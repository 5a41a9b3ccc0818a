//! Arithmetic on points and vectors of the plane.

pub type Point = [f64; 2];

pub fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

/// `from + distance · direction`.
pub fn along(from: Point, direction: Point, distance: f64) -> Point {
    [0, 1].map(|axis| from[axis] + distance * direction[axis])
}

pub fn between(a: Point, b: Point, fraction: f64) -> Point {
    along(a, minus(b, a), fraction)
}

pub fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

pub fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

pub fn norm(a: Point) -> f64 {
    dot(a, a).sqrt()
}

pub fn distance(a: Point, b: Point) -> f64 {
    norm(minus(a, b))
}

/// Not finite for the zero vector.
pub fn unit(a: Point) -> Point {
    let length = norm(a);
    a.map(|component| component / length)
}

/// A quarter turn anticlockwise.
pub fn left(a: Point) -> Point {
    [-a[1], a[0]]
}

/// A quarter turn clockwise.
pub fn right(a: Point) -> Point {
    [a[1], -a[0]]
}

/// The angle from `a` to `b`, anticlockwise, in [−π, π].
pub fn turn(a: Point, b: Point) -> f64 {
    cross(a, b).atan2(dot(a, b))
}
