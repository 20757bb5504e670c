//! The map and reduce round of `graph-ingest`.
//!
//! Map builds a small graph from each block, and sends each vertex that block's fragment of its
//! neighbour list. A fragment is stamped `part.block`, so that reduce can restore the order of the
//! neighbours.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::choices::{self, Choices};
use super::groups::{self, Group, Reducer, not_ours, split_at_tab};
use super::links::listed;
use super::messages::Outbox;
use super::plan::{History, Plan};
use super::{MapReduceJob, Report};
use crate::engine::StepLimit;
use crate::formats::{InputReader, ReadOptions};
use crate::graph::Graph;
use crate::graph::repeats::Repeats;
use crate::graph::transform::simplify;
use crate::ingest::batch::Batch;
use crate::ingest::builder::Builder;
use crate::io::escape::{checked_name, escape};
use crate::io::number::count;
use crate::io::output::Output;
use crate::io::source;
use crate::load::side_files;
use crate::names::natural::Natural;
use crate::records::kind::Kind;
use crate::records::syntax::{push_field, push_head, push_neighbour};

const TAGS: [&[u8]; 2] = [b"list", b"list:w"];

pub struct IngestJob {
    pub options: ReadOptions,
    pub part: u64,
    /// The inputs are known to be whole files.
    pub is_whole: bool,
}

impl IngestJob {
    fn check_flags(&self) -> Result<()> {
        ensure!(
            !self.options.nodes.are_given() && self.options.repeats == Repeats::Keep,
            "--nodes, --label, --where-node, --link and --repeats need the whole input, \
             and a phase has only a part; apply them first, with graph-ingest in one process"
        );
        Ok(())
    }

    fn send(&self, batch: &Batch, block: u64, outbox: &mut Outbox) -> Result<()> {
        let mut builder = Builder::default();
        builder.add(batch)?;
        if self.options.reverse {
            builder.reverse();
        }
        let mut graph = builder.finish().graph;
        graph.remove(&self.options.missing);
        let Graph { names, edges, .. } = graph;
        let (tag, stamp) =
            (TAGS[usize::from(edges.is_weighted())], format!("{}.{block}", self.part));
        edges.vertices().try_for_each(|vertex| {
            outbox.message(names.get(vertex), tag, |out| {
                if edges.degree(vertex) > 0 {
                    push_field(out, stamp.as_bytes());
                }
                for (target, weight) in edges.weighted(vertex) {
                    push_neighbour(out, names.get(target), edges.is_weighted().then_some(weight));
                }
            })
        })
    }
}

impl MapReduceJob for IngestJob {
    fn map(&mut self, files: &[PathBuf], output: &mut Output) -> Result<()> {
        let options @ ReadOptions { vertices, reverse, .. } = &self.options;
        self.check_flags()?;
        let sees_start = self.is_whole || options.split.iter().any(|split| !split.lacks_opening());
        ensure!(
            sees_start || options.format.is_some() || !options.columns.is_empty(),
            "mappers that each guess the format may differ; give --from, --opening or --whole"
        );
        Outbox::with(output, |outbox| {
            if let Some(path) = vertices {
                side_files::each_name(path, |name, _| {
                    outbox.message(&escape(name), TAGS[0], |_| ())
                })?;
            }
            let (mut findings, mut blocks) = (Vec::new(), 0);
            let mut reader = InputReader::new(options, &mut findings);
            for source in source::open_all(files)? {
                if let Some(opened) = reader.open(source?)? {
                    reader.read(opened, &mut |batch| {
                        blocks += 1;
                        self.send(batch, blocks, outbox)
                    })?;
                }
            }
            reader.finish()?;
            let Some(split) = &options.split else { return Ok(()) };
            findings.iter().try_for_each(|it| choices::send(split, it, *reverse, outbox))
        })
    }

    fn reduce(&mut self, files: &[PathBuf], output: &mut Output) -> Result<Report> {
        self.check_flags()?;
        let mut joiner = Joiner { simple: self.options.simple, ..Joiner::default() };
        groups::reduce(files, output, &mut joiner)?;
        Ok(Report::of_vertices(joiner.vertices))
    }

    fn plan(&self, history: &History, _: StepLimit) -> Result<Option<Plan>> {
        self.check_flags()?;
        Ok((history.rounds == 0).then(|| Plan::Round(history.next_round(Vec::new()))))
    }
}

#[derive(Default)]
struct Joiner {
    simple: bool,
    vertices: u64,
    choices: Choices,
    /// Each fragment's stamp, its list, and whether the list is weighted.
    fragments: Vec<([u64; 2], Vec<u8>, bool)>,
    /// Whether any message was weighted, or `None` before the first message.
    weighted: Option<bool>,
}

impl Reducer for Joiner {
    fn receive(&mut self, tag: &[u8], text: &[u8]) -> Result<()> {
        if self.choices.receive(tag, text)? {
            return Ok(());
        }
        ensure!(TAGS.contains(&tag), not_ours(tag));
        let weighted = tag == TAGS[1];
        *self.weighted.get_or_insert(weighted) |= weighted;
        if let Some((stamp, list)) = text.get(1..).map(split_at_tab) {
            let dot = memchr::memchr(b'.', stamp).ok_or_else(|| not_ours(text))?;
            self.fragments.push((
                [count(&stamp[..dot])?, count(&stamp[dot + 1..])?],
                list.to_vec(),
                weighted,
            ));
        }
        Ok(())
    }

    fn finish(&mut self, group: &Group, outbox: &mut Outbox) -> Result<()> {
        self.fragments.sort_unstable();
        let mut edges = Vec::new();
        for (_, list, weighted) in &self.fragments {
            edges.append(&mut listed(list, *weighted)?);
        }
        let has_edge_to = |name: &[u8]| edges.iter().any(|(target, _)| target.0 == name);
        if self.choices.finish(&group.key, has_edge_to)? && self.weighted.is_none() {
            return Ok(());
        }
        let name = checked_name(&group.key)?;
        let weighted = self.weighted.take().ok_or_else(|| not_ours(name))?;
        self.vertices += 1;
        if self.simple {
            simplify(Natural(name), &mut edges);
        }
        outbox.lines(|out| {
            push_head(out, name, &Kind::ADJ, weighted);
            edges.iter().for_each(|&(target, weight)| {
                push_neighbour(out, target.0, weighted.then_some(weight))
            });
            out.push(b'\n');
        })?;
        self.fragments.clear();
        Ok(())
    }
}
