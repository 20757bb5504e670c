//! Opens a packed graph.
//!
//! A tool checks the header and the file's length here, and each block when it is first used. The
//! library must not end its caller's process, so it copies the file and checks every block here.

use std::sync::Arc;

use anyhow::{Result, anyhow, ensure};
use bytemuck::{Pod, cast_slice};

use super::header::{HEADER_BYTES, Header, check_machine};
use crate::graph::{Adjacency, Graph, Precomputed};
use crate::io::diagnostics::printable;
use crate::io::kept::FilePlace;
use crate::io::source::Source;
use crate::names::packed::PackedNames;
use crate::names::{Names, Vertex};
use crate::spill::section::{
    FileBytes, PACK_AGAIN, PackedFile, Section, ValueTest, WORD, stored_length,
};
use crate::spill::{Array, Spool, budget};

pub fn open(mut source: Source) -> Result<Graph> {
    check_machine()?;
    let header = Header::parse(&source.peek(HEADER_BYTES)?);
    let header = header.map_err(|error| anyhow!("{}: {error}", source.name))?;
    let file = Arc::new(file(source, &header)?);
    let mut sections = SectionReader { file, offset: HEADER_BYTES };
    let Header { vertices, fingerprint, total_weight, least_weight, is_undirected, .. } = header;
    let names = PackedNames {
        bounds: sections.offsets(vertices, header.name_bytes, ascend::<1>)?,
        text: sections.next(header.name_bytes, are_escaped, 0)?,
        positions: sections.next(vertices, are_below, vertices as u64)?,
        slots: sections.next(PackedNames::slot_count(vertices), are_below, vertices as u64 + 1)?,
        seed: fingerprint.0,
    };
    let (edges, incoming) = (sections.edges(&header)?, sections.edges(&header)?);
    let facts = Precomputed { incoming, total_weight, least_weight, is_undirected, fingerprint };
    Ok(Graph::new(Names::packed(names), edges.with_precomputed(facts)))
}

/// Returns the file, if it is as long as its header says.
fn file(mut source: Source, header: &Header) -> Result<PackedFile> {
    let (name, expected) = (printable(&source.name), header.file_length());
    let in_place = |it: &FilePlace| budget::is_started() && it.offset.is_multiple_of(WORD as u64);
    let (bytes, length, is_resident) = match source.in_file.take().filter(in_place) {
        Some(FilePlace { file, offset }) => {
            file.watch();
            let length = file.len().saturating_sub(offset) as usize;
            (FileBytes::InPlace(file, offset), length, budget::has_room(expected))
        }
        None => {
            let (words, length) = copy(&mut source, expected)?;
            let is_resident = words.in_memory().is_some();
            (FileBytes::Copied(words), length, is_resident)
        }
    };
    ensure!(
        length >= expected,
        "{name}: the packed graph is cut off at byte {length} of {expected}; {PACK_AGAIN}"
    );
    ensure!(
        length == expected,
        "{name}: the packed graph ends at byte {expected}, but the file goes on; \
         give each packed graph as a file of its own"
    );
    Ok(PackedFile { name, bytes, seed: header.fingerprint.0, is_resident })
}

/// Copies an input that cannot be mapped, until it ends or is longer than `expected`. Also returns
/// the number of bytes that were read.
fn copy(source: &mut Source, expected: usize) -> Result<(Array<u64>, usize)> {
    const CHUNK_BYTES: usize = 1 << 18;
    let (mut words, mut length, mut chunk, mut goes_on) = (Spool::default(), 0, Vec::new(), true);
    while goes_on && length <= expected {
        chunk.clear();
        goes_on = source.append(CHUNK_BYTES, &mut chunk)?;
        length += chunk.len();
        let whole = chunk.as_chunks().0;
        words.tail(whole.len()).extend(whole.iter().map(|&word| u64::from_ne_bytes(word)));
    }
    Ok((words.finish(), length))
}

struct SectionReader {
    file: Arc<PackedFile>,
    /// Where the next section starts in the file.
    offset: usize,
}

type Passes = fn(&[u8], u64) -> bool;

impl SectionReader {
    fn next<T: Pod>(&mut self, count: usize, passes: Passes, limit: u64) -> Result<Array<T>> {
        let range = self.offset..self.offset + count * size_of::<T>();
        self.offset += stored_length(range.len());
        let section = Section::new(Arc::clone(&self.file), range, ValueTest { passes, limit });
        if !budget::is_started() {
            section.verify()?;
        }
        Ok(Array::packed(section))
    }

    /// Returns the offsets of `count` lists that have `total` entries.
    fn offsets(&mut self, count: usize, total: usize, passes: Passes) -> Result<Array<usize>> {
        let start = self.offset;
        let offsets: Array<usize> = self.next(count + 1, passes, total as u64)?;
        ensure!(offsets.get(0) == 0 && offsets.get(count) == total, self.file.damage(start));
        Ok(offsets)
    }

    fn edges(&mut self, header: &Header) -> Result<Adjacency> {
        let offsets = self.offsets(header.vertices, header.edges, ascend::<0>)?;
        let ends = self.next(header.edges, are_below, header.vertices as u64)?;
        let weights = || self.next(header.edges, are_weights, header.least_weight.to_bits());
        Ok(Adjacency::new(offsets, ends, header.is_weighted.then(weights).transpose()?))
    }
}

// The tests use `fold`, which compiles to vector instructions where `all` does not.

fn are_below(bytes: &[u8], limit: u64) -> bool {
    cast_slice::<_, Vertex>(bytes).iter().fold(true, |all, &it| all & (it < limit as Vertex))
}

/// Whether each offset is at least `STEP` above the previous one, and none is above `last`.
fn ascend<const STEP: u64>(bytes: &[u8], last: u64) -> bool {
    let offsets = cast_slice::<_, u64>(bytes);
    let ascends = |pair: &[u64]| pair[0].saturating_add(STEP) <= pair[1];
    offsets.last() <= Some(&last) && offsets.windows(2).fold(true, |all, it| all & ascends(it))
}

fn are_weights(bytes: &[u8], least: u64) -> bool {
    let least = f64::from_bits(least).max(f64::MIN);
    cast_slice::<_, f64>(bytes).iter().fold(true, |all, &it| all & (least <= it) & (it <= f64::MAX))
}

fn are_escaped(bytes: &[u8], _: u64) -> bool {
    memchr::memchr3(b'\t', b'\n', b'\r', bytes).is_none()
}
