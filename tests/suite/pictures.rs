//! `graph-export --to dot`. What Graphviz makes of it is tested in `interop`.

use proptest::prelude::*;

use crate::graphs::{graphs, order};
use crate::harness::{Sandbox, cases, number};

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

/// A colour in CIELAB, where a distance of 2 is just noticeable.
fn lab(colour: &str) -> [f64; 3] {
    let linear = [1, 3, 5].map(|at| {
        (f64::from(u8::from_str_radix(&colour[at..at + 2], 16).unwrap()) / 255.0).powf(2.2)
    });
    let shares = [[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]];
    let [x, y, z] =
        shares.map(|row| row.iter().zip(linear).map(|(a, b)| a * b).sum::<f64>().cbrt());
    [116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z)]
}

#[test]
fn twenty_groups_have_colours_far_apart_and_light_enough_for_text() {
    let dot = Sandbox::new().ok("seq 20 | sed 's/.*/& &/' | graph-scc | graph-export --to dot");
    let colours: Vec<_> = dot.split("fillcolor=\"").skip(1).map(lab).collect();
    assert_eq!(colours.len(), 20);
    for (index, own) in colours.iter().enumerate() {
        let distance = |other: &[f64; 3]| {
            own.iter().zip(other).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
        };
        assert!(
            own[0] > 50.0 && colours[..index].iter().all(|other| distance(other) > 15.0),
            "colour {index}"
        );
    }
}
