//! Fast Find: a mask, then a leading-zero detector over the lists' empty bits.

/// The smallest level that fits and is not empty, one-hot; 0 if there is none.
#[inline(always)]
pub fn fast_find(fits: u32, empty: u32) -> u32 {
    let seen = sklansky_prefix_or(fits & !empty);
    seen & !(seen << 1)
}

/// In each stage, the last bit of a group's lower half fans out over the group's upper half.
#[inline(always)]
fn sklansky_prefix_or(bits: u32) -> u32 {
    const TAPS: [u32; 5] = [0x5555_5555, 0x2222_2222, 0x0808_0808, 0x0080_0080, 0x0000_8000];
    TAPS.iter().zip([1, 2, 4, 8, 16]).fold(bits, |bits, (taps, half)| {
        let upper_half = (bits & taps) << 1;
        bits | (upper_half << half).wrapping_sub(upper_half)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_lowest_stocked_level_that_fits() {
        for lowest in 0..32 {
            for stocked in [1u32 << lowest, u32::MAX << lowest, 0xa5a5_a5a5 << lowest] {
                assert_eq!(fast_find(u32::MAX, !stocked), 1 << lowest);
                assert_eq!(fast_find(!(u32::MAX << lowest), !stocked), 0);
            }
        }
    }
}
