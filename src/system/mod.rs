//! Direct calls to the operating system and the processor. All of the crate's `unsafe` code is
//! here.

#![allow(unsafe_code)]

mod allocator;
#[cfg(target_arch = "x86_64")]
pub mod avx512;
mod open_file;
pub mod process;
pub mod products;
mod unlinked;

use std::ffi::CString;
use std::fs::File;
use std::io;
use std::os::fd::{AsFd, AsRawFd, FromRawFd, RawFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;
use std::sync::{Mutex, OnceLock};

pub use allocator::{Allocator, explain_out_of_memory};
pub use open_file::{OpenFile, watched_change};
pub use unlinked::{Mapping, UnlinkedFile};

/// The tool's name, as the prefix of a message.
static TOOL: OnceLock<String> = OnceLock::new();

/// Sets the process up for a tool. Call it before any thread starts.
pub fn prepare(tool: &str) {
    TOOL.get_or_init(|| format!("{tool}: "));
    // SAFETY: ignoring a signal installs no handler. A file-size limit then fails the write, and
    // is reported like a full disk.
    unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if address_space_limit().is_some() {
        // SAFETY: a plain setting. Each thread's own arena would reserve 64 MB of the allowance.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
    }
}

/// Has the C library keep freed memory, for a tool that fills and frees the same arrays thousands of
/// times. Each time would otherwise cost their page faults.
pub fn keep_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    for setting in [libc::M_MMAP_THRESHOLD, libc::M_TRIM_THRESHOLD] {
        // SAFETY: a plain setting.
        unsafe { libc::mallopt(setting, 1 << 25) };
    }
}

/// Prints an error and exits, without allocating. If several threads call this, only one prints.
#[cold]
pub fn exit_with(message: &str) -> ! {
    static FIRST: Mutex<()> = Mutex::new(());
    let _first = FIRST.lock();
    for text in [TOOL.get().map_or("", String::as_str), message, "\n"] {
        // SAFETY: the pointer and length are those of a live string.
        unsafe { libc::write(libc::STDERR_FILENO, text.as_ptr().cast(), text.len()) };
    }
    // SAFETY: `_exit` accepts any status.
    unsafe { libc::_exit(2) }
}

/// Returns the limit that `ulimit -v` has set, in bytes.
pub fn address_space_limit() -> Option<usize> {
    // SAFETY: the pointer is to a live value of the right type.
    limit(|limit| unsafe { libc::getrlimit(libc::RLIMIT_AS, limit) })
}

/// Returns the limit that `ulimit -d` has set, in bytes.
pub fn data_limit() -> Option<usize> {
    // SAFETY: the pointer is to a live value of the right type.
    limit(|limit| unsafe { libc::getrlimit(libc::RLIMIT_DATA, limit) })
}

fn limit(get: impl FnOnce(&mut libc::rlimit) -> libc::c_int) -> Option<usize> {
    let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
    get(&mut limit);
    limit.rlim_cur.try_into().ok().filter(|_| limit.rlim_cur != libc::RLIM_INFINITY)
}

pub fn page_size() -> usize {
    // SAFETY: the call only reads a setting.
    unsafe { libc::sysconf(libc::_SC_PAGESIZE) as usize }
}

/// Enlarges a pipe's buffer to hold whole blocks, so that writer and reader can work at the same
/// time. The call fails harmlessly on a file that is not a pipe.
pub fn widen_pipe(file: &impl AsFd) {
    #[cfg(target_os = "linux")]
    // SAFETY: the descriptor is open for as long as it is borrowed.
    unsafe {
        libc::fcntl(file.as_fd().as_raw_fd(), libc::F_SETPIPE_SZ, 1 << 20);
    }
}

/// Creates a file in `directory` that disappears unless [`give_name`] is called. Returns `None` if
/// the system has no `O_TMPFILE`.
pub fn unnamed_file(directory: &Path, mode: u32) -> Option<File> {
    #[cfg(target_os = "linux")]
    let flags = Some(libc::O_TMPFILE);
    #[cfg(not(target_os = "linux"))]
    let flags = None;
    let file = File::options().write(true).mode(mode).custom_flags(flags?).open(directory).ok()?;
    Path::new(&path_of(&file)).exists().then_some(file)
}

pub fn give_name(file: &File, name: &Path) -> io::Result<()> {
    let (from, to) = (CString::new(path_of(file))?, CString::new(name.as_os_str().as_bytes())?);
    let (here, follow) = (libc::AT_FDCWD, libc::AT_SYMLINK_FOLLOW);
    // SAFETY: both pointers are to live strings that end in NUL.
    let status = unsafe { libc::linkat(here, from.as_ptr(), here, to.as_ptr(), follow) };
    if status == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}

/// Swaps the names of two files atomically. Returns `false` if one is missing, or the system cannot
/// do that.
#[cfg(target_os = "linux")]
pub fn exchange(first: &Path, second: &Path) -> bool {
    let paths = [first, second].map(|path| CString::new(path.as_os_str().as_bytes()));
    let [Ok(first), Ok(second)] = &paths else { return false };
    let (call, here, flags) = (libc::SYS_renameat2, libc::AT_FDCWD, libc::RENAME_EXCHANGE);
    // SAFETY: both pointers are to live strings that end in NUL. Older C libraries have no wrapper.
    unsafe { libc::syscall(call, here, first.as_ptr(), here, second.as_ptr(), flags) == 0 }
}

#[cfg(not(target_os = "linux"))]
pub fn exchange(_: &Path, _: &Path) -> bool {
    false
}

/// Fails unless this process may write the file.
pub fn check_writable(path: &Path) -> io::Result<()> {
    let path = CString::new(path.as_os_str().as_bytes())?;
    // SAFETY: the pointer is to a live string that ends in NUL.
    let status =
        unsafe { libc::faccessat(libc::AT_FDCWD, path.as_ptr(), libc::W_OK, libc::AT_EACCESS) };
    if status == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}

/// Duplicates a file descriptor. The copy shares its file position with the original.
pub fn duplicate(descriptor: RawFd) -> io::Result<File> {
    // SAFETY: the call takes any number, and fails if it is not an open descriptor.
    match unsafe { libc::fcntl(descriptor, libc::F_DUPFD_CLOEXEC, 0) } {
        -1 => Err(io::Error::last_os_error()),
        // SAFETY: the descriptor is new, so nothing else owns it.
        copy => Ok(unsafe { File::from_raw_fd(copy) }),
    }
}

fn path_of(file: &File) -> String {
    format!("/proc/self/fd/{}", file.as_raw_fd())
}

/// Starts loading `value` into the cache.
#[inline(always)]
pub fn prefetch<T>(value: &T) {
    prefetch_address(value);
}

/// Prefetches `values[index]`, without a bounds check.
#[inline(always)]
pub fn prefetch_at<T>(values: &[T], index: usize) {
    prefetch_address(values.as_ptr().wrapping_add(index));
}

/// Like [`prefetch_at`], for a value that may straddle two cache lines.
#[inline(always)]
pub fn prefetch_across<T>(values: &[T], index: usize) {
    prefetch_at(values, index);
    if !size_of::<T>().is_power_of_two() {
        prefetch_address(values.as_ptr().wrapping_add(index + 1).wrapping_byte_sub(1));
    }
}

#[inline(always)]
fn prefetch_address<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch of any address has no effect but on timing, and every x86-64 processor has
    // SSE.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch(address.cast(), _MM_HINT_T0);
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}
