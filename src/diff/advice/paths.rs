//! What can be said of rows that are routes, though no comparison can confirm it.

use crate::diff::judge::Judge;
use crate::diff::rows::Rows;
use crate::diff::value::Value;
use crate::diff::{Meaning, Rules, Side, Verdict, routes};
use crate::graph::Graph;
use crate::io::number::float_text;

pub fn remark(verdict: &Verdict, rules: &Rules) -> Option<String> {
    let row = verdict.first_differing_row()?;
    match rules.meaning {
        Meaning::Route(graph) => wrong_graph(graph, &verdict.expected, row, rules.tolerance),
        _ => suggest_routes(verdict, rules, row),
    }
}

/// A solution that is no path of the graph shows that it is the wrong graph.
fn wrong_graph(graph: &Graph, expected: &Side, row: usize, tolerance: f64) -> Option<String> {
    let cost = expected.rows.get(row)[0].number().filter(|cost| cost.value.is_finite())?;
    let fault = match routes::length_of_row(graph, expected, row) {
        None => "is no path of the graph".to_owned(),
        Some(sum) if cost.allows(sum, tolerance) => return None,
        Some(sum) => format!("costs {} in the graph", float_text(sum)),
    };
    let place = expected.table.place(row);
    Some(format!("{place} itself {fault}; check the graph's direction and weights"))
}

/// Without the graph, `--routes` cannot be tried, but costs and ends can be compared.
fn suggest_routes(verdict: &Verdict, rules: &Rules, row: usize) -> Option<String> {
    let Verdict { expected, actual, unpaired, dictionary } = verdict;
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
