//! Changes to the partitions' lengths, which always sum to 1, and how they reach the text.

use kapi_lang::{Axis, edit};

use crate::{
    app::{self, Model},
    format::round,
};

/// The shortest partition that a control makes.
pub const SHORTEST: f64 = 1e-9;
/// Enough digits for a length to follow the pointer pixel by pixel, and few enough to read.
const DIGITS: usize = 4;

/// The ends of the partitions in the user's coordinates.
pub fn edges(lengths: &[f64], axis: &Axis) -> Vec<f64> {
    let mut sum = 0.0;
    let mut edges = vec![axis.lo];
    for length in &lengths[..lengths.len() - 1] {
        sum += length;
        edges.push(axis.lo + sum * (axis.hi - axis.lo));
    }
    edges.push(axis.hi);
    edges
}

/// Clears the rounding noise from a sum or difference of lengths.
fn tidy(length: f64) -> f64 {
    round(length, 13)
}

/// Moves the breakpoint after partition `index`, so that this partition has about `length`.
pub fn move_breakpoint(lengths: &[f64], index: usize, length: f64) -> Vec<f64> {
    let pair = lengths[index] + lengths[index + 1];
    let shorter = round(length.min(pair - length).max(SHORTEST), DIGITS).min(pair / 2.0);
    let mut new = [shorter, pair - shorter];
    if length > pair / 2.0 {
        new.reverse();
    }
    let mut lengths = lengths.to_vec();
    lengths[index..index + 2].copy_from_slice(&new);
    lengths.into_iter().map(tidy).collect()
}

/// Gives one partition a length, and shares the rest among the others in proportion.
pub fn resize(lengths: &[f64], index: usize, length: f64) -> Vec<f64> {
    let length = length.clamp(SHORTEST, 1.0 - SHORTEST);
    let others: f64 = lengths
        .iter()
        .enumerate()
        .filter(|(i, _)| *i != index)
        .map(|(_, l)| l)
        .sum();
    let share = |(i, old): (usize, &f64)| {
        if i == index {
            length
        } else {
            tidy(old * (1.0 - length) / others).max(SHORTEST)
        }
    };
    lengths.iter().enumerate().map(share).collect()
}

/// Halves the longest partition.
pub fn split(lengths: &[f64]) -> Vec<f64> {
    let mut lengths = lengths.to_vec();
    let longest = (0..lengths.len())
        .max_by(|&a, &b| lengths[a].total_cmp(&lengths[b]))
        .unwrap_or(0);
    lengths[longest] /= 2.0;
    lengths.insert(longest, lengths[longest]);
    lengths.into_iter().map(tidy).collect()
}

/// Removes the breakpoint after partition `index`.
pub fn merge(lengths: &[f64], index: usize) -> Vec<f64> {
    let mut lengths = lengths.to_vec();
    lengths[index] += lengths.remove(index + 1);
    lengths.into_iter().map(tidy).collect()
}

/// The breakpoint that matters least: the one between the two most alike neighbours.
pub fn mildest_breakpoint(lengths: &[f64]) -> Option<usize> {
    let contrast = |index: usize| (lengths[index] / lengths[index + 1]).ln().abs();
    (0..lengths.len() - 1).min_by(|&a, &b| contrast(a).total_cmp(&contrast(b)))
}

/// The text with its layout written out, if that was left to `auto`.
pub fn explicit_text(model: &Model) -> Option<String> {
    Some(if model.editable()?.problem.settings.is_automatic() {
        edit::take_over(&model.state.text, &model.layout()?)
    } else {
        model.state.text.clone()
    })
}

/// Changes the lengths on one axis, taking an automatic layout over if need be.
pub fn change(axis: usize, change: impl FnOnce(&[f64]) -> Option<Vec<f64>>) {
    let model = app::model();
    let changed = || {
        let lengths = change(model.layout()?.partitions.get(axis)?)?;
        Some(edit::set_partitions(
            &explicit_text(&model)?,
            axis,
            &lengths,
        ))
    };
    if let Some(text) = changed() {
        drop(model);
        app::edit(text);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_moved_breakpoint_leaves_short_numbers() {
        assert_eq!(move_breakpoint(&[0.7, 0.3], 0, 0.970_001_2), [0.97, 0.03]);
        assert_eq!(move_breakpoint(&[0.2, 0.3, 0.5], 1, 0.1), [0.2, 0.1, 0.7]);
    }

    #[test]
    fn no_partition_vanishes() {
        assert_eq!(move_breakpoint(&[0.7, 0.3], 0, 2.0), [0.999_999_999, 1e-9]);
        assert_eq!(move_breakpoint(&[0.7, 0.3], 0, -1.0), [1e-9, 0.999_999_999]);
        assert_eq!(resize(&[0.5, 0.5], 0, 0.0)[0], 1e-9);
    }

    #[test]
    fn removing_undoes_adding() {
        let more = split(&[0.98, 0.02]);
        assert_eq!(more, [0.49, 0.49, 0.02]);
        assert_eq!(
            merge(&more, mildest_breakpoint(&more).unwrap()),
            [0.98, 0.02]
        );
    }
}
