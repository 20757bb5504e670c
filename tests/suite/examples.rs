//! The scripts and Makefiles in `examples`. The manual's transcripts run the rest of them.

use crate::harness::{Sandbox, assert_current, project};

#[test]
fn each_loop_ends_where_converging_does() {
    let sandbox = Sandbox::with_examples();
    for (script, tool) in [
        ("bfs.sh data/friends.csv dee", "bfs-step --source dee data/friends.csv"),
        ("sssp.sh data/roads.csv Rome", "sssp-step --source Rome data/roads.csv"),
        ("cc.sh data/graph.txt", "cc-step data/graph.txt"),
        ("semicluster.sh data/roads.csv", "semicluster-step data/roads.csv"),
        ("pagerank.sh data/links.txt", "pagerank --records data/links.txt"),
        ("kmeans.sh data/shops.csv 4", "kmeans-step -k 4 data/shops.csv"),
    ] {
        assert_eq!(
            sandbox.ok(&format!("loops/{script} out && cat out")),
            sandbox.ok(&format!("{tool} --converge"))
        );
    }
    for tool in ["sssp-step --source Rome", "lpa-step", "pagerank --records"] {
        let [apart, whole] = [
            format!("loops/packed.sh data/roads.csv state {tool} && cat state"),
            format!("{tool} --converge data/roads.csv"),
        ]
        .map(|line| sandbox.ends(&format!("{line} | cut -f1,3"), 0).0);
        assert_eq!(apart, whole);
    }
    assert!(sandbox.error("loops/bfs.sh data/friends.csv nobody out").contains("nobody"));
}

#[test]
fn an_interrupted_make_resumes_at_its_step() {
    let sandbox = Sandbox::with_examples();
    // This stands in for bfs-step, and is killed while it has half of step 5's input.
    sandbox.write(
        "bfs-step",
        "#!/bin/bash\nPATH=${PATH#*:}\n[[ $* = *i5 ]] || exec bfs-step \"$@\"\n\
         exec timeout -s KILL 0.3 bfs-step - -o i5 < <(head -60 i4; sleep 1)\n",
    );
    sandbox.error("chmod +x bfs-step; PATH=$PWD:$PATH make -C partition");
    let log = sandbox.ok("make -C partition check");
    assert!(
        log.contains("i4 -o i5") && !log.contains("-o i4") && log.contains("sizes agrees"),
        "{log}"
    );
    assert!(!sandbox.ok("make -C partition").contains("bfs-step"));
    assert!(sandbox.ends("make -C partition check TIES=smallest", 2).0.contains("rows agree;"));
}

#[test]
fn the_semi_join_is_exact() {
    let sandbox = Sandbox::with_examples();
    sandbox.ok("seq 1000 > keys; seq 0 99999 | sed 's/^/row\t/' > table; ./semi-join.sh keys 2 table | cut -f2 | cmp - keys");
    assert_eq!(sandbox.ok("./semi-join.sh /dev/null 2 table"), "");
}

#[test]
fn the_plot_in_the_recipes_is_current() {
    let plot = "kmeans-step -k 3 --converge --plot /dev/stdout data/shops.csv -o centres";
    assert_current(&project("docs/shops.svg"), &Sandbox::with_examples().ok(plot));
}

#[test]
fn the_manual_shows_the_programs_as_they_are() {
    let read = |path: &str| std::fs::read_to_string(project(path)).unwrap();
    for program in ["pregel/max.awk", "pregel/shortest.py", "mapreduce/bfs_map.py"] {
        assert!(
            read("docs/classroom.md").contains(&read(&format!("examples/{program}"))),
            "{program}"
        );
    }
}

#[test]
fn the_tour_runs() {
    assert!(Sandbox::with_examples().ok("./tour.sh").contains("4\tdee\tali\tjoe\tmia\tzoë\n"));
}
