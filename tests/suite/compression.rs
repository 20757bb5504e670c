//! Compressed input gives what the plain file does, or an error that says it is damaged.

use std::io::{Cursor, Write};

use crate::harness::{Sandbox, project};

/// The samples in `testdata/compressed`, their formats, and the lengths of their signatures.
const SAMPLES: [(&str, &str, usize); 5] = [
    ("roads.csv.bz2", "bzip2", 7),
    ("roads.csv.xz", "xz", 6),
    ("roads.csv.zst", "zstd", 4),
    ("frames.zst", "zstd", 13),
    ("roads.zip", "zip", 4),
];

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(project("testdata/compressed").join(name)).unwrap()
}

fn plain(sandbox: &Sandbox, command: &str) -> String {
    sandbox.ok(&format!(r#"{command} "$PROJECT"/examples/data/roads.csv"#))
}

#[test]
fn every_reader_takes_each_format_from_a_file_and_from_a_pipe() {
    for (name, ..) in SAMPLES {
        let sandbox = Sandbox::with("packed", sample(name));
        for command in ["graph-ingest", "hll-count", "kmeans-step -k 2"] {
            let expected = plain(&sandbox, command);
            assert_eq!(sandbox.ok(&format!("{command} packed")), expected, "{name}");
            assert_eq!(sandbox.ok(&format!("cat packed | {command}")), expected, "{name}");
        }
    }
}

#[test]
fn joined_streams_and_zeros_behind_them_are_read() {
    let sandbox = Sandbox::new();
    sandbox.ok(
        r#"cp "$PROJECT"/testdata/compressed/* .; gzip < "$PROJECT"/examples/data/roads.csv > gz"#,
    );
    let twice = plain(&sandbox, r#"graph-ingest "$PROJECT"/examples/data/roads.csv"#);
    for name in ["gz", "roads.csv.bz2", "roads.csv.xz", "roads.csv.zst", "frames.zst"] {
        let joined = format!("(cat {name} {name}; head -c 70000 /dev/zero) | graph-ingest");
        assert_eq!(sandbox.ok(&joined), twice, "{name}");
        sandbox.error(&format!("(cat {name}; head -c 8 /dev/zero; echo a,b,1) | graph-ingest"));
    }
}

#[test]
fn what_is_cut_off_or_damaged_is_refused_or_gives_the_same() {
    let sandbox = Sandbox::new();
    let expected = plain(&sandbox, "graph-ingest");
    for (name, format, signature) in SAMPLES {
        let whole = sample(name);
        for at in (signature..whole.len()).step_by(7) {
            sandbox.write("cut", &whole[..at]);
            assert!(sandbox.error("graph-ingest cut").contains(format), "{name} cut at {at}");
            let mut damaged = whole.clone();
            damaged[at] ^= 0x10;
            sandbox.write("damaged", damaged);
            let output = sandbox.run("graph-ingest damaged");
            let is_refused = output.status.code() == Some(2)
                && !String::from_utf8_lossy(&output.stderr).contains("internal error");
            assert!(is_refused || output.stdout == expected.as_bytes(), "{name} at {at}");
        }
    }
}

#[test]
fn a_zip_leaves_out_its_notes_but_no_table() {
    let zipped = |names: &[&str]| {
        let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for name in names {
            archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
            write!(archive, "from,to\n{name},b\n").unwrap();
        }
        Sandbox::with("in.zip", archive.finish().unwrap().into_inner())
    };
    let alone = zipped(&["CITATION.txt", "citation-edges.csv", "LICENSE"]);
    assert_eq!(alone.ok("graph-ingest in.zip"), "citation-edges.csv\t[adj]\tb\nb\t[adj]\n");
    let message = zipped(&["citation-edges.csv", "papers.csv"]).error("graph-ingest in.zip");
    assert!(message.contains("holds 2 files, such as 'citation-edges.csv'"), "{message}");
}
