//! What a release has stored opens whole in every later one. See `testdata/README.md`.

use crate::harness::Sandbox;

/// Each kind of state, and the tool that made its samples.
const PROGRAMS: [(&str, &str); 6] = [
    ("hops", "bfs-step --source a"),
    ("cost", "sssp-step --source a"),
    ("component", "cc-step"),
    ("label", "lpa-step"),
    ("rank", "pagerank --records"),
    ("semi", "semicluster-step --keep 3 --send 3"),
];

fn in_version_1(line: &str) -> String {
    Sandbox::new().ok(&format!("cd $PROJECT/testdata/v1 && {line}"))
}

#[test]
fn records_keep_their_state_and_go_on() {
    for (kind, tool) in PROGRAMS {
        in_version_1(&format!("{tool} --steps 0 {kind}.tsv | cmp - {kind}.tsv"));
        assert_eq!(
            in_version_1(&format!("{tool} --steps 2 {kind}.tsv")),
            in_version_1(&format!("{tool} --steps 3 adj.tsv"))
        );
    }
    in_version_1("graph-ingest adj.tsv | cmp - adj.tsv");
}

#[test]
fn packed_graphs_open_and_their_state_records_go_on() {
    in_version_1("graph-ingest weighted.pack | cmp - adj.tsv");
    in_version_1(
        "graph-ingest unweighted.pack | cmp - <(graph-ingest --weight none --undirected adj.tsv)",
    );
    for (kind, tool) in PROGRAMS.into_iter().chain([("widest", "widest-path --source a")]) {
        for graph in ["weighted.pack", "adj.tsv"] {
            let step = format!("{tool} --graph {graph} state/{kind}.tsv");
            in_version_1(&format!("{step} --steps 0 | cmp - state/{kind}.tsv"));
            in_version_1(&format!(
                "cmp <({step} --steps 2 | cut -f1,3) <({tool} --steps 3 adj.tsv | cut -f1,3)"
            ));
        }
    }
}

#[test]
fn a_vertex_programs_records_keep_their_messages() {
    let step = "graph-step --program 'cut -f1,4 | sed \"s/$/\t\t$SUPERSTEP/\"'";
    let start = "graph-step --program 'cut -f1 | sed \"s/.*/&\t0\t\t&,/\"' --steps 0 adj.tsv";
    for (file, flags) in [("pregel.tsv", ""), ("state/pregel.tsv", "--graph weighted.pack")] {
        in_version_1(&format!("{step} {flags} --steps 0 {file} | cmp - {file}"));
        in_version_1(&format!(
            "cmp <({step} {flags} {file} | cut -f1,3-5) <({start} | {step} | cut -f1,3-5)"
        ));
    }
}

#[test]
fn a_job_that_stopped_among_the_stars_goes_on() {
    let rounds = ["large", "small", "large", "finish"].map(|round| {
        let phase = format!("cc-step --star-round {round} --phase");
        format!("{phase} map | sort | {phase} reduce")
    });
    in_version_1(&format!(
        "< stars.tsv {} | cc-step --answer | solution-diff <(cc-step --converge --answer adj.tsv) -",
        rounds.join(" | ")
    ));
}

#[test]
fn answers_keep_their_groups_and_scores() {
    for kind in ["group", "score"] {
        in_version_1(&format!("graph-ingest {kind}.tsv | cmp - adj.tsv"));
        in_version_1(&format!(
            "cut -f1 adj.tsv | graph-select --names - {kind}.tsv | cmp - {kind}.tsv"
        ));
    }
    in_version_1("cmp <(graph-report sizes group.tsv) <(graph-scc adj.tsv | graph-report sizes)");
    in_version_1(
        "cmp <(graph-export --to dot score.tsv) \
         <(graph-centrality --by harmonic --records adj.tsv | graph-export --to dot)",
    );
}

#[test]
fn centres_open() {
    in_version_1("kmeans-step --centers centres.tsv centres.tsv | cmp - centres.tsv");
}

#[test]
fn filters_hold_their_keys_and_join_new_ones() {
    for (file, format) in [("filter.bloom", "native"), ("filter.hadoop", "hadoop")] {
        assert_eq!(in_version_1(&format!("seq 200 | bloom-test -c {file}")), "200\n");
        in_version_1(&format!(
            "seq 200 | bloom-build --format {format} | bloom-build --merge - {file} | cmp - {file}"
        ));
    }
}

#[test]
fn sketches_of_every_form_open() {
    in_version_1("hll-count --merge --sketch sketches.tsv | cmp - <(sort sketches.tsv)");
    let counts = "for n in 0 5 5000 40; do seq $n | hll-count --precision 8; done";
    assert_eq!(in_version_1("hll-count --merge sketches.tsv | cut -f2"), in_version_1(counts));
}
