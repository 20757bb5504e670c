//! Prints groups, scores and lists of names, for the tools that compute them.

use anyhow::Result;
use clap::Args;
use rayon::prelude::*;

use crate::cli::shell::{Answer, Shell};
use crate::error::Error;
use crate::graph::Graph;
use crate::ingest::rules::WeightUse;
use crate::io::diagnostics;
use crate::io::output::Output;
use crate::names::{Names, Vertex};
use crate::records::answers::write_groups;
use crate::records::syntax::{push_field, push_number};

// `--raw`, for the tools that compose CSV.
#[derive(Args)]
pub struct Formulas {
    /// In CSV, put no ' before a cell that a spreadsheet would run as a formula
    #[arg(long, hide_short_help = true)]
    pub raw: bool,
}

#[derive(Args)]
pub struct PrintGroups {
    /// Print only each name and its group
    #[arg(long)]
    answer: bool,
}

impl PrintGroups {
    /// Returns how the tool uses weights.
    pub fn weight_use(&self) -> WeightUse {
        if self.answer { WeightUse::None } else { WeightUse::Carried }
    }

    /// Writes the groups. `groups` has each vertex's group number.
    pub fn write(&self, graph: &Graph, groups: &[Vertex], shell: &Shell) -> Result<Answer> {
        let (names, labels) = (&graph.names, graph.names.smallest_in(groups));
        diagnostics::stat(
            "groups",
            (0..).zip(&labels).filter(|(own, label)| own == *label).count(),
        );
        diagnostics::reached("computed");
        let row = |vertex: usize, out: &mut Vec<u8>| {
            out.extend_from_slice(names.get(vertex as Vertex));
            push_field(out, names.get(labels[vertex]));
        };
        shell.write(|output| match self.answer {
            true => output.write_rows(labels.len(), |_| 2, row),
            false => write_groups(output, graph, &labels),
        })?;
        Ok(Answer::Yes)
    }
}

/// Writes a line of names for each row.
pub fn write_names(
    output: &mut Output,
    names: &Names,
    rows: &[impl AsRef<[Vertex]> + Sync],
) -> Result<()> {
    let line = |row: usize, out: &mut Vec<u8>| {
        let mut fields = rows[row].as_ref().iter().map(|&vertex| names.get(vertex));
        out.extend_from_slice(fields.next().unwrap_or_default());
        fields.for_each(|name| push_field(out, name));
    };
    output.write_rows(rows.len(), |row| rows[row].as_ref().len(), line)
}

/// Shows the cycle that makes the answer "no", with some `advice`. Any other error stays an error.
pub fn no_if_cycle(error: anyhow::Error, advice: &str) -> Result<Answer> {
    let error = Error(error);
    if error.cycle().is_none() {
        return Err(error.0);
    }
    diagnostics::say(format_args!("{error}{advice}"));
    Ok(Answer::No)
}

/// Writes the `top` names with their scores, highest first. Ties are in natural order.
pub fn write_best(
    output: &mut Output,
    names: &Names,
    scores: impl Iterator<Item = (f64, Vertex)>,
    top: usize,
) -> Result<()> {
    // Keep each name's sort key in the row, because some measures give mostly equal scores.
    let keyed = |(score, vertex)| (score, names.key(vertex), vertex);
    let mut rows: Vec<(f64, u64, Vertex)> = scores.map(keyed).collect();
    let order = |a: &(f64, u64, Vertex), b: &(f64, u64, Vertex)| {
        b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)).then_with(|| names.compare(a.2, b.2))
    };
    if top < rows.len() {
        rows.select_nth_unstable_by(top, order);
        rows.truncate(top);
    }
    rows.par_sort_unstable_by(order);
    output.write_rows(
        rows.len(),
        |_| 4,
        |row, out| {
            let (score, _, vertex) = rows[row];
            out.extend_from_slice(names.get(vertex));
            push_number(out, score);
        },
    )
}
