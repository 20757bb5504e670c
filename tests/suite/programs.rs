//! Programs of a user's own: `examples/widest-path.rs`, `tests/programs`, and others in the library.

use proptest::prelude::*;
use superstep::program::{
    Context, Direction, Name, Names, Outcome, Prepare, Program, Totals, Wake, Weights,
};
use superstep::{Error, Graph, Vertex};

use crate::graphs::{Model, graphs, large};
use crate::harness::{Sandbox, cases, number, project, rows};
use crate::phases::{ROUND, assert_same};

/// The widest paths of at most so many edges from the first record, edge by edge.
fn slow_widths(graph: &Model, steps: usize) -> Vec<f64> {
    let mut widths = vec![0.0; graph.count()];
    widths[graph.order[0]] = f64::INFINITY;
    for _ in 0..steps {
        let before = widths.clone();
        for &(from, to, weight) in &graph.edges {
            widths[to] = widths[to].max(before[from].min(weight));
        }
    }
    graph.order.iter().map(|&own| widths[own]).collect()
}

fn results(records: &str) -> Vec<f64> {
    rows(records).iter().map(|row| number(row[2])).collect()
}

/// In its first step every vertex sends 1, and then holds the sum of the weights that came with.
struct Sum<const WAY: u8, const EVERY_STEP: bool> {
    combines: bool,
}

impl<const WAY: u8, const EVERY_STEP: bool> Program for Sum<WAY, EVERY_STEP> {
    type State = f64;
    type Message = f64;

    const KIND: &str = "sum";
    const WAKE: Wake = if EVERY_STEP { Wake::EveryStep } else { Wake::OnMessage };
    const DIRECTION: Direction =
        [Direction::Forward, Direction::Undirected, Direction::Both][WAY as usize];

    fn weights(&self) -> Weights {
        Weights::Any
    }

    fn seed(&self, _: &Context) -> f64 {
        0.0
    }

    fn send(&self, _: &Context, _: &f64) -> Option<f64> {
        Some(1.0)
    }

    fn along(&self, _: &f64, weight: f64) -> f64 {
        weight
    }

    fn combine(&self, a: &f64, b: &f64, _: &Names) -> Option<f64> {
        // Some pairs do not combine.
        Some(a + b).filter(|&sum| self.combines && sum != 2.0)
    }

    fn receive(&self, _: &mut Context, sum: &mut f64, messages: &[&f64]) -> bool {
        *sum = messages.iter().fold(0.0, |sum, &message| sum + message);
        true
    }
}

/// What a vertex of [`Sum`] should get from another, in each direction.
fn slow_share(graph: &Model, way: u8, from: usize, to: usize) -> f64 {
    let listed = |from, to| graph.edges_from(from).filter(move |edge| edge.0 == to);
    match way {
        0 => listed(from, to).map(|edge| edge.1).sum(),
        _ if from == to => 0.0,
        1 => graph.between(from, to).fold(0.0, f64::max),
        _ => (listed(from, to).take(1).count() + listed(to, from).take(1).count()) as f64,
    }
}

fn assert_sums<const WAY: u8>(model: &Model, graph: &Graph) {
    let sum = |&to: &usize| (0..model.count()).map(|from| slow_share(model, WAY, from, to)).sum();
    let expected: Vec<f64> = model.order.iter().map(sum).collect();
    for combines in [false, true] {
        assert_eq!(graph.run(&Sum::<WAY, false> { combines }, &[], Some(1)).unwrap(), expected);
        assert_eq!(graph.run(&Sum::<WAY, true> { combines }, &[], Some(1)).unwrap(), expected);
    }
}

proptest! {
    #![proptest_config(cases(25))]

    #[test]
    fn widest_path_is_a_whole_tool(graph in graphs(), steps in 0..4_usize) {
        let sandbox = graph.sandbox();
        let tool = format!("widest-path --source={} {}", graph.names[graph.order[0]], graph.accept_no_weights());
        let stepped = sandbox.ok(&format!("{tool} --steps {steps} g -o s; cat s"));
        prop_assert_eq!(results(&stepped), slow_widths(&graph, steps));
        assert_same(&sandbox, &format!("round s {tool}"), &format!("{tool} s"));
        let converged = sandbox.ok(&format!("{tool} --converge g"));
        prop_assert_eq!(results(&converged), slow_widths(&graph, graph.count()));
        prop_assert_eq!(sandbox.ok(&format!("while {tool} --exit-code s -o s; do :; done; cat s")), converged);
    }

    #[test]
    fn any_program_gives_the_same_records_on_every_engine(graph in graphs()) {
        let (sandbox, flags) = (graph.sandbox(), format!("--source={}", graph.names[1]));
        for shape in ["undirected", "both", "totals"] {
            let (set, step) = (format!("export SHAPE={shape}"), format!("probe {flags}"));
            let at_once = format!("{set}; {step} --steps 3 g");
            prop_assert_eq!(sandbox.ok(&format!("{set}; {step} g | {step} | {step}")), sandbox.ok(&at_once));
            assert_same(&sandbox, &format!("{set}; $PROJECT/examples/out-of-core.sh probe g out {flags} --steps 3; cat out"), &at_once);
        }
    }

    #[test]
    fn a_tool_finds_the_graph_in_records_that_it_does_not_know(graph in graphs()) {
        let sandbox = graph.sandbox();
        sandbox.ok(&format!("widest-path --first 1 {} g -o s", graph.accept_no_weights()));
        sandbox.ok("for tool in graph-ingest pagerank cc-step fof 'graph-export --to adjacency'; do $tool s | cmp - <($tool g) || exit; done");
        assert_same(&sandbox, "round s lpa-step", "lpa-step g");
    }

    #[test]
    fn every_way_of_delivering_reaches_the_right_vertices(model in graphs()) {
        let graph = Graph::read(model.sandbox().path("g")).unwrap();
        assert_sums::<0>(&model, &graph);
        assert_sums::<1>(&model, &graph);
        assert_sums::<2>(&model, &graph);
    }
}

#[test]
fn widest_path_is_short_and_the_manual_quotes_it_rightly() {
    let source = std::fs::read_to_string(project("examples/widest-path.rs")).unwrap();
    assert!(source.lines().count() < 100 && !source.contains("superstep::cli"));
    let manual = std::fs::read_to_string(project("docs/programs.md")).unwrap();
    let quotes: Vec<_> = manual.split("```rust\n").skip(1).collect();
    assert!(!quotes.is_empty());
    for quote in quotes {
        let quote = quote.split_once("```").unwrap().0;
        assert!(source.contains(quote), "the example no longer has\n{quote}");
    }
}

/// The frontiers are large enough to be sorted and followed in parallel.
#[test]
fn a_large_frontier_is_a_round_on_any_threads() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{} | graph-ingest > g", large(20_000, 100_000)));
    for tool in [
        "bfs-step --source 1",
        "bfs-step --source 1 --source 2 --ties largest",
        "sssp-step --source 1",
        "widest-path --source 1",
        "cc-step",
    ] {
        let steps = if tool == "cc-step" { 1 } else { 6 };
        sandbox.ok(&format!("{tool} --steps {steps} g -o s; {tool} --steps 2 s -o two"));
        assert!(
            number(sandbox.ok("grep -cP '^([^\\t]*\\t){3}([^\\t]*\\t){0,2}1(\\t|$)' s").trim())
                > 4096.0
        );
        sandbox.ok(&format!("{tool} --threads 5 s | {tool} --threads 1 | cmp - two"));
        sandbox.ok(&format!(
            "{ROUND}; round s {tool} > one; round one {tool} | sort | cmp - <(sort two)"
        ));
    }
}

/// Each vertex takes its share of a total that halves, and names a sender.
struct Halving;

impl Program for Halving {
    type State = (f64, Name);
    type Message = Name;

    const KIND: &str = "halving";
    const WAKE: Wake = Wake::EveryStep;
    const TOTALS: &[&str] = &["mass"];
    const READS: &[&str] = &["vertices", "mass"];

    fn seed(&self, vertex: &Context) -> Self::State {
        (0.0, Name(vertex.id()))
    }

    fn send(&self, vertex: &Context, _: &Self::State) -> Option<Name> {
        (vertex.name() != "quiet").then(|| Name(vertex.id()))
    }

    fn receive(&self, vertex: &mut Context, state: &mut Self::State, senders: &[&Name]) -> bool {
        let mass = if vertex.total(0) == 0.0 { 16.0 } else { vertex.total(0) };
        *state =
            (mass / 2.0 / vertex.vertex_count() as f64, **senders.first().unwrap_or(&&state.1));
        vertex.add(0, state.0);
        true
    }

    fn check(&self, vertex: &Context, state: &Self::State) -> Result<(), Error> {
        if state.0 > 0.1 { Ok(()) } else { Err(Error::new(format!("{} is light", vertex.name()))) }
    }

    fn outcome(&self, totals: &Totals) -> Outcome {
        if totals.sum(0) > 2.0 { Outcome::Changed } else { Outcome::Converged }
    }
}

#[test]
fn totals_reach_the_next_step_and_say_when_to_stop() {
    let graph = Graph::from_edges([("loud", "quiet"), ("quiet", "loud")]).unwrap();
    assert_eq!(graph.run(&Halving, &[], None).unwrap(), [(1.0, Name(0)), (1.0, Name(0))]);
    assert_eq!(graph.run(&Halving, &[], Some(9)).unwrap_err().to_string(), "loud is light");
    let endless = graph.run(&Sum::<0, true> { combines: true }, &[], None);
    assert!(endless.unwrap_err().to_string().contains("does not converge"));
}

/// It holds the total weight of its edges, and has not said that it reads any.
struct Total;

impl Program for Total {
    type State = f64;
    type Message = f64;

    const KIND: &str = "total";
    const PREPARE: Prepare = Prepare::Weights;

    fn seed(&self, _: &Context) -> f64 {
        0.0
    }

    fn prepare(
        &self,
        _: &mut Context,
        total: &mut f64,
        edges: impl ExactSizeIterator<Item = (Vertex, f64)>,
    ) -> Result<(), Error> {
        *total = edges.map(|edge| edge.1).sum();
        Ok(())
    }

    fn send(&self, _: &Context, _: &f64) -> Option<f64> {
        None
    }

    fn receive(&self, _: &mut Context, _: &mut f64, _: &[&f64]) -> bool {
        false
    }
}

#[test]
fn prepare_is_shown_the_weights_that_the_graph_has() {
    let graph = Graph::from_weighted_edges([("a", "b", 2.5), ("a", "a", 4.0)]).unwrap();
    assert_eq!(graph.run(&Total, &[], Some(0)).unwrap(), [6.5, 0.0]);
}
