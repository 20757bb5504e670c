//! Calls that start, watch and end other processes.

use std::io;
use std::os::fd::{AsRawFd, BorrowedFd};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus};
use std::sync::atomic::{AtomicI32, Ordering};
use std::time::Duration;

pub type Pid = libc::pid_t;

const INTERRUPTS: [libc::c_int; 3] = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP];

/// The interrupt that has arrived, or 0.
static CAUGHT: AtomicI32 = AtomicI32::new(0);

/// Makes this process the parent of any descendant whose own parent ends. Only Linux can do that.
pub fn adopt_orphans() {
    #[cfg(target_os = "linux")]
    // SAFETY: a plain setting.
    unsafe {
        libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1 as libc::c_ulong);
    }
}

/// Makes a command's process lead a session of its own, without a terminal, and adopt its orphans.
/// It is killed if the thread that starts it ends.
pub fn isolate(command: &mut Command) {
    let prepare = || {
        adopt_orphans();
        // SAFETY: plain settings. An ignored signal would stay ignored in the new program.
        unsafe {
            #[cfg(target_os = "linux")]
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong);
            libc::signal(libc::SIGXFSZ, libc::SIG_DFL);
            libc::setsid();
        }
        Ok(())
    };
    // SAFETY: the closure only makes system calls, which is allowed between fork and exec.
    unsafe { command.pre_exec(prepare) };
}

/// Kills a process, or with a negative id a process group. Returns `false` if it could not.
pub fn kill(id: Pid) -> bool {
    // SAFETY: the call takes any number. -1, 0 and 1 would not mean one process or group of ours.
    id.abs() > 1 && unsafe { libc::kill(id, libc::SIGKILL) == 0 }
}

/// Waits for a child to end, and removes it from the process table.
pub fn reap(child: Pid) {
    // SAFETY: the pointer for the status may be null.
    unsafe { libc::waitpid(child, std::ptr::null_mut(), 0) };
}

/// Makes reading a pipe return at once if the pipe is empty.
pub fn never_block(pipe: BorrowedFd) -> io::Result<()> {
    // SAFETY: the descriptor is open for as long as it is borrowed.
    let status = unsafe { libc::fcntl(pipe.as_raw_fd(), libc::F_SETFL, libc::O_NONBLOCK) };
    if status == -1 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

/// Waits until one of the pipes can be read, but no longer than `limit`.
pub fn wait_for_input<'a>(pipes: impl Iterator<Item = BorrowedFd<'a>>, limit: Duration) {
    let watch =
        |pipe: BorrowedFd| libc::pollfd { fd: pipe.as_raw_fd(), events: libc::POLLIN, revents: 0 };
    let mut watched = Vec::from_iter(pipes.map(watch));
    // SAFETY: the pointer and length are those of a live vector.
    unsafe { libc::poll(watched.as_mut_ptr(), watched.len() as _, limit.as_millis() as _) };
}

/// Puts off Ctrl-C and similar signals until `work` has returned. `work` should return soon after
/// it [`is_interrupted`].
pub fn deferring_interrupts<T>(work: impl FnOnce() -> T) -> T {
    extern "C" fn note(signal: libc::c_int) {
        CAUGHT.store(signal, Ordering::Relaxed);
    }
    // SAFETY: each handler is the default, or ignores the signal, or only stores to an atomic.
    let handle = |signal, handler| unsafe { libc::signal(signal, handler) };
    let before = INTERRUPTS.map(|signal| (signal, handle(signal, libc::SIG_IGN)));
    for (signal, _) in before.into_iter().filter(|it| it.1 != libc::SIG_IGN) {
        handle(signal, note as *const () as libc::sighandler_t);
    }
    let result = work();
    before.into_iter().for_each(|(signal, handler)| _ = handle(signal, handler));
    if is_interrupted() {
        // SAFETY: the call takes any signal.
        unsafe { libc::raise(CAUGHT.load(Ordering::Relaxed)) };
    }
    result
}

pub fn is_interrupted() -> bool {
    CAUGHT.load(Ordering::Relaxed) != 0
}

/// Says how a process has failed.
pub fn ending_text(status: ExitStatus) -> String {
    match status.code() {
        Some(code) => format!("exit status {code}"),
        None => format!("killed by signal {}", status.signal().unwrap_or_default()),
    }
}
