//! The memory budget: how much more memory a tool may allocate.
//!
//! Allocations are not tracked. Instead, the system is asked for the current usage before each
//! large allocation. Only the vertices, which must stay in memory, have room [reserved](reserve) in
//! advance.

use std::fmt::Display;
use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use anyhow::{Result, ensure};

use super::limits::{self, MemoryLimit, Usage};
use crate::system;

/// Roughly the memory that the program itself needs. Any budget allows this much data that cannot
/// spill, and a quarter of this much is allocated without asking the system.
const TRIFLE: usize = 4 << 20;

/// The memory for one thread's stack and buffers.
const THREAD_BYTES: usize = 8 << 20;

/// No budget lowers the number of threads below this.
const LEAST_THREADS: usize = 2;

/// The most entries in a chunk.
const CHUNK: usize = 1 << 15;

const FLAG: &str = "--memory";

/// The value of `--memory`. Unset until a tool has started.
static ASKED: OnceLock<Option<usize>> = OnceLock::new();

static HAS_PHASES: AtomicBool = AtomicBool::new(false);

static RESERVED: AtomicUsize = AtomicUsize::new(0);

/// Sets the budget to `asked` bytes, or else to what the system allows.
pub fn start(asked: Option<usize>) {
    ASKED.get_or_init(|| asked);
}

/// Returns whether the process is a tool, and not a program that uses the library.
pub fn is_started() -> bool {
    ASKED.get().is_some()
}

/// Records that the tool can run in phases, so that errors about memory suggest `--phase`.
pub fn offer_phases() {
    HAS_PHASES.store(true, Ordering::Relaxed);
    system::explain_out_of_memory(format!("out of memory; allow more, or {}", remedy()));
}

/// Returns what to do when no more memory is available.
pub fn remedy() -> &'static str {
    match HAS_PHASES.load(Ordering::Relaxed) {
        true => "run the job in phases (see --phase in superstep(7))",
        false => "give less input at a time",
    }
}

fn asked() -> Option<usize> {
    ASKED.get().copied().flatten()
}

/// Returns the limits in force. `--memory` replaces the limits of the machine and the cgroup, but
/// never those of `ulimit`.
fn limits() -> Vec<MemoryLimit> {
    let Some(asked) = ASKED.get() else { return Vec::new() };
    let usage = Usage::now();
    let mut all = match *asked {
        Some(size) => vec![MemoryLimit::new(FLAG, size, usage.resident)],
        None => limits::shared(Path::new("/")),
    };
    all.extend(limits::of_process(usage));
    all
}

/// Returns the limits as first measured. Only their sizes are still valid, not their free memory.
fn first_limits() -> &'static [MemoryLimit] {
    static FIRST: OnceLock<Vec<MemoryLimit>> = OnceLock::new();
    if is_started() { FIRST.get_or_init(limits) } else { &[] }
}

/// Returns the number of threads to use: `cores`, or fewer if a small budget cannot hold their
/// buffers.
pub fn threads(cores: usize) -> usize {
    if cores <= LEAST_THREADS { cores } else { threads_within(first_limits(), cores) }
}

fn threads_within(limits: &[MemoryLimit], cores: usize) -> usize {
    let affordable = |it: &MemoryLimit| (it.soft_size / (4 * THREAD_BYTES)).max(LEAST_THREADS);
    limits.iter().map(affordable).fold(cores, usize::min)
}

/// Reserves `bytes` for the vertices, replacing any earlier reservation. Returns whether that much
/// memory is free now.
pub fn reserve(bytes: usize) -> bool {
    RESERVED.store(bytes, Ordering::Relaxed);
    is_trifle(bytes) || room() > 0
}

/// Returns the bytes that may still be allocated for data that could spill to disk.
pub fn room() -> usize {
    let kept = RESERVED.load(Ordering::Relaxed) + THREAD_BYTES * rayon::current_num_threads();
    limits().iter().map(|limit| limit.free.saturating_sub(kept)).min().unwrap_or(usize::MAX)
}

pub fn has_room(bytes: usize) -> bool {
    is_trifle(bytes) || bytes <= room()
}

fn is_trifle(bytes: usize) -> bool {
    bytes < TRIFLE / 4 && asked().is_none()
}

/// Returns the number of list entries that a thread handles at a time. A tiny budget has tiny
/// chunks, so that a small test crosses as many chunk boundaries as a large job.
pub fn chunk_length() -> usize {
    asked().map_or(CHUNK, |size| (size >> 8).clamp(4, CHUNK))
}

/// Returns whether an estimated `bytes` can stay in memory, with everything else on disk. An
/// estimate may be 50% too high, so the system's limits are compared with two thirds of it.
pub fn allows(bytes: usize) -> bool {
    let fits =
        |limit: &MemoryLimit| limit.size >= if limit.name == FLAG { bytes } else { bytes / 3 * 2 };
    bytes <= TRIFLE || first_limits().iter().all(fits)
}

/// Fails unless the budget [`allows`] the `bytes` that `what` needs. The message ends in "or
/// `remedy`".
pub fn require(bytes: usize, what: impl Display, remedy: &str) -> Result<()> {
    ensure!(allows(bytes), shortage(bytes, what, remedy));
    Ok(())
}

/// Returns an error message that says how much memory `what` needs. The figure includes buffers and
/// array growth, so that a run with that much memory succeeds.
pub fn shortage(bytes: usize, what: impl Display, remedy: &str) -> String {
    let needed = size_text(bytes + bytes / 4 + THREAD_BYTES * (1 + rayon::current_num_threads()));
    let tightest = first_limits().iter().min_by_key(|limit| limit.size);
    let allowed = tightest.map(|it| format!(", and {} allows {}", it.name, size_text(it.size)));
    format!(
        "{what} need about {needed} of memory{}; allow more, or {remedy}",
        allowed.unwrap_or_default()
    )
}

const UNITS: [&str; 5] = ["", "K", "M", "G", "T"];

/// Formats a size as `--memory` takes it. The size is exact, or rounded up by at most a tenth.
pub fn size_text(bytes: usize) -> String {
    let bits = (bytes / 10).max(1).ilog2().max(bytes.max(1).trailing_zeros());
    let unit = (bits as usize / 10).min(UNITS.len() - 1);
    format!("{}{}", bytes.div_ceil(1 << (10 * unit)), UNITS[unit])
}

/// Reads a size such as `500M`, `1.5g` or `8GiB`. The units are powers of 1024.
pub fn parse_size(text: &str) -> Result<usize, &'static str> {
    let number = text.trim_end_matches(|it: char| it.is_ascii_alphabetic());
    let suffix = text[number.len()..].to_ascii_uppercase();
    let is_unit = |unit: &&str| {
        let rest = suffix.strip_prefix(unit);
        rest.is_some_and(|rest| matches!(rest, "" | "B") || (rest == "IB" && !unit.is_empty()))
    };
    let size = UNITS.iter().position(is_unit).zip(number.trim_end().parse::<f64>().ok());
    let size = size.map(|(unit, number)| number * 1024_f64.powi(unit as i32));
    size.filter(|size| (1.0..f64::INFINITY).contains(size))
        .map(|size| size as usize)
        .ok_or("give a size such as 500M or 8G")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_limit_caps_the_threads_even_if_it_is_soft() {
        let machine = MemoryLimit::new("the machine", 64 << 30, 0);
        let cgroup =
            MemoryLimit { size: usize::MAX, ..MemoryLimit::new("the cgroup", 128 << 20, 0) };
        assert_eq!([&[machine][..], &[machine, cgroup]].map(|it| threads_within(it, 64)), [64, 4]);
    }

    #[test]
    fn sizes_are_read_and_written() {
        for (text, size) in
            [("1", 1), ("7b", 7), ("2k", 2048), ("1.5G", 3 << 29), ("8 MiB", 8 << 20)]
        {
            assert_eq!(parse_size(text), Ok(size));
        }
        for text in ["", "M", "0", "-1G", "1X", "1iB", "1MM", "inf", "nanK", "1e999", "é"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
        let sizes = [0, 10_239, 100 << 20, (100 << 20) + 1, 8 << 30, 3 << 29].map(size_text);
        assert_eq!(sizes, ["0", "10239", "100M", "101M", "8G", "1536M"]);
    }
}
