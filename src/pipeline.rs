//! Work in parallel, commit in order: the one pattern behind reading and writing.
//!
//! Jobs are fetched one at a time, worked on by any thread, and committed in the order in which
//! they were fetched, so neither a result nor the first error depends on timing. A job lives in a
//! slot, whose buffers are reused; the number of slots bounds the memory.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use anyhow::{Result, anyhow};

use crate::warnings;

/// Runs `fetch`, `work` and `commit` on every job until `fetch` returns `false` or a stage fails.
/// Returns the slots, for results that were gathered in them.
pub fn run<S: Default + Send>(
    fetch: impl FnMut(&mut S) -> Result<bool> + Send,
    work: impl Fn(&mut S) -> Result<()> + Sync,
    commit: impl FnMut(&mut S) -> Result<()> + Send,
) -> Result<Vec<S>> {
    let threads = rayon::current_num_threads();
    let pipeline = Pipeline {
        intake: Mutex::new(Intake { fetch, fetched: 0, exhausted: false }),
        work,
        commit: Mutex::new(commit),
        queue: Mutex::new(Queue {
            idle: (0..slot_count()).map(|_| S::default()).collect(),
            ready: BTreeMap::new(),
            turn: 0,
            failure: None,
        }),
        slot_freed: Condvar::new(),
    };
    let warnings = warnings::List::current();
    std::thread::scope(|scope| {
        // Most small inputs are one job, which is not worth starting a thread for.
        if !(pipeline.one_job() && pipeline.one_job()) {
            return;
        }
        let worker = || {
            let _alarm = PanicAlarm(&pipeline.queue, &pipeline.slot_freed);
            warnings.during(|| while pipeline.one_job() {});
        };
        for _ in 1..threads {
            // The others do the work of a thread that cannot be started.
            let _ = std::thread::Builder::new().spawn_scoped(scope, worker);
        }
        worker();
    });
    let queue = pipeline.queue.into_inner().unwrap_or_else(PoisonError::into_inner);
    queue.failure.map_or(Ok(queue.idle), Err)
}

/// How many jobs may be under way at once.
pub fn slot_count() -> usize {
    2 * rayon::current_num_threads()
}

/// As [`run`], for the `jobs` of an iterator.
pub fn try_each<J: Send, S: Default + Send>(
    mut jobs: impl Iterator<Item = J> + Send,
    work: impl Fn(J, &mut S) -> Result<()> + Sync,
    mut commit: impl FnMut(&mut S) + Send,
) -> Result<()> {
    let fetch = |(job, _): &mut (Option<J>, S)| {
        *job = jobs.next();
        Ok(job.is_some())
    };
    let work = |(job, slot): &mut (Option<J>, S)| job.take().map_or(Ok(()), |job| work(job, slot));
    let commit = |(_, slot): &mut (Option<J>, S)| {
        commit(slot);
        Ok(())
    };
    run(fetch, work, commit).map(drop)
}

/// As [`try_each`], for work that cannot fail.
pub fn each<J: Send, S: Default + Send>(
    jobs: impl Iterator<Item = J> + Send,
    work: impl Fn(J, &mut S) + Sync,
    commit: impl FnMut(&mut S) + Send,
) {
    let work = |job, slot: &mut S| {
        work(job, slot);
        Ok(())
    };
    try_each(jobs, work, commit).expect("no stage fails");
}

/// Stops the other workers if its own panics, as they would wait for that job for ever.
struct PanicAlarm<'a, S>(&'a Mutex<Queue<S>>, &'a Condvar);

impl<S> Drop for PanicAlarm<'_, S> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            lock(self.0).failure = Some(anyhow!("a worker has panicked"));
            self.1.notify_all();
        }
    }
}

struct Pipeline<S, F, W, C> {
    intake: Mutex<Intake<F>>,
    work: W,
    commit: Mutex<C>,
    queue: Mutex<Queue<S>>,
    slot_freed: Condvar,
}

struct Intake<F> {
    fetch: F,
    fetched: u64,
    exhausted: bool,
}

struct Queue<S> {
    idle: Vec<S>,
    /// Finished jobs that wait for their turn.
    ready: BTreeMap<u64, (S, Result<()>)>,
    /// The next job to commit. It advances only after that commit, so one thread commits at a time.
    turn: u64,
    failure: Option<anyhow::Error>,
}

impl<S, F, W, C> Pipeline<S, F, W, C>
where
    F: FnMut(&mut S) -> Result<bool>,
    W: Fn(&mut S) -> Result<()>,
    C: FnMut(&mut S) -> Result<()>,
{
    /// Takes one job as far as it can go. Returns `false` when there are no more.
    fn one_job(&self) -> bool {
        let Some(mut slot) = self.idle_slot() else { return false };
        let Some((number, fetched)) = self.fetch(&mut slot) else {
            lock(&self.queue).idle.push(slot);
            self.slot_freed.notify_one();
            return false;
        };
        let outcome = fetched.and_then(|()| (self.work)(&mut slot));
        let mut queue = lock(&self.queue);
        queue.ready.insert(number, (slot, outcome));
        while let Some((mut slot, outcome)) = queue.take_turn() {
            drop(queue);
            let outcome = outcome.and_then(|()| lock(&self.commit)(&mut slot));
            queue = lock(&self.queue);
            queue.turn += 1;
            queue.idle.push(slot);
            queue.failure = queue.failure.take().or(outcome.err());
            self.slot_freed.notify_all();
        }
        true
    }

    fn idle_slot(&self) -> Option<S> {
        let waiting = |queue: &mut Queue<S>| queue.idle.is_empty() && queue.failure.is_none();
        let woken = self.slot_freed.wait_while(lock(&self.queue), waiting);
        let mut queue = woken.unwrap_or_else(PoisonError::into_inner);
        if queue.failure.is_some() { None } else { queue.idle.pop() }
    }

    /// A failed fetch is a job too, so that its error waits behind those of earlier jobs.
    fn fetch(&self, slot: &mut S) -> Option<(u64, Result<()>)> {
        let mut intake = lock(&self.intake);
        if intake.exhausted {
            return None;
        }
        let fetched = (intake.fetch)(slot);
        intake.exhausted = !matches!(fetched, Ok(true));
        if matches!(fetched, Ok(false)) {
            return None;
        }
        intake.fetched += 1;
        Some((intake.fetched - 1, fetched.map(drop)))
    }
}

impl<S> Queue<S> {
    fn take_turn(&mut self) -> Option<(S, Result<()>)> {
        if self.failure.is_some() { None } else { self.ready.remove(&self.turn) }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
