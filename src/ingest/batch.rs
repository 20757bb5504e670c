//! The edges that a parser reads from one block. Each row has a *head*, which is the source vertex,
//! and any number of targets.
//!
//! All work that does not need the table of names is done here, in parallel: integers are
//! converted, and text is escaped and hashed. Every format produces the same kind of batch.

use anyhow::{Result, bail};

use super::rules::{EdgeRules, Faults, WeightUse};
use super::sides::Sides;
use crate::io::block::{Block, Line, at};
use crate::io::escape::escape;
use crate::io::number::float_text;
use crate::names::interner::{self, Interner, SMALL};
use crate::names::strings::Strings;
use crate::names::{ABSENT, Vertex};

/// A list of vertex names that have not been interned yet.
#[derive(Default)]
pub struct NameList {
    /// A token is a small integer name, or [`SMALL`] plus an index into `texts`.
    pub tokens: Vec<u32>,
    pub texts: Strings,
    pub hashes: Vec<u32>,
}

impl NameList {
    #[inline(always)]
    pub fn push_integer(&mut self, name: u64) {
        match interner::small(name) {
            Some(token) => self.tokens.push(token),
            None => self.push_text(itoa::Buffer::new().format(name).as_bytes()),
        }
    }

    #[inline]
    pub fn push_escaped(&mut self, name: &[u8]) {
        match interner::as_small_integer(name) {
            Some(token) => self.tokens.push(token),
            None => self.push_text(name),
        }
    }

    /// The index of the text that a token stands for, unless it is an integer.
    #[inline(always)]
    pub fn text_index(token: u32) -> Option<usize> {
        token.checked_sub(SMALL).map(|index| index as usize)
    }

    /// Calls `look` with the escaped name at `index`.
    #[inline]
    pub fn with_name<T>(&self, index: usize, look: impl FnOnce(&[u8]) -> T) -> T {
        match Self::text_index(self.tokens[index]) {
            Some(text) => look(self.texts.get(text)),
            None => look(itoa::Buffer::new().format(self.tokens[index]).as_bytes()),
        }
    }

    /// Appends the vertex of each name, or [`ABSENT`].
    pub fn find_all(&self, names: &Interner, vertices: &mut Vec<Vertex>) {
        let integers = names.small_integers();
        let mut texts = Vec::new();
        names.find_texts(&self.texts, &self.hashes, &mut texts);
        let uncommon = |token| match Self::text_index(token) {
            None => names.find_integer(token).unwrap_or(ABSENT),
            Some(text) => texts[text],
        };
        let start = vertices.len();
        vertices
            .extend(self.tokens.iter().map(|&it| *integers.get(it as usize).unwrap_or(&ABSENT)));
        if vertices[start..].contains(&ABSENT) {
            let all = vertices[start..].iter_mut().zip(&self.tokens).filter(|it| *it.0 == ABSENT);
            all.for_each(|(vertex, &token)| *vertex = uncommon(token));
        }
    }

    /// Puts `prefix` of its index before each name, except the `missing` names.
    fn prefix<'a>(&mut self, missing: &[String], prefix: impl Fn(usize) -> &'a [u8]) {
        let missing: Vec<_> = missing.iter().map(|name| escape(name.as_bytes())).collect();
        let (bare, mut text) = (std::mem::take(self), Vec::new());
        for index in 0..bare.tokens.len() {
            bare.with_name(index, |name| {
                text.clear();
                if !missing.iter().any(|missing| **missing == *name) {
                    text.extend_from_slice(prefix(index));
                }
                text.extend_from_slice(name);
                self.push_escaped(&text);
            });
        }
    }

    fn push_text(&mut self, name: &[u8]) {
        self.tokens.push(SMALL + self.hashes.len() as u32);
        self.texts.push(name);
        self.hashes.push(interner::hash(name));
    }

    pub fn clear(&mut self) {
        self.tokens.clear();
        self.texts.clear();
        self.hashes.clear();
    }
}

#[derive(Default)]
pub struct Batch {
    pub heads: NameList,
    /// Where each head's targets start.
    pub(super) starts: Vec<u32>,
    pub targets: NameList,
    /// The weight of each target. The list may be shorter than the targets, and a missing weight is
    /// 1.
    pub(super) weights: Vec<f64>,
    /// Whether each target's edge is undirected. The list may be shorter than the targets.
    pub(super) mutual: Vec<bool>,
    /// The heads that come from the targets' column, in rows that have no source.
    lone_targets: Vec<usize>,
    /// The graph is weighted, even if these lines have no edge.
    pub weighted: bool,
    pub rules: EdgeRules,
    pub faults: Faults,
    /// The weight error in the current row, if any.
    bad_weight: Option<anyhow::Error>,
}

impl Batch {
    /// Empties the batch for the next block.
    pub fn reset(&mut self, rules: EdgeRules) {
        self.heads.clear();
        self.targets.clear();
        self.starts.clear();
        self.weights.clear();
        self.mutual.clear();
        self.lone_targets.clear();
        (self.weighted, self.rules, self.faults) = (false, rules, Faults::default());
    }

    pub fn is_weighted(&self) -> bool {
        self.weighted && self.rules.keeps_weights()
    }

    /// Returns the weights of the first targets, or none if the rules drop weights. Other targets
    /// weigh 1.
    pub fn kept_weights(&self) -> &[f64] {
        if self.is_weighted() { &self.weights } else { &[] }
    }

    pub fn has_edges(&self) -> bool {
        !self.targets.tokens.is_empty()
    }

    pub fn edge_count(&self) -> usize {
        self.targets.tokens.len()
    }

    /// Returns whether the edge at `index` is to be stored both ways.
    #[inline]
    pub fn is_mutual(&self, index: usize) -> bool {
        self.rules.undirected || self.mutual.get(index) == Some(&true)
    }

    /// Reads one row with `read`. A bad row is an error at `place`, unless the rules skip bad rows.
    /// A skipped row is removed from the batch.
    #[inline(always)]
    pub fn row(
        &mut self,
        place: impl Fn() -> String,
        read: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let lines = self.starts.len();
        match read(self) {
            Ok(()) if self.bad_weight.is_none() => Ok(()),
            outcome => self.faulty_row(lines, &place, outcome),
        }
    }

    /// Reads each line of a block as a [row](Batch::row).
    #[inline(always)]
    pub fn each_line<'a>(
        &mut self,
        block: &'a Block,
        mut read: impl FnMut(Line<'a>, &mut Self) -> Result<()>,
    ) -> Result<()> {
        for line in block.lines() {
            self.row(|| block.place(line.offset), |batch| read(line, batch))?;
        }
        Ok(())
    }

    #[cold]
    fn faulty_row(
        &mut self,
        lines: usize,
        place: &dyn Fn() -> String,
        outcome: Result<()>,
    ) -> Result<()> {
        if let Some(error) = self.bad_weight.take() {
            self.faults.first_bad_weight.get_or_insert_with(|| format!("{}: {error}", place()));
        }
        let Err(error) = outcome else { return Ok(()) };
        if !self.rules.skip_bad_rows {
            return Err(at(place(), error));
        }
        self.faults.skip(|| format!("{}: {error}", place()));
        if let Some(&edges) = self.starts.get(lines) {
            self.starts.truncate(lines);
            self.heads.tokens.truncate(lines);
            self.targets.tokens.truncate(edges as usize);
            self.weights.truncate(edges as usize);
            self.mutual.truncate(edges as usize);
        }
        Ok(())
    }

    /// Handles the result of parsing a weight in a [row](Batch::row). A bad weight is an error if
    /// the rules check weights, and otherwise counts as missing.
    #[inline]
    pub fn weight(&mut self, parsed: Result<f64>) -> Result<Option<f64>> {
        match parsed {
            Ok(weight) => Ok(Some(weight)),
            Err(error) if self.rules.checks_weights() => Err(bad_weight(&error, self.rules)),
            Err(error) => {
                self.bad_weight = Some(error);
                Ok(None)
            }
        }
    }

    /// Starts a row with an unescaped name.
    #[inline]
    pub fn head(&mut self, name: &[u8]) -> Result<()> {
        self.escaped_head(&escape(present(name)?));
        Ok(())
    }

    #[inline]
    pub fn escaped_head(&mut self, name: &[u8]) {
        self.starts.push(self.targets.tokens.len() as u32);
        self.heads.push_escaped(name);
    }

    #[inline(always)]
    pub fn integer_head(&mut self, name: u64) {
        self.starts.push(self.targets.tokens.len() as u32);
        self.heads.push_integer(name);
    }

    /// Adds a row that has a target but no source. The target is a vertex without that edge.
    pub fn lone_target(&mut self, name: &[u8]) -> Result<()> {
        self.head(name).map(|()| self.lone_targets.push(self.starts.len() - 1))
    }

    /// Starts every name with its side. The `missing` names stay, so that they can be dropped.
    pub fn name_sides(&mut self, Sides([source, target]): &Sides, missing: &[String]) {
        let is_target = |head| self.lone_targets.binary_search(&head).is_ok();
        self.heads.prefix(missing, |head| if is_target(head) { target } else { source });
        self.targets.prefix(missing, |_| target);
    }

    /// Adds an edge from the row's head to an unescaped name.
    #[inline]
    pub fn target(&mut self, name: &[u8], weight: Option<f64>, mutual: bool) -> Result<()> {
        self.escaped_target(&escape(present(name)?), weight, mutual)
    }

    #[inline]
    pub fn escaped_target(&mut self, name: &[u8], weight: Option<f64>, mutual: bool) -> Result<()> {
        self.targets.push_escaped(name);
        self.end_edge(weight, mutual)
    }

    #[inline(always)]
    pub fn integer_target(&mut self, name: u64, weight: Option<f64>, mutual: bool) -> Result<()> {
        self.targets.push_integer(name);
        self.end_edge(weight, mutual)
    }

    /// Adds one edge for each row: a source and a target below [`SMALL`], and a weight if `N` is 3.
    pub fn integer_edges<const N: usize>(&mut self, rows: &[[u32; N]], mutual: bool) {
        let start = self.targets.tokens.len();
        self.starts.extend(start as u32..(start + rows.len()) as u32);
        self.heads.tokens.extend(rows.iter().map(|row| row[0]));
        self.targets.tokens.extend(rows.iter().map(|row| row[1]));
        if N > 2 {
            self.weights.resize(start, 1.0);
            self.weights.extend(rows.iter().map(|row| f64::from(row[2])));
            self.weighted = true;
        }
        if mutual {
            self.mutual.resize(start, false);
            self.mutual.resize(start + rows.len(), true);
        }
    }

    #[inline(always)]
    fn end_edge(&mut self, weight: Option<f64>, mutual: bool) -> Result<()> {
        let index = self.targets.tokens.len() - 1;
        if let Some(weight) = weight {
            if weight <= 0.0 && self.rules.refuses_negative() {
                self.check_low_weight(weight)?;
            }
            push_at(&mut self.weights, index, 1.0, weight);
            self.weighted = true;
        }
        if mutual {
            push_at(&mut self.mutual, index, false, true);
        }
        Ok(())
    }

    /// Checks a weight of 0 or less on the last edge against the rules.
    #[cold]
    fn check_low_weight(&self, weight: f64) -> Result<()> {
        if weight < 0.0 {
            return Err(negative_weight(weight, self.rules.weights));
        }
        let last = |column: &NameList| column.with_name(column.tokens.len() - 1, <[u8]>::to_vec);
        if self.rules.refuses_zero() && last(&self.heads) != last(&self.targets) {
            bail!("the weight is 0; this tool needs weights above 0");
        }
        Ok(())
    }
}

#[inline(always)]
fn push_at<T: Copy>(list: &mut Vec<T>, index: usize, filler: T, value: T) {
    if list.len() < index {
        list.resize(index, filler);
    }
    list.push(value);
}

#[inline]
fn present(name: &[u8]) -> Result<&[u8]> {
    if name.is_empty() {
        bail!("a vertex has no name; fill it in, or remove the line");
    }
    Ok(name)
}

#[cold]
fn bad_weight(error: &anyhow::Error, rules: EdgeRules) -> anyhow::Error {
    let ways = if rules.skip_bad_rows { "" } else { ", or use --skip-bad-rows or --weight none" };
    anyhow::anyhow!("{error}{ways}")
}

#[cold]
pub fn negative_weight(weight: f64, weight_use: WeightUse) -> anyhow::Error {
    let remedy = match weight_use {
        WeightUse::Positive => "this tool needs weights above 0",
        WeightUse::Lengths => "give weights of 0 or more, or use sssp-step --negative",
        _ => "this tool needs weights of 0 or more",
    };
    anyhow::anyhow!("the weight {} is negative; {remedy}", float_text(weight))
}
