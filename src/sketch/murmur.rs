//! Austin Appleby's MurmurHash, in the two forms that other systems' sketches are made with.

/// The first 64 bits of MurmurHash3 x64 128 with seed 0, as in postgresql-hll.
#[inline(always)]
pub fn murmur3(key: &[u8]) -> u64 {
    const C1: u64 = 0x87c3_7b91_1142_53d5;
    const C2: u64 = 0x4cf5_ad43_2745_937f;
    let mix_low = |word: u64| word.wrapping_mul(C1).rotate_left(31).wrapping_mul(C2);
    let mix_high = |word: u64| word.wrapping_mul(C2).rotate_left(33).wrapping_mul(C1);
    let (mut low, mut high) = (0_u64, 0_u64);
    let (blocks, tail) = key.as_chunks::<16>();
    for block in blocks {
        let words = u128::from_le_bytes(*block);
        low = (low ^ mix_low(words as u64)).rotate_left(27).wrapping_add(high);
        low = low.wrapping_mul(5).wrapping_add(0x52dc_e729);
        high = (high ^ mix_high((words >> 64) as u64)).rotate_left(31).wrapping_add(low);
        high = high.wrapping_mul(5).wrapping_add(0x3849_5ab5);
    }
    let (first, second) = tail.split_at(tail.len().min(8));
    low ^= mix_low(short_word(first)) ^ key.len() as u64;
    high ^= mix_high(short_word(second)) ^ key.len() as u64;
    low = low.wrapping_add(high);
    avalanche(low).wrapping_add(avalanche(high.wrapping_add(low)))
}

/// Up to eight bytes as a little-endian word, by overlapping loads in place of a loop.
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
