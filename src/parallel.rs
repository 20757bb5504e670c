//! Parallel loops over coarse jobs, such as runs of vertices.
//!
//! Each `rayon` iterator chain compiles to thousands of lines, and the engines would repeat theirs
//! for every program. These functions share one chain, at the cost of a dynamic call for each job.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use crate::pipeline::lock;

/// Calls `work` on every job, and returns the results in the order of the jobs.
pub fn map<J: Send, T: Send>(
    jobs: impl Iterator<Item = J>,
    work: impl Fn(J) -> T + Sync,
) -> Vec<T> {
    let mut slots = Vec::new();
    for job in jobs {
        slots.push(Mutex::new((Some(job), None)));
    }
    each_index(slots.len(), &|index| {
        let job = lock(&slots[index]).0.take();
        let result = job.map(&work);
        lock(&slots[index]).1 = result;
    });
    let mut results = Vec::with_capacity(slots.len());
    for slot in &slots {
        results.extend(lock(slot).1.take());
    }
    results
}

fn each_index(count: usize, work: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().with_max_len(1).for_each(work);
}

/// Appends default values until there are `length`. All threads share the page faults.
pub fn grow<T: Default + Send>(values: &mut Vec<T>, length: usize) {
    let added = (values.len()..length).into_par_iter().with_min_len(1 << 12);
    values.par_extend(added.map(|_| T::default()));
}

/// Runs `work` while a few other threads look for jobs without sleeping. Waking a thread takes longer
/// than a job of microseconds. `work` gets the number of threads, its own included.
pub fn with_eager_threads<T>(work: impl FnOnce(usize) -> T) -> T {
    const MOST: usize = 4;
    struct Done<'a>(&'a AtomicBool);
    impl Drop for Done<'_> {
        fn drop(&mut self) {
            self.0.store(true, Ordering::Relaxed);
        }
    }
    let (own, count) = (rayon::current_thread_index(), rayon::current_num_threads().min(MOST));
    let is_done = AtomicBool::new(false);
    rayon::in_place_scope(|scope| {
        for _ in 1..count {
            scope.spawn(|_| {
                while rayon::current_thread_index() != own && !is_done.load(Ordering::Relaxed) {
                    if rayon::yield_now() != Some(rayon::Yield::Executed) {
                        std::thread::yield_now();
                    }
                }
            });
        }
        let _done = Done(&is_done);
        work(count)
    })
}
