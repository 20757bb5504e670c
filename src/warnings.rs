//! Warnings as values, for the library. A tool prints them instead.
//!
//! They are gathered for the calling thread, and for the workers that it lends its list to. So
//! calls on several threads do not see each other's.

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

/// Where a thread's warnings go, if they are gathered.
#[derive(Clone, Default)]
pub struct List(Option<Arc<Mutex<Vec<Warning>>>>);

thread_local!(static CURRENT: RefCell<List> = RefCell::default());

impl List {
    pub fn current() -> Self {
        CURRENT.with_borrow(Self::clone)
    }

    /// Has this thread's warnings go here during `work`.
    pub fn during<T>(&self, work: impl FnOnce() -> T) -> T {
        let outer = CURRENT.replace(self.clone());
        let result = work();
        CURRENT.set(outer);
        result
    }

    /// Adds a warning, or hands it back if none are gathered.
    pub fn add(&self, warning: String) -> Option<String> {
        let Some(list) = &self.0 else { return Some(warning) };
        list.lock().unwrap_or_else(PoisonError::into_inner).push(Warning(warning));
        None
    }
}

/// The result of `work`, and the warnings that it gave.
pub fn gather<T>(work: impl FnOnce() -> T) -> (T, Vec<Warning>) {
    let list = Arc::default();
    let result = List(Some(Arc::clone(&list))).during(work);
    let warnings = std::mem::take(&mut *list.lock().unwrap_or_else(PoisonError::into_inner));
    (result, warnings)
}
