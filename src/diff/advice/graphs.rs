//! Advice about the flags that take a graph.

use ahash::AHashSet;

use crate::diff::routes::RouteRows;
use crate::diff::rows::Rows;
use crate::diff::tree::ShortestPaths;
use crate::diff::value::Value;
use crate::diff::{Meaning, Side, Verdict};
use crate::graph::Graph;
use crate::io::number::float_text;

/// Points to the first expected row that does not fit the graph of `--routes` or `--tree`. Such a
/// row shows that the graph is wrong.
pub fn misfit(verdict: &Verdict) -> Option<String> {
    let (expected, tolerance) = (&verdict.expected, verdict.rules.tolerance());
    let (row, fault) = match &verdict.rules.meaning {
        Meaning::Route(graph) | Meaning::Path(graph) => (0..expected.rows.len())
            .find_map(|row| Some((row, route_fault(graph, expected, row, tolerance)?)))?,
        Meaning::Tree(graph) => {
            let row =
                ShortestPaths::new(graph, expected, tolerance).first_misfit(&expected.rows)?;
            (row, "is not a vertex, its distance, and its parent on a shortest path".into())
        }
        _ => return None,
    };
    let place = expected.table.place(row);
    Some(format!("{place} itself {fault}; check the graph's direction and weights"))
}

/// A row that says that there is no route has no fault.
fn route_fault(graph: &Graph, side: &Side, row: usize, tolerance: f64) -> Option<String> {
    let routes = RouteRows { graph, side };
    let (path, first) = (routes.path(row), side.rows.get(row)[0].number());
    let cost =
        first.filter(|cost| side.table.has_costs && cost.value.is_finite() && cost.value != -1.0);
    if cost.is_none() && (side.table.has_costs || path.is_none()) {
        return None;
    }
    let Some(sum) = path.and_then(|path| routes.length(&path)) else {
        return Some("is no path of the graph".into());
    };
    (!cost?.allows(sum, tolerance)).then(|| format!("costs {} in the graph", float_text(sum)))
}

/// Points to `--tree` if the rows look like a name, a distance and a parent, and only parents differ.
pub fn other_parents(verdict: &Verdict) -> Option<String> {
    let Verdict { rules, expected, actual, unpaired, .. } = verdict;
    let is_tree_row =
        |row: &[Value]| row.len() == 3 && (row[1].number().is_some() || row[2].number().is_none());
    if !matches!(rules.meaning, Meaning::Values)
        || unpaired.expected.len() != unpaired.actual.len()
        || !unpaired.expected.iter().all(|&row| is_tree_row(expected.rows.get(row)))
    {
        return None;
    }
    let names: AHashSet<_> = expected.rows.iter().map(|row| row[0].spelling()).collect();
    let parents: AHashSet<_> =
        expected.rows.iter().filter_map(|row| Some(row.get(2)?.spelling())).collect();
    let without_parents = |side: &Side, some: &[usize]| {
        let mut rows = Rows::default();
        for &row in some {
            let [name, distance, parent] = *side.rows.get(row) else { return None };
            let is_vertex =
                names.contains(&parent.spelling()) || parents.contains(&parent.spelling());
            is_vertex.then(|| rows.push_plain(row, &[name, distance]))?;
        }
        Some(rows)
    };
    let (asked, given) = (
        without_parents(expected, &unpaired.expected)?,
        without_parents(actual, &unpaired.actual)?,
    );
    let is_a_tree = names.len() == expected.rows.len() && !names.is_disjoint(&parents);
    (is_a_tree && verdict.judge().pair(&asked, &given).is_empty()).then(|| {
        "only the third column differs; if it is a parent on a shortest path, give --tree GRAPH"
            .into()
    })
}
