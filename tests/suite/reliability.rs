//! Nothing is lost: not to a kill, a full disk, a failed stage or a lying header.

use std::io::Write;
use std::process::Stdio;
use std::time::Instant;

use flate2::Compression;
use flate2::write::ZlibEncoder;

use crate::graphs::large;
use crate::harness::Sandbox;

fn with_records() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{} | graph-ingest -o g; chmod 640 g; cp g old", large(50_000, 200_000)));
    sandbox
}

#[test]
fn a_kill_at_any_moment_leaves_the_old_file_or_the_new() {
    let (sandbox, start) = (with_records(), Instant::now());
    let new = sandbox.ok("cc-step g");
    let (whole_run, old) = (start.elapsed(), sandbox.read("old"));
    for moment in 0..=24 {
        sandbox.write("g", &old);
        let mut child = sandbox.command("exec cc-step g -o g").spawn().unwrap();
        std::thread::sleep(whole_run * moment / 20);
        child.kill().unwrap();
        child.wait().unwrap();
        assert!([&old, &new].contains(&&sandbox.read("g")));
    }
    assert_eq!(sandbox.ok("cc-step g -o g; ls -l g | cut -c1-10"), "-rw-r-----\n");
}

#[test]
fn a_kill_in_the_middle_of_writing_leaves_the_old_file_and_no_other() {
    let sandbox = with_records();
    let mut child =
        sandbox.command("exec cc-step --phase map -o g").stdin(Stdio::piped()).spawn().unwrap();
    // The pipe holds a megabyte at most, so by the end of this the tool has written much.
    child.stdin.as_mut().unwrap().write_all(sandbox.read("old").repeat(2).as_bytes()).unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    sandbox.ok("cmp g old");
    if cfg!(target_os = "linux") {
        assert_eq!(sandbox.ok("ls -A"), "g\nold\n");
    }
}

#[test]
fn a_full_disk_is_an_error_and_leaves_the_old_file() {
    let sandbox = with_records();
    assert!(sandbox.error("ulimit -f 100; cc-step g -o g").contains("free some space"));
    assert_eq!(sandbox.ok("cmp g old && ls -A"), "g\nold\n");
    if cfg!(target_os = "linux") {
        assert!(
            sandbox.error("echo a b | graph-ingest > /dev/full").contains("stdout: cannot write")
        );
    }
}

#[test]
fn a_closed_pipe_ends_a_tool_quietly() {
    let sandbox = with_records();
    for tool in [
        "graph-ingest",
        "cc-step --phase map",
        "pagerank --steps 1",
        "fof --pairs",
        "bloom-test -v <(bloom-build)",
    ] {
        assert_eq!(sandbox.ok(&format!("{tool} g | head -c 1 | wc -c")).trim(), "1");
    }
}

#[test]
fn too_many_open_files_are_not_called_damage() {
    let sandbox = Sandbox::with("g", "a b\n");
    for tool in ["graph-ingest --vertices g g", "graph-report summary --memory 1 g"] {
        let message = sandbox.error(&format!("ulimit -n 4; {tool}"));
        assert!(message.contains("ulimit -n"), "{message}");
    }
}

#[test]
fn links_and_pipes_are_written_through() {
    let sandbox = Sandbox::with("g", "a b\n");
    let records = sandbox.ok("graph-ingest g");
    assert_eq!(
        sandbox.ok("ln -s real link; graph-ingest g -o link && test -L link && cat real"),
        records
    );
    assert_eq!(
        sandbox.ok("mkfifo fifo; graph-ingest g -o fifo & cat fifo && test -p fifo"),
        records
    );
    assert_eq!(sandbox.ok("graph-ingest g -o /dev/stdout"), records);
}

#[test]
fn a_descriptor_is_written_where_the_shell_left_off() {
    let sandbox = Sandbox::with("g", "a b\n");
    for name in ["/dev/stdout", "/dev/fd/1", "/dev/fd/7 7>&1", "/dev/stderr 2>&1"] {
        let line = format!("(echo first; graph-ingest g -o {name}; echo last) > f; cut -f1 f");
        assert_eq!(sandbox.ok(&line), "first\na\nb\nlast\n");
    }
    assert!(sandbox.error("graph-ingest g -o /dev/fd/77").contains("cannot write"));
}

#[test]
fn a_read_only_file_is_refused_and_a_hard_link_keeps_the_old_one() {
    let sandbox = Sandbox::with("g", "a b\n");
    // Root may write any file, unless it gives up that right.
    let user = "$([ $EUID = 0 ] && echo setpriv --bounding-set -dac_override)";
    let message = sandbox.error(&format!("chmod 444 g; {user} graph-ingest g -o g"));
    assert!(message.contains("g: cannot write: Permission denied"), "{message}");
    assert_eq!(sandbox.read("g"), "a b\n");
    sandbox.ok(&format!("chmod 644 g; ln g link; {user} graph-ingest g -o g; grep -q adj g"));
    assert_eq!(sandbox.read("link"), "a b\n");
}

#[test]
fn deflate_is_read_by_its_content_and_refused_if_cut() {
    let sandbox = Sandbox::new();
    let keys: String = (0..40_000).map(|key| format!("{key}\n")).collect();
    let deflated = |text: &str, level| {
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(level));
        encoder.write_all(text.as_bytes()).unwrap();
        encoder.finish().unwrap()
    };
    for level in [0, 1, 4, 6, 9] {
        sandbox.write("parts", [&keys[..9], "", &keys[9..]].map(|it| deflated(it, level)).concat());
        assert_eq!(sandbox.ok("cat parts | bloom-test -v <(bloom-build < /dev/null)"), keys);
        sandbox.write("whole", deflated(&keys, level));
        assert_eq!(sandbox.ok("hll-count whole"), sandbox.ok("seq 0 39999 | hll-count"));
        assert!(
            sandbox.error("head -c 9000 whole | hll-count").contains("deflate data is cut off")
        );
    }
    let short = deflated("ada\nbo\n", 6);
    for length in 2..short.len() {
        sandbox.write("part.deflate", &short[..length]);
        assert!(sandbox.error("hll-count part.deflate").contains("deflate data is cut off"));
    }
    for start in ["x^", "x^2", "x^y + z", "x\u{1}", "x\u{1}y", "xڀ"] {
        for lines in [1, 900] {
            sandbox.write("text", format!("{start}\n").repeat(lines));
            assert_eq!(sandbox.ok("hll-count text"), "1\n");
        }
    }
}

#[test]
fn records_or_gzip_that_are_cut_anywhere_are_refused() {
    let sandbox = Sandbox::with(
        "g",
        "alpha\t[adj:w]\tbeta:12\tgamma:3\nbeta\t[adj:w]\tgamma:1\ngamma\t[adj:w]\n",
    );
    // Before its kind begins, a record is a name like any other.
    for length in "alpha\t[".len()..sandbox.read("g").len() {
        sandbox.error(&format!("head -c {length} g | pagerank"));
    }
    let whole: usize = sandbox.ok("gzip < g > g.gz; wc -c < g.gz").trim().parse().unwrap();
    for length in 2..whole {
        assert!(sandbox.error(&format!("head -c {length} g.gz | graph-ingest")).contains("gzip"));
    }
}

#[test]
fn what_is_over_a_limit_is_refused_before_it_is_allocated() {
    let sandbox = Sandbox::new();
    let huge = "1000000000000";
    for line in [
        format!(
            "printf '%%%%MatrixMarket matrix coordinate real general\\n{huge} {huge} 0\\n' | graph-ingest"
        ),
        format!("echo 'p sp {huge} 0' | graph-ingest"),
        format!("echo '{huge} 0' | graph-ingest --from metis"),
        format!("echo '*Vertices {huge}' | graph-ingest"),
        format!("bloom-build --bits {huge} --hashes 1"),
        format!("bloom-build --items {huge}"),
        format!("printf '0\\t[bloom:1]\\t{huge}\\t1\\tAA==\\t0\\n' | bloom-info"),
    ] {
        assert!(
            sandbox.error(&format!("ulimit -v 100000; {line} --threads 2")).contains("limit"),
            "{line}"
        );
    }
    let sparse =
        "ulimit -v 100000; echo 900000000000000000 4000000000 | graph-ingest --threads 2 | wc -l";
    assert_eq!(sandbox.ok(sparse).trim(), "2");
}

#[test]
fn the_first_error_is_reported_whatever_the_threads() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{} | sed '77777s/$/x/; 90000,$s/$/y/' > g", large(1000, 200_000)));
    for threads in [1, 4] {
        assert!(
            sandbox
                .error(&format!("pagerank --weighted --threads {threads} g"))
                .starts_with("pagerank: g:77777: ")
        );
    }
}
