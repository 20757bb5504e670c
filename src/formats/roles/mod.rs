//! Assigns a role to each column of an edge table: one of the [`ends`], the [`weight`], or the
//! [`direction`]. JSON keys and GraphML attributes count as columns too.

pub mod direction;
pub mod edge_reader;
pub mod ends;
pub mod two_kinds;
pub mod vocabulary;
pub mod weight;

use std::fmt::Display;

use anyhow::{Result, anyhow};

use self::direction::DirectionColumn;
use super::ReadOptions;
use crate::ingest::sides::Sides;
use crate::io::block::at;
use crate::table::columns;
use crate::table::filter::Filter;
use crate::table::profile::Profile;
use crate::table::rules::{Decision, Findings, Why, why};

const NO_MEASURE: Why =
    why("no-measure", "its name or values suggest text, an id, a time or a category");
const NOT_CHOSEN: Why = why("not-chosen", "an edge has at most one weight");
const DIRECTION: Why = why("direction", "it is called type, direction or directed");

/// The column of each role, counted from 0.
#[derive(Clone, Copy, PartialEq)]
pub struct Roles {
    pub source: usize,
    pub target: usize,
    pub weight: Option<usize>,
    pub direction: Option<DirectionColumn>,
}

/// The columns of one input, from which the roles are chosen.
pub struct RoleChooser<'r, 'a> {
    pub columns: &'r [Profile<'a>],
    /// `file:line` of the header, or of the first row.
    pub place: &'r str,
    pub options: &'r ReadOptions,
    /// The column in which the format normally has its weight, whatever that column is called.
    pub customary: Option<usize>,
}

impl RoleChooser<'_, '_> {
    /// Finds the weight and the direction, given the `ends`. Records every column's role in
    /// `findings`.
    pub fn assign(&self, ends: Decision<[usize; 2]>, findings: &mut Findings) -> Result<Roles> {
        let [source, target] = ends.value;
        if ends.doubt.is_none() {
            findings.if_ids_collide =
                self.doubt_shared_ids(&ends).map(|doubt| format!("{}: {doubt}", self.place));
        }
        findings.doubt(self.place, ends.doubt);
        let is_empty =
            |index| self.columns.get(index).is_none_or(|it: &Profile| it.cells.is_empty());
        if is_empty(source) != is_empty(target) {
            let doubt = "one end is empty in all the first rows; check --columns and --delimiter";
            findings.doubt(self.place, Some(doubt));
        }
        let weight = self.weight(&ends.value, findings)?;
        let direction = DirectionColumn::find(self.columns, &ends.value);
        for column in self.columns {
            let (role, why) = match column.index {
                index if index == source => ("source", ends.why),
                index if index == target => ("target", ends.why),
                index if direction.is_some_and(|it| it.is_certain && it.column == index) => {
                    ("direction", DIRECTION)
                }
                _ => other_role(column, &weight),
            };
            note(column, "column", role, why, findings);
        }
        Ok(Roles { source, target, weight: weight.value, direction })
    }

    /// Finds the weight among edge attributes. Records every attribute's role in `findings`.
    pub fn assign_attributes(&self, findings: &mut Findings) -> Result<Option<usize>> {
        let weight = self.weight(&[], findings)?;
        for column in self.columns {
            let (role, why) = other_role(column, &weight);
            note(column, "attribute", role, why, findings);
        }
        Ok(weight.value)
    }

    /// Chooses the weight. A tool that does not use weights gets no warning about the choice.
    fn weight(&self, ends: &[usize], findings: &mut Findings) -> Result<Decision<Option<usize>>> {
        let mut weight =
            weight::choose(self, ends).map_err(|error| anyhow!("{}: {error}", self.place))?;
        if self.options.rules.uses_weights() {
            findings.has_doubted_weight = weight.doubt.is_some();
            findings.doubt(self.place, weight.doubt.take());
        }
        if weight.value.is_none() {
            findings.note("weight", "none", weight.why);
        }
        Ok(weight)
    }

    /// The index of the column that a flag names.
    pub fn find(&self, flag: &str, wanted: &str) -> Result<usize> {
        columns::one(flag, wanted, &self.names())
    }

    /// Finds the columns that `--where` tests.
    pub fn filter(&self) -> Result<Filter> {
        let (ReadOptions { edge_tests, missing, dialect, .. }, names) =
            (self.options, self.names());
        let find =
            |flag: &str, wanted: &str| columns::within(flag, wanted, &names, self.columns.len());
        let filter = Filter::new("--where", edge_tests, missing, find)
            .map_err(|error| at(self.place, error))?;
        Ok(filter.with_decimals(|_| dialect.decimal))
    }

    /// Returns each column's name, or nothing if there is no header.
    fn names(&self) -> Vec<&[u8]> {
        let is_named = self.columns.iter().any(|column| column.name.is_some());
        self.columns.iter().filter(|_| is_named).map(|it| it.name.unwrap_or_default()).collect()
    }

    /// Returns the sides of a bipartite graph with these `roles`.
    pub fn sides(&self, roles: Roles) -> Sides {
        let name = |index: usize| self.columns.get(index)?.name;
        Sides::new([roles.source, roles.target].map(|end| name(end).unwrap_or_default()))
    }
}

/// Returns the error for `--where` on an input, such as a matrix, whose edges are not rows.
pub fn no_columns_to_test(place: &str, format: impl Display) -> String {
    format!(
        "{place}: --where tests columns, and {format} has none; \
         to test its source, target or weight, first write it with graph-export --to csv"
    )
}

fn other_role(column: &Profile, weight: &Decision<Option<usize>>) -> (&'static str, Why) {
    if weight.value == Some(column.index) {
        ("weight", weight.why)
    } else if weight::is_candidate(column) {
        ("not used", NOT_CHOSEN)
    } else {
        ("not used", NO_MEASURE)
    }
}

fn note(column: &Profile, noun: &str, role: &str, why: Why, findings: &mut Findings) {
    let name = column.name.filter(|name| !name.is_empty()).map(|_| format!(" {}", column.title()));
    findings.note(
        format_args!("{noun} {}{}", column.index + 1, name.unwrap_or_default()),
        role,
        why,
    );
}
