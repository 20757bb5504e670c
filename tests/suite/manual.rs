//! The manual pages and the completions are made here from the tools' flags, and must be current.

use clap::Command;
use clap_complete::{Generator, Shell};
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};
use superstep::cli::{Manual, tools};

use crate::harness::{Sandbox, assert_current, project};

/// The day on which the pages were last revised.
const DATE: &str = "2026-12-25";

fn page(manual: &Manual, command: Command) -> String {
    let source = format!("Superstep {}", env!("CARGO_PKG_VERSION"));
    // Otherwise the page would list the flags that -h leaves out, but not what they do.
    let command = command.mut_args(|flag| flag.hide_short_help(false));
    let man = Man::new(command.clone()).title(manual.name.to_uppercase()).date(DATE).source(source);
    let mut text = Vec::new();
    man.render_title(&mut text).unwrap();
    man.render_name_section(&mut text).unwrap();
    let mut roff = Roff::new();
    roff.control("SH", ["SYNOPSIS"]).text([roman(usage(&command))]).control("SH", ["DESCRIPTION"]);
    let about = command.get_long_about().or(command.get_about()).unwrap().to_string();
    for (index, paragraph) in about.split("\n\n").enumerate() {
        match index {
            0 => roff.text([roman(format!("{paragraph}."))]),
            _ => roff.control("PP", []).text([roman(paragraph)]),
        };
    }
    for report in command.get_subcommands() {
        roff.control("TP", [])
            .text([bold(usage(report))])
            .text([roman(format!("{}.", report.get_about().unwrap()))]);
    }
    roff.to_writer(&mut text).unwrap();
    man.render_options_section(&mut text).unwrap();
    closing_sections(manual).to_writer(&mut text).unwrap();
    tidied(&String::from_utf8(text).unwrap())
}

fn usage(command: &Command) -> String {
    command.clone().render_usage().to_string().replace("Usage: ", "")
}

fn closing_sections(manual: &Manual) -> Roff {
    let mut roff = Roff::new();
    roff.control("SH", ["EXAMPLES"])
        .text([roman("These use the files in the source's examples/data.")]);
    for (what, command) in manual.examples {
        roff.control("PP", []).text([roman(format!("{what}:"))]);
        roff.control("IP", []).control("EX", []).text([roman(*command)]).control("EE", []);
    }
    roff.control("SH", ["EXIT STATUS"]);
    let done = "Done. A reader that closes the output early does not change the status.";
    for (status, meaning) in [
        ("0", Some(done)),
        ("1", manual.no),
        ("2", Some("An error. A file named by -o is as it was.")),
    ] {
        meaning.into_iter().for_each(|meaning| {
            _ = roff.control("TP", []).text([bold(status)]).text([roman(meaning)])
        });
    }
    let tools: String = manual.see_also.iter().map(|tool| format!("{tool}(1), ")).collect();
    roff.control("SH", ["SEE ALSO"]).text([roman(tools + "superstep-records(5), superstep(7)")]);
    roff
}

/// Each part is rendered with the same preamble, and paragraphs with blank lines between them.
fn tidied(page: &str) -> String {
    let preamble: String =
        page.split_inclusive('\n').take_while(|line| !line.starts_with(".TH")).collect();
    let body = page.replace(&preamble, "").replace(".br\n\n.br\n", ".br\n");
    preamble + &body.replace("\n\n", "\n.sp\n").replace(".sp\n.br\n", ".sp\n")
}

#[test]
fn pages_and_completions_are_current() {
    for tool in tools::ALL {
        let (name, mut command) = (tool.manual.name, tool.command());
        command.build();
        assert_current(&project(&format!("man/{name}.1")), &page(&tool.manual, command.clone()));
        for shell in [Shell::Bash, Shell::Zsh, Shell::Fish] {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut command, name, &mut script);
            // Bash looks a completion up under the bare name of its command.
            let file = shell.file_name(name).replace(".bash", "");
            assert_current(
                &project(&format!("completions/{shell}/{file}")),
                &String::from_utf8(script).unwrap(),
            );
        }
    }
    assert_eq!(tools::ALL.len(), std::fs::read_dir(project("src/bin")).unwrap().count());
}

#[test]
fn help_fits_a_screen_and_long_help_ends_with_an_example_that_runs() {
    let sandbox = Sandbox::with_examples();
    for Manual { name, examples, .. } in tools::ALL.iter().map(|tool| &tool.manual) {
        let short = sandbox.ok(&format!("COLUMNS=80 {name} -h"));
        assert!(
            short.lines().count() <= 24 && short.lines().all(|line| line.len() <= 80),
            "{short}"
        );
        assert!(
            sandbox
                .ok(&format!("{name} --help"))
                .trim_end()
                .ends_with(examples[examples.len() - 1].1)
        );
        assert_eq!(
            sandbox.ok(&format!("{name} --version")),
            format!("{name} {}\n", env!("CARGO_PKG_VERSION"))
        );
        examples.iter().for_each(|(_, command)| _ = sandbox.ok(&format!("cd data; {command}")));
    }
}
