//! What goes to stderr: warnings, `--stats` and progress.
//!
//! Nothing is printed until a tool has called [`start`], so the library is silent.

use std::fmt::Display;
use std::io::Write;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::warnings;

/// A line on the terminal that says what the tool is doing.
pub trait ProgressLine: Send + Sync {
    fn show(&self, message: String);
    fn hide_during(&self, print: &dyn Fn());
    fn end(&self);
}

struct Diagnostics {
    tool: String,
    stats: bool,
    started: Instant,
    /// Present while stderr is a terminal.
    spinner: Option<Box<dyn ProgressLine>>,
}

static DIAGNOSTICS: OnceLock<Diagnostics> = OnceLock::new();

/// Turns diagnostics on for this process.
pub fn start(tool: &str, stats: bool, spinner: Option<Box<dyn ProgressLine>>) {
    DIAGNOSTICS.get_or_init(|| Diagnostics {
        tool: tool.to_owned(),
        stats,
        started: Instant::now(),
        spinner,
    });
}

/// Prints `tool: message`, on one line.
pub fn say(message: impl Display) {
    say_lines([message]);
}

/// Prints `tool: ` and some lines. They may hold a file's name, so they are made [`printable`].
pub fn say_lines(lines: impl IntoIterator<Item = impl Display>) {
    let Some(diagnostics) = DIAGNOSTICS.get() else { return };
    let lines: Vec<_> = lines.into_iter().map(printable).collect();
    let line = format!("{}: {}\n", diagnostics.tool, lines.join("\n"));
    // If stderr is closed there is nobody left to tell.
    let print = || drop(std::io::stderr().write_all(line.as_bytes()));
    match &diagnostics.spinner {
        Some(spinner) => spinner.hide_during(&print),
        None => print(),
    }
}

/// Prints a warning, or adds it to the current library call's list.
pub fn warn(message: impl Display) {
    if let Some(message) = warnings::List::current().add(message.to_string()) {
        say(format_args!("warning: {message}"));
    }
}

/// A warning that may apply to many lines, but is printed only once.
#[derive(Default)]
pub struct WarnOnce(AtomicBool);

impl WarnOnce {
    pub fn is_given(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    pub fn warn(&self, message: impl FnOnce() -> String) {
        if !self.is_given() && !self.0.swap(true, Ordering::Relaxed) {
            warn(message());
        }
    }
}

/// Prints a count or a fact under `--stats`.
pub fn stat(key: &str, value: impl Display) {
    if DIAGNOSTICS.get().is_some_and(|diagnostics| diagnostics.stats) {
        say(format_args!("{key}: {value}"));
    }
}

/// Under `--stats`, prints the time from the start of the process to `stage`.
pub fn reached(stage: &str) {
    if let Some(diagnostics) = DIAGNOSTICS.get() {
        stat(stage, format_args!("at {:.3} s", diagnostics.started.elapsed().as_secs_f64()));
    }
}

/// Shows what the tool is doing, if stderr is a terminal.
pub fn progress(message: impl Display) {
    if let Some(Diagnostics { tool, spinner: Some(spinner), .. }) = DIAGNOSTICS.get() {
        spinner.show(format!("{tool}: {}", printable(message)));
    }
}

/// Like [`progress`], but cheap enough to call on every iteration of a long loop.
#[inline]
pub fn progress_through(what: &str, turn: usize, count: usize) {
    if turn.is_multiple_of(1 << 16) {
        progress(format_args!("{what} {turn} of {count}"));
    }
}

/// Removes the progress line from the terminal permanently.
pub fn end_progress() {
    if let Some(Diagnostics { spinner: Some(spinner), .. }) = DIAGNOSTICS.get() {
        spinner.end();
    }
}

/// Formats a user's text for a message: quoted, shortened, and with control characters escaped.
pub fn quoted(text: &[u8]) -> String {
    const SHOWN: usize = 60;
    let start = String::from_utf8_lossy(&text[..text.len().min(4 * SHOWN + 4)]);
    let shown: String = start.chars().take(SHOWN).collect();
    format!("'{}{}'", printable(&shown), if shown.len() < start.len() { "…" } else { "" })
}

/// Escapes control characters, so that the text cannot send commands to a terminal.
pub fn printable(text: impl Display) -> String {
    let mut shown = String::new();
    for character in text.to_string().chars() {
        match character.is_control() {
            true => shown.extend(character.escape_default()),
            false => shown.push(character),
        }
    }
    shown
}

/// Quotes a user's text as one shell word, for a command that a message suggests.
pub fn shell_word(text: &str) -> String {
    let is_plain = |it: char| it.is_alphanumeric() || "_-.,/:=+".contains(it);
    if !text.is_empty() && text.chars().all(is_plain) {
        return text.to_owned();
    }
    if !text.contains(char::is_control) {
        return format!("'{}'", text.replace('\'', r"'\''"));
    }
    let escaped = text.bytes().map(|byte| match byte.is_ascii_alphanumeric() {
        true => char::from(byte).to_string(),
        false => format!(r"\x{byte:02x}"),
    });
    format!("$'{}'", escaped.collect::<String>())
}
