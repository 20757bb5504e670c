//! `graph-export --to dot`. What Graphviz makes of it is tested in `interop`.

use proptest::prelude::*;

use crate::graphs::{graphs, order};
use crate::harness::{cases, number};

/// The quoted value that follows `key`.
fn attribute(line: &str, key: &str) -> Option<f64> {
    Some(number(line.split_once(&format!("{key}=\""))?.1.split_once('"')?.0))
}

proptest! {
    #![proptest_config(cases(80))]

    #[test]
    fn the_lines_stand_for_the_edges_and_a_mutual_pair_is_one(mut graph in graphs(), mirrored in 0..20_usize) {
        graph.edges.truncate(20);
        graph.edges.extend(graph.edges.clone().iter().take(mirrored).map(|it| (it.1, it.0, it.2)));
        let dot = graph.sandbox().ok("bfs-step --first 1 --converge g | graph-export --to dot");
        let (mut drawn, mut one_way) = (Vec::new(), Vec::new());
        for line in dot.lines().filter(|line| line.contains(" -> ")) {
            let [from, to] = [1, 3].map(|index| graph.vertex(line.split('"').nth(index).unwrap()));
            let weight = attribute(line, "label").unwrap_or(1.0);
            drawn.push((from, to, weight));
            if from != to && (dot.contains("dir=none") || line.contains("dir=both")) {
                drawn.push((to, from, attribute(line, "taillabel").unwrap_or(weight)));
            } else if from != to {
                one_way.push((from, to));
            }
        }
        prop_assert!(one_way.iter().all(|&(from, to)| !one_way.contains(&(to, from))));
        drawn.sort_by(order);
        graph.edges.sort_by(order);
        prop_assert_eq!(drawn, graph.edges);
    }
}
