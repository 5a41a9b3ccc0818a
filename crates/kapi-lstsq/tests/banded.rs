//! The sweep against nalgebra's whole-matrix QR.

use fastrand::Rng;
use kapi_lstsq::{Cost, Factors, Matrix, Row};

fn random(rng: &mut Rng, count: usize) -> Vec<f64> {
    (0..count).map(|_| rng.f64() - 0.5).collect()
}

/// A band of the given width, where every `tie`-th row also reaches back to the first column.
fn band(rng: &mut Rng, rows: usize, columns: usize, width: usize, tie: usize) -> Matrix {
    let mut matrix = Matrix::new(columns);
    for i in 0..rows {
        let first = i * (columns - width + 1) / rows;
        let mut row = Row::default();
        if first > 0 && i % tie == 0 {
            row.push_run(0, [rng.f64()]);
        }
        row.push_run(first, random(rng, width));
        matrix.push_row(row);
    }
    matrix
}

#[test]
fn agrees_with_dense_for_any_shape() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..60 {
        let (rows, columns) = (rng.usize(1..300), rng.usize(1..120));
        let (width, tie) = (rng.usize(1..=columns), rng.usize(20..400));
        let matrix = band(&mut rng, rows, columns, width, tie);
        let ridge = matrix.ridge(1e-2);
        let banded = Factors::banded(&matrix, &ridge, &mut |_| {});
        let dense = Factors::dense(&matrix, &ridge);
        for _ in 0..2 {
            let rhs = random(&mut rng, rows);
            for (a, b) in banded.solve(&rhs).iter().zip(dense.solve(&rhs)) {
                assert!(
                    (a - b).abs() < 1e-9 * (1.0 + b.abs()),
                    "{rows}×{columns}: {a} and {b}"
                );
            }
        }
    }
}

#[test]
fn recovers_a_known_solution_of_a_full_matrix() {
    let mut rng = Rng::with_seed(2);
    let matrix = band(&mut rng, 700, 450, 450, usize::MAX);
    let known = random(&mut rng, 450);
    let mut heard = Vec::new();
    let factors = Factors::banded(&matrix, &matrix.ridge(1e-14), &mut |done| heard.push(done));
    let found = factors.solve(&matrix.times(&known));
    assert!(found.iter().zip(&known).all(|(a, b)| (a - b).abs() < 1e-12));
    assert!(heard.is_sorted() && heard.last() == Some(&1.0));
}

#[test]
fn columns_without_entries_get_zero() {
    let mut matrix = Matrix::new(3);
    let mut row = Row::default();
    row.push_run(1, [2.0, 0.0]);
    matrix.push_row(row);
    let found = Factors::banded(&matrix, &matrix.ridge(1e-13), &mut |_| {}).solve(&[6.0]);
    assert_eq!((found[0], found[2]), (0.0, 0.0));
    assert!((found[1] - 3.0).abs() < 1e-12);
}

#[test]
fn work_grows_in_proportion_to_the_length_of_a_band() {
    let cost = |size| Cost::banded(&band(&mut Rng::with_seed(3), size, size, 50, usize::MAX));
    let (short, long) = (cost(1000), cost(10_000));
    assert!(long.flops < 11.0 * short.flops && long.bytes < 11.0 * short.bytes);
}
