//! The public Rust items give what the tools give.

use proptest::prelude::*;
use superstep::{BloomFilter, Graph, HyperLogLog};

use crate::graphs::graphs;
use crate::harness::{Sandbox, cases, number, rows};

proptest! {
    #![proptest_config(cases(20))]

    #[test]
    fn the_algorithms_are_the_tools(model in graphs()) {
        let sandbox = model.sandbox();
        let graph = Graph::read(sandbox.path("g")).unwrap();
        prop_assert_eq!([graph.vertex_count(), graph.edge_count()], [model.count(), model.edges.len()]);
        let column = |tool: &str| -> Vec<String> {
            rows(&sandbox.ok(&format!("{tool} --converge g"))).iter().map(|row| row[2].to_owned()).collect()
        };
        let numbers = |tool: &str| -> Vec<f64> { column(tool).iter().map(|cell| number(cell)).collect() };
        prop_assert_eq!(graph.hops(&[0]), numbers("bfs-step --first 1"));
        prop_assert_eq!(graph.costs(&[0]).unwrap(), numbers(&format!("sssp-step --first 1 {}", model.accept_no_weights())));
        prop_assert_eq!(graph.pagerank(0.85).unwrap(), numbers("pagerank --records"));
        prop_assert_eq!(graph.components().iter().map(|&label| graph.name(label)).collect::<Vec<_>>(), column("cc-step"));
    }
}

#[test]
fn a_graph_keeps_its_names_and_refuses_nonsense() {
    let graph = Graph::from_weighted_edges([("a\tb", "c\\", -2.5)]).unwrap();
    let (from, to) = (graph.find("a\tb").unwrap(), graph.find("c\\").unwrap());
    assert_eq!(graph.name(to), "c\\");
    assert_eq!(graph.neighbours(from).collect::<Vec<_>>(), [(to, -2.5)]);
    assert!(graph.costs(&[from]).unwrap_err().to_string().contains("negative"));
    let heavy = Graph::from_weighted_edges([("a", "b", 1e308), ("b", "c", 1e308)]).unwrap();
    assert!(heavy.costs(&[0]).unwrap_err().to_string().contains("overflow"));
    assert!(graph.pagerank(1.5).is_err() && Graph::from_edges([("", "a")]).is_err());
}

#[test]
fn sketches_pass_between_the_library_and_the_tools() {
    let sandbox = Sandbox::with("keys", "ada\nbo\n");
    let (mut filter, mut sketch) =
        (BloomFilter::new(100, 0.01).unwrap(), HyperLogLog::new(14, 5).unwrap());
    for key in [&b"ada"[..], b"bo"] {
        filter.insert(key);
        sketch.insert(key);
    }
    filter.write(sandbox.path("filter")).unwrap();
    sandbox.ok("bloom-build --items 100 keys | cmp - filter");
    assert!(BloomFilter::read(sandbox.path("filter")).unwrap().contains(b"bo"));
    let hex: String = sketch.to_bytes().iter().map(|byte| format!("{byte:02x}")).collect();
    assert_eq!(sandbox.ok("hll-count --sketch keys"), format!("\\x{hex}\n"));
    assert_eq!(HyperLogLog::from_bytes(&sketch.to_bytes()).unwrap().estimate(), 2.0);
}
