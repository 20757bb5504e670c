//! Starts the students' programs, and ends each with all its descendants.
//!
//! A descendant may leave its process group, and outlive its parent. So a program's first process
//! adopts the orphans below it, and this process adopts them when that one ends. Any child of this
//! process that it has not started is therefore left over from a run that has ended, and is killed.

use std::process::{Child, Command};
use std::sync::{LazyLock, Mutex};
use std::{fs, io};

use crate::pipeline::lock;
use crate::system::process::{self, Pid};

/// The children to leave alone: running programs, and any that a shell gave this process, as for
/// `-o >(gzip)`.
static KNOWN: LazyLock<Mutex<Vec<Pid>>> = LazyLock::new(|| {
    process::adopt_orphans();
    Mutex::new(children().into_iter().map(|child| child.id).collect())
});

/// A program that is running. Dropping it ends the program.
pub struct Running(pub Child);

impl Running {
    pub fn start(command: &mut Command) -> io::Result<Self> {
        process::isolate(command);
        let mut known = lock(&KNOWN);
        let child = command.spawn()?;
        known.push(child.id() as Pid);
        Ok(Self(child))
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let id = self.0.id() as Pid;
        process::kill(-id);
        if self.0.kill().is_ok() {
            let _ = self.0.wait();
        }
        let mut known = lock(&KNOWN);
        if let Some(at) = known.iter().position(|&other| other == id) {
            known.swap_remove(at);
        }
        // Each round's victims leave their own children to the next.
        loop {
            let mut strays = children();
            strays.retain(|child| !known.contains(&child.id) && child.kill());
            if strays.is_empty() {
                break;
            }
            strays.iter().for_each(|child| process::reap(child.id));
        }
    }
}

/// Runs `work` while no program is being started. A new process holds all open files for a moment,
/// and a file that is open for writing cannot be run.
pub fn between_starts<T>(work: impl FnOnce() -> T) -> T {
    let _known = lock(&KNOWN);
    work()
}

struct Process {
    id: Pid,
    parent: Pid,
    group: Pid,
    session: Pid,
}

impl Process {
    fn read(id: Pid) -> Option<Self> {
        let status = fs::read(format!("/proc/{id}/stat")).ok()?;
        // The name is in brackets, and may hold any byte.
        let rest = std::str::from_utf8(&status[memchr::memrchr(b')', &status)? + 1..]).ok()?;
        let mut numbers = rest.split_whitespace().skip(1).map(|field| field.parse().ok());
        Some(Self {
            id,
            parent: numbers.next()??,
            group: numbers.next()??,
            session: numbers.next()??,
        })
    }

    /// Kills the whole group at once, so that a process that forks without end cannot escape. No
    /// student's process is in the session of this one.
    fn kill(&self) -> bool {
        if Self::read(own_id()).is_some_and(|own| own.session == self.session) {
            return false;
        }
        process::kill(-self.group);
        process::kill(self.id)
    }
}

fn own_id() -> Pid {
    std::process::id() as Pid
}

fn children() -> Vec<Process> {
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    let ids = entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
    ids.filter_map(Process::read).filter(|process| process.parent == own_id()).collect()
}
