//! Sketches of sets: Bloom filters for membership, HyperLogLog for size.
//!
//! Stored sketches must stay readable, so they use fixed hash functions and never `ahash`.

pub mod bloom;
pub mod hll;
mod murmur;
