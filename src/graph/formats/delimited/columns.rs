//! The columns of an edge list, and how flags, a header or KONECT's first line give them.

use anyhow::{Result, anyhow};

use super::Evidence;
use super::header::Header;
use crate::io::block::Block;
use crate::io::diagnostics::quoted;
use crate::io::number::is_written;
use crate::table::columns;
use crate::table::dialect::{self, Row, counts_up, name_words, names_an_id};
use crate::table::fields::words;

/// Words in the name of a column of numbers that is no weight.
const NOT_WEIGHTS: &[&str] = &[
    "time",
    "timestamp",
    "ts",
    "date",
    "year",
    "month",
    "day",
    "type",
    "label",
    "kind",
    "at",
    "since",
    "start",
    "end",
    "created",
    "layer",
    "group",
    "timeset",
];

#[derive(Clone, Copy, PartialEq)]
pub struct Columns {
    pub source: usize,
    pub target: usize,
    pub weight: Weight,
    /// Gephi's `Type`.
    pub direction: Option<usize>,
    /// The file declares all its edges undirected.
    pub mutual: bool,
    /// A row with more fields contradicts the header or the guess.
    pub widest: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Weight {
    None,
    /// In this column of every row.
    Required(usize),
    /// In this column, or else 1.
    Optional(usize),
    /// In a NetworkX dictionary after the two ends.
    Attributes,
}

/// What KONECT's first line, `% sym|asym|bip WEIGHTS`, says.
struct Konect<'a> {
    direction: &'a [u8],
    is_unweighted: bool,
}

impl<'a> Konect<'a> {
    fn of(sample: &'a Block) -> Option<Self> {
        let mut said = words(sample.lines().next()?.text.strip_prefix(b"%")?);
        let direction = said.next().filter(|word| matches!(*word, b"sym" | b"asym" | b"bip"))?;
        Some(Self { direction, is_unweighted: said.next() == Some(b"unweighted") })
    }

    fn says_mutual(sample: &Block) -> bool {
        Konect::of(sample).is_some_and(|konect| konect.direction == b"sym")
    }
}

impl Columns {
    /// Directed edges from the first column to the second.
    pub const fn leading(weight: Weight, widest: usize) -> Self {
        Self { source: 0, target: 1, weight, direction: None, mutual: false, widest }
    }

    pub fn weight_column(self) -> Option<usize> {
        match self.weight {
            Weight::Required(column) | Weight::Optional(column) => Some(column),
            Weight::None | Weight::Attributes => None,
        }
    }

    /// Those of `--columns`.
    pub fn chosen(evidence: &Evidence, header: Option<&Header>) -> Result<Self> {
        let (sample, names) = (evidence.sample, header.map_or(&[][..], |header| &header.names));
        let found =
            evidence.options.columns.iter().map(|wanted| columns::one("--columns", wanted, names));
        let found: Vec<usize> =
            found.collect::<Result<_>>().map_err(|error| anyhow!("{}: {error}", sample.file))?;
        Ok(Self {
            source: found[0],
            target: found[1],
            weight: found.get(2).map_or(Weight::None, |&column| Weight::Optional(column)),
            direction: header.and_then(Header::direction),
            mutual: Konect::says_mutual(sample),
            widest: usize::MAX,
        })
    }

    pub fn konect(evidence: &mut Evidence) -> Option<Self> {
        let Konect { direction, is_unweighted } = Konect::of(evidence.sample)?;
        if direction == b"bip" {
            let what = "the graph is bipartite, with both sides numbered from 1; \
                        equal numbers are read as one vertex, so prefix one side to keep them apart";
            evidence.doubt(0, what);
        }
        let weight = if is_unweighted { Weight::None } else { Weight::Optional(2) };
        Some(Self { mutual: direction == b"sym", ..Self::leading(weight, usize::MAX) })
    }

    /// Those that a header names. Where it leaves a choice, the one that was made is said.
    pub fn headed(evidence: &mut Evidence, header: &Header, rows: &[Row]) -> Self {
        let names = &header.names;
        let is_numbered = !rows.is_empty() && counts_up(rows, 0);
        // R writes each row's number before it, with no name above.
        let shift =
            usize::from(is_numbered && rows.iter().all(|row| row.fields.len() == names.len() + 1));
        let first = usize::from(is_numbered && names.len() > 2 && names_an_id(&names[0]));
        let [source, target] = header.columns.unwrap_or([first, first + 1]);

        let cells =
            |column: usize| dialect::cells(rows, column + shift).filter(|cell| !cell.is_empty());
        let is_other = |column: &usize| ![source, target].contains(column);
        let can_weigh = |&column: &usize| {
            names[column].eq_ignore_ascii_case(b"weight")
                || rows.is_empty()
                || cells(column).any(is_written)
        };
        let is_measure = |&column: &usize| {
            may_name_a_weight(&names[column])
                && cells(column).next().is_some()
                && cells(column).all(is_written)
        };
        let named = header.weight().filter(is_other).filter(can_weigh);
        let measures: Vec<usize> = (0..names.len()).filter(is_other).filter(is_measure).collect();
        let weight = named.or(if let [only] = measures[..] { Some(only) } else { None });

        let has_unused = names.len() > 2 + first + usize::from(weight.is_some());
        if (named.is_none() && !measures.is_empty()) || (header.columns.is_none() && has_unused) {
            let [from, to] = [source, target].map(|end| quoted(&names[end]));
            let with = weight
                .map_or("no weight".into(), |it| format!("the weight {}", quoted(&names[it])));
            let what = format!(
                "reading edges from {from} to {to} with {with}; to choose, use graph-ingest --columns"
            );
            evidence.doubt(header.offset, what);
        }
        Self {
            source: source + shift,
            target: target + shift,
            weight: weight.map_or(Weight::None, |column| Weight::Optional(column + shift)),
            direction: header.direction().map(|column| column + shift),
            mutual: Konect::says_mutual(evidence.sample),
            widest: names.len() + shift,
        }
    }
}

fn may_name_a_weight(name: &[u8]) -> bool {
    !names_an_id(name) && !name_words(name).iter().any(|word| NOT_WEIGHTS.contains(&word.as_str()))
}
