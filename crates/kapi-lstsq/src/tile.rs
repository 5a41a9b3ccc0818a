//! The register-tiled products that do nearly all the arithmetic, on SIMD128 in the browser.
//!
//! The inner loops take one line at a time on purpose: given an unrolled body, V8 schedules all
//! its loads first and spills them, which halves the speed.

use lanes::Pair;
use std::hint::black_box;

/// Columns per panel. Two lines of this width fill half of the sixteen vector registers.
pub const WIDTH: usize = 8;

/// One row of a strip of [`WIDTH`] columns.
pub type Line = [f64; WIDTH];

/// A square block of a strip.
pub type Square = [Line; WIDTH];

#[inline(always)]
fn pairs(line: &Line) -> [Pair; WIDTH / 2] {
    let pair = |k: usize| lanes::pack([line[k], line[k + 1]]);
    [pair(0), pair(2), pair(4), pair(6)]
}

/// `sum += aᵀ b`, for two strips of the same height. Two lines of `sum` stay in registers.
#[inline(never)]
pub fn add_transposed_product(sum: &mut Square, a: &[Line], b: &[Line]) {
    for (k, [first, second]) in sum.as_chunks_mut().0.iter_mut().enumerate() {
        let mut tile = [pairs(first), pairs(second)];
        for (a, b) in a.iter().zip(b) {
            for (sums, weight) in tile.iter_mut().zip([a[2 * k], a[2 * k + 1]]) {
                for (sum, pair) in sums.iter_mut().zip(pairs(b)) {
                    *sum = lanes::add_product(*sum, lanes::splat(weight), pair);
                }
            }
        }
        first.copy_from_slice(tile[0].map(lanes::unpack).as_flattened());
        second.copy_from_slice(tile[1].map(lanes::unpack).as_flattened());
    }
}

/// `sum += a b`, for two strips of the same height. Two lines of `b` stay in registers.
#[inline(never)]
pub fn add_product(sum: &mut [Line], a: &[Line], b: &Square) {
    for (k, [first, second]) in b.as_chunks().0.iter().enumerate() {
        let (first, second) = (pairs(first), pairs(second));
        for (line, a) in sum.iter_mut().zip(a) {
            let weights = [lanes::splat(a[2 * k]), lanes::splat(a[2 * k + 1])];
            for (j, slot) in line.as_chunks_mut().0.iter_mut().enumerate() {
                let partial = lanes::add_product(lanes::pack(*slot), weights[0], first[j]);
                *slot = lanes::unpack(lanes::add_product(partial, weights[1], second[j]));
            }
        }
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
