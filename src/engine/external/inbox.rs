//! The messages of a superstep: as they are sent, and grouped by their targets.

use anyhow::{Result, ensure};
use rayon::prelude::*;

use crate::graph::Adjacency;
use crate::names::strings::Strings;
use crate::names::{ABSENT, Names, Vertex, positions};

/// How many messages ahead their text is prefetched.
const AHEAD: usize = 16;

/// Messages in the order in which they were written. One for every neighbour is stored once.
#[derive(Default)]
pub struct Messages {
    /// Each message's sender, and its target or [`ABSENT`] for every neighbour.
    ends: Vec<[Vertex; 2]>,
    texts: Strings,
}

/// Each vertex's messages, in compressed sparse rows.
pub struct Inbox {
    offsets: Vec<usize>,
    /// Indices into `texts`.
    entries: Vec<u32>,
    texts: Strings,
}

impl Messages {
    pub fn push(&mut self, sender: Vertex, target: Option<Vertex>, text: &[u8]) {
        self.ends.push([sender, target.unwrap_or(ABSENT)]);
        self.texts.push(text);
    }

    pub fn append(&mut self, more: &Self) -> Result<()> {
        self.ends.extend_from_slice(&more.ends);
        self.texts.append(&more.texts);
        ensure!(
            self.ends.len() <= u32::MAX as usize,
            "there are over {} messages; send fewer",
            u32::MAX
        );
        Ok(())
    }

    pub fn clear(&mut self) {
        self.ends.clear();
        self.texts.clear();
    }
}

impl Inbox {
    pub fn empty(vertex_count: usize) -> Self {
        Self { offsets: vec![0; vertex_count + 1], entries: Vec::new(), texts: Strings::default() }
    }

    /// Groups the messages by a counting sort. A vertex gets them in the natural order of their
    /// senders, and one sender's in the order in which they were written.
    pub fn deliver(Messages { ends, texts }: Messages, names: &Names, edges: &Adjacency) -> Self {
        let keyed = |(&[sender, _], index): (&[Vertex; 2], u32)| (names.key(sender), index);
        let mut keys = Vec::from_iter(ends.iter().zip(0..).map(keyed));
        let sender = |index: u32| ends[index as usize][0];
        keys.par_sort_unstable_by(|a, b| {
            a.0.cmp(&b.0).then_with(|| names.compare(sender(a.1), sender(b.1))).then(a.1.cmp(&b.1))
        });
        let order = Vec::from_iter(keys.into_iter().map(|(_, index)| index));
        let targets = || {
            ends.iter().map(|ends| match ends {
                [sender, ABSENT] => edges.targets(*sender),
                [_, target] => std::slice::from_ref(target),
            })
        };
        let mut offsets = vec![0; names.len() + 1];
        targets().flatten().for_each(|&target| offsets[target as usize] += 1);
        // Each offset starts at the end of its row, and is counted down to the start.
        let total = offsets.iter_mut().fold(0, |sum, count| {
            *count += sum;
            *count
        });
        // The entries are positions in `order` until each row is sorted.
        let mut entries = vec![0; total];
        for (targets, position) in targets().zip(positions(&order)) {
            for &target in targets {
                offsets[target as usize] -= 1;
                entries[offsets[target as usize]] = position;
            }
        }
        offsets.windows(2).for_each(|row| entries[row[0]..row[1]].sort_unstable());
        entries.par_iter_mut().for_each(|entry| *entry = order[*entry as usize]);
        Self { offsets, entries, texts }
    }

    /// Adds a message for the vertex that [`Inbox::end_vertex`] adds next.
    pub fn push(&mut self, text: &[u8]) {
        self.entries.push(self.texts.len() as u32);
        self.texts.push(text);
    }

    pub fn end_vertex(&mut self) {
        self.offsets.push(self.entries.len());
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn count(&self, vertex: Vertex) -> usize {
        self.offsets[vertex as usize + 1] - self.offsets[vertex as usize]
    }

    pub fn messages(&self, vertex: Vertex) -> impl Iterator<Item = &[u8]> {
        (self.offsets[vertex as usize]..self.offsets[vertex as usize + 1]).map(|at| {
            if let Some(&later) = self.entries.get(at + 2 * AHEAD) {
                self.texts.prefetch_bounds(later as usize);
                self.texts.prefetch(self.entries[at + AHEAD] as usize);
            }
            self.texts.get(self.entries[at] as usize)
        })
    }
}
