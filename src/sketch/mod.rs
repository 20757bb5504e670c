//! Sketches of sets: Bloom filters for membership, HyperLogLog for size.
//!
//! What they store is a promise, so their hashes are fixed ones, never the tables' `ahash`.

pub mod bloom;
pub mod hll;
mod murmur;
