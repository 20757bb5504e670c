//! The tools' allocator. Library users keep their own.
//!
//! This is the system allocator with two changes. Large arrays get huge pages, because page faults
//! and TLB misses are much of the cost of random access. And running out of memory prints a clear
//! error instead of aborting.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::Mutex;

/// The allocator that each tool's binary installs.
pub struct Allocator;

static EXPLANATION: Mutex<Option<String>> = Mutex::new(None);

// SAFETY: a layout alone decides whether its block is `System`'s or a mapping, so each block goes
// back to where it came from. A mapping is zeroed, and large enough and aligned for its layout.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's obligations are the same.
        or_exit(huge_length(layout).map_or_else(|| unsafe { System.alloc(layout) }, map))
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's obligations are the same.
        or_exit(huge_length(layout).map_or_else(|| unsafe { System.alloc_zeroed(layout) }, map))
    }

    unsafe fn realloc(&self, old: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises that `old` has `layout`, and that the new layout is valid.
        unsafe {
            let wanted = Layout::from_size_align_unchecked(size, layout.align());
            or_exit(match (huge_length(layout), huge_length(wanted)) {
                (None, None) => System.realloc(old, layout, size),
                #[cfg(target_os = "linux")]
                (Some(from), Some(to)) => {
                    or_null(libc::mremap(old.cast(), from, to, libc::MREMAP_MAYMOVE))
                }
                _ => {
                    let new = self.alloc(wanted);
                    new.copy_from_nonoverlapping(old, size.min(layout.size()));
                    self.dealloc(old, layout);
                    new
                }
            })
        }
    }

    #[inline]
    unsafe fn dealloc(&self, old: *mut u8, layout: Layout) {
        // SAFETY: the caller promises that `old` has `layout`.
        unsafe {
            match huge_length(layout) {
                Some(length) => _ = libc::munmap(old.cast(), length),
                None => System.dealloc(old, layout),
            }
        }
    }
}

/// Returns the length of the mapping for a large block, or `None` for a small block. The length is
/// a whole number of huge pages, so that Linux aligns the mapping to them.
#[inline]
fn huge_length(layout: Layout) -> Option<usize> {
    const HUGE_PAGE: usize = 1 << 21;
    let is_large = layout.size() >= HUGE_PAGE / 2 && layout.align() <= 4096;
    (is_large && cfg!(target_os = "linux")).then(|| layout.size().next_multiple_of(HUGE_PAGE))
}

fn map(length: usize) -> *mut u8 {
    let (access, kind) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANON);
    // SAFETY: a new mapping touches no other memory, and the advice changes no contents.
    unsafe {
        let memory = libc::mmap(std::ptr::null_mut(), length, access, kind, -1, 0);
        #[cfg(target_os = "linux")]
        libc::madvise(memory, length, libc::MADV_HUGEPAGE);
        or_null(memory)
    }
}

fn or_null(mapping: *mut libc::c_void) -> *mut u8 {
    if mapping == libc::MAP_FAILED { std::ptr::null_mut() } else { mapping.cast() }
}

#[inline]
fn or_exit(memory: *mut u8) -> *mut u8 {
    if memory.is_null() {
        out_of_memory();
    }
    memory
}

#[cold]
fn out_of_memory() -> ! {
    let general = "out of memory; allow more, or give less input at a time";
    let explanation = EXPLANATION.try_lock();
    super::exit_with(explanation.as_ref().ok().and_then(|it| it.as_deref()).unwrap_or(general))
}

/// Sets the message to print if memory runs out.
pub fn explain_out_of_memory(message: String) {
    if let Ok(mut explanation) = EXPLANATION.lock() {
        *explanation = Some(message);
    }
}
