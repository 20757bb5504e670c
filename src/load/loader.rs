//! Takes the batches and records of a tool's inputs as they come.

use std::path::Path;

use anyhow::{Result, anyhow, bail, ensure};

use super::vertex_list::VertexList;
use super::vertex_memory::VertexMemory;
use crate::formats::records::{self, Parsed, Wanted};
use crate::ingest::batch::Batch;
use crate::ingest::builder::Builder;
use crate::ingest::rules::Rules;
use crate::io::block::Block;
use crate::io::kept::Keeper;
use crate::io::text::Text;
use crate::names::strings::Strings;
use crate::records::kind::Kinds;
use crate::records::loaded::Origins;
use crate::records::raw_lists::RawLists;
use crate::records::syntax::{mixed_with, second_record};

#[derive(Default)]
pub struct Loader {
    pub builder: Builder,
    pub other_formats: bool,
    /// What the present input has shown.
    pub has_edges: bool,
    pub has_weights: bool,
    /// Once anything is read: which of the wanted kinds all of it has, or none.
    pub kind: Option<Option<u8>>,
    /// Several kinds are no error, and count as none.
    pub may_mix_kinds: bool,
    pub kind_name: Option<String>,
    pub columns: Strings,
    pub raw_lists: RawLists<Keeper>,
    pub origins: Origins,
    pub vertex_list: VertexList,
    has_record: Vec<bool>,
    memory: VertexMemory,
}

impl Loader {
    /// For a tool that needs so many bytes for each vertex.
    pub fn new(vertex_bytes: usize) -> Self {
        Self { memory: VertexMemory::new(vertex_bytes), ..Self::default() }
    }

    pub fn add(&mut self, batch: &Batch) -> Result<()> {
        self.has_edges |= batch.has_edges();
        self.has_weights |= batch.is_weighted();
        if self.memory.is_exceeded() {
            self.memory.count(batch);
            return Ok(());
        }
        self.builder.add(batch)?;
        if self.memory.is_due(self.builder.names()) {
            self.make_room();
        }
        Ok(())
    }

    /// Has the edges give way to the vertices.
    fn make_room(&mut self) {
        self.memory.look(self.builder.names(), self.columns.bytes());
        if self.memory.is_exceeded() {
            (self.builder, self.columns, self.raw_lists) = Default::default();
        } else if self.memory.is_crowded() {
            self.builder.spill();
            self.raw_lists.spill();
        }
    }

    /// Fails if the vertices do not fit in memory.
    pub fn finish(&mut self) -> Result<()> {
        if !self.memory.is_exceeded() {
            self.make_room();
        }
        self.has_record = Vec::new();
        self.memory.verdict()
    }

    pub fn list(&mut self, vertices: Option<&Path>) -> Result<()> {
        let (Some(path), mut batch) = (vertices, Batch::default()) else { return Ok(()) };
        self.vertex_list = VertexList::read(path, &mut batch)?;
        self.add(&batch)
    }

    pub fn read_records(
        &mut self,
        text: Text,
        kinds: Kinds,
        wanted: &Wanted,
        rules: Rules,
    ) -> Result<()> {
        self.origins.start_file(text.file());
        let parse = |block: &_, (batch, parsed): &mut (Batch, Parsed)| {
            batch.reset(rules);
            records::parse(block, kinds, wanted, batch, parsed)
        };
        let add = |block: &_, (batch, parsed): &mut (Batch, Parsed)| {
            self.add_records(block, batch, parsed, wanted)
        };
        text.process(parse, add).map(drop)
    }

    fn add_records(
        &mut self,
        block: &Block,
        batch: &Batch,
        parsed: &Parsed,
        wanted: &Wanted,
    ) -> Result<()> {
        let earlier_heads = self.builder.heads().len();
        self.add(batch)?;
        if self.memory.is_exceeded() {
            return Ok(());
        }
        self.columns.append(&parsed.columns);
        self.raw_lists.add(block, &parsed.bounds);
        self.has_record.resize(self.builder.names().len(), false);
        for &(line, kind) in &parsed.records {
            self.expect(kind, wanted).map_err(|error| anyhow!("{}:{line}: {error}", block.file))?;
            self.origins.push(line);
        }
        // If each record has brought a new head, none is a second one, and none need be looked up.
        let new_heads = &self.builder.heads()[earlier_heads..];
        if new_heads.len() == parsed.records.len() {
            new_heads.iter().for_each(|&vertex| self.has_record[vertex as usize] = true);
            return Ok(());
        }
        for (vertex, (line, _)) in self.builder.heads_of(batch).zip(&parsed.records) {
            if std::mem::replace(&mut self.has_record[vertex as usize], true) {
                let what = second_record(self.builder.names().get(vertex));
                bail!("{}:{line}: {what}", block.file);
            }
        }
        Ok(())
    }

    pub fn expect(&mut self, kind: Option<u8>, wanted: &Wanted) -> Result<()> {
        let expected = *self.kind.get_or_insert(kind);
        if let Some(index) = expected.or(kind).filter(|_| expected != kind) {
            ensure!(self.may_mix_kinds, mixed_with(&wanted.kinds[usize::from(index)]));
            self.kind = Some(None);
        }
        Ok(())
    }
}
