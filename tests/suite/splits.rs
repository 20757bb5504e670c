//! However a file is cut, its mappers read it as one process does, or the job fails.

use crate::harness::{Sandbox, sorted_lines};

/// Defines `mapped WAY COUNT FILE TOOL FLAG…`, which cuts the file and maps each split, and `job`,
/// which also reduces. Splits are told apart by `part` or as under Hadoop `streaming`, which numbers
/// its tasks in another order and drops CRs. With `OPENING`, they get that.
const JOB: &str = r#"mapped() {
    way=$1 count=$2 file=$3 start=0 part=0; shift 3
    rm -f split-*; split -d -n l/$count $file split-; head -c 1000000 $file > opening
    for split in split-*; do
        case $way in
        part) "$@" --phase map --part $part ${OPENING:+--opening opening} $split ;;
        streaming) tr -d '\r' < $split | mapreduce_task_partition=$((count - 1 - part)) \
            mapreduce_map_input_file=hdfs:/$file mapreduce_map_input_start=$start \
            "$@" --phase map ${OPENING:+--opening opening} ;;
        esac || return
        start=$((start + $(wc -c < $split))) part=$((part + 1))
    done
}
job() { mapped "$@" > messages && sort messages | "${@:4}" --phase reduce; }"#;

const WAYS: [&str; 2] = ["part", "streaming"];

/// The lines for 60 edges. In `row`, A and B are the ends, W is a weight and N counts.
fn text(top: &str, row: &str) -> String {
    let line = |n: usize| {
        let fields = [('A', n * 7 % 11), ('B', n * 5 % 13), ('W', 1 + n % 9), ('N', n)];
        let fill =
            |row: String, (mark, value): &(char, usize)| row.replace(*mark, &value.to_string());
        fields.iter().fold(row.to_owned(), fill) + "\n"
    };
    top.to_owned() + &(0..60).map(line).collect::<String>()
}

/// Each with its `--from`.
fn files_of_lines() -> Vec<(&'static str, String)> {
    vec![
        ("edges", text("", "A B")),
        ("edges", text("", "A\tB\tW")),
        ("edges", text("# Some graph\n# FromNodeId\tToNodeId\n", "A\tB")),
        ("edges", text("target,source\n", "A,B")),
        ("edges", text("person,friend\r\n", "pA,pB\r")),
        ("edges", text("\u{feff}Routes 2024\n\nid;to;from;km\n", "N;A;B;W,5")),
        ("edges", text("Source,Target,Type,Weight\n", "\"A, x\",\"B, x\",Undirected,W")),
        ("edges", text("source,target\n", "A,B.0")),
        ("edges", text("source,target\n", "A,B").repeat(3)),
        ("edges", text("% sym weighted\n", "A B W 1700000000")),
        ("edges", text("", "A B {'weight': W}")),
        ("edges", text("", "      W vA,vB")),
        ("edges", text("", "St A\tSt B") + &text("", "New York\tSt B")),
        ("edges", text("from;to;weight\n", "A;B;W,25") + &text("", "A;B;W.000")),
        ("edges", text("", "#tA\t#tB")),
        ("adjacency", text("", "N\tA,B") + &text("", "1N0\tA")),
        ("adjacency", text("", "N: A B")),
        ("adjacency", text("", "N\tA:W\tB:W")),
        ("triples", text("", "vA likes vB")),
        ("triples", text("", "<urn:A> <urn:p> <urn:B> .")),
        ("json", text("", r#"{"to": A, "from": B, "km": W}"#)),
        ("giraph", text("", "[N,0,[[A,W],[B,1]]]")),
        ("stripes", text("", "vN\t{'vA': W, 'xB': 1}")),
        ("records", text("", "N\t[adj]\tA\tB")),
    ]
}

fn files_that_cannot_be_cut() -> Vec<(&'static str, String)> {
    let gml = text("graph [ directed 1\n", "edge [ source A target B ]") + "]\n";
    let edges = text("", r#"<edge source="A" target="B"/>"#);
    let ring = (1..=60).map(|it| format!("{} {}\n", (it + 58) % 60 + 1, it % 60 + 1));
    vec![
        ("counted", text("14 60\n", "A B W")),
        ("mtx", text("%%MatrixMarket matrix coordinate real general\n999 999 60\n", "1A 1B W")),
        ("dimacs", text("p sp 999 60\n", "a 1A 1B W")),
        ("metis", "60 60\n".to_owned() + &ring.collect::<String>()),
        ("pajek", text("*Vertices 999\n*Arcs\n", "1A 1B")),
        ("tntp", text("<NUMBER OF NODES> 999\n<NUMBER OF LINKS> 60\n", "1A 1B 9 9 W ;")),
        ("matrix", text(",x,y\n", "vN,A,B")),
        ("gml", gml),
        ("dot", text("digraph {\n", "A -> B;") + "}\n"),
        ("dl", text("dl n=999 format=edgelist1\ndata:\n", "1A 1B")),
        (
            "graphml",
            format!("<graphml><graph edgedefault=\"directed\">\n{edges}</graph></graphml>\n"),
        ),
        ("gexf", format!("<gexf><graph><edges>\n{edges}</edges></graph></gexf>\n")),
        (
            "json",
            text("{\"nodes\": [], \"links\": [\n", r#"{"source": "A", "target": "B"},"#)
                + "[\"a\", \"b\"]]}\n",
        ),
        ("edges", text("| source | target |\n|---|---|\n", "| A | B |")),
    ]
}

#[test]
fn with_the_opening_every_split_reads_as_one_process() {
    for (_, text) in files_of_lines() {
        let sandbox = Sandbox::with("g", &text);
        let (expected, _) = sandbox.ends("graph-ingest g", 0);
        for (way, count) in WAYS.into_iter().flat_map(|way| [1, 2, 7].map(|count| (way, count))) {
            let job = format!("{JOB}; OPENING=1 job {way} {count} g graph-ingest");
            assert_eq!(sorted_lines(&sandbox.ends(&job, 0).0), sorted_lines(&expected), "{text}");
        }
    }
}

#[test]
fn without_it_they_agree_or_fail() {
    let mut agreed = 0;
    for (format, text) in files_of_lines() {
        let sandbox = Sandbox::with("g", &text);
        let ingest = format!("graph-ingest --from {format}");
        let (expected, _) = sandbox.ends(&format!("{ingest} g"), 0);
        for (way, count) in WAYS.into_iter().flat_map(|way| [2, 5].map(|count| (way, count))) {
            let job = sandbox.run(&format!("{JOB}; job {way} {count} g {ingest}"));
            let [records, said] = [job.stdout, job.stderr].map(|it| String::from_utf8(it).unwrap());
            if job.status.success() {
                assert_eq!(sorted_lines(&records), sorted_lines(&expected), "{way}\n{text}");
                agreed += 1;
            } else {
                assert!(said.contains("--opening"), "{way}\n{text}\n{said}");
            }
        }
    }
    assert!(agreed >= 48, "{agreed}");
}

#[test]
fn only_the_first_split_has_the_header() {
    let sandbox = Sandbox::with("g", text("target,source\n", "A,B"));
    let expected = sandbox.ok("graph-ingest g");
    let ingest = "graph-ingest --header --columns 2,1";
    let streamed = sandbox.ok(&format!("{JOB}; job streaming 3 g {ingest}"));
    assert_eq!(sorted_lines(&streamed), sorted_lines(&expected));
    // A number does not show whether its split is a file with a header of its own.
    assert!(sandbox.error(&format!("{JOB}; job part 3 g {ingest}")).contains("on the header"));
    let twice = format!("for part in 0 1; do {ingest} --phase map --part $part g; done | sort");
    let twice = sandbox.ok(&format!("{twice} | {ingest} --phase reduce"));
    assert_eq!(sorted_lines(&twice), sorted_lines(&sandbox.ok("graph-ingest g g")));

    let later =
        "printf 'a,1\\nb,2\\n' | mapreduce_map_input_start=9 hll-count --delimiter , --header";
    assert_eq!(sandbox.ok(&format!("{later} --field 1")), "2\n");
    assert!(sandbox.error(&format!("{later} --field name")).contains("by number"));
}

#[test]
fn a_format_that_cannot_be_cut_is_read_whole_or_refused() {
    for (format, text) in files_that_cannot_be_cut() {
        let sandbox = Sandbox::with("g", &text);
        let ingest = format!("graph-ingest --from {format}");
        let whole = format!("{ingest} --phase map --whole g | sort | {ingest} --phase reduce");
        let edges = "graph-export --to adjacency | sort";
        let (expected, _) = sandbox.ends(&format!("{ingest} g | {edges}"), 0);
        assert_eq!(sandbox.ends(&format!("{whole} | {edges}"), 0).0, expected, "{text}");
        for (way, opening) in WAYS.into_iter().flat_map(|way| [(way, ""), (way, "OPENING=1")]) {
            for flags in ["", "--ignore-counts --skip-bad-rows"] {
                let said =
                    sandbox.error(&format!("{JOB}; {opening} job {way} 2 g {ingest} {flags}"));
                assert!(!said.contains("--ignore-counts"), "{said}");
                assert!(opening.is_empty() || said.contains("--whole"), "{said}");
            }
        }
    }
}

#[test]
fn a_cut_inside_a_quoted_field_is_no_bad_row_to_skip() {
    let sandbox = Sandbox::with("g", "source,target\na,\"b\nc,d\ne,f\ng,h\ni\"\nj,k\n");
    for way in WAYS {
        let job = format!("{JOB}; OPENING=1 job {way} 2 g graph-ingest --skip-bad-rows");
        assert!(sandbox.error(&job).contains(":2: the input split ends inside a quoted field"));
    }
}

#[test]
fn splits_of_points_take_their_columns_from_the_opening() {
    let sandbox = Sandbox::with("points", text("Shops\n\nid;y;name;x\n", "N;A,5;shop N;B"));
    sandbox.write("centres", "x,y\n0,0\n9,1\n3,9\n");
    let step = "kmeans-step --centers centres --columns x,y";
    let expected = sandbox.ok(&format!("{step} points"));
    for way in WAYS {
        assert_eq!(sandbox.ok(&format!("{JOB}; OPENING=1 job {way} 4 points {step}")), expected);
        assert!(sandbox.error(&format!("{JOB}; job {way} 4 points {step}")).contains("--opening"));
    }
}

#[test]
fn an_opening_that_does_not_fit_is_refused() {
    let sandbox = Sandbox::with("g", text("target,source\n", "A,B"));
    let map = "graph-ingest --phase map --opening";
    for (line, error) in [
        (format!("{map} <(head -1 g) --part 1 g"), "too little to guess from"),
        (format!("tail -n +2 g | {map} g --part 0"), "lacks some of the lines above"),
        (format!("{map} g g"), "give --part"),
        ("mapreduce_map_input_start=7 graph-ingest --phase map --whole < g".into(), "is split"),
    ] {
        assert!(sandbox.error(&line).contains(error), "{line}");
    }
}
