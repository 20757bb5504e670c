//! Warns about a flag that is repeated with another value. Only the last value counts.

use clap::{Arg, ArgAction, ArgMatches, Command};

use crate::io::diagnostics::{self, shell_word};

/// Parses the process's arguments once more, keeping every use of the flags that take one value.
pub fn warn(command: Command) {
    let mut singles = Vec::new();
    let command = keeping_all(command, &mut singles);
    let Ok(matches) = command.try_get_matches() else { return };
    // A driver appends a plan's flags to the job's flags on purpose, to override them.
    if values_of("phase", &matches).iter().any(|phase| phase == "map" || phase == "reduce") {
        return;
    }
    singles.sort();
    singles.dedup();
    for (id, flag) in singles {
        let values = values_of(&id, &matches);
        if let Some(last) = values.last().filter(|&last| values.iter().any(|it| it != last)) {
            diagnostics::warn(format_args!(
                "--{flag} is given several times, and only the last counts, --{flag} {}; \
                 give it once",
                shell_word(last)
            ));
        }
    }
}

/// Adds the id and the long name of each flag that takes one value to `singles`.
fn keeping_all(command: Command, singles: &mut Vec<(String, String)>) -> Command {
    let keep = |flag: Arg| match (flag.get_action(), flag.get_long()) {
        (ArgAction::Set, Some(long)) => {
            singles.push((flag.get_id().to_string(), long.to_owned()));
            flag.action(ArgAction::Append)
        }
        _ => flag,
    };
    command.mut_args(keep).mut_subcommands(|inner| keeping_all(inner, singles))
}

fn values_of(id: &str, matches: &ArgMatches) -> Vec<String> {
    let matches = matches.subcommand().map_or(matches, |(_, inner)| inner);
    let values = matches.try_get_raw(id).ok().flatten().into_iter().flatten();
    values.map(|value| value.to_string_lossy().into_owned()).collect()
}
