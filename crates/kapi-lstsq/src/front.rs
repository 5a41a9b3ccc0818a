//! The front: the triangle of `R` over the columns that the sweep has met and not yet left.

use crate::panel::Panel;
use crate::tile::{Line, Square, WIDTH};

/// Panels applied to a strip in one visit, while it is in the nearest cache.
const GROUP: usize = 8;

#[derive(Default)]
pub struct Front {
    /// The matrix column at each position.
    columns: Vec<usize>,
    /// Band `p` holds rows `8p..8p + 8` as squares, from the diagonal rightwards.
    /// Positions past the last column are padding, with 1 on the diagonal.
    bands: Vec<Vec<Square>>,
}

impl Front {
    pub fn columns(&self) -> &[usize] {
        &self.columns
    }

    /// Moves to new columns. Those that stay must keep their order; a new one gets its ridge, a 1
    /// on the diagonal and nothing else in its row and column, so the front stays triangular.
    pub fn rearrange(
        &mut self,
        columns: Vec<usize>,
        old_position: impl Fn(usize) -> Option<usize>,
    ) {
        if columns == self.columns {
            return;
        }
        let count = columns.len().div_ceil(WIDTH);
        let sources: Vec<_> = columns.iter().map(|&column| old_position(column)).collect();
        let runs = runs(&sources);
        let (mut old_row, mut new_row) = (Vec::new(), vec![0.0; count * WIDTH]);
        let mut bands = Vec::with_capacity(count);
        for p in 0..count {
            let mut band = vec![[[0.0; WIDTH]; WIDTH]; count - p];
            for k in 0..WIDTH {
                let i = p * WIDTH + k;
                let Some(&Some(source)) = sources.get(i) else {
                    band[0][k][k] = 1.0;
                    continue;
                };
                self.read_row(source, &mut old_row);
                new_row[p * WIDTH..i].fill(0.0);
                for run in runs.iter().filter(|run| run.to + run.length > i) {
                    let skip = i.saturating_sub(run.to);
                    let from = run.from + skip - source / WIDTH * WIDTH;
                    new_row[run.to + skip..run.to + run.length]
                        .copy_from_slice(&old_row[from..from + run.length - skip]);
                }
                for (square, line) in band.iter_mut().zip(&new_row.as_chunks().0[p..]) {
                    square[k] = *line;
                }
                // Rows are read in order, so the bands above this one can go.
                if let Some(above) = (source / WIDTH).checked_sub(1) {
                    self.bands[above] = Vec::new();
                }
            }
            bands.push(band);
        }
        *self = Self { columns, bands };
    }

    /// Folds new rows into the triangle. `strips` holds them as strips of `height` lines.
    pub fn absorb(&mut self, strips: &mut [Line], height: usize) -> Vec<Panel> {
        let mut panels: Vec<Panel> = Vec::with_capacity(self.bands.len());
        for first in (0..self.bands.len()).step_by(GROUP) {
            for (q, strip) in strips.chunks_exact_mut(height).enumerate().skip(first) {
                for (p, panel) in panels.iter().enumerate().skip(first) {
                    panel.apply(&mut self.bands[p][q - p], strip);
                }
                if q < first + GROUP {
                    panels.push(Panel::factor(&mut self.bands[q][0], strip));
                }
            }
        }
        panels
    }

    /// Row `i` of the triangle, from its diagonal to the last column.
    pub fn row(&self, i: usize) -> Vec<f64> {
        let mut row = Vec::new();
        self.read_row(i, &mut row);
        row.drain(..i % WIDTH);
        row.truncate(self.columns.len() - i);
        row
    }

    /// Row `i` from the start of its diagonal square.
    fn read_row(&self, i: usize, row: &mut Vec<f64>) {
        row.clear();
        row.extend(
            self.bands[i / WIDTH]
                .iter()
                .flat_map(|square| square[i % WIDTH]),
        );
    }
}

/// Neighbouring positions that move together.
struct Run {
    from: usize,
    to: usize,
    length: usize,
}

fn runs(sources: &[Option<usize>]) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    for (to, source) in sources.iter().enumerate() {
        let Some(from) = *source else { continue };
        match runs.last_mut() {
            Some(run) if (run.from + run.length, run.to + run.length) == (from, to) => {
                run.length += 1
            }
            _ => runs.push(Run {
                from,
                to,
                length: 1,
            }),
        }
    }
    runs
}
