//! Builds a filter from the keys in files.

use std::path::PathBuf;

use anyhow::Result;
use rayon::prelude::*;

use super::{BloomFilter, FilterFormat, FilterShape, fingerprint};
use crate::io::block::Block;
use crate::io::diagnostics;
use crate::table::keys::Keys;

/// Builds a filter of a given shape, in constant memory. Returns the filter and the number of keys.
pub fn of_shape(keys: &Keys, files: &[PathBuf], shape: FilterShape) -> Result<(BloomFilter, u64)> {
    let (mut filter, mut count) = (BloomFilter::empty(shape), 0);
    keys.each_input(files, |text, keys| {
        let hash = |block: &Block, positions: &mut Vec<u64>| {
            positions.clear();
            keys.each(block, |_, key| {
                shape.positions(key, positions);
                Ok(())
            })
        };
        let set = |_: &Block, positions: &mut Vec<u64>| {
            filter.set(positions);
            count += positions.len() as u64 / u64::from(shape.hashes);
            Ok(())
        };
        text.process(hash, set).map(drop)
    })?;
    Ok((filter, count))
}

/// The smallest filter that holds the distinct keys at a false-positive `rate`.
pub fn sized_to_fit(
    keys: &Keys,
    files: &[PathBuf],
    format: FilterFormat,
    rate: f64,
) -> Result<BloomFilter> {
    match format {
        FilterFormat::Native => {
            let fingerprints = distinct(keys, files, fingerprint)?;
            filled(format, rate, &fingerprints, |shape, &it, all| shape.native_positions(it, all))
        }
        // Hadoop rehashes the whole key for each position, so the keys themselves must be kept.
        FilterFormat::Hadoop => {
            let keys = distinct(keys, files, |key| Box::<[u8]>::from(key))?;
            filled(format, rate, &keys, |shape, key, all| shape.positions(key, all))
        }
    }
}

/// Returns the distinct results of `reduce` over the keys. Duplicates are dropped whenever the list
/// has doubled.
fn distinct<T: Ord + Send>(
    keys: &Keys,
    files: &[PathBuf],
    reduce: impl Fn(&[u8]) -> T + Sync,
) -> Result<Vec<T>> {
    let (mut all, mut tidy_at) = (Vec::new(), 1 << 22);
    let tidy = |all: &mut Vec<T>| {
        all.par_sort_unstable();
        all.dedup();
    };
    keys.each_input(files, |text, keys| {
        let gather = |block: &Block, some: &mut Vec<T>| {
            keys.each(block, |_, key| {
                some.push(reduce(key));
                Ok(())
            })
        };
        let add = |_: &Block, some: &mut Vec<T>| {
            all.append(some);
            if all.len() >= tidy_at {
                tidy(&mut all);
                tidy_at = tidy_at.max(2 * all.len());
            }
            Ok(())
        };
        text.process(gather, add).map(drop)
    })?;
    tidy(&mut all);
    diagnostics::stat("distinct keys", all.len());
    Ok(all)
}

fn filled<T>(
    format: FilterFormat,
    rate: f64,
    keys: &[T],
    place: impl Fn(FilterShape, &T, &mut Vec<u64>),
) -> Result<BloomFilter> {
    let shape = FilterShape::for_items(format, keys.len() as u64, rate)?;
    let (mut filter, mut positions) = (BloomFilter::empty(shape), Vec::new());
    for batch in keys.chunks(1 << 10) {
        positions.clear();
        batch.iter().for_each(|key| place(shape, key, &mut positions));
        filter.set(&positions);
    }
    Ok(filter)
}
