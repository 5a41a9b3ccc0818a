//! Sorting that is compiled once.
//!
//! The standard sort is compiled anew for each element type and comparison, at 2 kB of the site's
//! gzipped size each time. Here only the keys are sorted, and they are always numbers.

/// Sorts by a number, ascending and stably, in the order of [`f64::total_cmp`].
pub fn sort_by<T>(items: &mut [T], key: impl Fn(&T) -> f64) {
    let keys: Vec<f64> = items.iter().map(key).collect();
    for (place, source) in swaps(&keys).into_iter().enumerate() {
        items.swap(place, source);
    }
}

/// Sorts numbers, ascending.
pub fn sort(numbers: &mut [f64]) {
    sort_by(numbers, |&number| number);
}

/// For each place in turn, where its item lies once the earlier places have been filled.
#[inline(never)]
fn swaps(keys: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..keys.len()).collect();
    order.sort_by(|&a, &b| keys[a].total_cmp(&keys[b]));
    // Each item's place and each place's item, as the swaps move them.
    let mut place_of: Vec<usize> = (0..keys.len()).collect();
    let mut item_at = place_of.clone();
    for (place, item) in order.iter_mut().enumerate() {
        let (source, displaced) = (place_of[*item], item_at[place]);
        (place_of[displaced], item_at[source], *item) = (source, displaced, source);
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_standard_stable_sort() {
        for count in 0..200_u32 {
            let mut items: Vec<(u32, u32)> = (0..count).map(|k| (k * k * 31 % 17, k)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            sort_by(&mut items, |item| item.0.into());
            assert_eq!(items, expected);
        }
    }
}
