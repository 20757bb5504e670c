//! The public Rust items give what the tools give.

use proptest::prelude::*;
use superstep::{
    BloomFilter, Centrality, Communities, ErrorKind, Format, Graph, GraphReader, GraphWriter,
    HyperLogLog, KMeans, Measure, OutputFormat, PageRank, Similarity,
};

use crate::graphs::{graphs, large};
use crate::harness::{Sandbox, cases, fact, number, rows};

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

        sandbox.write("jumps", format!("{} 3\n{} 1\n", graph.name(0), graph.name(1)));
        let options = PageRank::new().damping(0.7).tolerance(1e-4).weighted(true).drop_dangling(true).personalize([(0, 3.0), (1, 1.0)]);
        let flags = format!("--damping 0.7 --tolerance 1e-4 --weighted --dangling drop --personalize jumps {}", model.accept_no_weights());
        prop_assert_eq!(options.run(&graph).unwrap(), numbers(&format!("pagerank --records {flags}")));
    }

    #[test]
    fn groups_and_scores_are_the_tools(mut model in graphs()) {
        model.edges.retain(|edge| edge.2 > 0.0);
        let (sandbox, weights) = (model.sandbox(), format!("--weighted {}", model.accept_no_weights()));
        let graph = Graph::read(sandbox.path("g")).unwrap();
        let column = |tool: &str| -> Vec<String> {
            rows(&sandbox.ok(&format!("{tool} g | tee out"))).iter().map(|row| row[2].to_owned()).collect()
        };
        let numbers = |tool: &str| -> Vec<f64> { column(tool).iter().map(|cell| number(cell)).collect() };
        let names = |labels: &[u32]| labels.iter().map(|&label| graph.name(label)).collect::<Vec<_>>();
        prop_assert_eq!(names(&graph.strong_components()), column("graph-scc"));

        let leiden = Communities::new().resolution(2.0).weighted(true).seed(4);
        let labels = leiden.run(&graph).unwrap();
        prop_assert_eq!(names(&labels), column(&format!("graph-communities --resolution 2 --seed 4 {weights}")));
        let modularity = sandbox.ok("graph-report modularity --resolution 2 --weighted out");
        prop_assert_eq!(leiden.modularity(&graph, &labels).unwrap(), number(modularity.trim_end()));

        for (triangles, flag) in [(graph.triangles(), ""), (graph.directed_triangles(), "--directed")] {
            let coefficients: Vec<_> = (0..model.count() as u32).map(|it| triangles.clustering(it)).collect();
            prop_assert_eq!(coefficients, numbers(&format!("graph-triangles {flag}")));
        }
        let sampled = Centrality::new(Measure::Betweenness).weighted(true).normalize(true).samples(3).seed(5);
        let flags = format!("--by betweenness --normalize --samples 3 --seed 5 {weights}");
        prop_assert_eq!(sampled.run(&graph).unwrap(), numbers(&format!("graph-centrality --records {flags}")));

        sandbox.ok("tail -n +2 g | cut -f1 | graph-select --names - g -o rest");
        prop_assert_eq!(edges(&graph.subgraph(|vertex| vertex > 0)), edges(&Graph::read(sandbox.path("rest")).unwrap()));
    }

    #[test]
    fn structure_and_routes_are_the_tools(mut model in graphs(), length in 0..30_usize) {
        model.edges.truncate(length);
        let (sandbox, weights) = (model.sandbox(), model.accept_no_weights());
        let graph = Graph::read(sandbox.path("g")).unwrap();
        let printed = |tool: &str| String::from_utf8(sandbox.run(&format!("{tool} g")).stdout).unwrap();
        let line = |vertices: &[u32]| Vec::from_iter(vertices.iter().map(|&it| graph.name(it))).join("\t") + "\n";
        let route = |(cost, path): (f64, Vec<u32>)| format!("{cost}\t{}", line(&path));
        let numbers = |tool: &str| {
            let text = Some(printed(tool)).filter(|text| !text.is_empty())?;
            Some(Vec::from_iter(graph.vertices().map(|it| fact(&text, &graph.name(it)))))
        };
        let floats = |levels: Vec<u32>| Vec::from_iter(levels.into_iter().map(f64::from));
        prop_assert_eq!(graph.levels().ok().map(floats), numbers("graph-order"));
        prop_assert_eq!(Some(floats(graph.condensed_levels())), numbers("graph-order --condense"));
        prop_assert_eq!(graph.sides().ok().map(|it| it.into_iter().map(f64::from).collect()), numbers("graph-report sides"));
        prop_assert_eq!(String::from_iter(graph.longest_path().ok().flatten().map(route)), printed("graph-order --longest"));
        prop_assert_eq!(String::from_iter(graph.cyclic_components().iter().map(|it| line(it))), printed("graph-order --cycles"));
        prop_assert_eq!(String::from_iter(graph.cut_vertices().chunks(1).map(line)), printed("graph-cuts"));
        prop_assert_eq!(String::from_iter(graph.bridges().iter().map(|it| line(it))), printed("graph-cuts --bridges"));
        for (forest, flag) in [(graph.minimum_spanning_forest(), ""), (graph.maximum_spanning_forest(), "--maximum")] {
            sandbox.ok(&format!("graph-tree {flag} {weights} g -o forest"));
            prop_assert_eq!(edges(&forest), edges(&Graph::read(sandbox.path("forest")).unwrap()));
        }

        let routes = printed(&format!("graph-route --source={} --target={} --alternatives 4", graph.name(0), graph.name(1)));
        let routes = if routes.starts_with("inf") { "" } else { &routes };
        prop_assert_eq!(String::from_iter(graph.alternative_routes(0, 1, 4).unwrap().into_iter().map(route)), routes);
        prop_assert_eq!(graph.cost_matrix(&[1, 0]).unwrap(), [[0.0, graph.costs(&[1]).unwrap()[0]], [graph.costs(&[0]).unwrap()[1], 0.0]]);
        prop_assert_eq!(Centrality::new(Measure::Katz).alpha(0.05).run(&graph).ok(), numbers("graph-centrality --by katz --alpha 0.05"));
        let scores = Centrality::new(Measure::Betweenness).run_on_edges(&graph).unwrap();
        let scores = scores.iter().map(|&(a, b, score)| format!("{}\t{}\t{score}\n", graph.name(a), graph.name(b)));
        prop_assert_eq!(String::from_iter(scores), printed("graph-centrality --by edge-betweenness"));
        let best = graph.friends_of_friends_by(Similarity::Cosine, 1).remove(0);
        let best = String::from_iter(best.iter().map(|&(other, score)| format!("\t{}:{score}", graph.name(other))));
        prop_assert_eq!(format!("{}{best}\n", graph.name(0)), printed(&format!("fof --by cosine --top 1 --for={}", graph.name(0))));
    }

    #[test]
    fn numbered_edges_give_the_graph_and_its_transpose(edges in prop::collection::vec((0..9_u32, 0..9_u32, -2.0..2.0), 0..40)) {
        let graph = Graph::from_weighted_pairs(10, edges.clone()).unwrap();
        let mut by_source = edges.clone();
        by_source.sort_by_key(|edge| edge.0);
        prop_assert_eq!(graph.edges().collect::<Vec<_>>(), &by_source[..]);
        for vertex in 0..10 {
            let incoming: Vec<_> = by_source.iter().filter(|edge| edge.1 == vertex).map(|edge| (edge.0, edge.2)).collect();
            prop_assert_eq!(graph.in_degree(vertex), incoming.len());
            prop_assert_eq!(graph.in_neighbours(vertex).collect::<Vec<_>>(), incoming);
            prop_assert_eq!(graph.out_degree(vertex), edges.iter().filter(|edge| edge.0 == vertex).count());
            prop_assert_eq!(graph.find(&vertex.to_string()), Some(vertex));
        }
        let plain = Graph::from_pairs(10, edges.iter().map(|edge| (edge.0, edge.1))).unwrap();
        prop_assert_eq!((graph.is_weighted(), plain.is_weighted(), plain.vertices()), (true, false, 0..10));
    }

    #[test]
    fn the_writers_are_the_tools(model in graphs()) {
        use OutputFormat::*;
        let sandbox = model.sandbox();
        let graph = Graph::read(sandbox.path("g")).unwrap();
        let export = |format| format!("graph-export --to {format:?} g").to_lowercase();
        let plain = [Edges, Adjacency, Giraph, Matrix, Mtx, Graphml, Dot].map(|it| (GraphWriter::new(it), export(it)));
        let others = [
            (GraphWriter::new(Records), "graph-ingest g"),
            (GraphWriter::new(Dot).scores("rank", graph.pagerank(0.85).unwrap()), "pagerank --records g | graph-export --to dot --no-results"),
            (GraphWriter::new(Graphml).directed(true).groups("group", graph.strong_components()), "graph-scc g | graph-export --to graphml --directed"),
        ];
        for (writer, line) in plain.into_iter().chain(others.map(|(writer, line)| (writer, line.into()))) {
            let ((printed, said), mut written) = (sandbox.ends(&line, 0), Vec::new());
            let warnings = writer.write(&graph, &mut written).unwrap();
            prop_assert_eq!(String::from_utf8(written).unwrap(), &*printed);
            prop_assert_eq!(warnings.len(), said.lines().count());
            writer.write_path(&graph, sandbox.path("out")).unwrap();
            prop_assert_eq!(sandbox.read("out"), printed);
        }
    }

    #[test]
    fn paths_and_suggestions_are_the_tools(model in graphs()) {
        let sandbox = model.sandbox();
        let graph = Graph::read(sandbox.path("g")).unwrap();
        let last = model.count() as u32 - 1;
        for (paths, tool) in [(graph.hop_paths(&[0]), "bfs-step"), (graph.cost_paths(&[0]).unwrap(), "sssp-step")] {
            let report = format!("{tool} --first 1 --converge {} g | graph-report path -- {}", model.accept_no_weights(), graph.name(last));
            let printed = sandbox.ends(&report, paths.path(last).is_none().into()).0;
            let row = rows(&printed).remove(0);
            prop_assert_eq!(paths.distance(last), number(row[0]));
            let path = paths.path(last).unwrap_or(vec![0, last]);
            prop_assert_eq!(path.iter().map(|&it| graph.name(it)).collect::<Vec<_>>(), &row[1..]);
        }
        let (printed, suggested) = (sandbox.ok("fof --top 2 g"), graph.friends_of_friends(2));
        prop_assert_eq!([rows(&printed).len(), suggested.len()], [model.count(); 2]);
        for row in rows(&printed) {
            let own = &suggested[graph.find(row[0]).unwrap() as usize];
            let items: Vec<_> = own.iter().map(|&(other, count)| format!("{}:{count}", graph.name(other))).collect();
            prop_assert_eq!(items.join(","), row[1..].concat());
        }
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
    let (leiden, harmonic) = (Communities::new(), Centrality::new(Measure::Harmonic));
    assert!(leiden.clone().weighted(true).run(&graph).is_err() && leiden.run(&graph).is_ok());
    assert!(
        leiden.modularity(&graph, &[0]).is_err() && leiden.modularity(&graph, &[0, 2]).is_err()
    );
    assert!(leiden.resolution(f64::NAN).run(&graph).is_err());
    assert!(
        harmonic.clone().weighted(true).run(&graph).is_err()
            && harmonic.samples(0).run(&graph).is_err()
    );
    assert!(Centrality::new(Measure::Hubs).max_steps(1).run(&graph).is_err());
    assert!(graph.pagerank(1.5).is_err() && Graph::from_edges([("", "a")]).is_err());
}

#[test]
fn an_error_has_a_kind_and_any_source() {
    use std::error::Error;
    use std::io::Read;
    let heavy = Graph::from_weighted_edges([("a", "b", 1e308), ("b", "c", 1e308)]).unwrap();
    let read = |text: &str| GraphReader::new().read(text.as_bytes()).err();
    let long_gml = "graph [\n".to_owned() + &"node [ id 1 ]\n".repeat(99_999);
    let failing = long_gml.as_bytes().chain(std::fs::File::open(std::env::temp_dir()).unwrap());
    let write = |writer: GraphWriter| writer.write(&heavy, &mut [0; 9][..]).err();
    let graphml = || GraphWriter::new(OutputFormat::Graphml);
    for (error, kind) in [
        (Graph::read("no such file").err(), ErrorKind::Io),
        (GraphReader::new().read(failing).err(), ErrorKind::Io),
        (write(graphml()), ErrorKind::Io),
        (read("a\t[adj]\nb\n"), ErrorKind::Input),
        (HyperLogLog::from_bytes(b"?").err(), ErrorKind::Input),
        (GraphReader::new().delimiter("").read(&b""[..]).err(), ErrorKind::Argument),
        (Graph::from_pairs(2, [(0, 2)]).err(), ErrorKind::Argument),
        (heavy.pagerank(1.5).err(), ErrorKind::Argument),
        (write(graphml().groups("group", vec![0, 0, 3])), ErrorKind::Argument),
        (write(graphml().scores("weight", vec![0.0; 3])), ErrorKind::Argument),
        (heavy.costs(&[0]).err(), ErrorKind::Overflow),
        (Centrality::new(Measure::Hubs).max_steps(1).run(&heavy).err(), ErrorKind::NotConverged),
        (Some(superstep::Error::new("mine")), ErrorKind::Program),
    ] {
        let error = error.unwrap();
        let has_source = error.source().is_some_and(|it| it.is::<std::io::Error>());
        assert_eq!((error.kind(), has_source), (kind, kind == ErrorKind::Io), "{error}");
    }
}

#[test]
fn a_graph_keeps_the_readers_warnings() {
    let sandbox = Sandbox::with("g", "a b\nb NA\n");
    let graph = Graph::read(sandbox.path("g")).unwrap();
    assert!(matches!(graph.warnings(), [only] if only.to_string().contains("--missing NA")));
    assert!(format!("{graph:?}").contains("--missing NA"));
}

/// The graph as `graph-export --to edges` lists it, with every weight.
fn edges(graph: &Graph) -> String {
    let all = (0..graph.vertex_count() as u32)
        .flat_map(|from| graph.neighbours(from).map(move |(to, weight)| (from, to, weight)));
    all.map(|(from, to, weight)| format!("{} {} {weight};", graph.name(from), graph.name(to)))
        .collect()
}

#[test]
fn each_reading_option_does_what_its_flag_does() {
    let new = GraphReader::new;
    let cases: [(GraphReader, &[u8], &str); 14] = [
        (new().format(Format::Adjacency), b"1 2 3\n", "1 2 1;1 3 1;"),
        (new().undirected(true), b"a b\n", "a b 1;b a 1;"),
        (new().reverse(true), b"a b\n", "b a 1;"),
        (new().simple(true), b"a a\na b\na b\n", "a b 1;"),
        (new().columns("y", "x").weight("km"), b"x,y,t,km\na,b,1,2\n", "b a 2;"),
        (new().weight("none"), b"a b 2.5\n", "a b 1;"),
        (new().missing("NA"), b"a NA\nb a\n", "b a 1;"),
        (
            new().skip_bad_rows(true),
            b"a b 1.5\nb c 2.5\nc d 1.5\nd e x\n",
            "a b 1.5;b c 2.5;c d 1.5;",
        ),
        (new().delimiter("--"), b"a b--c\n", "a b c 1;"),
        (new().header(false), b"source,target\n", "source target 1;"),
        (new().decimal_comma(true), b"a;b;1,234\n", "a b 1.234;"),
        (new().encoding("iso-8859-2").comments(false), b"#a \xb3\n", "#a ł 1;"),
        (new().inline_weights(true), b"a b:2 c:3\n", "a b 2;a c 3;"),
        (new().ignore_counts(true), b"p sp 2 9\na 1 2 5\n", "1 2 5;"),
    ];
    for (reader, text, expected) in cases {
        assert_eq!(edges(&reader.read(text).unwrap().0), expected);
    }
    for reader in [new().delimiter(""), new().encoding("klingon"), new().columns("x", "y")] {
        assert!(reader.read(&b"a b\n"[..]).is_err());
    }
}

/// The doubtful line lies deep in the input, where any thread may meet it.
#[test]
fn warnings_are_values_and_each_call_has_its_own() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!(
        "{} > clean; (cat clean; echo '#x 7 1'; cat clean) > odd",
        large(999, 99_999)
    ));
    let said = sandbox.ends("graph-ingest - -o g < odd; gzip -k odd", 0).1;
    let said = said.strip_prefix("graph-ingest: warning: stdin").unwrap().trim_end();
    let warnings = |name| {
        let bytes = std::fs::read(sandbox.path(name)).unwrap();
        let (graph, warnings) = GraphReader::new().read(&bytes[..]).unwrap();
        assert_eq!(graph.edge_count() % 99_999, 0);
        warnings.iter().map(ToString::to_string).collect::<Vec<_>>()
    };
    std::thread::scope(|scope| {
        for name in ["odd", "odd.gz", "odd"] {
            scope.spawn(move || assert_eq!(warnings(name), [format!("input{said}")]));
            scope.spawn(|| assert!(warnings("clean").is_empty()));
        }
    });
}

#[test]
fn a_reader_that_fails_or_never_ends_gives_an_error() {
    use std::io::Read;
    let directory = std::fs::File::open(std::env::temp_dir()).unwrap();
    assert!(GraphReader::new().read("a b\n".repeat(200_000).as_bytes().chain(directory)).is_err());
    let endless = "a\t[adj]\nb\n".as_bytes().chain(std::io::repeat(b'\n'));
    assert!(GraphReader::new().read(endless).unwrap_err().to_string().starts_with("input:2: "));
}

#[test]
fn kmeans_is_the_tool() {
    let sandbox = Sandbox::new();
    let table = |line: &str| -> Vec<Vec<f64>> {
        let text = sandbox.ok(line);
        rows(&text).iter().map(|row| row.iter().map(|cell| number(cell)).collect()).collect()
    };
    let points = table(&format!("{} | tr ' ' '\\t' | tee points", large(1000, 300)));
    let tool = "kmeans-step -k 5 --seed 3 --restarts 4 --converge --no-standardize points";
    let found = KMeans::new(5).seed(3).restarts(4).run(&points).unwrap();
    assert_eq!(found.centres, table(tool));
    let clusters = table(&format!("{tool} --assign | cut -f1")).concat();
    assert!(found.clusters.iter().map(|&cluster| cluster as f64).eq(clusters));
    assert_eq!(table(&format!("{tool} --cost | tail -1"))[0][1], found.cost);
    assert_eq!(
        KMeans::from_centres(&points[..3]).steps(2).run(&points).unwrap().centres,
        table("kmeans-step -k 3 --init first --steps 2 --no-standardize points")
    );
    for bad in [&[&[1.0][..], &[1.0, 2.0]][..], &[&[f64::NAN], &[1.0]], &[&[1.0], &[1.0]], &[]] {
        assert!(KMeans::new(2).run(bad).is_err());
    }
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

#[test]
fn a_negative_cycle_comes_with_its_error() {
    let edges =
        [("a", "b", 4.0), ("a", "c", 5.0), ("c", "b", -3.0), ("x", "y", 1.0), ("y", "x", -2.0)];
    let graph = Graph::from_weighted_edges(edges).unwrap();
    let [a, b, c, x, y] = ["a", "b", "c", "x", "y"].map(|name| graph.find(name).unwrap());
    let paths = graph.signed_cost_paths(&[a]).unwrap();
    assert_eq!((paths.distance(b), paths.path(b)), (2.0, Some(vec![a, c, b])));
    let error = graph.signed_cost_paths(&[y]).unwrap_err();
    assert_eq!((error.kind(), error.cycle()), (ErrorKind::Cycle, Some(&[x, y][..])));
    for error in
        [graph.cost_matrix(&[a]).unwrap_err(), graph.alternative_routes(a, b, 2).unwrap_err()]
    {
        assert_eq!((error.kind(), error.cycle()), (ErrorKind::Argument, None));
    }
}
