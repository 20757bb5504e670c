//! Turns the stored edges of a [document](super::Document) into rows, one run of edges at a time.

use std::ops::Range;

use anyhow::{Result, ensure};

use super::{Attribute, Edge};
use crate::formats::roles::edge_reader::EdgeReader;
use crate::ingest::batch::Batch;
use crate::io::diagnostics::WarnOnce;
use crate::io::escape::unescape;
use crate::io::number::float;
use crate::names::Vertex;
use crate::spill::Array;
use crate::system::prefetch_at;
use crate::table::header::Header;
use crate::table::row::Row;

const CHANGING_WEIGHT: &str = "the edge has several weights, as for several times, and the last is \
                               read; export the graph at one time, or use --weight none";

/// An edge that a batch has got: its index in the file, its ends, and whether it is undirected.
pub type Added = (usize, [Vertex; 2], bool);

/// The arrays are those of the document.
pub struct Rows<'a> {
    pub file: &'a str,
    /// Each id's escaped name.
    pub names: &'a [&'a [u8]],
    pub edges: &'a Array<[u64; 2]>,
    pub values: &'a Array<[u64; 3]>,
    pub texts: &'a Array<u8>,
    pub header: Header,
    /// The attributes that are read, with their columns.
    pub(super) used: Vec<(usize, &'a Attribute)>,
    /// The weight's column, if an edge with two weights gets a warning.
    pub checked_weight: Option<usize>,
    pub is_undirected: bool,
    pub reader: EdgeReader<'a>,
    pub changing: WarnOnce,
}

impl Rows<'_> {
    /// Adds the edges in `range` to a batch, and lists those that the batch keeps in `added`.
    pub fn add(
        &self,
        range: Range<usize>,
        batch: &mut Batch,
        added: &mut Vec<Added>,
    ) -> Result<()> {
        let [first, last] = [range.start, range.end].map(|edge| self.values_before(edge));
        let [offset, end] = [first, last].map(|count| self.text_of_values(count));
        let (edges, texts) = (self.edges.window(range.clone()), self.texts.window(offset..end));
        let (values, mut start) = (self.values.window(first..last), 0);
        let (mut values, mut row) = (values.iter().peekable(), Row::under(&self.header));
        let names: Vec<_> = edges.iter().map(|&edge| self.names_of(&Edge::unpack(edge))).collect();
        for (turn, index) in range.enumerate() {
            names.get(turn + 8).into_iter().flatten().for_each(|name| prefetch_at(name, 0));
            let edge = Edge::unpack(edges[turn]);
            let place = || format!("{}:{}", self.file, edge.line);
            [row.fields[0], row.fields[1]] = names[turn].map(unescape);
            self.used.iter().for_each(|&(column, _)| row.fields[column] = Default::default());
            while let Some(&[_, owner, end]) = values.next_if(|value| value[0] == index as u64) {
                let end = end as usize - offset;
                let text = &texts[std::mem::replace(&mut start, end)..end];
                let Some(&(column, _)) = self.used.iter().find(|it| it.1.index == owner) else {
                    continue;
                };
                let earlier = std::mem::replace(&mut row.fields[column], text.into());
                if self.checked_weight == Some(column)
                    && !earlier.is_empty()
                    && float(&earlier) != float(text)
                {
                    self.changing.warn(|| format!("{}: {CHANGING_WEIGHT}", place()));
                }
            }
            for &(column, Attribute { default, .. }) in &self.used {
                if let Some(default) = default.as_ref().filter(|_| row.cell(column).is_empty()) {
                    row.fields[column] = default.as_bytes().into();
                }
            }
            let position = batch.edge_count();
            batch.row(place, |batch| {
                let has_end = edge.ends.is_some_and(|ends| ends != [None; 2]);
                ensure!(
                    has_end,
                    "an edge lacks a source or a target; mend it, or use --skip-bad-rows"
                );
                self.reader.add(&row, edge.is_mutual.unwrap_or(self.is_undirected), place, batch)
            })?;
            if let Some([Some(source), Some(target)]) =
                edge.ends.filter(|_| batch.edge_count() > position)
            {
                added.push((index, [source, target], batch.is_mutual(position)));
            }
        }
        Ok(())
    }

    #[inline]
    fn names_of(&self, edge: &Edge) -> [&[u8]; 2] {
        edge.ends.unwrap_or_default().map(|end| end.map_or(&[][..], |end| self.names[end as usize]))
    }

    /// Returns the number of values that belong to the edges before this one.
    fn values_before(&self, edge: usize) -> usize {
        let (mut low, mut high) = (0, self.values.len());
        while low < high {
            let middle = low.midpoint(high);
            match self.values.window(middle..middle + 1)[0][0] < edge as u64 {
                true => low = middle + 1,
                false => high = middle,
            }
        }
        low
    }

    /// Returns the length of the text of the first `count` values.
    fn text_of_values(&self, count: usize) -> usize {
        count.checked_sub(1).map_or(0, |last| self.values.window(last..count)[0][2] as usize)
    }
}
