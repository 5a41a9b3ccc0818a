//! One panel of the blocked QR: nalgebra's reflectors, gathered into the compact WY form.
//!
//! A panel is a triangle of `R` on top of a strip of new rows. Below its diagonal the triangle is
//! zero, so reflector `k` is `head[k]` in row `k` of the triangle and column `k` of `tail` in the
//! strip, and no work is spent on the zeros. With `V = [diag(head); tail]`, `Qᵀ = I − V Tᵀ Vᵀ`.
//!
//! A reflection turns a positive diagonal entry negative, and nalgebra's `r()` flips that row back.
//! Our diagonal starts positive, so every row is flipped: `apply` negates the top rows to match.

use crate::matrix::dot;
use crate::tile::{Line, Square, WIDTH, add_product, add_transposed_product};
use nalgebra::DMatrix;
use std::array::from_fn;

const ZERO: Square = [[0.0; WIDTH]; WIDTH];

pub struct Panel {
    head: Line,
    tail: Vec<Line>,
    /// `−Tᵀ`.
    mix: Square,
}

impl Panel {
    /// Folds `strip` into `triangle`, whose diagonal is and stays positive.
    pub fn factor(triangle: &mut Square, strip: &[Line]) -> Self {
        let mut stacked = Vec::with_capacity((WIDTH + strip.len()) * WIDTH);
        for j in 0..WIDTH {
            stacked.extend(triangle.iter().chain(strip).map(|line| line[j]));
        }
        let qr = DMatrix::from_vec(WIDTH + strip.len(), WIDTH, stacked).qr();
        let (r, reflectors) = (qr.r(), qr.qr_internal());
        *triangle = from_fn(|i| from_fn(|j| r[(i, j)]));
        let head = from_fn(|k| reflectors[(k, k)]);
        let tail: Vec<Line> = (WIDTH..reflectors.nrows())
            .map(|i| from_fn(|k| reflectors[(i, k)]))
            .collect();
        Self {
            head,
            mix: mix(&tail),
            tail,
        }
    }

    /// Applies `Qᵀ` to a later strip: `top` from the triangle's rows, `strip` from the new rows.
    pub fn apply(&self, top: &mut Square, strip: &mut [Line]) {
        let mut overlap: Square = from_fn(|k| top[k].map(|value| self.head[k] * value));
        add_transposed_product(&mut overlap, &self.tail, strip);
        let mut change = ZERO;
        add_product(&mut change, &self.mix, &overlap);
        for ((line, change), head) in top.iter_mut().zip(&change).zip(self.head) {
            *line = from_fn(|j| -(line[j] + head * change[j]));
        }
        add_product(strip, &self.tail, &change);
    }

    /// [`Panel::apply`] for a single column.
    pub fn apply_to_vector(&self, top: &mut Line, rest: &mut [f64]) {
        let mut overlap: Line = from_fn(|k| self.head[k] * top[k]);
        for (line, value) in self.tail.iter().zip(&*rest) {
            overlap = from_fn(|k| overlap[k] + line[k] * value);
        }
        let change = self.mix.map(|line| dot(&line, &overlap));
        *top = from_fn(|k| -(top[k] + self.head[k] * change[k]));
        for (line, value) in self.tail.iter().zip(rest) {
            *value += dot(line, &change);
        }
    }
}

/// `−Tᵀ` for unit reflectors `I − 2vvᵀ`: row `k` is `−2(eₖ + Σⱼ (vₖ·vⱼ) rowⱼ)` over `j < k`.
fn mix(tail: &[Line]) -> Square {
    let mut gram = ZERO;
    add_transposed_product(&mut gram, tail, tail);
    let mut mix = ZERO;
    for k in 0..WIDTH {
        mix[k] = from_fn(|i| -2.0 * (0..k).map(|j| gram[k][j] * mix[j][i]).sum::<f64>());
        mix[k][k] = -2.0;
    }
    mix
}
