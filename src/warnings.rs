//! Warnings as values, for the library. A tool prints its warnings instead.
//!
//! Each library call collects warnings in its own list, which it shares with its worker threads. So
//! calls on different threads do not see each other's warnings.

use std::cell::RefCell;
use std::sync::{Arc, Mutex, PoisonError};

/// A doubt about how a graph was read or written, with its place and the remedy, in the words that
/// the tools use.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning(String);

impl std::fmt::Display for Warning {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.0)
    }
}

/// The list that collects a thread's warnings, or `None` if the warnings are printed.
#[derive(Clone, Default)]
pub struct List(Option<Arc<Mutex<Vec<Warning>>>>);

thread_local!(static CURRENT: RefCell<List> = RefCell::default());

impl List {
    pub fn current() -> Self {
        CURRENT.with_borrow(Self::clone)
    }

    /// Collects this thread's warnings in this list while `work` runs.
    pub fn during<T>(&self, work: impl FnOnce() -> T) -> T {
        let outer = CURRENT.replace(self.clone());
        let result = work();
        CURRENT.set(outer);
        result
    }

    /// Adds a warning. Returns the warning if there is no list to collect it.
    pub fn add(&self, warning: String) -> Option<String> {
        let Some(list) = &self.0 else { return Some(warning) };
        list.lock().unwrap_or_else(PoisonError::into_inner).push(Warning(warning));
        None
    }
}

/// Runs `work`, and returns its result with the warnings that it raised.
pub fn gather<T>(work: impl FnOnce() -> T) -> (T, Vec<Warning>) {
    let list = Arc::default();
    let result = List(Some(Arc::clone(&list))).during(work);
    let warnings = std::mem::take(&mut *list.lock().unwrap_or_else(PoisonError::into_inner));
    (result, warnings)
}
