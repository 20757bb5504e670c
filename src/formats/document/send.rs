//! Turns a complete [`Document`] into batches: chooses the names and the weight, and passes each edge
//! on as a row.

use std::collections::BTreeSet;

use ahash::AHashSet;
use anyhow::Result;

use super::attributes::FileAttributes;
use super::edges::StoredEdges;
use super::rows::{Added, Rows, find_ends};
use super::{Document, LabelKind};
use crate::formats::roles::edge_reader::EdgeReader;
use crate::formats::roles::{RoleChooser, Roles};
use crate::formats::{ReadOptions, Sink};
use crate::ingest::batch::Batch;
use crate::ingest::sides::Sides;
use crate::io::block::at;
use crate::io::diagnostics::{WarnOnce, quoted};
use crate::io::escape::{escape, unescape};
use crate::names::strings::Strings;
use crate::names::{ABSENT, Names, Vertex};
use crate::pipeline;
use crate::table::cell::is_number;
use crate::table::columns;
use crate::table::filter::Filter;
use crate::table::header::Header;
use crate::table::profile::Profile;
use crate::table::rules::{Findings, Why, why};

const BY_LABELS: Why = why("labels-differ", "every vertex has a different label");
const BY_IDS: Why = why("ids", "not every vertex has a label of its own");

/// The number of vertices in one batch.
const RUN: usize = 1 << 13;

/// The number of columns before the attributes.
const ENDS: usize = 2;

#[derive(Default)]
struct Job {
    content: Content,
    batch: Batch,
    added: Vec<Added>,
}

#[derive(Clone, Copy, Default)]
enum Content {
    #[default]
    Nothing,
    /// The declared vertices from this one on.
    Vertices(usize),
    /// This run of edges.
    Edges(usize),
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
        let (mut kept, edges) =
            (std::mem::take(&mut self.kept), std::mem::take(&mut self.edges).finish());
        // Gephi declares a weight for every graph, whether or not an edge has one.
        self.attributes
            .retain(|it| edges.len() == 0 || !it.sample.is_empty() || it.default.is_some());
        self.attributes.sort_by_key(|it| it.is_last);
        // The ids of a node table refer to the names that the file has without `--label`.
        let label = options.nodes.label.as_deref().filter(|_| options.nodes.file.is_none());
        let may_use_labels = label.is_none() && !self.is_as_written;
        let has_labels = self.nodes.iter().any(|node| node.labels != [None, None]);
        let needs_ids = kept.is_needed() || (may_use_labels && has_labels);
        if needs_ids {
            self.intern_ends(&edges).map_err(|error| at(&findings.file, error))?;
        }
        let labels = may_use_labels.then(|| self.labels(findings)).flatten();
        let names = labels.clone().unwrap_or_else(|| self.ids.iter().collect());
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
            ids: needs_ids.then_some(&self.ids),
            labels: labels.as_deref(),
            header: Header::new([&b"source"[..], b"target"].into_iter().chain(attributes)),
            used: used.into_iter().map(|it| (it, &self.attributes[it - ENDS])).collect(),
            checked_weight: roles.weight.filter(|_| options.rules.uses_weights()),
            is_undirected: self.is_undirected,
            reader,
            changing: WarnOnce::default(),
        };
        // The first job is empty, so that even an empty graph has its weights.
        let vertex_runs = (0..self.declared.len()).step_by(RUN).map(Content::Vertices);
        let edge_runs = (0..edges.run_count()).map(Content::Edges);
        let mut jobs = [Content::Nothing].into_iter().chain(vertex_runs).chain(edge_runs);
        let mut fetch = |job: &mut Job| Ok(jobs.next().map(|it| job.content = it).is_some());
        let work = |Job { content, batch, added }: &mut Job| {
            batch.reset(options.rules);
            match *content {
                Content::Nothing => {}
                Content::Vertices(first) => {
                    let run = self.declared[first..].iter().take(RUN);
                    run.for_each(|&vertex| batch.escaped_head(names[vertex as usize]));
                }
                Content::Edges(run) => {
                    *added = edges.with_run(run, |first, edges, values| {
                        rows.add(first, edges, values, batch)
                    })?;
                }
            }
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

    /// Adds the ids that only edges have.
    fn intern_ends(&mut self, edges: &StoredEdges) -> Result<()> {
        let mut unknown = Names::default();
        let find = |run, absent: &mut Strings| {
            absent.clear();
            edges.with_run(run, |_, edges, _| {
                let ends = edges.iter().flat_map(|edge| edge.ends).zip(find_ends(edges, &self.ids));
                ends.filter(|&(id, found)| found == ABSENT && !id.is_empty())
                    .for_each(|(id, _)| absent.push(&escape(id)));
            });
        };
        pipeline::each(0..edges.run_count(), find, |absent| {
            absent.iter().for_each(|id| _ = unknown.intern(id))
        });
        unknown.iter().try_for_each(|id| self.intern(&unescape(id)).map(drop))
    }

    /// Returns each id's escaped label, if the labels are the names. An id that occurs only in edges
    /// is its own label.
    fn labels(&self, findings: &mut Findings) -> Option<Vec<&[u8]>> {
        let are_distinct =
            |all: &Vec<&[u8]>| all.iter().collect::<AHashSet<_>>().len() == all.len();
        let labels = |kind: LabelKind| {
            let all =
                self.nodes.iter().zip(self.ids.iter()).map(|(node, id)| match node.is_declared {
                    true => node.labels[kind as usize].as_deref(),
                    false => Some(id),
                });
            all.collect::<Option<Vec<_>>>().filter(|_| !self.declared.is_empty())
        };
        let complete: Vec<_> =
            [LabelKind::Label, LabelKind::Name].into_iter().filter_map(labels).collect();
        let undeclared = self.nodes.iter().zip(self.ids.iter()).find(|(node, _)| !node.is_declared);
        if let Some((_, id)) = undeclared.filter(|_| !complete.is_empty()) {
            let (file, id) = (findings.file.clone(), quoted(id));
            let doubt = format!("an edge leads to the id {id}, which no node has; add that node");
            findings.doubt(&file, Some(doubt));
        }
        let by_labels = complete.into_iter().find(are_distinct);
        let (verdict, why) =
            if by_labels.is_some() { ("labels", BY_LABELS) } else { ("ids", BY_IDS) };
        findings.note("names", verdict, why);
        by_labels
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
