//! Finds the flags under which a failed comparison would pass.
//!
//! A flag is named only if the whole comparison has been run again with it, and has passed. The
//! [`proposals`] come in stages, and flags from different stages are tried together.

mod proposals;

use self::proposals::{Proposal, STAGES, Stage};
use super::sheet::Sheet;
use super::{GradingRules, Meaning, Verdict, routes};
use crate::io::number::float_text;

/// Returns the lines of advice for the report.
pub fn lines(sheets: &[Sheet; 2], rules: &GradingRules, verdict: &Verdict) -> Vec<String> {
    let mut found = search(sheets, rules, verdict, &STAGES);
    let fewest = found.iter().map(Vec::len).min();
    found.retain(|proposals| Some(proposals.len()) == fewest);
    let line = |proposals: Vec<Proposal>| {
        let (flags, conditions): (Vec<_>, Vec<_>) =
            proposals.into_iter().map(|it| (it.flag, it.condition)).unzip();
        format!(
            "all agree with {}, which is right if {}",
            flags.join(" "),
            conditions.join(" and ")
        )
    };
    let lines: Vec<_> = found.into_iter().map(line).collect();
    if lines.is_empty() { Vec::from_iter(wrong_graph(verdict, rules)) } else { lines }
}

/// Returns each combination that passes, with at most one proposal from each stage.
fn search<'a>(
    sheets: &[Sheet; 2],
    rules: &GradingRules<'a>,
    verdict: &Verdict,
    stages: &[Stage],
) -> Vec<Vec<Proposal<'a>>> {
    if verdict.agree() {
        return vec![Vec::new()];
    }
    let doubts_header =
        |it: &Verdict| it.expected.table.doubt.is_some() || it.actual.table.doubt.is_some();
    let mut found = Vec::new();
    for (at, stage) in stages.iter().enumerate() {
        for proposal in stage(verdict, rules) {
            let Ok(next) = Verdict::new(sheets, &proposal.rules) else { continue };
            if !doubts_header(&next) || doubts_header(verdict) {
                let further = search(sheets, &proposal.rules, &next, &stages[at + 1..]);
                found.extend(
                    further.into_iter().map(|rest| [vec![proposal.clone()], rest].concat()),
                );
            }
        }
    }
    found
}

/// With `--routes`, an expected route that is not a path of the graph shows that the graph is wrong.
fn wrong_graph(verdict: &Verdict, rules: &GradingRules) -> Option<String> {
    let (Meaning::Route(graph), expected) = (rules.meaning, &verdict.expected) else { return None };
    let row = *verdict.unpaired.expected.first()?;
    let cost = expected.rows.get(row)[0].number().filter(|cost| cost.value.is_finite())?;
    let fault = match routes::length_of_row(graph, expected, row) {
        None => "is no path of the graph".to_owned(),
        Some(sum) if cost.allows(sum, rules.tolerance) => return None,
        Some(sum) => format!("costs {} in the graph", float_text(sum)),
    };
    let place = expected.table.place(row);
    Some(format!("{place} itself {fault}; check the graph's direction and weights"))
}
