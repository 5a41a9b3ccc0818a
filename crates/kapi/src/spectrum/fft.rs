//! The radix-2 fast Fourier transform.

use std::f64::consts::TAU;

/// Real and imaginary parts.
pub type Complex = [f64; 2];

/// Transforms sequences of one length, a power of two.
pub struct Fft {
    /// e^(−2πik/n) for k < n/2.
    twiddles: Vec<Complex>,
}

impl Fft {
    pub fn new(length: usize) -> Self {
        // The recurrence loses about one rounding per term: far less than a plot can show.
        let (sin, cos) = (-TAU / length as f64).sin_cos();
        let powers = std::iter::successors(Some([1.0, 0.0]), |&z| Some(times(z, [cos, sin])));
        Self {
            twiddles: powers.take(length / 2).collect(),
        }
    }

    pub fn transform(&self, data: &mut [Complex]) {
        let length = data.len();
        for k in 1..length {
            let mirror = k.reverse_bits() >> (usize::BITS - length.ilog2());
            if k < mirror {
                data.swap(k, mirror);
            }
        }
        for half in (0..length.ilog2()).map(|level| 1 << level) {
            for block in data.chunks_exact_mut(2 * half) {
                let (evens, odds) = block.split_at_mut(half);
                let twiddles = self.twiddles.iter().step_by(length / (2 * half));
                for ((even, odd), &twiddle) in evens.iter_mut().zip(odds).zip(twiddles) {
                    let (a, b) = (*even, times(*odd, twiddle));
                    (*even, *odd) = ([a[0] + b[0], a[1] + b[1]], [a[0] - b[0], a[1] - b[1]]);
                }
            }
        }
    }
}

fn times(a: Complex, b: Complex) -> Complex {
    [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]]
}

pub fn power([re, im]: Complex) -> f64 {
    re * re + im * im
}
