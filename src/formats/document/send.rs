//! Turns a complete [`Document`] into batches: chooses the names and the weight, and passes each edge
//! on as a row.

use std::collections::BTreeSet;
use std::ops::Range;

use ahash::AHashSet;
use anyhow::Result;

use super::attributes::FileAttributes;
use super::rows::{Added, Rows};
use super::{Document, LabelKind};
use crate::formats::roles::edge_reader::EdgeReader;
use crate::formats::roles::{RoleChooser, Roles};
use crate::formats::{ReadOptions, Sink};
use crate::ingest::batch::Batch;
use crate::ingest::sides::Sides;
use crate::io::block::at;
use crate::io::diagnostics::{WarnOnce, quoted};
use crate::names::Vertex;
use crate::pipeline;
use crate::table::cell::is_number;
use crate::table::columns;
use crate::table::filter::Filter;
use crate::table::header::Header;
use crate::table::profile::Profile;
use crate::table::rules::{Findings, Why, why};

const BY_LABELS: Why = why("labels-differ", "every vertex has a different label");
const BY_IDS: Why = why("ids", "not every vertex has a label of its own");

/// The number of rows in one batch.
const RUN: usize = 1 << 13;

/// The number of columns before the attributes.
const ENDS: usize = 2;

/// Some declared vertices or some edges, and their batch.
#[derive(Default)]
struct Job {
    vertices: Range<usize>,
    edges: Range<usize>,
    batch: Batch,
    added: Vec<Added>,
}

impl Document {
    /// Chooses the names and the weight, and passes each edge on as a row. Returns the attributes, if
    /// any are needed.
    pub fn send(
        mut self,
        options: &ReadOptions,
        findings: &mut Findings,
        sink: Sink,
    ) -> Result<Option<FileAttributes>> {
        self.intern_ends().map_err(|error| at(&findings.file, error))?;
        let mut kept = std::mem::take(&mut self.kept);
        let edges = std::mem::take(&mut self.edges).finish();
        let values = std::mem::take(&mut self.values).finish();
        let texts = std::mem::take(&mut self.texts).finish();
        // Gephi declares a weight for every graph, whether or not an edge has one.
        self.attributes
            .retain(|it| edges.len() == 0 || !it.sample.is_empty() || it.default.is_some());
        self.attributes.sort_by_key(|it| it.is_last);
        // The ids of a node table refer to the names that the file has without `--label`.
        let label = options.nodes.label.as_deref().filter(|_| options.nodes.file.is_none());
        let names = match label.is_some() || self.is_as_written {
            true => self.ids().collect(),
            false => self.names(findings),
        };
        // A file that declares its nodes has given each an id of its own.
        let has_sides = options.bipartite && self.declared.is_empty();
        let sides = has_sides.then(|| Sides::new(self.end_keys.each_ref().map(|it| it.as_bytes())));
        let (roles, filter) =
            (self.roles(options, findings)?, self.filter(options, &findings.file)?);
        findings.warn();
        let attributes = self.attributes.iter().map(|it| it.name.as_bytes());
        let reader = EdgeReader::new(options, roles, filter);
        let used = reader.columns().filter(|&column| column >= ENDS).collect::<BTreeSet<_>>();
        let rows = Rows {
            file: &findings.file,
            names: &names,
            edges: &edges,
            values: &values,
            texts: &texts,
            header: Header::new([&b"source"[..], b"target"].into_iter().chain(attributes)),
            used: used.into_iter().map(|it| (it, &self.attributes[it - ENDS])).collect(),
            checked_weight: roles.weight.filter(|_| options.rules.uses_weights()),
            is_undirected: self.is_undirected,
            reader,
            changing: WarnOnce::default(),
        };
        // The first job is empty, so that even an empty graph has its weights.
        let runs = |count: usize| (0..count).step_by(RUN).map(move |at| at..count.min(at + RUN));
        let vertex_runs = std::iter::once(0..0).chain(runs(self.declared.len()));
        let mut jobs =
            vertex_runs.map(|run| (run, 0..0)).chain(runs(edges.len()).map(|run| (0..0, run)));
        let mut fetch =
            |job: &mut Job| Ok(jobs.next().map(|it| (job.vertices, job.edges) = it).is_some());
        let work = |Job { vertices, edges, batch, added }: &mut Job| {
            batch.reset(options.rules);
            self.declared[vertices.clone()]
                .iter()
                .for_each(|&vertex| batch.escaped_head(names[vertex as usize]));
            rows.add(edges.clone(), batch, added)?;
            batch.weighted |= roles.weight.is_some();
            sides.iter().for_each(|sides| batch.name_sides(sides, &options.missing));
            Ok(())
        };
        pipeline::run(&mut fetch, &work, &mut |Job { batch, added, .. }| {
            for (index, [source, target], is_mutual) in added.drain(..) {
                let target = if has_sides { target + names.len() as Vertex } else { target };
                kept.keep_edge(index, [source, target], is_mutual);
            }
            sink(batch)
        })?;
        let weight = roles.weight.map(|it| &*self.attributes[it - ENDS].name);
        let is_weight = weight.is_none_or(|name| name == "weight");
        let direction = self.direction.as_ref().filter(|it| it.0.is_certain).map(|it| &*it.1);
        let used: Vec<_> = is_weight.then_some("weight").into_iter().chain(direction).collect();
        // With sides, an id has two names: first as a source, and then as a target.
        let prefixes = sides.as_ref().map_or(vec![&[][..]], |Sides(both)| vec![&both[0], &both[1]]);
        let all = prefixes
            .into_iter()
            .flat_map(|prefix| names.iter().map(move |name| [prefix, name].concat()));
        kept.finish(&findings.file, all, edges.len(), &used, label)
    }

    /// Returns each id's escaped name. An id that occurs only in edges has no label, and is its own
    /// name.
    fn names(&self, findings: &mut Findings) -> Vec<&[u8]> {
        let are_distinct =
            |all: &Vec<&[u8]>| all.iter().collect::<AHashSet<_>>().len() == all.len();
        let labels = |kind: LabelKind| {
            let all = self.nodes.iter().zip(self.ids()).map(|(node, id)| match node.is_declared {
                true => node.labels[kind as usize].as_deref(),
                false => Some(id),
            });
            all.collect::<Option<Vec<_>>>().filter(|_| !self.declared.is_empty())
        };
        let complete: Vec<_> =
            [LabelKind::Label, LabelKind::Name].into_iter().filter_map(labels).collect();
        let undeclared = self.nodes.iter().zip(self.ids()).find(|(node, _)| !node.is_declared);
        if let Some((_, id)) = undeclared.filter(|_| !complete.is_empty()) {
            let (file, id) = (findings.file.clone(), quoted(id));
            let doubt = format!("an edge leads to the id {id}, which no node has; add that node");
            findings.doubt(&file, Some(doubt));
        }
        let by_labels = complete.into_iter().find(are_distinct);
        let (verdict, why) =
            if by_labels.is_some() { ("labels", BY_LABELS) } else { ("ids", BY_IDS) };
        findings.note("names", verdict, why);
        by_labels.unwrap_or_else(|| self.ids().collect())
    }

    /// `--where` numbers the attributes as `--weight` does, and can name the ends too.
    fn filter(&self, options: &ReadOptions, file: &str) -> Result<Filter> {
        let attributes = self.attributes.iter().map(|it| it.name.as_str());
        let names: Vec<_> = attributes.chain(["source", "target"]).collect();
        let find = |flag: &str, wanted: &str| {
            Ok((ENDS + columns::within(flag, wanted, &names, names.len())?) % names.len())
        };
        let filter = Filter::new("--where", &options.edge_tests, &options.missing, find);
        Ok(filter.map_err(|error| at(file, error))?.with_decimals(|_| options.dialect.decimal))
    }

    /// In an edge's row, the attributes follow the two ends.
    fn roles(&self, options: &ReadOptions, findings: &mut Findings) -> Result<Roles> {
        let columns = self.attributes.iter().enumerate().map(|(index, it)| {
            let cells = it.sample.iter().chain(&it.default).map(String::as_bytes);
            Profile::new(index, Some(it.name.as_bytes()), cells)
        });
        let columns: Vec<_> = columns.collect();
        let (place, mut options) = (findings.file.clone(), options.clone());
        let could_weigh = |name: &&str| {
            let index = self.attributes.iter().position(|it| it.name == *name)?;
            let cells = &columns[index].cells;
            let are_numbers = !cells.is_empty() && cells.iter().all(|cell| is_number(cell));
            (*name == "weight" || are_numbers).then_some(index)
        };
        let customary = self.possible_weights.and_then(|names| names.iter().find_map(could_weigh));
        let is_guessed = self.possible_weights.is_none() || options.weight.is_some();
        options.rules.no_weights |= !is_guessed && customary.is_none();
        // Without its name, the customary weight has no rivals.
        let mut columns = columns;
        customary.inspect(|&index| columns[index].is_anonymous = true);
        let table = RoleChooser { columns: &columns, place: &place, options: &options, customary };
        let weight = table.assign_attributes(findings)?.filter(|&it| it < self.attributes.len());
        findings.flag("--weight", weight.map_or("none", |it| &self.attributes[it].name));
        let direction = self.direction.as_ref().and_then(|(direction, name)| {
            let mut direction = *direction;
            direction.column = ENDS + self.attributes.iter().position(|it| it.name == *name)?;
            Some(direction)
        });
        Ok(Roles { source: 0, target: 1, weight: weight.map(|it| ENDS + it), direction })
    }
}
