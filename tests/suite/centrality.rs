//! `graph-centrality`.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use proptest::prelude::*;

use crate::graphs::{Model, graphs, graphs_of_both_kinds, large, order};
use crate::harness::{Sandbox, assert_near, cases, fact, number, rows};

/// The largest k for which it outlasts the removal of all with fewer than k neighbours left.
fn slow_core(graph: &Model, own: usize) -> f64 {
    let outlasts = |&core: &usize| {
        let mut left = vec![true; graph.count()];
        for vertex in (0..graph.count()).cycle().take(graph.count().pow(2)) {
            left[vertex] &= graph.neighbours(vertex).iter().filter(|&&it| left[it]).count() >= core;
        }
        left[own]
    };
    (1..).take_while(outlasts).count() as f64
}

/// Every shortest path between every pair, one by one, with its share of the pair's paths.
fn shortest_paths(graph: &Model, length: impl Fn(f64) -> f64 + Copy) -> Vec<(Vec<usize>, f64)> {
    let (distances, all) = (graph.distances(length), || 0..graph.count());
    let mut shares = Vec::new();
    for (from, to) in all().flat_map(|from| all().map(move |to| (from, to))) {
        let (mut open, mut paths) = (vec![vec![from]], Vec::new());
        while let Some(path) = open.pop().filter(|_| from != to && distances[from][to].is_finite())
        {
            let last = path[path.len() - 1];
            let leads_on = |&next: &usize| {
                let rest = distances[last][to] - distances[next][to];
                next != last
                    && graph.edges_from(last).any(|it| it.0 == next && length(it.1) == rest)
            };
            open.extend(all().filter(leads_on).map(|next| [&path[..], &[next]].concat()));
            paths.extend((last == to).then_some(path));
        }
        shares.extend(paths.iter().map(|path| (path.clone(), 1.0 / paths.len() as f64)));
    }
    shares
}

fn slow_betweenness(graph: &Model, length: impl Fn(f64) -> f64 + Copy) -> Vec<f64> {
    let mut scores = vec![0.0; graph.count()];
    for (path, share) in shortest_paths(graph, length) {
        path[1..path.len() - 1].iter().for_each(|&inner| scores[inner] += share);
    }
    scores
}

fn slow_closeness(graph: &Model, length: impl Fn(f64) -> f64) -> Vec<f64> {
    let (distances, others) = (graph.distances(length), graph.count() as f64 - 1.0);
    let score = |to: usize| {
        let finite: Vec<_> =
            distances.iter().map(|row| row[to]).filter(|it| it.is_finite()).collect();
        let reaching = finite.len() as f64 - 1.0;
        if reaching > 0.0 { reaching / finite.iter().sum::<f64>() * reaching / others } else { 0.0 }
    };
    (0..graph.count()).map(score).collect()
}

fn slow_harmonic(graph: &Model, length: impl Fn(f64) -> f64) -> Vec<f64> {
    let (distances, all) = (graph.distances(length), || 0..graph.count());
    all().map(|to| all().filter(|&it| it != to).map(|it| 1.0 / distances[it][to]).sum()).collect()
}

/// Hubs and authorities after many steps on the whole matrix.
fn slow_hits(graph: &Model) -> [Vec<f64>; 2] {
    let all = || 0..graph.count();
    let matrix: Vec<Vec<_>> = all().map(|a| all().map(|b| graph.links(a, b)).collect()).collect();
    let step = |scores: &[f64], links: &dyn Fn(usize, usize) -> bool| {
        let sum = |own| all().filter(|&other| links(own, other)).map(|it| scores[it]).sum();
        let largest = all().map(sum).fold(f64::MIN_POSITIVE, f64::max);
        all().map(|own| sum(own) / largest).collect::<Vec<f64>>()
    };
    (0..3000).fold([vec![1.0; graph.count()], Vec::new()], |[hubs, _], _| {
        let authorities = step(&hubs, &|own, other| matrix[other][own]);
        [step(&authorities, &|own, other| matrix[own][other]), authorities]
    })
}

/// The tool gives these scores, best first, and with `--normalize` these over `whole`.
pub fn assert_scores(graph: &Model, flags: &str, expected: &[f64], whole: Option<f64>) {
    let sandbox = graph.sandbox();
    for (flag, whole) in whole.map(|it| ("--normalize", it.max(1.0))).into_iter().chain([("", 1.0)])
    {
        let text = sandbox.ok(&format!("graph-centrality --by {flags} {flag} g"));
        let scores: Vec<_> =
            rows(&text).iter().map(|it| (number(it[1]), graph.vertex(it[0]))).collect();
        assert!(
            scores.is_sorted_by(|a, b| order(&b.0, &a.0).then(a.1.cmp(&b.1)).is_lt()),
            "{text}"
        );
        assert_eq!(scores.len(), graph.count());
        for (score, vertex) in scores {
            assert_near(1.0 + score, 1.0 + expected[vertex] / whole, 1e-10);
        }
    }
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn degrees_and_cores_count_distinct_neighbours(graph in graphs()) {
        let (all, others) = (|| 0..graph.count(), Some(graph.count() as f64 - 1.0));
        let each = |score: &dyn Fn(usize) -> f64| all().map(score).collect::<Vec<_>>();
        let senders = each(&|own| all().filter(|&it| graph.links(it, own)).count() as f64);
        let receivers = each(&|own| all().filter(|&it| graph.links(own, it)).count() as f64);
        assert_scores(&graph, "in-degree", &senders, others);
        assert_scores(&graph, "out-degree", &receivers, others);
        assert_scores(&graph, "degree", &each(&|own| graph.neighbours(own).len() as f64), others);
        let cores = each(&|own| slow_core(&graph, own));
        assert_scores(&graph, "core", &cores, None);
        let records = graph.records("score", |own| format!("\t{}", cores[own]));
        prop_assert_eq!(graph.sandbox().ok("graph-centrality --by core --records g"), records);
    }

    #[test]
    fn paths_give_betweenness_harmonic_and_closeness(mut graph in graphs(), weighted: bool) {
        graph.edges.retain(|edge| edge.2 > 0.0 || edge.0 == edge.1);
        let length = |weight| if weighted { weight } else { 1.0 };
        let flags = format!("{} {}", if weighted { "--weighted" } else { "" }, graph.accept_no_weights());
        let others = graph.count() as f64 - 1.0;
        let pairs = others * (others - 1.0);
        assert_scores(&graph, &format!("betweenness {flags}"), &slow_betweenness(&graph, length), Some(pairs));
        assert_scores(&graph, &format!("harmonic {flags} --samples 99"), &slow_harmonic(&graph, length), Some(others));
        assert_scores(&graph, &format!("closeness {flags}"), &slow_closeness(&graph, length), Some(1.0));
    }

    #[test]
    fn an_edge_scores_the_shortest_paths_across_it(mut graph in graphs_of_both_kinds(), weighted: bool, normalize: bool) {
        graph.edges.retain(|edge| edge.2 > 0.0);
        let (sandbox, count) = (graph.sandbox(), graph.count() as f64);
        let flags = [(weighted, "--weighted"), (normalize, "--normalize")].map(|(is_on, flag)| if is_on { flag } else { "" }).join(" ");
        let text = sandbox.ok(&format!("graph-centrality --by edge-betweenness {flags} {} g", graph.accept_no_weights()));
        graph.edges.iter_mut().filter(|_| !weighted).for_each(|edge| edge.2 = 1.0);
        let is_undirected = graph.is_undirected();
        let listed = |a: usize, b: usize| if is_undirected { [a.min(b), a.max(b)] } else { [a, b] };
        let mut scores = BTreeMap::from_iter(graph.edges.iter().filter(|it| it.0 != it.1).map(|it| (listed(it.0, it.1), 0.0)));
        for (path, share) in shortest_paths(&graph, |weight| weight) {
            path.windows(2).for_each(|hop| *scores.get_mut(&listed(hop[0], hop[1])).unwrap() += share);
        }
        let actual: Vec<_> = rows(&text).iter().map(|it| (-number(it[2]), [it[0], it[1]].map(|name| graph.vertex(name)))).collect();
        prop_assert!(actual.is_sorted_by(|a, b| a < b) && actual.len() == scores.len(), "{text}");
        for (score, ends) in actual {
            assert_near(-score, scores[&ends] / if normalize { count * (count - 1.0) } else { 1.0 }, 1e-10);
        }
    }

    #[test]
    fn weighted_degrees_sum_the_weights(graph in graphs_of_both_kinds()) {
        let graph = graph.lowered(1.0);
        let sums = |has: &dyn Fn([usize; 2], usize) -> bool| -> Vec<f64> {
            let sum = |own| graph.edges.iter().filter(|it| it.0 != it.1 && has([it.0, it.1], own)).map(|it| it.2).sum();
            (0..graph.count()).map(sum).collect()
        };
        let check = |measure, sums: Vec<f64>| {
            let flags = format!("{measure} --weighted {}", graph.accept_no_weights());
            assert_scores(&graph, &flags, &sums, Some(graph.count() as f64 - 1.0));
        };
        check("out-degree", sums(&|ends, own| ends[0] == own));
        check("in-degree", sums(&|ends, own| ends[1] == own));
        check("degree", sums(&|ends, own| ends[0] == own || (ends[1] == own && !graph.is_undirected())));
    }

    #[test]
    fn hubs_and_authorities_are_the_limit_of_the_steps(graph in graphs()) {
        for (measure, scores) in ["hubs", "authorities"].into_iter().zip(slow_hits(&graph)) {
            assert_scores(&graph, measure, &scores, Some(scores.iter().sum()));
        }
    }
}

#[test]
fn path_counts_beyond_floats_give_the_right_shares() {
    // 1,100 diamonds in a row, so 2^1100 paths from end to end, and as long a way round them.
    let diamonds = "awk 'BEGIN { for (i = 0; i < 1100; i++) { print i, \"a\" i, 1; print i, \"b\" i, 1
        print \"a\" i, i + 1, 1; print \"b\" i, i + 1, 1 }
        print 0, \"w1\", 1; for (i = 1; i < 2199; i++) print \"w\" i, \"w\" i + 1, 1; print \"w2199\", 1100, 1 }'";
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{diamonds} > g"));
    for flag in ["", "--weighted"] {
        let scores =
            sandbox.ok(&format!("graph-centrality --by betweenness {flag} --from edges g"));
        assert_near(fact(&scores, "550"), 1650.0 * 1650.0, 1e-12);
        assert_near(fact(&scores, "a0"), 3298.0 / 2.0, 1e-12);
        assert_near(fact(&scores, "w1"), 2198.0, 1e-12);
    }
}

#[test]
fn samples_estimate_the_scores_on_any_threads_and_in_any_order() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{} > g; tac g > turned", large(1000, 5000)));
    let sum = |line: String| rows(&sandbox.ok(&line)).iter().map(|it| number(it[1])).sum::<f64>();
    for measure in ["betweenness", "harmonic", "closeness"] {
        let (exact, sampled) = (format!("graph-centrality --by {measure}"), "--samples 200");
        assert_near(sum(format!("{exact} {sampled} g")), sum(format!("{exact} g")), 0.03);
        sandbox.ok(&format!(
            "{exact} {sampled} --threads 1 g > one; {exact} {sampled} --threads 5 g | cmp - one &&
             {exact} {sampled} turned | solution-diff one - && ! {exact} {sampled} --seed 1 g | cmp -s - one"
        ));
    }
}

#[test]
fn equally_central_vertices_are_in_natural_order() {
    let ring = "seq 300 | awk '{ print $1, $1 % 300 + 1; print $1, ($1 + 6) % 300 + 1 }'";
    for measure in ["betweenness", "harmonic", "hubs", "closeness", "eigenvector", "katz"] {
        Sandbox::new().ok(&format!(
            "{ring} | graph-centrality --by {measure} --undirected | cut -f1 | cmp - <(seq 300)"
        ));
    }
}

#[test]
fn hours_of_searching_are_announced() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{} > g", large(200_000, 400_000)));
    let mut command = sandbox.command("exec graph-centrality --by betweenness --threads 1 g");
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(child.stderr.take().unwrap()).lines().next();
    child.kill().unwrap();
    child.wait().unwrap();
    let first = first.unwrap().unwrap();
    assert!(first.contains("will take about") && first.contains("--samples 1000"), "{first}");
}
