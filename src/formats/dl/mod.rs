//! UCINET's DL: a [`header`], then full or half matrices, edge lists or node lists. Each matrix or
//! list is one of the [relations](super::relations).
//!
//! The labels are the names. Without labels the vertices are 1 to n, or `row:1` and `column:1` in a
//! two-mode network. A half matrix is undirected.

mod header;

use std::borrow::Cow;
use std::collections::BTreeMap;

use ahash::AHashSet;
use anyhow::{Result, anyhow, bail, ensure};

use self::header::{COLUMNS, Form, Header, ROWS, words};
use super::document::checked;
use super::matrix::{SIDES, weight_in};
use super::numbered::DeclaredCounts;
use super::relations::Relations;
use super::{Input, ReadOptions, Syntax};
use crate::ingest::batch::Batch;
use crate::io::block::{Block, Line};
use crate::io::diagnostics::quoted;
use crate::io::number::written;

/// The most matrices in one file.
const MATRICES: u64 = 10_000;

pub const SYNTAX: Syntax = Syntax { has_relations: true, ..Syntax::new(read) };

/// Returns whether the first lines are `DL` and a setting such as `N=5`. `dl` alone may be a vertex.
pub fn opens(lines: &[&[u8]]) -> bool {
    let start = String::from_utf8_lossy(&lines.join(&b' ')).to_lowercase();
    let mut words = start.split([' ', '\t', ',', '=']).filter(|word| !word.is_empty());
    words.next() == Some("dl")
        && words.next().is_some_and(|key| {
            ["n", "nr", "nc", "nm", "format", "labels", "labels:"].contains(&key)
        })
        && (start.contains('=') || start.contains("data:"))
}

/// What the next word of a matrix is.
enum Slot {
    /// The label of this row or column, from 1.
    Label(usize, u64),
    Cell {
        relation: u64,
        ends: [u64; 2],
    },
}

struct Data<'a> {
    header: Header,
    options: &'a ReadOptions,
    /// For the rows and the columns: their count, and their labels by number.
    counts: [DeclaredCounts; 2],
    labels: [BTreeMap<u64, Vec<u8>>; 2],
    slots: Box<dyn Iterator<Item = Slot>>,
    relations: Relations,
    /// The relation of the current list.
    relation: u64,
}

fn read(input: Input) -> Result<()> {
    let (options, file) = (input.options, input.text.file().to_owned());
    let (mut header, mut data) = (Header::default(), None::<Data>);
    input.in_turn(|block, batch| {
        for line in block.lines().filter(|line| !line.is_blank()) {
            let mut text = line.text;
            if data.is_none() {
                let rest = header.read(text).map_err(|error| block.error(line.offset, error))?;
                let Some(rest) = rest else { continue };
                data = Some(Data::new(std::mem::take(&mut header), options, block, line, batch)?);
                text = rest;
            }
            data.iter_mut().try_for_each(|data| data.line(text, block, line, batch))?;
        }
        Ok(())
    })?;
    let mut data =
        data.ok_or_else(|| anyhow!("{file}: there is no DATA:; fetch or write it again"))?;
    ensure!(
        data.slots.next().is_none() || options.ignore_counts,
        "{file}: the data end before the last cell; if the file is not cut off, \
         --ignore-counts reads it as it is"
    );
    data.relations.warn_if_merged(&file);
    Ok(())
}

impl<'a> Data<'a> {
    /// Checks the header, which ends in `line`, and adds the vertices that the header gives.
    fn new(
        header: Header,
        options: &'a ReadOptions,
        block: &Block,
        line: Line,
        batch: &mut Batch,
    ) -> Result<Self> {
        let at_line = |error| block.error(line.offset, error);
        let (size, labels) = size_and_labels(&header).map_err(at_line)?;
        let [rows, columns] = size.map(|count| DeclaredCounts::new(block, line, count, 0, options));
        let mut relations = Relations::new(options, &block.file)?;
        header
            .matrix_labels()
            .iter()
            .zip(1..)
            .for_each(|(name, number)| relations.name(number, name));
        let (slots, counts) = (slots(&header, size), [rows?, columns?]);
        let data = Self { header, options, counts, labels, slots, relations, relation: 1 };
        for side in [ROWS, COLUMNS] {
            if !data.header.is_embedded[side] || !data.labels[side].is_empty() {
                (1..=size[side])
                    .try_for_each(|it| batch.head(&data.name(side, it)))
                    .map_err(at_line)?;
            }
        }
        Ok(data)
    }

    fn line(&mut self, text: &[u8], block: &Block, line: Line, batch: &mut Batch) -> Result<()> {
        match (self.header.form, text.trim_ascii()) {
            (_, b"") => Ok(()),
            (Form::EdgeList | Form::NodeList, b"!" | b"|") => {
                self.relation += 1;
                Ok(())
            }
            (Form::EdgeList | Form::NodeList, _) => {
                batch.row(|| block.place(line.offset), |batch| self.list(text, batch))
            }
            _ => words(text)
                .try_for_each(|word| self.cell(word?, batch))
                .map_err(|error| block.error(line.offset, error)),
        }
    }

    fn cell(&mut self, word: &[u8], batch: &mut Batch) -> Result<()> {
        match self.slots.next() {
            Some(Slot::Label(side, number)) => {
                let mut label = checked(&String::from_utf8_lossy(word))?.to_vec();
                // UCINET ignores letter case, so `Sally` may head the row of the column `sally`.
                let of_other = self.labels[1 - side].get(&number);
                if let Some(same) = of_other.filter(|other| other.eq_ignore_ascii_case(&label)) {
                    label.clone_from(same);
                }
                batch.head(&label)?;
                self.labels[side].insert(number, label);
            }
            Some(Slot::Cell { relation, ends: [row, column] }) => {
                // UCINET writes a point for a missing value.
                let weight = if word == b"." { None } else { weight_in(word, None, self.options)? };
                if weight.is_some() && self.relations.keeps(relation, batch)? {
                    batch.head(&self.name(ROWS, row))?;
                    let is_mutual = self.header.form != Form::FullMatrix;
                    batch.target(
                        &self.name(COLUMNS, column),
                        weight.filter(|&it| it != 1.0),
                        is_mutual,
                    )?;
                }
            }
            None => bail!("{} follows the last cell; check N, NM and FORMAT", quoted(word)),
        }
        Ok(())
    }

    fn list(&mut self, text: &[u8], batch: &mut Batch) -> Result<()> {
        let words: Vec<_> = words(text).collect::<Result<_>>()?;
        let (source, targets, weight) = match (self.header.form, &words[..]) {
            (_, []) => return Ok(()),
            (Form::NodeList, [source, targets @ ..]) => (source, targets, None),
            (_, [source, target, weight]) => (source, std::slice::from_ref(target), Some(weight)),
            (_, [source, target @ ..]) if target.len() < 2 => (source, target, None),
            _ => bail!("an edge has over three fields; quote any label that holds a space"),
        };
        let is_kept = targets.is_empty() || self.relations.keeps(self.relation, batch)?;
        let weight = weight.map_or(Ok(None), |word| batch.weight(written(word, None)))?;
        batch.head(&self.listed_name(ROWS, source)?)?;
        for target in targets {
            let name = self.listed_name(COLUMNS, target)?;
            if is_kept { batch.target(&name, weight, false)? } else { batch.head(&name)? }
        }
        Ok(())
    }

    fn listed_name<'w>(&'w self, side: usize, word: &'w [u8]) -> Result<Cow<'w, [u8]>> {
        match self.header.is_embedded[side] {
            true => Ok(word.into()),
            false => self.counts[side].vertex(word).map(|number| self.name(side, number)),
        }
    }

    fn name(&self, side: usize, number: u64) -> Cow<'_, [u8]> {
        let is_two_mode = self.header.is_two_mode;
        let of_other = || self.labels[1 - side].get(&number).filter(|_| !is_two_mode);
        let prefix = if is_two_mode { SIDES[side] } else { "" };
        let label = self.labels[side].get(&number).or_else(of_other);
        label.map_or_else(|| format!("{prefix}{number}").into_bytes().into(), Cow::from)
    }
}

type Labels = [BTreeMap<u64, Vec<u8>>; 2];

/// Returns the numbers of rows and columns, and their labels. The rows' labels name the vertices of a
/// one-mode network, since UCINET may shorten those of the columns.
fn size_and_labels(header: &Header) -> Result<([u64; 2], Labels)> {
    let (mut size, mut labels) = ([0; 2], Labels::default());
    let is_a_list = matches!(header.form, Form::EdgeList | Form::NodeList);
    for side in [ROWS, COLUMNS] {
        let given = &header.labels[side];
        let unneeded = (is_a_list && header.is_embedded[side]).then_some(given.len() as u64);
        size[side] = header.size[side]
            .or(unneeded)
            .ok_or(anyhow!("N is not given; add it, or NR and NC"))?;
        ensure!(
            given.is_empty() || given.len() as u64 == size[side],
            "there are {} labels for {} vertices; quote any label that holds a space",
            given.len(),
            size[side]
        );
        if side == COLUMNS && !header.is_two_mode && !labels[ROWS].is_empty() {
            continue;
        }
        let mut seen = AHashSet::new();
        if let Some(label) = given.iter().find(|&label| !seen.insert(label)) {
            bail!("the label {} is repeated; give each vertex its own", quoted(label));
        }
        labels[side] = (1..).zip(given.iter().cloned()).collect();
    }
    ensure!(header.matrix_count <= Some(MATRICES), "NM is over the limit of {MATRICES}; check it");
    let is_half = matches!(header.form, Form::UpperHalf | Form::LowerHalf);
    ensure!(
        size[ROWS] == size[COLUMNS] || !(is_half || header.lacks_diagonal),
        "only a square matrix has halves and a diagonal; check NR, NC and FORMAT"
    );
    let labels_rows_alone =
        header.is_embedded == [true, false] && labels.iter().all(BTreeMap::is_empty);
    ensure!(
        is_a_list || header.is_two_mode || !labels_rows_alone,
        "only the rows have labels; list them under LABELS: too, or embed those of the columns"
    );
    Ok((size, labels))
}

/// Returns the words that the matrices must have, in order. Lists have none.
fn slots(header: &Header, [rows, columns]: [u64; 2]) -> Box<dyn Iterator<Item = Slot>> {
    let &Header { form, lacks_diagonal, is_embedded, .. } = header;
    let row_slots = move |relation, row| {
        let range = match form {
            Form::UpperHalf => row..=columns,
            Form::LowerHalf => 1..=row,
            _ => 1..=columns,
        };
        let cells = range.filter(move |&column| column != row || !lacks_diagonal);
        let label = is_embedded[ROWS].then_some(Slot::Label(ROWS, row));
        label
            .into_iter()
            .chain(cells.map(move |column| Slot::Cell { relation, ends: [row, column] }))
    };
    let matrix_slots = move |relation| {
        let labels = (1..=columns).take_while(move |_| is_embedded[COLUMNS]);
        let rows = (1..=rows).flat_map(move |row| row_slots(relation, row));
        labels.map(|column| Slot::Label(COLUMNS, column)).chain(rows)
    };
    let is_a_list = matches!(form, Form::EdgeList | Form::NodeList);
    Box::new(
        (1..=if is_a_list { 0 } else { header.matrix_count.unwrap_or(1) }).flat_map(matrix_slots),
    )
}
