//! The format of `org.apache.hadoop.util.bloom.BloomFilter`: the version −1, the number of hashes,
//! a byte for the hash function and the number of bits, all big-endian, and then the bits. The
//! format has no checksum, so only a wrong header or length can be detected.

use anyhow::{Result, bail, ensure};

use super::{BloomFilter, FilterFormat, FilterShape};

pub const VERSION: [u8; 4] = (-1_i32).to_be_bytes();
pub const HEADER_BYTES: usize = 13;
const JENKINS: u8 = 0;
const MURMUR: u8 = 1;

pub fn header(FilterShape { bits, hashes, .. }: FilterShape) -> Vec<u8> {
    [&VERSION[..], &hashes.to_be_bytes(), &[MURMUR], &(bits as u32).to_be_bytes()].concat()
}

pub fn parse_header(header: &[u8]) -> Result<FilterShape> {
    let [_, _, _, _, a, b, c, d, function, e, f, g, h] = *header else {
        bail!("the Hadoop filter is cut off inside its header; copy it again");
    };
    ensure!(
        function != JENKINS,
        "the Hadoop filter uses Jenkins hashing; build it with Hash.MURMUR_HASH"
    );
    ensure!(function == MURMUR, "the Hadoop filter's header is damaged; copy it again");
    FilterShape::new(
        FilterFormat::Hadoop,
        u32::from_be_bytes([e, f, g, h]).into(),
        u32::from_be_bytes([a, b, c, d]),
    )
}

pub fn filter(shape: FilterShape, bytes: Vec<u8>) -> Result<BloomFilter> {
    let (expected, found) = (shape.bits.div_ceil(8), bytes.len() as u64);
    ensure!(
        found >= expected,
        "the Hadoop filter is cut off after {found} of its {expected} bytes; copy it again"
    );
    ensure!(
        found == expected,
        "more follows the Hadoop filter's {expected} bytes; give each plain BloomFilter a file of its own"
    );
    Ok(BloomFilter { shape, bytes })
}
