//! Builds sketches from the keys in files.

use std::path::PathBuf;

use anyhow::{Result, anyhow};

use super::groups::Groups;
use super::{HyperLogLog, hash, hash_lines};
use crate::io::block::Block;
use crate::io::diagnostics::quoted;
use crate::io::escape::escape;
use crate::names::strings::Strings;
use crate::table::keys::Keys;

/// Which of PostgreSQL's hash functions a key goes through.
#[derive(Clone, Copy)]
pub enum Hashing {
    Text,
    Integer,
    Bigint,
}

impl Hashing {
    #[inline]
    fn hash(self, key: &[u8]) -> Result<u64> {
        match self {
            Self::Text => Ok(hash(key)),
            Self::Integer => integer(key).map(|value: i32| hash(&value.to_le_bytes())),
            Self::Bigint => integer(key).map(|value: i64| hash(&value.to_le_bytes())),
        }
    }
}

fn integer<T: std::str::FromStr>(key: &[u8]) -> Result<T> {
    let value = std::str::from_utf8(key.trim_ascii()).ok().and_then(|text| text.parse().ok());
    value.ok_or_else(|| {
        let bits = 8 * size_of::<T>();
        anyhow!(
            "{} is not an integer of {bits} bits; mend the line, or use another --hash",
            quoted(key)
        )
    })
}

/// Counts the keys in copies of `empty`: one sketch, or one for each group if `keys` has groups.
pub fn keys(
    keys: &Keys,
    files: &[PathBuf],
    hashing: Hashing,
    empty: &HyperLogLog,
) -> Result<Groups<HyperLogLog>> {
    match keys.group.is_empty() {
        false => by_group(keys, files, hashing, empty),
        true => all_together(keys, files, hashing, empty).map(Groups::one),
    }
}

/// Each worker fills its own sketch. The union does not depend on which worker read which block.
fn all_together(
    keys: &Keys,
    files: &[PathBuf],
    hashing: Hashing,
    empty: &HyperLogLog,
) -> Result<HyperLogLog> {
    let mut union = empty.clone();
    keys.each_input(files, |text, keys| {
        let count = |block: &Block, (sketch, hashes): &mut (Option<HyperLogLog>, Vec<u64>)| {
            let sketch = sketch.get_or_insert_with(|| empty.clone());
            hashes.clear();
            match hashing {
                Hashing::Text if !keys.has_fields() => {
                    keys.doubt_encoding(block);
                    hash_lines(block, sketch.futile_bits(), hashes)
                }
                _ => keys.each(block, |_, key| hashing.hash(key).map(|hash| hashes.push(hash)))?,
            }
            sketch.insert_hashes(hashes);
            Ok(())
        };
        let sketches = text.process(count, |_, _| Ok(()))?;
        Ok(sketches
            .iter()
            .flat_map(|(sketch, _)| sketch)
            .try_for_each(|sketch| union.merge(sketch))?)
    })?;
    Ok(union)
}

fn by_group(
    keys: &Keys,
    files: &[PathBuf],
    hashing: Hashing,
    empty: &HyperLogLog,
) -> Result<Groups<HyperLogLog>> {
    type Hashed = (Strings, Vec<u64>);
    let mut groups = Groups::default();
    keys.each_input(files, |text, keys| {
        let hash = |block: &Block, (names, hashes): &mut Hashed| {
            names.clear();
            hashes.clear();
            keys.each(block, |row, key| {
                names.push_with(|name| keys.push_group(name, row.text, escape))?;
                hashing.hash(key).map(|hash| hashes.push(hash))
            })
        };
        let count = |_: &Block, (names, hashes): &mut Hashed| {
            names.iter().zip(&*hashes).try_for_each(|(name, &hash)| {
                groups.entry(Some(name), || empty.clone()).map(|sketch| sketch.insert_hash(hash))
            })
        };
        text.process(hash, count).map(drop)
    })?;
    Ok(groups)
}
