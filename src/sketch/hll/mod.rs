//! HyperLogLog (Flajolet and others, 2007), compatible with postgresql-hll.
//!
//! A small set is stored as its hashes, and counted exactly. The set turns into [`registers`] once
//! the hashes would take more room than the registers do in [`storage`].

pub mod count;
pub mod groups;
pub mod lines;
pub mod registers;
mod storage;

use std::borrow::Cow;
use std::ops::RangeInclusive;

use anyhow::{anyhow, ensure};

use self::registers::SketchShape;
pub use super::murmur::{murmur3 as hash, murmur3_lines as hash_lines};
use crate::error::{Error, ErrorKind};

/// The precisions that java-hll allows, up to 64 MiB of registers. PostgreSQL stops at 17.
pub const PRECISIONS: RangeInclusive<u8> = 4..=26;
pub const REGISTER_BITS: RangeInclusive<u8> = 1..=8;

/// The most sets whose overlap can be estimated. The estimate takes the union of every subset.
const MOST_INTERSECTED: usize = 12;

/// An estimate of the number of distinct keys, in a few kilobytes.
///
/// ```
/// let mut visitors = superstep::HyperLogLog::new(14, 5)?;
/// for name in ["ada", "bo", "ada"] {
///     visitors.insert(name.as_bytes());
/// }
/// assert_eq!(visitors.estimate(), 2.0);
/// # Ok::<(), superstep::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct HyperLogLog {
    shape: SketchShape,
    /// The most hashes to store exactly. `None` means as many as take less room than the registers.
    cutoff: Option<u32>,
    /// Whether the stored form may list only the registers that are in use.
    may_be_sparse: bool,
    content: Content,
}

#[derive(Clone, Debug)]
enum Content {
    /// Distinct hashes, ascending as signed numbers.
    Exact(Vec<i64>),
    /// The indices and values of the non-zero registers, ascending. Used for sparse stored
    /// sketches.
    Sparse(Vec<(u32, u8)>),
    Full(Vec<u8>),
}

impl HyperLogLog {
    /// An empty sketch of 2^`precision` registers, each `register_bits` wide. The standard error is
    /// 1.04/√(2^`precision`); 14 and 5 are the tools' defaults.
    ///
    /// # Errors
    ///
    /// If `precision` is not 4 to 26, or `register_bits` not 1 to 8.
    pub fn new(precision: u8, register_bits: u8) -> Result<Self, Error> {
        if !PRECISIONS.contains(&precision) || !REGISTER_BITS.contains(&register_bits) {
            let asked = format!("precision {precision} with registers of {register_bits} bits");
            return Err(ErrorKind::Argument
                .wrap(anyhow!("{asked} is not supported; use 4 to 26, and 1 to 8 bits")));
        }
        let (shape, content) =
            (SketchShape { precision, register_bits }, Content::Exact(Vec::new()));
        Ok(Self { shape, cutoff: None, may_be_sparse: true, content })
    }

    /// Adds a key, hashed as PostgreSQL's `hll_hash_text` and `hll_hash_bytea` do.
    pub fn insert(&mut self, key: &[u8]) {
        self.insert_hash(hash(key));
    }

    /// The number of distinct keys: exact while there are few, and always finite.
    pub fn estimate(&self) -> f64 {
        match &self.content {
            Content::Exact(hashes) => hashes.len() as f64,
            Content::Full(registers) => self.shape.estimate(registers),
            Content::Sparse(used) => {
                let mut tally = [0; 64];
                tally[0] = (self.shape.registers() - used.len()) as u32;
                used.iter().for_each(|&(_, value)| tally[usize::from(value)] += 1);
                self.shape.estimate_from(tally)
            }
        }
    }

    /// Adds all of `other`'s keys.
    ///
    /// # Errors
    ///
    /// If the two differ in precision or register width.
    pub fn merge(&mut self, other: &Self) -> Result<(), Error> {
        if self.shape != other.shape {
            let (other, own) = (other.shape, self.shape);
            return Err(ErrorKind::Argument.wrap(anyhow!(
                "a sketch of {other} cannot join one of {own}; build all with the same settings"
            )));
        }
        // The stricter settings win, so that the result does not depend on the order of merging.
        self.cutoff = [self.cutoff, other.cutoff].into_iter().flatten().min();
        self.may_be_sparse &= other.may_be_sparse;
        match (&mut self.content, &other.content) {
            (Content::Full(own), Content::Full(others)) => SketchShape::unite(own, others),
            (Content::Full(own), _) => other.hashes().for_each(|hash| self.shape.insert(own, hash)),
            (Content::Exact(own), Content::Exact(others)) => {
                own.extend(others);
                own.sort();
                own.dedup();
                self.promote_if_full();
            }
            (_, Content::Full(others)) => {
                let mut registers = others.clone();
                self.hashes().for_each(|hash| self.shape.insert(&mut registers, hash));
                self.content = Content::Full(registers);
            }
            _ => self.content = self.registers_of(self.hashes().chain(other.hashes()).collect()),
        }
        Ok(())
    }

    #[inline]
    fn insert_hash(&mut self, hash: u64) {
        match &mut self.content {
            Content::Full(registers) => self.shape.insert(registers, hash),
            _ => self.insert_into_few(hash),
        }
    }

    fn insert_hashes(&mut self, hashes: &[u64]) {
        match (self.shape, &mut self.content) {
            (shape, Content::Full(registers)) => {
                hashes.iter().for_each(|&hash| shape.insert(registers, hash))
            }
            _ => hashes.iter().for_each(|&hash| self.insert_hash(hash)),
        }
    }

    /// Returns a mask: a hash that has any of its bits cannot raise a register. Once every register
    /// has a value, that rules out most hashes. Many registers are not worth the look.
    fn futile_bits(&self) -> u64 {
        match &self.content {
            Content::Full(registers) if self.shape.precision <= 16 => {
                let least = registers.iter().fold(self.shape.largest() - 1, |a, &b| a.min(b));
                ((1 << least) - 1) << self.shape.precision
            }
            _ => 0,
        }
    }

    /// Returns whether so many registers are at their maximum that the estimate is too low.
    pub(crate) fn is_saturated(&self) -> bool {
        let is_full = |value: &&u8| **value == self.shape.largest();
        matches!(&self.content, Content::Full(all) if all.iter().filter(is_full).count() * 100 > all.len() * 99)
    }

    /// Returns whether every register is stored. That stored form has a fixed length.
    fn is_full(&self) -> bool {
        matches!(self.content, Content::Full(_))
    }

    pub(crate) fn shape(&self) -> SketchShape {
        self.shape
    }

    fn insert_into_few(&mut self, hash: u64) {
        if let Content::Exact(hashes) = &mut self.content {
            if let Err(place) = hashes.binary_search(&hash.cast_signed()) {
                hashes.insert(place, hash.cast_signed());
                self.promote_if_full();
            }
        } else {
            self.content = Content::Full(self.registers().into_owned());
            self.insert_hash(hash);
        }
    }

    /// Switches to registers if there are too many hashes to store exactly.
    fn promote_if_full(&mut self) {
        let room = (self.shape.registers() * usize::from(self.shape.register_bits)).div_ceil(8) / 8;
        let most = self.cutoff.map_or(room, |cutoff| cutoff as usize);
        if matches!(&self.content, Content::Exact(hashes) if hashes.len() > most) {
            self.content = self.registers_of(self.hashes().collect());
        }
    }

    /// The registers that `hashes` set, in whichever form takes less memory.
    fn registers_of(&self, hashes: Vec<u64>) -> Content {
        if 16 * hashes.len() >= self.shape.registers() {
            let mut registers = vec![0; self.shape.registers()];
            hashes.into_iter().for_each(|hash| self.shape.insert(&mut registers, hash));
            return Content::Full(registers);
        }
        let placed = hashes.into_iter().map(|hash| self.shape.place(hash));
        let mut used: Vec<_> =
            placed.filter(|it| it.1 > 0).map(|(index, value)| (index as u32, value)).collect();
        used.sort_by_key(|&(index, value)| (index, std::cmp::Reverse(value)));
        used.dedup_by_key(|it| it.0);
        Content::Sparse(used)
    }

    /// Hashes that would set this sketch's registers.
    fn hashes(&self) -> Box<dyn Iterator<Item = u64> + '_> {
        let hash = |(index, value): (u32, u8)| self.shape.hash_of(index as usize, value);
        match &self.content {
            Content::Exact(hashes) => Box::new(hashes.iter().map(|hash| hash.cast_unsigned())),
            Content::Sparse(used) => Box::new(used.iter().copied().map(hash)),
            Content::Full(all) => {
                Box::new((0..).zip(all.iter().copied()).filter(|it| it.1 > 0).map(hash))
            }
        }
    }

    fn registers(&self) -> Cow<'_, [u8]> {
        if let Content::Full(registers) = &self.content {
            return registers.into();
        }
        let mut registers = vec![0; self.shape.registers()];
        self.hashes().for_each(|hash| self.shape.insert(&mut registers, hash));
        registers.into()
    }
}

/// Returns the number of keys that all the sets share. If every set is exact, the keys are counted.
/// Otherwise the number is estimated by inclusion-exclusion, and has the absolute error of the
/// unions.
pub fn overlap(sets: &[HyperLogLog]) -> anyhow::Result<f64> {
    let Some(first) = sets.first() else { return Ok(0.0) };
    sets.iter().try_for_each(|set| first.clone().merge(set))?;
    let exact = |set| {
        if let &HyperLogLog { content: Content::Exact(ref hashes), .. } = set {
            Some(hashes)
        } else {
            None
        }
    };
    if let Some(lists) = sets.iter().map(exact).collect::<Option<Vec<_>>>() {
        let is_shared = |hash: &&i64| lists.iter().all(|list| list.binary_search(hash).is_ok());
        return Ok(lists[0].iter().filter(is_shared).count() as f64);
    }
    ensure!(
        sets.len() <= MOST_INTERSECTED,
        "{} sets are over the limit of {MOST_INTERSECTED} for an overlap; merge some first",
        sets.len()
    );
    let mut total = 0.0;
    for subset in 1..1u32 << sets.len() {
        let mut members = sets
            .iter()
            .enumerate()
            .filter(|(index, _)| subset >> index & 1 == 1)
            .map(|(_, set)| set);
        let mut union = members.next().unwrap_or(first).clone();
        members.try_for_each(|set| union.merge(set))?;
        total += if subset.count_ones() % 2 == 1 { union.estimate() } else { -union.estimate() };
    }
    Ok(sets.iter().map(HyperLogLog::estimate).fold(total.max(0.0), f64::min))
}
