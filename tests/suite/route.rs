//! `graph-route`.

use proptest::prelude::*;

use crate::graphs::graphs;
use crate::harness::{Sandbox, cases, number, rows};

proptest! {
    #![proptest_config(cases(100))]

    #[test]
    fn routes_are_the_cheapest_wherever_the_vertices_lie(
        graph in graphs(),
        places in prop::collection::vec((-900..900, 0..9), 20),
    ) {
        let (sandbox, names) = (graph.sandbox(), &graph.names);
        sandbox.write("pairs", names.iter().flat_map(|a| names.iter().map(move |b| format!("{a}\t{b}\n"))).collect::<String>());
        sandbox.write("xy", names.iter().zip(places).map(|(name, (x, y))| format!("{name}\t{x}\t{y}\n")).collect::<String>());
        let costs = graph.distances(|weight| weight).concat();
        for flags in ["", "--coordinates xy"] {
            let status = i32::from(costs.contains(&f64::INFINITY));
            let (printed, _) = sandbox.ends(&format!("graph-route --pairs pairs {flags} g"), status);
            prop_assert_eq!(rows(&printed).len(), costs.len());
            for (index, row) in rows(&printed).iter().enumerate() {
                let path: Vec<_> = row[1..].iter().map(|name| graph.vertex(name)).collect();
                let length = |hop: &[usize]| {
                    graph.edges_from(hop[0]).filter(|edge| edge.0 == hop[1]).fold(f64::INFINITY, |least, edge| least.min(edge.1))
                };
                prop_assert_eq!([path[0], path[path.len() - 1]], [index / names.len(), index % names.len()]);
                prop_assert_eq!([number(row[0]), path.windows(2).map(length).sum()], [costs[index]; 2]);
            }
        }
    }
}

#[test]
fn a_star_settles_fewer_vertices_on_roads_at_the_same_cost() {
    let (mut roads, mut places) = (String::new(), String::new());
    for (x, y) in (0..60).flat_map(|x| (0..60).map(move |y| (x, y))) {
        places += &format!("{x}_{y} {} {}\n", 1000 * x, 1000 * y);
        for (to_x, to_y) in [(x + 1, y), (x, y + 1)].into_iter().filter(|&(x, y)| x < 60 && y < 60)
        {
            roads += &format!("{x}_{y} {to_x}_{to_y} {}\n", 10 + (7 * x + 13 * to_y) % 4);
        }
    }
    let sandbox = Sandbox::with("roads", roads);
    sandbox.write("places", places);
    let [plain, guided] = ["", "--coordinates places"].map(|flags| {
        let line = format!("graph-ingest --undirected roads | graph-route --source 15_30 --target 45_35 --stats {flags}");
        let (route, stats) = sandbox.ends(&line, 0);
        let settled = stats.lines().find_map(|line| line.strip_prefix("graph-route: settled: "));
        (number(rows(&route)[0][0]), number(settled.unwrap()))
    });
    assert_eq!(plain.0, guided.0);
    assert!(2.0 * guided.1 < plain.1, "{guided:?} against {plain:?}");
}

/// A source with a dozen targets gets Dijkstra's algorithm, which defines the route.
#[test]
fn landmarks_and_searches_from_both_ends_find_the_routes_of_dijkstra() {
    let weights =
        ["1", "int(rand() * 3)", "(1 + int(rand() * 4)) / 10", "10 ^ int(rand() * 40 - 20)"];
    for (seed, weight) in weights.iter().enumerate() {
        let sandbox = Sandbox::new();
        sandbox.ok(&format!(
            "awk 'BEGIN {{ srand({seed}); for (n = 0; n < 900; n++) {{ print n, n, 1
                 if (n % 30) edge(n, n - 1); if (n >= 30) edge(n, n - 30) }} }}
                 function edge(a, b) {{ if (rand() < 0.8) print a, b, {weight}; if (rand() < 0.8) print b, a, {weight} }}' > g
             awk 'BEGIN {{ srand(9); for (n = 0; n < 900; n++) print n, int(rand() * 900) }}' > pairs
             awk '{{ for (n = 0; n < 12; n++) print }}' pairs > dozens; head -20 pairs > few"
        ));
        let route = |pairs| {
            sandbox.ok(&format!("graph-route --from edges --columns 1,2,3 --pairs {pairs} g --stats 2> stats || test $? = 1"))
        };
        let plain = Vec::from_iter(route("dozens").lines().step_by(12).map(String::from));
        for (pairs, count, landmarks) in [("pairs", 900, "1\n"), ("few", 20, "0\n")] {
            assert_eq!(Vec::from_iter(route(pairs).lines()), plain[..count], "{weight}");
            assert_eq!(sandbox.ok("grep -c landmarks stats || true"), landmarks);
        }
    }
}
