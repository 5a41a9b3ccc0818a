//! The reference: one nalgebra QR of the whole of `[H; I]`.

use crate::Matrix;
use nalgebra::{DMatrix, DVector, Dyn, QR};

pub struct Whole {
    qr: QR<f64, Dyn, Dyn>,
    r: DMatrix<f64>,
}

impl Whole {
    pub fn new(matrix: &Matrix, scales: &[f64]) -> Self {
        let (rows, columns) = (matrix.rows().len(), matrix.columns());
        let mut stacked = DMatrix::zeros(rows + columns, columns);
        for (i, row) in matrix.rows().iter().enumerate() {
            for (j, value) in row.entries() {
                stacked[(i, j)] = value * scales[j];
            }
        }
        for j in 0..columns {
            stacked[(rows + j, j)] = 1.0;
        }
        let qr = stacked.qr();
        Self { r: qr.r(), qr }
    }

    pub fn solve(&self, rhs: &[f64]) -> Vec<f64> {
        let columns = self.r.ncols();
        let mut padded = DVector::zeros(rhs.len() + columns);
        padded.as_mut_slice()[..rhs.len()].copy_from_slice(rhs);
        self.qr.q_tr_mul(&mut padded);
        let mut head = padded.rows(0, columns).into_owned();
        // The ridge keeps every diagonal entry of R at 1 or more.
        self.r.solve_upper_triangular_unchecked_mut(&mut head);
        head.data.into()
    }
}
