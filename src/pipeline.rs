//! Works on jobs in parallel and commits them in order. All reading and writing follows this pattern.
//!
//! Jobs are fetched one at a time, worked on by any thread, and committed in the order in which
//! they were fetched. So neither the result nor the first error depends on timing. Each job lives
//! in a slot whose buffers are reused, and the number of slots bounds the memory.
//!
//! The scheduler knows slots only by number, so it is compiled once and not for every caller.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use anyhow::{Result, anyhow};

use crate::warnings;

/// Runs `fetch`, `work` and `commit` on every job until `fetch` returns `false` or a stage fails.
/// Returns the slots, in case results were gathered in them.
pub fn run<S: Default + Send>(
    fetch: &mut (dyn FnMut(&mut S) -> Result<bool> + Send),
    work: &(dyn Fn(&mut S) -> Result<()> + Sync),
    commit: &mut (dyn FnMut(&mut S) -> Result<()> + Send),
) -> Result<Vec<S>> {
    let mut slots: Vec<Padded<S>> = Vec::new();
    slots.resize_with(slot_count(), Padded::default);
    schedule(
        &mut |slot| fetch(&mut lock(&slots[slot].0)),
        &|slot| work(&mut lock(&slots[slot].0)),
        &mut |slot| commit(&mut lock(&slots[slot].0)),
    )?;
    Ok(slots.iter().map(|slot| std::mem::take(&mut *lock(&slot.0))).collect())
}

/// Keeps threads that work in neighbouring slots from sharing a cache line.
#[derive(Default)]
#[repr(align(128))]
struct Padded<S>(Mutex<S>);

/// Returns how many jobs may be under way at once.
pub fn slot_count() -> usize {
    2 * rayon::current_num_threads()
}

/// Like [`run`], for the `jobs` of an iterator.
pub fn try_each<J: Send, S: Default + Send>(
    mut jobs: impl Iterator<Item = J> + Send,
    work: impl Fn(J, &mut S) -> Result<()> + Sync,
    mut commit: impl FnMut(&mut S) + Send,
) -> Result<()> {
    let mut fetch = |(job, _): &mut (Option<J>, S)| {
        *job = jobs.next();
        Ok(job.is_some())
    };
    let work = |(job, slot): &mut (Option<J>, S)| job.take().map_or(Ok(()), |job| work(job, slot));
    let mut commit = |(_, slot): &mut (Option<J>, S)| {
        commit(slot);
        Ok(())
    };
    run(&mut fetch, &work, &mut commit).map(drop)
}

/// Like [`try_each`], for work that cannot fail.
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

type Stage<'a, T> = &'a mut (dyn FnMut(usize) -> Result<T> + Send);

fn schedule<'a>(
    fetch: Stage<'a, bool>,
    work: &'a (dyn Fn(usize) -> Result<()> + Sync),
    commit: Stage<'a, ()>,
) -> Result<()> {
    let scheduler = Scheduler {
        intake: Mutex::new(Intake { fetch, fetched: 0, exhausted: false }),
        work,
        commit: Mutex::new(commit),
        queue: Mutex::new(Queue { idle: (0..slot_count()).collect(), ..Queue::default() }),
        slot_freed: Condvar::new(),
    };
    let warnings = warnings::List::current();
    std::thread::scope(|scope| {
        // Most small inputs are one job, which is not worth starting a thread for.
        if !(scheduler.one_job() && scheduler.one_job()) {
            return;
        }
        let worker = || {
            let _alarm = PanicAlarm(&scheduler.queue, &scheduler.slot_freed);
            warnings.during(|| while scheduler.one_job() {});
        };
        for _ in 1..rayon::current_num_threads() {
            // If a thread cannot be started, the other threads do its work.
            let _ = std::thread::Builder::new().spawn_scoped(scope, worker);
        }
        worker();
    });
    let failure = lock(&scheduler.queue).failure.take();
    failure.map_or(Ok(()), Err)
}

/// Stops the other workers when one panics. They would otherwise wait for its job for ever.
struct PanicAlarm<'a>(&'a Mutex<Queue>, &'a Condvar);

impl Drop for PanicAlarm<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            lock(self.0).failure = Some(anyhow!("a worker has panicked"));
            self.1.notify_all();
        }
    }
}

struct Scheduler<'a> {
    intake: Mutex<Intake<'a>>,
    work: &'a (dyn Fn(usize) -> Result<()> + Sync),
    commit: Mutex<Stage<'a, ()>>,
    queue: Mutex<Queue>,
    slot_freed: Condvar,
}

struct Intake<'a> {
    fetch: Stage<'a, bool>,
    fetched: u64,
    exhausted: bool,
}

#[derive(Default)]
struct Queue {
    idle: Vec<usize>,
    /// The slot and outcome of each finished job that has not been committed yet, by job number.
    ready: BTreeMap<u64, (usize, Result<()>)>,
    /// The next job to commit. It advances only after that commit, so one thread commits at a time.
    turn: u64,
    failure: Option<anyhow::Error>,
}

impl Scheduler<'_> {
    /// Takes one job as far as it can go. Returns `false` when there are no more jobs.
    fn one_job(&self) -> bool {
        let Some(slot) = self.idle_slot() else { return false };
        let Some((number, fetched)) = self.fetch(slot) else {
            lock(&self.queue).idle.push(slot);
            self.slot_freed.notify_one();
            return false;
        };
        let outcome = fetched.and_then(|()| (self.work)(slot));
        let mut queue = lock(&self.queue);
        queue.ready.insert(number, (slot, outcome));
        while let Some((slot, outcome)) = queue.take_turn() {
            drop(queue);
            let outcome = outcome.and_then(|()| lock(&self.commit)(slot));
            queue = lock(&self.queue);
            queue.turn += 1;
            queue.idle.push(slot);
            queue.failure = queue.failure.take().or(outcome.err());
            self.slot_freed.notify_all();
        }
        true
    }

    fn idle_slot(&self) -> Option<usize> {
        let waiting = |queue: &mut Queue| queue.idle.is_empty() && queue.failure.is_none();
        let woken = self.slot_freed.wait_while(lock(&self.queue), waiting);
        let mut queue = woken.unwrap_or_else(PoisonError::into_inner);
        if queue.failure.is_some() { None } else { queue.idle.pop() }
    }

    /// A failed fetch counts as a job, so that its error comes after the errors of earlier jobs.
    fn fetch(&self, slot: usize) -> Option<(u64, Result<()>)> {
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

impl Queue {
    fn take_turn(&mut self) -> Option<(usize, Result<()>)> {
        if self.failure.is_some() { None } else { self.ready.remove(&self.turn) }
    }
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
