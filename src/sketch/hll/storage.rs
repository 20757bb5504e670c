//! The storage format of java-hll and postgresql-hll, version 1.
//!
//! Three bytes of header: version and representation; register width and precision; the sparse flag
//! and the cutoff for exact sets. Then nothing (empty), the hashes (explicit), an index and a value
//! for each register in use (sparse), or all the values (full), packed from the high bit down.

use anyhow::{Result, bail, ensure};

use super::{Content, HyperLogLog};
use crate::error::{Error, ErrorKind};

const VERSION: u8 = 1;
const EMPTY: u8 = 1;
const EXPLICIT: u8 = 2;
const SPARSE: u8 = 3;
const FULL: u8 = 4;
const AUTOMATIC_CUTOFF: u8 = 63;

const REMEDY: &str = "export or build the sketch again";

impl HyperLogLog {
    /// The sketch as postgresql-hll would store it.
    pub fn to_bytes(&self) -> Vec<u8> {
        let (precision, width) = (self.shape.precision, self.shape.register_bits);
        let cutoff = self
            .cutoff
            .map_or(AUTOMATIC_CUTOFF, |cutoff| (u32::BITS - cutoff.leading_zeros()) as u8);
        let mut bytes = vec![
            VERSION << 4,
            (width - 1) << 5 | precision,
            u8::from(self.may_be_sparse) << 6 | cutoff,
        ];
        let sparse_is_smaller = || {
            self.hashes().count() * usize::from(precision + width)
                < self.shape.registers() * usize::from(width)
        };
        bytes[0] |= match &self.content {
            Content::Exact(hashes) if hashes.is_empty() => EMPTY,
            Content::Exact(hashes) => {
                bytes.extend(hashes.iter().flat_map(|hash| hash.to_be_bytes()));
                EXPLICIT
            }
            _ if self.may_be_sparse && sparse_is_smaller() => {
                let used = self.hashes().map(|hash| self.shape.place(hash));
                pack(
                    &mut bytes,
                    precision + width,
                    used.map(|(index, value)| (index as u64) << width | u64::from(value)),
                );
                SPARSE
            }
            _ => {
                pack(&mut bytes, width, self.registers().iter().map(|&value| value.into()));
                FULL
            }
        };
        bytes
    }

    /// Reads a sketch that postgresql-hll, java-hll or [`HyperLogLog::to_bytes`] stored.
    ///
    /// # Errors
    ///
    /// If the bytes are not such a sketch. The format has no checksum, so not all damage shows.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::decode(bytes).map_err(|it| ErrorKind::Input.wrap(it))
    }

    fn decode(bytes: &[u8]) -> Result<Self> {
        let [kind, shape, settings, ref data @ ..] = *bytes else {
            bail!("the sketch is cut off inside its header; {REMEDY}");
        };
        ensure!(
            kind >> 4 == VERSION,
            "the sketch is of version {}, and only {VERSION} is known; {REMEDY}",
            kind >> 4
        );
        let mut sketch = Self::new(shape & 31, (shape >> 5) + 1)?;
        sketch.may_be_sparse = settings >> 6 & 1 == 1;
        sketch.cutoff = match settings & 0b1011_1111 {
            AUTOMATIC_CUTOFF => None,
            code @ 0..=31 => Some((1 << code) >> 1),
            _ => bail!("the sketch's settings are damaged; {REMEDY}"),
        };
        let (shape, width) = (sketch.shape, sketch.shape.register_bits);
        // java-hll allows a value one higher than postgresql-hll does, for a hash that never occurs
        // in practice.
        let checked = |value: u64| {
            ensure!(
                value <= u64::from(shape.largest()) + 1,
                "the sketch is damaged: no hash gives a register {value}; {REMEDY}"
            );
            Ok((value as u8).min(shape.largest()))
        };
        let misfit = |what: &str| {
            format!(
                "the {what} sketch is cut off or damaged: {} bytes do not fit; {REMEDY}",
                data.len()
            )
        };
        match kind & 15 {
            EMPTY => ensure!(data.is_empty(), misfit("empty")),
            EXPLICIT => {
                let (words, rest) = data.as_chunks();
                let hashes: Vec<_> = words.iter().copied().map(i64::from_be_bytes).collect();
                ensure!(rest.is_empty() && !words.is_empty(), misfit("explicit"));
                ensure!(
                    hashes.is_sorted_by(|a, b| a < b),
                    "the sketch is damaged: its hashes are out of order; {REMEDY}"
                );
                sketch.content = Content::Exact(hashes);
            }
            SPARSE => {
                let entry_bits = shape.precision + width;
                let spare = 8 * data.len() % usize::from(entry_bits);
                ensure!(
                    spare < 8
                        && data.last().is_none_or(|last| last.trailing_zeros() as usize >= spare),
                    misfit("sparse")
                );
                // The padding can be as long as a narrow entry, and then reads as an entry of value
                // 0.
                let entries = unpack(data, entry_bits)
                    .map(|entry| (entry >> width, entry & ((1 << width) - 1)));
                let used: Vec<_> = entries.filter(|entry| entry.1 > 0).collect();
                ensure!(
                    used.is_sorted_by(|a, b| a.0 < b.0),
                    "the sketch is damaged: its registers are out of order; {REMEDY}"
                );
                let hashes = used
                    .into_iter()
                    .map(|(index, value)| Ok(shape.hash_of(index as usize, checked(value)?)));
                sketch.content = sketch.registers_of(hashes.collect::<Result<_>>()?);
            }
            FULL => {
                ensure!(8 * data.len() == shape.registers() * usize::from(width), misfit("full"));
                sketch.content =
                    Content::Full(unpack(data, width).map(checked).collect::<Result<_>>()?);
            }
            0 => bail!("the sketch is of the undefined type, and has no count; leave it out"),
            other => bail!("the sketch is of the unknown type {other}; {REMEDY}"),
        }
        Ok(sketch)
    }
}

fn pack(bytes: &mut Vec<u8>, width: u8, values: impl Iterator<Item = u64>) {
    let (mut pending, mut bits) = (0, 0);
    for value in values {
        (pending, bits) = (pending << width | value, bits + width);
        while bits >= 8 {
            bits -= 8;
            bytes.push((pending >> bits) as u8);
        }
    }
    bytes.extend((bits > 0).then(|| (pending << (8 - bits)) as u8));
}

fn unpack(bytes: &[u8], width: u8) -> impl Iterator<Item = u64> {
    let (mut bytes, mut pending, mut bits) = (bytes.iter(), 0, 0);
    std::iter::from_fn(move || {
        while bits < width {
            (pending, bits) = (pending << 8 | u64::from(*bytes.next()?), bits + 8);
        }
        bits -= width;
        Some(pending >> bits & ((1 << width) - 1))
    })
}
