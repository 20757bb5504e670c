//! The documented limits. Each limit is checked before the memory that it guards is allocated.
//!
//! Fuzzing builds have lower limits, so that the fuzzer spends no time on valid but huge headers.

/// Vertices in one graph, and groups in one count. Indices are `u32`, with room for sentinels.
pub const VERTICES: usize = if cfg!(fuzzing) { 2_000 } else { 2_000_000_000 };

/// Neighbour entries in one graph.
pub const EDGES: u64 = 100_000_000_000;

/// Bytes in one line. A record of a hundred million neighbours fits.
pub const LINE_BYTES: usize = 2_000_000_000;

/// The largest window of an xz or zstd decoder. `zstd --long=31` needs this much.
pub const WINDOW_BYTES: u64 = if cfg!(fuzzing) { 1 << 24 } else { 1 << 31 };

/// Bytes that a workbook unpacks to, and bytes of text in a sheet.
pub const WORKBOOK_BYTES: u64 = 1 << 30;

/// Rows times columns of the rectangle around a sheet's cells.
pub const SHEET_CELLS: u64 = 200_000_000;

/// Levels of elements in XML, of lists in GML and of subgraphs in DOT.
pub const NESTING: usize = 1000;

/// Coordinates of one point.
pub const DIMENSIONS: usize = 1_000_000;

/// Bits in one Bloom filter (32 GiB).
pub const FILTER_BITS: u64 = if cfg!(fuzzing) { 1 << 22 } else { 1 << 38 };

/// Hash functions of one Bloom filter; 256 give a false-positive rate of 1e-77.
pub const FILTER_HASHES: u32 = 256;

/// Worker threads.
pub const THREADS: usize = 1024;

pub fn too_deep() -> String {
    format!("over the limit of {NESTING} levels of nesting; flatten the file")
}

/// The remedy for the operating system's limit on open files.
pub const MORE_OPEN_FILES: &str = "allow more open files with ulimit -n";
