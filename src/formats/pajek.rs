//! Pajek: `*Vertices n` with optional labels, which become the names, then any number of
//! `*Arcs`, `*Edges`, `*Arcslist`, `*Edgeslist` and `*Matrix` sections. Those may be numbered
//! as [relations](super::relations): `*Arcs :2 "likes"`.

use std::borrow::Cow;
use std::collections::BTreeMap;

use ahash::AHashSet;
use anyhow::{Result, anyhow, bail, ensure};

use super::document::checked;
use super::numbered::DeclaredCounts;
use super::relations::Relations;
use super::{Input, ReadOptions, Syntax, entities};
use crate::ingest::batch::Batch;
use crate::io::block::{Block, Line};
use crate::io::diagnostics::{WarnOnce, quoted};
use crate::io::number::{count, finite, float, written};
use crate::table::dialect::is_comment;
use crate::table::fields::{trim, words};

pub fn opens(line: &[u8]) -> bool {
    let mut words = words(line);
    let keyword = words.next().unwrap_or_default();
    keyword.eq_ignore_ascii_case(b"*network")
        || (keyword.eq_ignore_ascii_case(b"*vertices") && words.next().is_some())
}

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Vertices,
    Pairs {
        mutual: bool,
    },
    Lists {
        mutual: bool,
    },
    /// Holds the number of cells read so far.
    Matrix(u64),
    /// A partition or a vector in a project file, which has its own `*Vertices` line.
    Other {
        has_count: bool,
    },
}

#[derive(Default)]
struct Network {
    declared: Option<DeclaredCounts>,
    /// In a two-mode network, the number of vertices of the first mode.
    first_mode: Option<u64>,
    section: Option<Section>,
    labels: BTreeMap<u64, Vec<u8>>,
    /// The vertices have been added to a batch, so their labels are final.
    listed: bool,
    relations: Relations,
    /// The number of the section's relation, or 0 if it has none.
    relation: u64,
    options: ReadOptions,
}

pub const SYNTAX: Syntax = Syntax { has_relations: true, ..Syntax::new(read) };

fn read(input: Input) -> Result<()> {
    let Input { text, sink, options, .. } = input;
    let file = text.file().to_owned();
    let relations = Relations::new(options, &file)?;
    let mut network = Network { options: options.clone(), relations, ..Network::default() };
    let mut batch = Batch::default();
    text.blocks.each_block(|block| {
        batch.reset(options.rules);
        block.lines().try_for_each(|line| network.line(block, line, &mut batch))?;
        sink(&batch)
    })?;
    ensure!(
        network.declared.is_some(),
        "{file}: there is no network's *Vertices; give the .net file"
    );
    batch.reset(options.rules);
    network.close_section(&file, &mut batch).map_err(|error| anyhow!("{file}: {error}"))?;
    network.relations.warn_if_merged(&file);
    sink(&batch)
}

impl Network {
    fn line(&mut self, block: &Block, line: Line, batch: &mut Batch) -> Result<()> {
        let text = trim(line.text);
        let at_line = |error| block.error(line.offset, error);
        if text.is_empty() || is_comment(text) {
            return Ok(());
        }
        if !text.starts_with(b"*") {
            return match self.section {
                Some(Section::Pairs { .. } | Section::Lists { .. }) => {
                    let (relation, text) = with_relation(text).unwrap_or((self.relation, text));
                    let read = |batch: &mut Batch| match self.relations.keeps(relation, batch)? {
                        true => self.row(text, batch),
                        false => Ok(()),
                    };
                    batch.row(|| block.place(line.offset), read)
                }
                Some(Section::Other { .. }) => Ok(()),
                _ => self.row(text, batch).map_err(at_line),
            };
        }
        self.close_section(&block.file, batch).map_err(at_line)?;
        if let Some(vertices) = self.open_section(text).map_err(at_line)? {
            self.declared = Some(DeclaredCounts::new(block, line, vertices, 0, &self.options)?);
        }
        Ok(())
    }

    /// Starts a section. Returns the vertex count if the line is the network's `*Vertices`.
    fn open_section(&mut self, text: &[u8]) -> Result<Option<u64>> {
        let mut words = words(text);
        let keyword = words.next().unwrap_or_default().to_ascii_lowercase();
        self.section = match keyword.split(|&byte| byte == b':').next().unwrap_or_default() {
            b"*vertices" if self.section == Some(Section::Other { has_count: false }) => {
                Some(Section::Other { has_count: true })
            }
            b"*network" | b"*vertices" if self.declared.is_some() => {
                bail!("a second network starts here; save each in a file of its own")
            }
            b"*network" => None,
            b"*vertices" => {
                let vertices = count(words.next().unwrap_or_default())?;
                self.first_mode = words
                    .next()
                    .and_then(|word| count(word).ok())
                    .filter(|&n| 0 < n && n < vertices);
                self.section = Some(Section::Vertices);
                return Ok(Some(vertices));
            }
            b"*arcs" => Some(Section::Pairs { mutual: false }),
            b"*edges" => Some(Section::Pairs { mutual: true }),
            b"*arcslist" => Some(Section::Lists { mutual: false }),
            b"*edgeslist" => Some(Section::Lists { mutual: true }),
            b"*matrix" => Some(Section::Matrix(0)),
            b"*partition" | b"*vector" | b"*permutation" | b"*cluster" => {
                Some(Section::Other { has_count: false })
            }
            _ => bail!("{} is not a Pajek section that is read; remove it", quoted(text)),
        };
        let numbered =
            text.iter().position(|&byte| byte == b':').map(|colon| trim(&text[colon + 1..]));
        let (number, name) = leading_number(numbered.unwrap_or_default()).unwrap_or_default();
        self.relation = number;
        self.relations
            .name(number, if name.starts_with(b"\"") { label(name).unwrap_or(name) } else { name });
        Ok(None)
    }

    fn close_section(&mut self, file: &str, batch: &mut Batch) -> Result<()> {
        let Some(declared) = &self.declared else { return Ok(()) };
        if let Some(Section::Matrix(cells)) = self.section {
            let [rows, columns] = self.matrix_size(declared);
            ensure!(
                cells == 0 || cells == rows * columns,
                "the matrix has {cells} of its {rows} × {columns} cells; complete it"
            );
        }
        if std::mem::replace(&mut self.listed, true) {
            return Ok(());
        }
        // Pajek lets two vertices share a label. As names, equal labels would merge the vertices.
        let (mut taken, shared) = (AHashSet::new(), WarnOnce::default());
        for number in 1..=declared.vertices {
            let mut name = self.name(number).into_owned();
            while !self.labels.is_empty() && !taken.insert(name.clone()) {
                shared.warn(|| {
                    format!(
                        "{file}: the label {} is used again; later ones get #NUMBER",
                        quoted(&name)
                    )
                });
                name.extend(format!("#{number}").as_bytes());
                self.labels.insert(number, name.clone());
            }
            batch.head(&name)?;
        }
        Ok(())
    }

    fn row(&mut self, text: &[u8], batch: &mut Batch) -> Result<()> {
        let (Some(declared), Some(section)) = (&self.declared, self.section) else {
            let is_title = self.section.is_none() && !text[0].is_ascii_digit();
            ensure!(is_title, "{} stands before *Vertices; move or remove it", quoted(text));
            return Ok(());
        };
        let mut words = words(text);
        // Pajek ignores the sign of a vertex number.
        let number = |word: &[u8]| declared.vertex(word.strip_prefix(b"-").unwrap_or(word));
        let mut vertex = || number(words.next().unwrap_or_default());
        match section {
            Section::Other { .. } => {}
            Section::Vertices => {
                let number = vertex()?;
                let rest = trim(
                    &text[text.iter().position(u8::is_ascii_whitespace).unwrap_or(text.len())..],
                );
                if let Some(label) = Some(label(rest)?).filter(|label| !label.is_empty()) {
                    let label = String::from_utf8_lossy(label);
                    self.labels.insert(number, checked(&entities::expand(&label))?.to_vec());
                }
            }
            Section::Pairs { mutual } => {
                let (from, to) = (vertex()?, vertex()?);
                // Drawing attributes, which start with a letter or a bracket, may follow.
                let is_weight = |word: &&[u8]| {
                    float(word).is_some() || !(word[0].is_ascii_alphabetic() || word[0] == b'[')
                };
                let weight = words.next().filter(is_weight);
                let weight = weight.map_or(Ok(None), |word| batch.weight(written(word, None)))?;
                batch.head(&self.name(from))?;
                batch.target(&self.name(to), weight, mutual)?;
            }
            Section::Lists { mutual } => {
                batch.head(&self.name(vertex()?))?;
                for word in words {
                    batch.target(&self.name(number(word)?), None, mutual)?;
                }
            }
            Section::Matrix(mut cell) => {
                let [rows, columns] = self.matrix_size(declared);
                for word in words {
                    ensure!(
                        cell < rows * columns,
                        "the matrix has over {rows} × {columns} cells; mend it"
                    );
                    let weight = finite(word)?;
                    if weight != 0.0 && self.relations.keeps(self.relation, batch)? {
                        let target = cell % columns + 1 + self.first_mode.unwrap_or(0);
                        batch.head(&self.name(cell / columns + 1))?;
                        batch.target(
                            &self.name(target),
                            Some(weight).filter(|&it| it != 1.0),
                            self.first_mode.is_some(),
                        )?;
                    }
                    cell += 1;
                }
                self.section = Some(Section::Matrix(cell));
            }
        }
        Ok(())
    }

    fn matrix_size(&self, declared: &DeclaredCounts) -> [u64; 2] {
        self.first_mode.map_or([declared.vertices; 2], |rows| [rows, declared.vertices - rows])
    }

    fn name(&self, number: u64) -> Cow<'_, [u8]> {
        self.labels.get(&number).map_or_else(|| number.to_string().into_bytes().into(), Cow::from)
    }
}

/// Splits off the relation's number that may start a line, as in `2: 1 3`.
fn with_relation(line: &[u8]) -> Option<(u64, &[u8])> {
    let (number, rest) = leading_number(line)?;
    Some((number, trim(rest.strip_prefix(b":")?)))
}

/// Returns the number that `text` starts with, and the rest, trimmed.
fn leading_number(text: &[u8]) -> Option<(u64, &[u8])> {
    let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    Some((count(&text[..digits]).ok()?, trim(&text[digits..])))
}

/// Returns the label at the start of `text`. A quoted label ends at a quote that is followed by a
/// space.
fn label(text: &[u8]) -> Result<&[u8]> {
    let Some(inner) = text.strip_prefix(b"\"") else {
        return Ok(words(text).next().unwrap_or_default());
    };
    let closes = |&at: &usize| inner.get(at + 1).is_none_or(u8::is_ascii_whitespace);
    let close = memchr::memchr_iter(b'"', inner).find(closes);
    Ok(trim(&inner[..close.ok_or_else(|| anyhow!("the label's quote is not closed; close it"))?]))
}
