//! The register-tiled product that does nearly all the arithmetic, on SIMD128 in the browser.

use lanes::Pair;
use std::hint::black_box;

/// Columns per panel. Two lines of this width fill half of the sixteen vector registers.
pub const WIDTH: usize = 8;

/// One row of a strip of [`WIDTH`] columns.
pub type Line = [f64; WIDTH];

/// A square block of a strip.
pub type Square = [Line; WIDTH];

/// Two lines being accumulated in registers.
pub struct Tile([[Pair; WIDTH / 2]; 2]);

impl Tile {
    #[inline(always)]
    pub fn load(lines: &[Line; 2]) -> Self {
        Self([pairs(&lines[0]), pairs(&lines[1])])
    }

    /// Adds `weights[i] · line` to line `i`.
    #[inline(always)]
    pub fn add(&mut self, weights: [f64; 2], line: &Line) {
        let line = pairs(line);
        for (sums, weight) in self.0.iter_mut().zip(weights) {
            let weight = lanes::splat(weight);
            for (sum, pair) in sums.iter_mut().zip(line) {
                *sum = lanes::add_product(*sum, weight, pair);
            }
        }
    }

    #[inline(always)]
    pub fn store(self, lines: &mut [Line; 2]) {
        for (line, sums) in lines.iter_mut().zip(self.0) {
            for (slot, sum) in line.as_chunks_mut().0.iter_mut().zip(sums) {
                *slot = lanes::unpack(sum);
            }
        }
    }
}

#[inline(always)]
fn pairs(line: &Line) -> [Pair; WIDTH / 2] {
    let pair = |k: usize| lanes::pack([line[k], line[k + 1]]);
    [pair(0), pair(2), pair(4), pair(6)]
}

/// `sum += aᵀ b`, for two strips of the same height.
#[inline(never)]
pub fn add_transposed_product(sum: &mut Square, a: &[Line], b: &[Line]) {
    let (a, a_rest) = a.as_chunks::<4>();
    let (b, b_rest) = b.as_chunks::<4>();
    for (k, lines) in sum.as_chunks_mut().0.iter_mut().enumerate() {
        let mut tile = Tile::load(lines);
        let mut add = |a: &Line, b: &Line| tile.add([a[2 * k], a[2 * k + 1]], b);
        for (a, b) in a.iter().zip(b) {
            (0..4).for_each(|i| add(&a[i], &b[i]));
        }
        a_rest.iter().zip(b_rest).for_each(|(a, b)| add(a, b));
        tile.store(lines);
    }
}

/// `sum += a b`, for two strips of the same, even height.
#[inline(never)]
pub fn add_product(sum: &mut [Line], a: &[Line], b: &Square) {
    for (lines, a) in sum.as_chunks_mut().0.iter_mut().zip(a.as_chunks::<2>().0) {
        // Hoisted out of this loop, `b` would be spilled from the registers and copied.
        let b = black_box(b);
        let mut tile = Tile::load(lines);
        for (k, line) in b.iter().enumerate() {
            tile.add([a[0][k], a[1][k]], line);
        }
        tile.store(lines);
    }
}

/// Runs `rounds` of independent two-lane multiplies and adds that never leave the registers, and
/// returns the operations done. Timed, it gives the peak that the QR is measured against.
pub fn peak_flops(rounds: usize) -> f64 {
    const CHAINS: usize = 13;
    let factor = lanes::splat(black_box(0.5));
    let mut chains: [Pair; CHAINS] = std::array::from_fn(|k| lanes::splat(black_box(k as f64)));
    for _ in 0..rounds {
        for chain in &mut chains {
            *chain = lanes::add_product(factor, factor, *chain);
        }
    }
    black_box(chains);
    4.0 * CHAINS as f64 * rounds as f64
}

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod lanes {
    use std::arch::wasm32::{f64x2, f64x2_add, f64x2_extract_lane, f64x2_mul};
    pub use std::arch::wasm32::{f64x2_splat as splat, v128 as Pair};

    #[inline(always)]
    pub fn pack([a, b]: [f64; 2]) -> Pair {
        f64x2(a, b)
    }

    #[inline(always)]
    pub fn unpack(pair: Pair) -> [f64; 2] {
        [f64x2_extract_lane::<0>(pair), f64x2_extract_lane::<1>(pair)]
    }

    #[inline(always)]
    pub fn add_product(sum: Pair, a: Pair, b: Pair) -> Pair {
        f64x2_add(sum, f64x2_mul(a, b))
    }
}

/// The same operations in the same order, so every target rounds alike.
#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
mod lanes {
    pub use std::convert::{identity as pack, identity as unpack};

    pub type Pair = [f64; 2];

    #[inline(always)]
    pub fn splat(value: f64) -> Pair {
        [value; 2]
    }

    #[inline(always)]
    pub fn add_product(sum: Pair, a: Pair, b: Pair) -> Pair {
        [sum[0] + a[0] * b[0], sum[1] + a[1] * b[1]]
    }
}
