//! Finds the flags under which a failed comparison would pass.
//!
//! A flag is named only if the whole comparison has been run again with it, and has passed. The
//! proposals come in stages, and flags from different stages are tried together. A flag that needs
//! a graph cannot be tried, so [`graphs`] only points to it.

pub mod graphs;
mod layout;
mod values;
mod witnesses;

use self::witnesses::Witnesses;
use super::{GradingRules, KeyCache, Meaning, Verdict};

#[derive(Clone)]
struct Proposal {
    flag: String,
    /// When the flag is right to use.
    condition: &'static str,
    rules: GradingRules,
}

type Stage = fn(&Verdict, &Witnesses) -> Vec<Proposal>;

const STAGES: [Stage; 6] = [
    layout::first_rows,
    layout::decimal_mark,
    layout::columns,
    layout::order,
    values::placeholders,
    values::leniency,
];

/// The stages from here on look at values, and not at lines.
const VALUE_STAGES: usize = 4;

fn propose(
    verdict: &Verdict,
    flag: &str,
    condition: &'static str,
    change: impl FnOnce(&mut GradingRules),
) -> Proposal {
    let mut rules = verdict.rules.clone();
    change(&mut rules);
    Proposal { flag: flag.into(), condition, rules }
}

/// Returns the lines of advice for the report.
pub fn lines(verdict: &Verdict) -> Vec<String> {
    let mut found = search(verdict, 0);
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
    if !lines.is_empty() {
        return lines;
    }
    Vec::from_iter(graphs::misfit(verdict).or_else(|| graphs::other_parents(verdict)))
}

/// Returns each combination that passes, with at most one proposal from each stage from `first` on.
fn search(verdict: &Verdict, first: usize) -> Vec<Vec<Proposal>> {
    let first = match verdict.rules.meaning {
        _ if verdict.agree() => return vec![Vec::new()],
        Meaning::Text => return Vec::new(),
        Meaning::Tokens => first.max(VALUE_STAGES),
        _ => first,
    };
    let doubts_header =
        |it: &Verdict| it.expected.table.doubt.is_some() || it.actual.table.doubt.is_some();
    let sheets = [verdict.expected.table.sheet, verdict.actual.table.sheet];
    let (witnesses, mut found) = (Witnesses::new(verdict), Vec::new());
    for (at, stage) in STAGES.iter().enumerate().skip(first) {
        for proposal in stage(verdict, &witnesses) {
            let Ok(next) = Verdict::new(sheets, &proposal.rules, &KeyCache::default()) else {
                continue;
            };
            if !doubts_header(&next) || doubts_header(verdict) {
                let further = search(&next, at + 1);
                found.extend(
                    further.into_iter().map(|rest| [vec![proposal.clone()], rest].concat()),
                );
            }
        }
    }
    found
}
