//! Turns the stored edges of a [document](super::Document) into rows, one run of edges at a time.

use anyhow::{Result, ensure};

use super::Attribute;
use super::edges::{Edge, Value};
use crate::formats::roles::edge_reader::EdgeReader;
use crate::ingest::batch::{Batch, NameList};
use crate::io::diagnostics::WarnOnce;
use crate::io::escape::{escape, unescape};
use crate::io::number::float;
use crate::names::{Names, Vertex};
use crate::table::header::Header;
use crate::table::row::Row;

const CHANGING_WEIGHT: &str = "the edge has several weights, as for several times, and the last is \
                               read; export the graph at one time, or use --weight none";

/// An edge that a batch has got: its index in the file, its ends, and whether it is undirected.
pub type Added = (usize, [Vertex; 2], bool);

pub(super) struct Rows<'a> {
    pub file: &'a str,
    /// All ids, if the ends have to be looked up: for their labels, or for their attributes.
    pub ids: Option<&'a Names>,
    /// Each id's escaped label, if the labels are the names.
    pub labels: Option<&'a [&'a [u8]]>,
    pub header: Header,
    /// The attributes that are read, with their columns.
    pub used: Vec<(usize, &'a Attribute)>,
    /// The weight's column, if an edge with two weights gets a warning.
    pub checked_weight: Option<usize>,
    pub is_undirected: bool,
    pub reader: EdgeReader<'a>,
    pub changing: WarnOnce,
}

/// Returns the index among the `ids` of each edge's source and target, or else `ABSENT`.
pub fn find_ends(edges: &[Edge], ids: &Names) -> Vec<Vertex> {
    let (mut ends, mut found) = (NameList::default(), Vec::new());
    edges.iter().flat_map(|edge| edge.ends).for_each(|end| ends.push_escaped(&escape(end)));
    ends.find_all(ids.interner(), &mut found);
    found
}

impl Rows<'_> {
    /// Adds a run of edges to a batch. `first` is the index of the first one. If the ends are looked
    /// up, returns the edges that the batch keeps.
    pub fn add(
        &self,
        first: usize,
        edges: &[Edge],
        values: &[Value],
        batch: &mut Batch,
    ) -> Result<Vec<Added>> {
        let found = self.ids.map(|ids| find_ends(edges, ids)).unwrap_or_default();
        // Fetching the labels in a loop of their own lets the cache misses overlap.
        let labels = self.labels.map(|labels| {
            let label =
                |&end: &Vertex| unescape(labels.get(end as usize).copied().unwrap_or_default());
            Vec::from_iter(found.iter().map(label))
        });
        let (mut values, mut row, mut added) =
            (values.iter().peekable(), Row::under(&self.header), Vec::new());
        for (index, edge) in edges.iter().enumerate() {
            let place = || format!("{}:{}", self.file, edge.line);
            for (column, id) in edge.ends.into_iter().enumerate() {
                row.fields[column] =
                    labels.as_ref().map_or(id, |all| &all[2 * index + column]).into();
            }
            self.used.iter().for_each(|&(column, _)| row.fields[column] = Default::default());
            while let Some(&Value { attribute, text, .. }) = values.next_if(|it| it.edge == index) {
                let Some(&(column, _)) = self.used.iter().find(|it| it.1.index == attribute) else {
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
                let has_end = edge.ends.iter().any(|end| !end.is_empty());
                ensure!(
                    has_end,
                    "an edge lacks a source or a target; mend it, or use --skip-bad-rows"
                );
                self.reader.add(&row, edge.is_mutual.unwrap_or(self.is_undirected), place, batch)
            })?;
            if let Some(&[source, target]) = found.get(2 * index..2 * index + 2)
                && batch.edge_count() > position
            {
                added.push((first + index, [source, target], batch.is_mutual(position)));
            }
        }
        Ok(added)
    }
}
