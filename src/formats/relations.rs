//! The relations of a Pajek or DL file, such as marriage and business among the same families.
//! `--where relation=NAME` chooses among them, by name or by number. Otherwise they are merged, with
//! a warning.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};

use super::ReadOptions;
use crate::ingest::batch::Batch;
use crate::io::block::at;
use crate::io::diagnostics::{self, quoted, shell_word};
use crate::table::filter::{Condition, Filter};

/// A warning lists this many of the relations.
const SHOWN: usize = 10;

#[derive(Default)]
pub struct Relations {
    filter: Filter,
    /// The tests have numbers, and not names.
    are_tests_numeric: bool,
    names: BTreeMap<u64, Vec<u8>>,
    /// Whether each relation that has any edges passes the tests.
    passes: BTreeMap<u64, bool>,
}

impl Relations {
    pub fn new(options: &ReadOptions, file: &str) -> Result<Self> {
        let find = |_: &str, column: &str| {
            ensure!(
                column.eq_ignore_ascii_case("relation"),
                "--where can only test the relation here, as in relation=1; \
                 to test a source, target or weight, first write the file with graph-export --to csv"
            );
            Ok(0)
        };
        let filter = Filter::new("--where", &options.edge_tests, &[], find);
        Ok(Self {
            filter: filter.map_err(|error| at(file, error))?,
            are_tests_numeric: options.edge_tests.iter().all(Condition::has_number),
            ..Self::default()
        })
    }

    pub fn name(&mut self, relation: u64, name: &[u8]) {
        if !name.is_empty() {
            self.names.insert(relation, name.to_vec());
        }
    }

    /// Returns whether an edge of this relation is kept.
    pub fn keeps(&mut self, relation: u64, batch: &mut Batch) -> Result<bool> {
        if !self.passes.contains_key(&relation) {
            let number = relation.to_string().into_bytes();
            let name = self.names.get(&relation).unwrap_or(&number);
            let is_named_by_number = name.iter().all(u8::is_ascii_digit);
            let cell = if self.are_tests_numeric && !is_named_by_number { &number } else { name };
            self.passes.insert(relation, self.filter.keeps(|_| cell)?);
        }
        batch.faults.has_filtered |= !self.passes[&relation];
        Ok(self.passes[&relation])
    }

    pub fn warn_if_merged(&self, file: &str) {
        if !self.filter.is_empty() || self.passes.len() < 2 {
            return;
        }
        let name =
            |number: &u64| self.names.get(number).cloned().unwrap_or(number.to_string().into());
        let names: Vec<_> = self.passes.keys().take(SHOWN).map(name).collect();
        let mut shown: Vec<_> = names.iter().map(|name| quoted(name)).collect();
        shown.extend((self.passes.len() > SHOWN).then(|| "…".into()));
        diagnostics::warn(format_args!(
            "{file}: {} relations are merged, {}; choose one, as in --where {}, \
             or accept all with --where 'relation>=0'",
            self.passes.len(),
            shown.join(", "),
            shell_word(&format!("relation={}", String::from_utf8_lossy(&names[0]))),
        ));
    }
}
