//! The header of a packed graph: ten little-endian words, of which the last is a checksum.

use anyhow::{Result, bail, ensure};
use xxhash_rust::xxh3::xxh3_64;

use crate::graph::fingerprint::Fingerprint;
use crate::io::magic::PACKED;
use crate::limits;
use crate::names::Vertex;
use crate::names::packed::PackedNames;
use crate::spill::section::{PACK_AGAIN, WORD, stored_length};

pub const HEADER_BYTES: usize = 10 * WORD;

const VERSION: u64 = 1;

const WEIGHTED: u64 = 1;
const UNDIRECTED: u64 = 2;

/// Far above any real total, and low enough that the length of the file cannot overflow.
const MOST_NAME_BYTES: u64 = 1 << 56;

pub struct Header {
    pub is_weighted: bool,
    pub is_undirected: bool,
    pub vertices: usize,
    pub edges: usize,
    pub name_bytes: usize,
    pub fingerprint: Fingerprint,
    pub total_weight: f64,
    pub least_weight: f64,
}

impl Header {
    pub fn to_bytes(&self) -> Vec<u8> {
        let words = [
            u64::from_le_bytes(PACKED),
            VERSION,
            u64::from(self.is_weighted) * WEIGHTED + u64::from(self.is_undirected) * UNDIRECTED,
            self.vertices as u64,
            self.edges as u64,
            self.name_bytes as u64,
            self.fingerprint.0,
            self.total_weight.to_bits(),
            self.least_weight.to_bits(),
        ];
        let mut bytes = words.map(u64::to_le_bytes).concat();
        bytes.extend(xxh3_64(&bytes).to_le_bytes());
        bytes
    }

    /// Parses the first bytes of a file that has the signature.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let words: Vec<_> = bytes.as_chunks().0.iter().map(|&it| u64::from_le_bytes(it)).collect();
        let [_, version, flags, vertices, edges, name_bytes, fingerprint, total, least, checksum] =
            words[..]
        else {
            bail!("the packed graph is cut off in its header; {PACK_AGAIN}");
        };
        let damaged = || format!("the header of the packed graph is damaged; {PACK_AGAIN}");
        ensure!(checksum == xxh3_64(&bytes[..HEADER_BYTES - WORD]) || cfg!(fuzzing), damaged());
        ensure!(
            version == VERSION,
            "this packed graph has format version {version}, and only version {VERSION} is read here; \
             upgrade Superstep, or make it again with graph-ingest --pack"
        );
        let is_possible = flags <= WEIGHTED | UNDIRECTED
            && vertices <= limits::VERTICES as u64
            && edges <= limits::EDGES
            && name_bytes <= MOST_NAME_BYTES
            && !f64::from_bits(least).is_nan();
        ensure!(is_possible, damaged());
        Ok(Self {
            is_weighted: flags & WEIGHTED != 0,
            is_undirected: flags & UNDIRECTED != 0,
            vertices: vertices as usize,
            edges: edges as usize,
            name_bytes: name_bytes as usize,
            fingerprint: Fingerprint(fingerprint),
            total_weight: f64::from_bits(total),
            least_weight: f64::from_bits(least),
        })
    }

    /// Returns the length of the whole file.
    pub fn file_length(&self) -> usize {
        let offsets = stored_length((self.vertices + 1) * WORD);
        let vertices = |count: usize| stored_length(count * size_of::<Vertex>());
        let names = offsets
            + stored_length(self.name_bytes)
            + vertices(self.vertices)
            + vertices(PackedNames::slot_count(self.vertices));
        let weights = if self.is_weighted { stored_length(self.edges * WORD) } else { 0 };
        HEADER_BYTES + names + 2 * (offsets + vertices(self.edges) + weights)
    }
}

/// The arrays are used as they lie in the file, so the machine must lay out numbers in the same way.
pub fn check_machine() -> Result<()> {
    ensure!(
        cfg!(all(target_endian = "little", target_pointer_width = "64")),
        "packed graphs need a 64-bit little-endian machine; use records here"
    );
    Ok(())
}
