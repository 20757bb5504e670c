//! Runs the tool in `$COMMAND` on each input, which is the file `in`. Only a panic is a finding.

#![no_main]

use std::sync::LazyLock;

use superstep::cli::tools;

static RUN: LazyLock<Box<dyn Fn() -> bool + Send + Sync>> = LazyLock::new(|| {
    std::env::set_current_dir(std::env::var("FILES").unwrap()).unwrap();
    let command: &str = (std::env::var("COMMAND").unwrap() + " -o /dev/null").leak();
    let name = command.split(' ').next().unwrap();
    let tool = tools::ALL.iter().find(|tool| tool.manual.name == name).unwrap();
    Box::new(tool.prepared(command.split(' ')))
});

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let run = &*RUN;
    // Rewriting a file in place would make the file system flush it.
    let _ = std::fs::remove_file("in");
    std::fs::write("in", input).unwrap();
    run();
});
