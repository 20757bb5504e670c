//! Runs the tools in a directory of their own, and shows all that happened when one fails.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;

use proptest::test_runner::{Config, RngSeed};
use tempfile::TempDir;

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Returns whether `THOROUGH=1` asks for the slow cases too.
pub fn is_thorough() -> bool {
    std::env::var_os("THOROUGH").is_some()
}

/// The same cases on every run: a third of `count`, or in a thorough run all of them.
pub fn cases(count: u32) -> Config {
    let count = if is_thorough() { count } else { count.div_ceil(3) };
    let seeded = Config { rng_seed: RngSeed::Fixed(1), ..Config::with_cases(count) };
    Config { failure_persistence: None, max_shrink_iters: 300, ..seeded }
}

/// Fails unless the file holds `text`. Under `BLESS=1`, makes it so.
pub fn assert_current(path: &Path, text: &str) {
    if std::env::var_os("BLESS").is_some()
        && std::fs::read(path).ok().as_deref() != Some(text.as_bytes())
    {
        // Another test may be reading the file, so it is replaced and not rewritten in place.
        let new = path.with_extension("blessed");
        std::fs::write(&new, text).and_then(|()| std::fs::rename(&new, path)).unwrap();
    }
    let stored = std::fs::read_to_string(path).unwrap_or_default();
    let mut lines = stored.split('\n').zip(text.split('\n')).zip(1..);
    let first = lines.find(|((old, new), _)| old != new);
    assert!(
        stored == text,
        "{} is stale (stored, now, line): {first:#?}\nBLESS=1 cargo test rewrites it",
        path.display()
    );
}

pub fn rows(text: &str) -> Vec<Vec<&str>> {
    text.split_terminator('\n').map(|line| line.split('\t').collect()).collect()
}

pub fn sorted_lines(text: &str) -> Vec<&str> {
    let mut lines: Vec<_> = text.split_terminator('\n').collect();
    lines.sort_unstable();
    lines
}

pub fn number(text: &str) -> f64 {
    text.parse().unwrap_or_else(|_| panic!("{text:?} is no number"))
}

/// The value in a `key ⇥ value` line.
pub fn fact(text: &str, key: &str) -> f64 {
    number(
        rows(text).iter().find(|row| row[0] == key).unwrap_or_else(|| panic!("no {key} in {text}"))
            [1],
    )
}

#[track_caller]
pub fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    let is_near = actual == expected || (actual - expected).abs() <= tolerance * expected.abs();
    assert!(is_near, "{actual} is not within {tolerance} of {expected}");
}

/// The directory of the tools. `cargo test --test suite` builds no examples, and a transcript that
/// was blessed without them would be wrong, so they are built here.
static TOOLS: LazyLock<&Path> = LazyLock::new(|| {
    let tools = assert_cmd::cargo::cargo_bin!("fof").parent().unwrap();
    let profile = tools.file_name().filter(|&name| name != "debug").unwrap_or("dev".as_ref());
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--examples", "--profile"]).arg(profile);
    cargo.arg("--target-dir").arg(tools.parent().unwrap()).current_dir(project(""));
    assert!(cargo.status().unwrap().success(), "the examples do not build");
    tools
});

pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// One with a file in it.
    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let sandbox = Self::new();
        sandbox.write(name, content);
        sandbox
    }

    /// One with a copy of `examples`.
    pub fn with_examples() -> Self {
        let sandbox = Self::new();
        sandbox.ok(r#"cp -R "$PROJECT"/examples/. . && make -sC partition clean"#);
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// A shell line, with the tools and the examples on its PATH.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new("bash");
        command.args(["-o", "pipefail", "-c", line]).current_dir(&self.0);
        let (tools, others) = (TOOLS.display(), std::env::var("PATH").unwrap());
        command.env("PATH", format!("{tools}:{tools}/examples:{others}"));
        command.env("PROJECT", project("")).env("LC_ALL", "C");
        ["MAKEFLAGS", "MAKELEVEL", "COLUMNS"].iter().for_each(|name| _ = command.env_remove(name));
        command
    }

    pub fn run(&self, line: &str) -> Output {
        assert_cmd::Command::from_std(self.command(line)).output().unwrap()
    }

    /// What a line prints, if it succeeds without a warning.
    #[track_caller]
    pub fn ok(&self, line: &str) -> String {
        let (stdout, stderr) = self.ends(line, 0);
        assert!(stderr.is_empty(), "$ {line}\nwarned: {stderr}");
        stdout
    }

    /// The message of a line that fails.
    #[track_caller]
    pub fn error(&self, line: &str) -> String {
        let stderr = self.ends(line, 2).1;
        assert!(!stderr.contains("internal error"), "$ {line}\n{stderr}");
        stderr
    }

    /// The stdout and stderr of a line that ends with `status`.
    #[track_caller]
    pub fn ends(&self, line: &str, status: i32) -> (String, String) {
        let output = self.run(line);
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|it| String::from_utf8_lossy(&it).into_owned());
        assert!(
            output.status.code() == Some(status),
            "$ {line}\n{}\nstdout: {stdout:.2000}\nstderr: {stderr}",
            output.status
        );
        (stdout, stderr)
    }
}
