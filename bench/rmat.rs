//! `rmat SCALE COUNT` prints R-MAT edges among 2^SCALE scrambled ids, faster than they can be read.
//! The odds are Graph500's, to the nearest 256th.

use std::io::Write;

/// Out of 256: where each quadrant but the first starts.
const QUADRANTS: [usize; 3] = [146, 195, 243];

fn main() -> std::io::Result<()> {
    let argument = |index| std::env::args().nth(index).and_then(|text| text.parse::<u64>().ok());
    let (scale, count) = argument(1).zip(argument(2)).expect("usage: rmat SCALE COUNT");
    assert!(scale <= 32, "the scale is at most 32");
    // One level of both ends, the source in the upper half.
    let levels: [u64; 256] = std::array::from_fn(|lot| {
        let quadrant = QUADRANTS.iter().filter(|&&start| lot >= start).count() as u64;
        (quadrant >> 1) << 32 | quadrant & 1
    });
    let (mut state, mut text, mask) = (0, Vec::new(), (1 << scale) - 1);
    for done in 1..=count {
        let lots = (0..scale.div_ceil(8)).map(|_| split_mix(&mut state).to_le_bytes());
        let eight = |ends, lots: [u8; 8]| {
            lots.iter().fold(ends, |ends: u64, &lot| ends << 1 | levels[usize::from(lot)])
        };
        let ends = lots.fold(0, eight);
        for (end, mark) in [(ends >> 32, b' '), (ends, b'\n')] {
            // Each of these steps is one to one.
            let id = end.wrapping_mul(0x9e37_79b1) & mask;
            push(&mut text, (id ^ id >> (scale / 2 + 1)).wrapping_mul(0x85eb_ca6b) & mask, mark);
        }
        if text.len() >= 1 << 18 || done == count {
            std::io::stdout().write_all(&text)?;
            text.clear();
        }
    }
    Ok(())
}

fn split_mix(state: &mut u64) -> u64 {
    *state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let word = (*state ^ *state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ word >> 31
}

fn push(text: &mut Vec<u8>, number: u64, mark: u8) {
    let (mut field, mut rest) = ([mark; 11], number as u32);
    for digit in field[..10].iter_mut().rev() {
        *digit = b'0' + (rest % 10) as u8;
        rest /= 10;
    }
    text.extend_from_slice(&field[9 - number.checked_ilog10().unwrap_or(0) as usize..]);
}
