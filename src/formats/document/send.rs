//! Turns a complete [`Document`] into batches: chooses the names and the weight, and passes each edge
//! on as a row.

use super::attributes::FileAttributes;
use super::{Attribute, Document, Edge, LabelKind};
use crate::formats::roles::edge_reader::EdgeReader;
use crate::formats::roles::{RoleChooser, Roles};
use crate::formats::{ReadOptions, Sink};
use crate::ingest::batch::Batch;
use crate::ingest::sides::Sides;
use crate::io::block::at;
use crate::io::diagnostics::{WarnOnce, quoted};
use crate::io::escape::unescape;
use crate::io::number::float;
use crate::names::Vertex;
use crate::table::columns;
use crate::table::filter::Filter;
use crate::table::header::Header;
use crate::table::profile::Profile;
use crate::table::row::Row;
use crate::table::rules::{Findings, Why, why};
use ahash::AHashSet;
use anyhow::{Result, ensure};
use std::collections::BTreeSet;

const BY_LABELS: Why = why("labels-differ", "every vertex has a different label");
const BY_IDS: Why = why("ids", "not every vertex has a label of its own");

const CHANGING_WEIGHT: &str = "the edge has several weights, as for several times, and the last is \
                               read; export the graph at one time, or use --weight none";

/// The number of rows in one batch.
const RUN: usize = 1 << 14;

/// The number of columns before the attributes.
const ENDS: usize = 2;

impl Document {
    /// Chooses the names and the weight, and passes each edge on as a row. Returns the attributes, if
    /// any are needed.
    pub fn send(
        mut self,
        options: &ReadOptions,
        findings: &mut Findings,
        sink: Sink,
    ) -> Result<Option<FileAttributes>> {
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
        let mut batch = Batch::default();
        let mut send = |batch: &mut Batch| {
            batch.weighted |= roles.weight.is_some();
            sides.iter().for_each(|sides| batch.name_sides(sides, &options.missing));
            sink(batch).map(|()| batch.reset(options.rules))
        };
        batch.reset(options.rules);
        send(&mut batch)?;
        for run in self.declared.chunks(RUN) {
            run.iter().for_each(|&vertex| batch.escaped_head(names[vertex as usize]));
            send(&mut batch)?;
        }

        let attributes = self.attributes.iter().map(|it| it.name.as_bytes());
        let header = Header::new([&b"source"[..], b"target"].into_iter().chain(attributes));
        let (reader, mut row) = (EdgeReader::new(options, roles, filter), Row::under(&header));
        let used = reader.columns().filter(|&column| column >= ENDS).collect::<BTreeSet<_>>();
        let used: Vec<_> = used.into_iter().map(|it| (it, &self.attributes[it - ENDS])).collect();
        let (mut values, mut start, changing) = (values.iter().peekable(), 0, WarnOnce::default());
        for (index, edge) in edges.iter().map(Edge::unpack).enumerate() {
            let place = || format!("{}:{}", findings.file, edge.line);
            for (column, end) in edge.ends.unwrap_or_default().into_iter().enumerate() {
                row.fields[column] = unescape(end.map_or(&[], |end| names[end as usize]));
            }
            used.iter().for_each(|&(column, _)| row.fields[column].to_mut().clear());
            while let Some([_, owner, end]) = values.next_if(|value| value[0] == index as u64) {
                let range = std::mem::replace(&mut start, end as usize)..end as usize;
                let Some(&(column, _)) = used.iter().find(|it| it.1.index == owner) else {
                    continue;
                };
                let (cell, text) = (row.fields[column].to_mut(), texts.window(range));
                let is_weight = roles.weight == Some(column) && options.rules.uses_weights();
                if is_weight && !cell.is_empty() && float(cell) != float(&text) {
                    changing.warn(|| format!("{}: {CHANGING_WEIGHT}", place()));
                }
                text[..].clone_into(cell);
            }
            for &(column, Attribute { default, .. }) in &used {
                if let Some(default) = default.as_ref().filter(|_| row.cell(column).is_empty()) {
                    row.fields[column].to_mut().extend(default.bytes());
                }
            }
            let position = batch.edge_count();
            batch.row(place, |batch| {
                let has_end = edge.ends.is_some_and(|ends| ends != [None; 2]);
                ensure!(
                    has_end,
                    "an edge lacks a source or a target; mend it, or use --skip-bad-rows"
                );
                reader.add(&row, edge.is_mutual.unwrap_or(self.is_undirected), place, batch)
            })?;
            if let Some([Some(source), Some(target)]) =
                edge.ends.filter(|_| batch.edge_count() > position)
            {
                let target = if has_sides { target + names.len() as Vertex } else { target };
                kept.keep_edge(index, [source, target], batch.is_mutual(position));
            }
            if (index + 1) % RUN == 0 {
                send(&mut batch)?;
            }
        }
        send(&mut batch)?;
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
        let has_weight = options.weight.is_some() || self.attribute_index.contains_key("weight");
        options.rules.no_weights |= self.is_as_written && !has_weight;
        let options = &options;
        let table = RoleChooser { columns: &columns, place: &place, options, customary: None };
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
