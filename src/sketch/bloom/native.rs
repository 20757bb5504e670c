//! The native format, version 1: a line for each section of 2^19 bits.
//!
//! ```text
//! section ⇥ [bloom:1] ⇥ bits ⇥ hashes ⇥ the section in Base64 ⇥ checksum
//! ```
//!
//! The checksum is the XXH3-64 of all before its tab, in 16 hex digits. Each line stands alone and
//! is keyed by its section, so lines may be sorted, and reducers can own sections.

use anyhow::{Result, anyhow, bail, ensure};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use xxhash_rust::xxh3::xxh3_64;

use super::{BloomFilter, FilterFormat, FilterShape};
use crate::io::diagnostics::quoted;
use crate::io::number::count;

pub const SECTION_BYTES: usize = 1 << 16;
const TAG: &str = "[bloom:1]";

pub struct Section {
    pub shape: FilterShape,
    pub index: usize,
}

pub fn sections(shape: FilterShape) -> usize {
    shape.bits.div_ceil(8 * SECTION_BYTES as u64) as usize
}

/// Writes one section's line, without the line end.
pub fn push_section(out: &mut Vec<u8>, filter: &BloomFilter, index: usize) {
    let (start, FilterShape { bits, hashes, .. }) = (out.len(), filter.shape);
    let bytes = filter.bytes.chunks(SECTION_BYTES).nth(index).unwrap_or_default();
    out.extend(format!("{index}\t{TAG}\t{bits}\t{hashes}\t").as_bytes());
    out.extend(STANDARD.encode(bytes).as_bytes());
    out.extend(format!("\t{:016x}", xxh3_64(&out[start..])).as_bytes());
}

/// Checks a line, and leaves its section's bits in `bytes`.
pub fn parse_section(line: &[u8], bytes: &mut Vec<u8>) -> Result<Section> {
    let damaged = |how: &str| anyhow!("the filter is damaged: {how}; copy or build it again");
    let fields: Vec<&[u8]> = line.splitn(7, |&byte| byte == b'\t').collect();
    match fields.get(1) {
        Some(&tag) if tag == TAG.as_bytes() => {}
        Some(tag) if tag.starts_with(b"[bloom:") && tag.ends_with(b"]") => {
            bail!(
                "the filter is of the version {}, which this release does not know; upgrade",
                quoted(tag)
            )
        }
        _ => bail!("{} is not a line of a Bloom filter; make one with bloom-build", quoted(line)),
    }
    let [index, _, bits, hashes, data, checksum] = fields[..] else {
        return Err(damaged("the line is cut off"));
    };
    let shape = FilterShape::new(
        FilterFormat::Native,
        count(bits)?,
        count(hashes)?.try_into().unwrap_or(u32::MAX),
    )?;
    let expected = format!("{:016x}", xxh3_64(&line[..line.len() - checksum.len() - 1]));
    ensure!(checksum == expected.as_bytes(), damaged("the checksum does not match"));
    let index = count(index)? as usize;
    bytes.clear();
    let length = || (shape.bits.div_ceil(8) as usize - index * SECTION_BYTES).min(SECTION_BYTES);
    let fits = index < sections(shape)
        && STANDARD.decode_vec(data, bytes).is_ok()
        && bytes.len() == length();
    ensure!(fits, damaged("the section does not fit it"));
    Ok(Section { shape, index })
}
