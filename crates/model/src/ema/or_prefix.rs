//! The OR-prefix circuit, on words.

use std::ops::Range;

/// The fewest words in a strip. Small strips stop sooner, but repeat more of the overlap.
const STRIP: usize = 8;

/// Sets a bit in `enables` for each start of `window` free chunks, and returns the words it filled.
///
/// The circuit does all starts at once. Only the highest can win the countdown, so this works down
/// in strips, and stops at the first that holds one. The range is empty if none does.
pub fn highest_windows(used: &[u64], window: usize, enables: &mut [u64]) -> Range<usize> {
    let overlap = window.div_ceil(64);
    let mut end = if overlap > used.len() { 0 } else { used.len() };
    loop {
        end = used[..end].iter().rposition(|&word| word != u64::MAX).map_or(0, |last| last + 1);
        if end == 0 {
            return 0..0;
        }
        let start = end.saturating_sub(overlap.max(STRIP));
        let inputs = start..used.len().min(end + overlap);
        let row = &mut enables[inputs.clone()];
        row.copy_from_slice(&used[inputs]);
        let mut covered = 1;
        while covered < window {
            let distance = covered.min(window - covered);
            or_with_further(row, distance);
            covered += distance;
        }
        let strip = &mut enables[start..end];
        if strip.iter().any(|&word| word != u64::MAX) {
            strip.iter_mut().for_each(|word| *word = !*word);
            return start..end;
        }
        end = start;
    }
}

/// One level: each node ORs in the node `distance` further on.
fn or_with_further(row: &mut [u64], distance: usize) {
    let (words, bits) = (distance / 64, distance % 64);
    for near in 0..row.len().saturating_sub(words) {
        let beyond = row.get(near + words + 1).copied().unwrap_or(0);
        row[near] |= ((u128::from(beyond) << 64 | u128::from(row[near + words])) >> bits) as u64;
    }
}
