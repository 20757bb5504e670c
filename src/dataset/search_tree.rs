//! The tree of shortest paths that a search has left in a dataset's columns.

use anyhow::{Context, Result};

use crate::column::{Column, Role};
use crate::names::{Names, Vertex};
use crate::records::record_set::RecordSet;

pub struct SearchTree<'a> {
    names: &'a Names,
    records: &'a RecordSet,
    distances: &'a Column,
    parents: &'a Column,
}

impl<'a> SearchTree<'a> {
    pub fn new(names: &'a Names, columns: &'a [Column], records: &'a RecordSet) -> Result<Self> {
        let found =
            Column::find(columns, &[Role::Distance]).zip(Column::find(columns, &[Role::Parent]));
        let (distances, parents) =
            found.context("this needs the records of a search; run bfs-step or sssp-step first")?;
        Ok(Self { names, records, distances, parents })
    }

    pub fn distance(&self, vertex: Vertex) -> Option<f64> {
        self.distances.number(vertex)
    }

    pub fn is_root(&self, vertex: Vertex) -> bool {
        self.parents.vertex(vertex) == Some(vertex)
    }

    /// Returns the vertices from a source to `end`, or none if `end` is unreached.
    pub fn path(&self, end: Vertex) -> Result<Vec<Vertex>> {
        let (mut path, mut at) = (Vec::new(), end);
        while path.len() <= self.records.len() {
            if at as usize >= self.records.len() {
                return Err(self.records.no_record(self.names, at));
            }
            let Some(parent) = self.parents.vertex(at) else { break };
            path.push(at);
            if parent == at {
                path.reverse();
                return Ok(path);
            }
            at = parent;
        }
        let broken = "the way back from here does not end at a source; run the search again";
        if path.is_empty() { Ok(path) } else { Err(self.records.error(end, broken)) }
    }
}
