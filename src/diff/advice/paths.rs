//! What can be said of rows that are routes, though no comparison can confirm it.

use crate::diff::pairing::Judge;
use crate::diff::rows::Rows;
use crate::diff::value::{Number, Value};
use crate::diff::{Meaning, Rules, Side, Verdict, routes};
use crate::io::number::float_text;

/// Without the graph, `--routes` cannot be tried. With it, a solution that is no path of it shows
/// that it is the wrong graph.
pub fn remark(verdict: &Verdict, rules: &Rules) -> Option<String> {
    let (Verdict { expected, actual, unpaired, dictionary }, row) = (verdict, verdict.witness()?);
    if let Meaning::Route(graph) = rules.meaning {
        let (cost, place) =
            (expected.rows.get(row)[0], expected.table.sheet.place(expected.table.lines[row]));
        let written = cost.number().filter(|cost| cost.value.is_finite())?;
        let fault = match routes::length_of_row(graph, expected, row) {
            None => "is no path of the graph".to_owned(),
            Some(sum)
                if cost.may_reach(
                    Value::Number(Number { value: sum, ..written }),
                    rules.tolerance,
                    written.slack,
                ) =>
            {
                return None;
            }
            Some(sum) => format!("costs {} in the graph", float_text(sum)),
        };
        return Some(format!("{place} itself {fault}; check the graph's direction and weights"));
    }
    let ends = |side: &Side, some: &[usize]| {
        let mut rows = Rows::default();
        for &row in some {
            let [cost @ Value::Number(_), first, .., last] = *side.rows.get(row) else {
                return None;
            };
            rows.push_plain(row, &[first, last, cost]);
        }
        Some(rows)
    };
    let left = Judge::new(rules, dictionary)
        .pair(&ends(expected, &unpaired.expected)?, &ends(actual, &unpaired.actual)?);
    let is_path = |values: &[Value]| !values[1..].iter().any(|value| value.is_fraction());
    (left.expected.is_empty() && is_path(expected.rows.get(row))).then(|| {
        "if the rows are costs and paths, only the ways differ; check those with --routes GRAPH"
            .to_owned()
    })
}
