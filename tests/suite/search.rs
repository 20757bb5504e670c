//! `bfs-step` and `sssp-step`.

use proptest::prelude::*;

use crate::graphs::{Model, graphs, large, order};
use crate::harness::{Sandbox, cases, fact, number, rows};

/// The records after `steps` supersteps from the `first` vertices, word for word as in the manual.
fn slow_search(graph: &Model, kind: &str, ties: &str, first: usize, steps: usize) -> String {
    let mut routes = vec![None; graph.count()];
    let mut active = graph.order[..first].to_vec();
    active.iter().for_each(|&seed| routes[seed] = Some((0.0, seed, seed)));
    for _ in 0..steps {
        let before = routes.clone();
        let best_offer = |own: usize| {
            let senders =
                graph.edges.iter().filter(|edge| edge.1 == own && active.contains(&edge.0));
            let offers = senders.map(|&(from, _, weight)| {
                let (distance, source, _) = before[from].unwrap();
                (distance + if kind == "hops" { 1.0 } else { weight }, source, from)
            });
            let sign = if ties == "largest" { -1 } else { 1 };
            let claim = |offer: &(f64, usize, usize)| {
                (offer.0, sign * offer.1 as i32, sign * offer.2 as i32)
            };
            offers
                .min_by(|a, b| order(&claim(a), &claim(b)))
                .filter(|offer| before[own].is_none_or(|held| offer.0 < held.0))
        };
        routes = (0..graph.count()).map(|own| best_offer(own).or(before[own])).collect();
        active = (0..graph.count()).filter(|&own| routes[own] != before[own]).collect();
    }
    graph.records(kind, |own| match routes[own] {
        None => "\tinf\t-\t-\t0".into(),
        Some((distance, source, via)) => {
            let (source, via) = (graph.names[source], graph.names[via]);
            format!("\t{distance}\t{source}\t{via}\t{}", u8::from(active.contains(&own)))
        }
    })
}

const TOOLS: [(&str, &str); 2] = [("bfs-step", "hops"), ("sssp-step", "cost")];

fn ties() -> impl Strategy<Value = &'static str> {
    prop::sample::select(vec!["smallest", "largest"])
}

proptest! {
    #![proptest_config(cases(100))]

    #[test]
    fn steps_agree_with_the_slow_search(graph in graphs(), first in 1..=2_usize, steps in 0..4_usize, ties in ties()) {
        let sandbox = graph.sandbox();
        for (tool, kind) in TOOLS {
            let (tool, expected) = (format!("{tool} --ties {ties} {}", graph.accept_no_weights()), slow_search(&graph, kind, ties, first, steps));
            prop_assert_eq!(&sandbox.ok(&format!("{tool} --first {first} --steps {steps} g")), &expected);
            let processes = format!(" | {tool}").repeat(steps);
            prop_assert_eq!(sandbox.ok(&format!("{tool} --first {first} --steps 0 g{processes}")), expected);
        }
    }

    #[test]
    fn converging_ends_where_stepping_does(graph in graphs(), first in 1..=2_usize, head_start in 0..3, ties in ties()) {
        let sandbox = graph.sandbox();
        for (tool, kind) in TOOLS {
            let tool = format!("{tool} --ties {ties} {}", graph.accept_no_weights());
            let actual = sandbox.ok(&format!("{tool} --first {first} --steps {head_start} g | {tool} --converge"));
            prop_assert_eq!(actual, slow_search(&graph, kind, ties, first, graph.count() + 1));
        }
    }

    #[test]
    fn negative_weights_converge_as_stepping_does_or_show_a_cycle(
        mut graph in graphs(), heights in prop::array::uniform20(0..5), lowering in 0..3_u8, first in 1..=2_usize, head_start in 0..3, ties in ties(),
    ) {
        // Differences of height make weights negative, but leave every cycle's weight as it is.
        graph.weighted = true;
        graph.edges.iter_mut().for_each(|edge| edge.2 += f64::from(heights[edge.0] - heights[edge.1]));
        let graph = graph.lowered(f64::from(lowering) / 2.0);
        let (sandbox, tool) = (graph.sandbox(), format!("sssp-step --negative --first {first} --ties {ties}"));
        let [expected, later] = [1, 2].map(|more| slow_search(&graph, "cost", ties, first, graph.count() + more));
        let ways = [
            format!("{tool} --steps {head_start} g -o s && {tool} --converge s"),
            format!("{tool} --steps 999999999 g"),
            format!("cp g s; while {tool} --exit-code s -o s || {{ test $? = 1 || exit 2; false; }}; do :; done; cat s"),
        ];
        for line in ways {
            if expected == later {
                prop_assert_eq!(&sandbox.ok(&line), &expected);
            } else {
                let said = sandbox.error(&line);
                prop_assert!(said.contains("negative cycle") && graph.cost(&graph.cycle_in(&said)) < 0.0, "{said}");
            }
        }
    }

    #[test]
    fn an_answer_is_the_first_and_third_column(graph in graphs(), earlier in 0..2, steps in prop::sample::select(vec!["", "--converge"])) {
        for tool in ["bfs-step --first 1", "bfs-step --first 2 --ties hadoop", "sssp-step --first 1", "cc-step"] {
            let tool = format!("{tool} {}", graph.accept_no_weights());
            graph.sandbox().ok(&format!(
                "{tool} --steps {earlier} g -o s && {tool} {steps} s | cut -f1,3 > cut && {tool} {steps} --answer s | cmp - cut"
            ));
        }
    }

    #[test]
    fn a_target_is_final_when_the_search_stops(graph in graphs()) {
        let (sandbox, source, target) = (graph.sandbox(), graph.order[0], graph.order[1]);
        let search = format!("sssp-step --first 1 --target={} {}", graph.names[target], graph.accept_no_weights());
        let once = sandbox.ok(&format!("{search} --converge g"));
        prop_assert_eq!(number(rows(&once)[1][2]), graph.distances(|weight| weight)[source][target]);
        let resumed = sandbox.ok(&format!("{search} --converge g -o once; {search} once | cmp - once; sssp-step --converge --answer once"));
        prop_assert_eq!(resumed, sandbox.ok(&format!("sssp-step --first 1 --converge --answer {} g", graph.accept_no_weights())));
        let looped = sandbox.ok(&format!("while {search} --exit-code g -o g; do :; done; cat g"));
        prop_assert_eq!(&rows(&looped)[1][..5], &rows(&once)[1][..5]);
    }
}

/// Weights of all sizes make vertices offer again, and most of all in the last graph, where each
/// step along a free path brings the hub nearer.
#[test]
fn distances_alone_are_those_of_the_routes() {
    let random = |weight| {
        format!(
            "for (n = 0; n < 20000; n++) print int(rand() * 4000), int(rand() * 4000), {weight}"
        )
    };
    let hubs = "for (n = 0; n < 200; n++) { print n, n + 1, 0; print n, \"hub\", 999 - n
                for (leaf = 0; leaf < 9; leaf++) print \"hub\", n \"-\" leaf, 0 }";
    for graph in [&random("rand()"), &random("2 ^ int(rand() * 60 - 30)"), &random("n % 3"), hubs] {
        Sandbox::new().ok(&format!(
            "awk 'BEGIN {{ srand(1); {graph} }}' | graph-ingest --from edges --columns 1,2,3 -o g
             for tool in bfs-step sssp-step; do
                 $tool --first 1 --steps 2 g -o s
                 $tool --converge s | cut -f1,3 | cmp - <($tool --converge --answer s) || exit
             done"
        ));
    }
}

#[test]
fn an_answer_heeds_uneven_hops_the_cap_on_steps_and_an_overflow() {
    let records = "a\t[hops]\t5\ta\ta\t1\tc\nb\t[hops]\t0\tb\tb\t1\td\n\
                   c\t[hops]\tinf\t-\t-\t0\nd\t[hops]\tinf\t-\t-\t0\tc\n";
    let sandbox = Sandbox::with("s", records);
    assert_eq!(sandbox.ok("bfs-step --converge --answer s"), "a\t5\nb\t0\nc\t2\nd\t1\n");
    sandbox.write("g", "a b 1e308\nb c 1e308\n");
    let (capped, _) = sandbox.ends("bfs-step --source a --converge --max-steps 1 --answer g", 0);
    assert_eq!(capped, "a\t0\nb\t1\nc\tinf\n");
    let (_, error) = sandbox.ends("sssp-step --source a --converge --answer g", 2);
    assert!(error.contains("on the way to"), "{error}");
}

#[test]
fn a_target_stops_dijkstra_and_leaves_the_rest_active() {
    let sandbox = Sandbox::with("g", "a b 1\nb c 1\na d 5\nd e 1\nc e 1\n");
    let stopped = sandbox.ok("sssp-step --source a --target c --converge g | cut -f1,3,6 | sort");
    assert_eq!(stopped, "a\t0\t0\nb\t1\t0\nc\t2\t1\nd\t5\t1\ne\tinf\t0\n");
}

#[test]
fn on_a_large_graph_loops_threads_and_dijkstra_agree() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{} | sed 's/\\.//' > edges", large(20_000, 90_000)));
    for (tool, _) in TOOLS {
        sandbox.ok(&format!(
            "graph-ingest --from edges edges -o g && {tool} --random 5 --seed 3 --converge --threads 1 g -o once
             while {tool} --random 5 --seed 3 --exit-code --threads 3 g -o g; do :; done; cmp g once"
        ));
    }
}

/// The route may differ here, as the manual says, since sums of tenths round.
#[test]
fn with_inexact_weights_converging_gives_the_distances_of_a_loop() {
    Sandbox::new().ok(&format!(
        "{} | graph-ingest -o g && sssp-step --first 3 --converge --answer g -o once
         while sssp-step --first 3 --exit-code g -o g; do :; done; cut -f1,3 g | cmp - once",
        large(20_000, 90_000)
    ));
}

#[test]
fn hadoop_ties_are_those_of_a_real_job() {
    let sizes = "graph-ingest --from adjacency $PROJECT/testdata/hadoop/ring.txt.gz |
        bfs-step --first 40 --steps 8 --ties $ties | graph-report sizes |
        cmp -s - $PROJECT/testdata/hadoop/ring.sizes";
    Sandbox::new().ok(&format!("ties=hadoop; {sizes}"));
    Sandbox::new().ends(&format!("ties=smallest; {sizes}"), 1);
}

#[test]
fn hadoop_ties_warn_beyond_one_sort_buffer() {
    let star = "awk 'BEGIN { while (n++ < 1700000) print 0, n % 1000 }'";
    let (_, warning) =
        Sandbox::new().ends(&format!("{star} | bfs-step --first 1 --ties hadoop -o g"), 0);
    assert!(warning.contains("sort buffer of 80 MB"), "{warning}");
}

/// Every weight is a difference of heights or more, and most cycles weigh exactly 0.
#[test]
fn rounding_makes_no_negative_cycle() {
    let decimals = "a = int(rand() * 500); b = int(rand() * 500)
        printf \"%d %d %.2f\\n\", a, b, (a * a % 997 - b * b % 997) / 100 + (rand() < 0.2)";
    let opposites = "w = rand() - 0.5; b = int(rand() * n)
        printf \"%d %d %.17g\\n%d %d %.17g\\n\", b, n, w, n, b, -w";
    for edge in [decimals, opposites] {
        Sandbox::new().ok(&format!(
            "awk 'BEGIN {{ srand(1); for (n = 1; n < 3000; n++) {{ {edge} }} }}' | graph-ingest --from edges --columns 1,2,3 -o g &&
             sssp-step --negative --first 1 --converge g -o once && sssp-step --negative --first 1 --steps 9999 g | cmp - once"
        ));
    }
}

/// Whole rounds would take hours on each of these.
#[test]
fn negative_weights_on_a_long_path_need_no_round_for_each_vertex() {
    let (sandbox, tool) = (Sandbox::new(), "sssp-step --negative --source 0 --from edges --answer");
    sandbox.ok("seq 300000 | tac | awk '{ print $1, $1 + 1, -1; print 0, $1, 0 }' > g");
    assert_eq!(fact(&sandbox.ok(&format!("{tool} --converge g")), "300001"), -300_000.0);
    for steps in ["--converge", "--steps 999999999"] {
        let said = sandbox.error(&format!("echo 2 1 0 | {tool} {steps} g -"));
        assert!(said.ends_with("negative cycle: 1 -> 2 -> 1\n"), "{said}");
    }
}

/// Wide levels of a packed graph are searched backwards, and wide rounds by several threads.
#[test]
fn the_distances_alone_are_those_of_the_records() {
    let grid = "awk 'BEGIN { x = 1; for (n = 0; n < 360000; n++) for (way = 0; way < 2; way++)
                    print n, (way ? n + 600 : n + 1) % 360000, (x = x * 48271 % 2147483647) % 99 / 10 }'";
    for graph in [crate::graphs::large(9000, 30_000).as_str(), grid] {
        Sandbox::new().ok(&format!(
            "{graph} | graph-ingest --pack > g
             for job in 'bfs-step --first 2' 'sssp-step --first 2' cc-step; do
                 $job --converge --answer --threads 3 g | cmp - <($job --steps 99999 g | cut -f1,3) || exit
             done"
        ));
    }
}
