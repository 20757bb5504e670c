//! Austin Appleby's MurmurHash, in the two forms that other systems' sketches are made with.

use multiversion::multiversion;

use crate::io::block::Block;

const C1: u64 = 0x87c3_7b91_1142_53d5;
const C2: u64 = 0x4cf5_ad43_2745_937f;

/// The number of keys that are finished together.
const BATCH: usize = 128;

/// For each length, the mask of so many low bytes.
const MASKS: [u128; 16] = {
    let (mut masks, mut length) = ([0; 16], 0);
    while length < 16 {
        masks[length] = (1 << (8 * length)) - 1;
        length += 1;
    }
    masks
};

/// The first 64 bits of MurmurHash3 x64 128 with seed 0, as in postgresql-hll.
#[inline(always)]
pub fn murmur3(key: &[u8]) -> u64 {
    finish(absorb(key, key.len()))
}

/// Appends the [`murmur3`] of each line, unless it has any of the `futile` bits.
///
/// A short key's work is nearly all in [`finish`], which is the same for every length, so AVX-512 does
/// that for several keys at once. Narrower vectors have no 64-bit product, and are slower than plain code.
pub fn murmur3_lines(block: &Block, futile: u64, hashes: &mut Vec<u64>) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx512dq") {
        return in_batches(block, futile, hashes);
    }
    one_by_one(block, futile, hashes);
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn one_by_one(block: &Block, futile: u64, hashes: &mut Vec<u64>) {
    for line in block.lines() {
        let hash = finish(absorb(&block.bytes[line.offset..], line.text.len()));
        if hash & futile == 0 {
            hashes.push(hash);
        }
    }
}

#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
fn in_batches(block: &Block, futile: u64, hashes: &mut Vec<u64>) {
    let (mut states, mut lines) = ([[0; 4]; BATCH], block.lines());
    loop {
        let mut count = 0;
        for (state, line) in states.iter_mut().zip(&mut lines) {
            *state = absorb(&block.bytes[line.offset..], line.text.len());
            count += 1;
        }
        finish_each(&states[..count], futile, hashes);
        if count < states.len() {
            return;
        }
    }
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl"))]
fn finish_each(states: &[[u64; 4]], futile: u64, hashes: &mut Vec<u64>) {
    let (mut all, mut kept, mut count) = ([0; BATCH], [0; BATCH], 0);
    for (hash, &state) in all.iter_mut().zip(states) {
        *hash = finish(state);
    }
    for &hash in &all[..states.len()] {
        kept[count % BATCH] = hash;
        count += usize::from(hash & futile == 0);
    }
    hashes.extend_from_slice(&kept[..count]);
}

/// Hashes the key's length and its whole 16-byte blocks. Returns the two halves of the state, and
/// the rest of the key as two words. The key is the first `length` bytes of `text`.
#[inline(always)]
fn absorb(text: &[u8], length: usize) -> [u64; 4] {
    let (mut low, mut high) = (0_u64, 0_u64);
    let (blocks, tail) = text[..length].as_chunks::<16>();
    for block in blocks {
        let words = u128::from_le_bytes(*block);
        low = (low ^ mix_low(words as u64)).rotate_left(27).wrapping_add(high);
        low = low.wrapping_mul(5).wrapping_add(0x52dc_e729);
        high = (high ^ mix_high((words >> 64) as u64)).rotate_left(31).wrapping_add(low);
        high = high.wrapping_mul(5).wrapping_add(0x3849_5ab5);
    }
    // If the text goes on, one load and a mask do without a branch on the length.
    let [first, second] = match text[length - tail.len()..].first_chunk() {
        Some(&bytes) => {
            let words = u128::from_le_bytes(bytes) & MASKS[length % 16];
            [words as u64, (words >> 64) as u64]
        }
        None => <[_; 2]>::from(tail.split_at(tail.len().min(8))).map(short_word),
    };
    [low ^ length as u64, high ^ length as u64, first, second]
}

#[inline(always)]
fn finish([low, high, first, second]: [u64; 4]) -> u64 {
    let high = high ^ mix_high(second);
    let low = (low ^ mix_low(first)).wrapping_add(high);
    avalanche(low).wrapping_add(avalanche(high.wrapping_add(low)))
}

#[inline]
fn mix_low(word: u64) -> u64 {
    word.wrapping_mul(C1).rotate_left(31).wrapping_mul(C2)
}

#[inline]
fn mix_high(word: u64) -> u64 {
    word.wrapping_mul(C2).rotate_left(33).wrapping_mul(C1)
}

/// Loads up to eight bytes as a little-endian word, with overlapping loads instead of a loop.
#[inline]
fn short_word(bytes: &[u8]) -> u64 {
    let length = bytes.len();
    if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        return u64::from(u32::from_le_bytes(first))
            | u64::from(u32::from_le_bytes(last)) << (8 * (length - 4));
    }
    let byte = |index: usize| u64::from(bytes[index]) << (8 * index);
    if length == 0 { 0 } else { byte(0) | byte(length / 2) | byte(length - 1) }
}

#[inline]
fn avalanche(mut hash: u64) -> u64 {
    hash = (hash ^ hash >> 33).wrapping_mul(0xff51_afd7_ed55_8ccd);
    hash = (hash ^ hash >> 33).wrapping_mul(0xc4ce_b9fe_1a85_ec53);
    hash ^ hash >> 33
}

/// MurmurHash2 as Hadoop has it, where the last one to three bytes are signed, and reversed.
pub fn hadoop_murmur2(key: &[u8], seed: i32) -> i32 {
    const M: u32 = 0x5bd1_e995;
    let mut hash = seed.cast_unsigned() ^ key.len() as u32;
    let (words, tail) = key.as_chunks::<4>();
    for word in words {
        let word = u32::from_le_bytes(*word).wrapping_mul(M);
        hash = hash.wrapping_mul(M) ^ (word ^ word >> 24).wrapping_mul(M);
    }
    for (index, &byte) in tail.iter().rev().enumerate() {
        hash ^= i32::from(byte.cast_signed()).cast_unsigned() << (8 * index);
    }
    if !tail.is_empty() {
        hash = hash.wrapping_mul(M);
    }
    hash = (hash ^ hash >> 13).wrapping_mul(M);
    (hash ^ hash >> 15).cast_signed()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn the_lines_of_a_block_hash_as_each_does_alone() {
        let mut random = Random::new(3);
        for count in 0..300 {
            let mut key = || (0..random.below(50)).map(|_| 11 + random.below(245) as u8).collect();
            let keys: Vec<Vec<u8>> = (0..count).map(|_| key()).collect();
            let bytes = keys.iter().flat_map(|key| key.iter().chain(b"\n")).copied().collect();
            let block = Block { bytes, ..Block::default() };
            for hash_lines in [in_batches, one_by_one] {
                let (futile, mut hashes) = (count % 2, Vec::new());
                hash_lines(&block, futile, &mut hashes);
                assert!(
                    keys.iter().map(|key| murmur3(key)).filter(|it| it & futile == 0).eq(hashes)
                );
            }
        }
    }
}
