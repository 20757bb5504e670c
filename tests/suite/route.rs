//! `graph-route`.

use proptest::prelude::*;

use crate::graphs::{Model, graphs, graphs_of_both_kinds, order};
use crate::harness::{Sandbox, cases, number, rows};

/// Every route between two vertices that repeats no vertex, cheapest first.
fn all_routes(graph: &Model, source: usize, target: usize) -> Vec<(f64, Vec<usize>)> {
    let (mut open, mut routes) = (vec![vec![source]], Vec::new());
    while let Some(path) = open.pop() {
        let last = path[path.len() - 1];
        let leads_on =
            |next: &usize| last != target && graph.links(last, *next) && !path.contains(next);
        open.extend((0..graph.count()).filter(leads_on).map(|next| [&path[..], &[next]].concat()));
        routes.extend((last == target).then(|| (graph.cost(&path), path)));
    }
    routes.sort_by(order);
    routes
}

proptest! {
    #![proptest_config(cases(100))]

    #[test]
    fn alternatives_are_the_cheapest_of_all_routes(mut graph in graphs_of_both_kinds(), count in 1..30_usize) {
        graph.edges.retain(|edge| edge.0.max(edge.1) < 10);
        let (sandbox, tool) = (graph.sandbox(), format!("graph-route --alternatives {count} {} g", graph.accept_no_weights()));
        let (source, mut each) = (graph.names[0], String::new());
        for (target, name) in graph.names.iter().enumerate().take(5) {
            let all = all_routes(&graph, 0, target);
            let (printed, _) = sandbox.ends(&format!("{tool} --source={source} --target={name}"), all.is_empty().into());
            let route = |row: &Vec<&str>| (number(row[0]), row[1..].iter().map(|it| graph.vertex(it)).collect());
            let routes: Vec<(f64, Vec<_>)> = rows(&printed).iter().map(route).filter(|it| it.0.is_finite()).collect();
            prop_assert!(routes.is_sorted_by(|a, b| a < b) && routes.iter().all(|it| all.contains(it)), "{printed}");
            prop_assert!(routes.iter().map(|it| it.0).eq(all.iter().take(count).map(|it| it.0)), "{printed}");
            each += &printed;
        }
        sandbox.write("pairs", graph.names.iter().take(5).map(|name| format!("{source}\t{name}\n")).collect::<String>());
        prop_assert_eq!(sandbox.ends(&format!("{tool} --pairs pairs"), each.contains("inf").into()).0, each);
    }

    #[test]
    fn the_matrix_has_the_distances_in_the_order_of_its_file(graph in graphs(), count in 1..9_usize) {
        let (sandbox, distances) = (graph.sandbox(), graph.distances(|weight| weight));
        let among = &graph.order[..count.min(graph.count())];
        sandbox.write("among", among.iter().chain(&among[..1]).map(|&it| graph.line(&[it]) + "\n").collect::<String>());
        let row = |&from: &usize| among.iter().fold(graph.line(&[from]), |row, &to| format!("{row},{}", distances[from][to])) + "\n";
        let expected = format!(",{}\n{}", graph.line(among).replace('\t', ","), String::from_iter(among.iter().map(row)));
        prop_assert_eq!(sandbox.ok(&format!("graph-route --among among {} g", graph.accept_no_weights())), expected);
    }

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
                prop_assert_eq!([path[0], path[path.len() - 1]], [index / names.len(), index % names.len()]);
                prop_assert_eq!([number(row[0]), graph.cost(&path)], [costs[index]; 2]);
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

/// A search from every spur to the target would take hours here.
#[test]
fn alternatives_along_a_long_ladder_need_no_search_to_its_end() {
    let ladder =
        "seq 100000 | awk '{ print $1, $1 + 1, 2; print -$1, -$1 - 1, 2; print $1, -$1, 3 }'";
    let tool = "graph-route --from edges --undirected --source 1 --target 100001 --alternatives 3";
    let costs = Sandbox::new().ok(&format!("{ladder} | {tool} | cut -f1"));
    assert_eq!(costs, "200000\n200006\n200006\n");
}
