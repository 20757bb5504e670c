//! The names of vertices, and their natural order. Names are stored escaped.
//!
//! Names that are read from text go into an [`Interner`]. Those of a packed graph stay in its file.

pub mod interner;
pub mod list_index;
pub mod natural;
pub mod packed;
pub mod strings;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::sync::OnceLock;

use rayon::prelude::*;

use self::interner::Interner;
use self::packed::PackedNames;
use crate::io::escape::{escape, unescape};

/// A vertex's index: from 0 to the number of vertices, exclusive.
pub type Vertex = u32;

/// No vertex.
pub const ABSENT: Vertex = Vertex::MAX;

/// The names that vertices stand for.
#[derive(Clone)]
pub struct Names {
    table: NameStore,
    /// A cache, which is cleared when a name is added.
    order: OnceLock<Order>,
}

#[derive(Clone)]
enum NameStore {
    Interned(Interner),
    Packed(PackedNames),
}

/// The natural order of all the names.
#[derive(Clone)]
pub struct Order {
    pub sorted: Vec<Vertex>,
    /// The index of each vertex in `sorted`.
    pub position: Vec<Vertex>,
}

impl Default for Names {
    fn default() -> Self {
        Self { table: NameStore::Interned(Interner::default()), order: OnceLock::new() }
    }
}

impl Names {
    pub(crate) fn packed(names: PackedNames) -> Self {
        Self { table: NameStore::Packed(names), order: OnceLock::new() }
    }

    /// Interns escaped names.
    pub(crate) fn of(all: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        let mut names = Self::default();
        all.into_iter().for_each(|name| _ = names.intern(name.as_ref()));
        names
    }

    pub(crate) fn are_packed(&self) -> bool {
        matches!(self.table, NameStore::Packed(_))
    }

    /// Says that every name is about to be read.
    pub(crate) fn preload(&self) {
        if let NameStore::Packed(names) = &self.table {
            names.preload();
        }
    }

    /// Returns the table of names that have been read from text.
    #[inline]
    pub(crate) fn interner(&self) -> &Interner {
        let NameStore::Interned(names) = &self.table else { panic!("the names are packed") };
        names
    }

    /// Like [`Names::interner`], to add names. Nothing is ever added to a packed graph's names.
    #[inline]
    pub(crate) fn interner_mut(&mut self) -> &mut Interner {
        self.order.take();
        let NameStore::Interned(names) = &mut self.table else { panic!("the names are packed") };
        names
    }

    pub(crate) fn intern(&mut self, name: &[u8]) -> Vertex {
        self.interner_mut().intern(name)
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        match &self.table {
            NameStore::Interned(names) => names.len(),
            NameStore::Packed(names) => names.len(),
        }
    }

    pub(crate) fn vertices(&self) -> std::ops::Range<Vertex> {
        0..self.len() as Vertex
    }

    /// Every name, escaped, in vertex order.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &[u8]> + Clone {
        self.vertices().map(|vertex| self.get(vertex))
    }

    /// A vertex's escaped name.
    #[inline]
    pub(crate) fn get(&self, vertex: Vertex) -> &[u8] {
        match &self.table {
            NameStore::Interned(names) => names.get(vertex),
            NameStore::Packed(names) => names.get(vertex),
        }
    }

    /// Prefetches what [`Names::prefetch_text`] reads.
    #[inline]
    pub(crate) fn prefetch_bounds(&self, vertex: Vertex) {
        if let NameStore::Interned(names) = &self.table {
            names.texts().prefetch_bounds(vertex as usize);
        }
    }

    #[inline]
    pub(crate) fn prefetch_text(&self, vertex: Vertex) {
        if let NameStore::Interned(names) = &self.table {
            names.texts().prefetch(vertex as usize);
        }
    }

    /// A vertex's name as its user wrote it.
    ///
    /// # Panics
    ///
    /// If there is no such vertex.
    pub fn name(&self, vertex: Vertex) -> Cow<'_, str> {
        match unescape(self.get(vertex)) {
            Cow::Borrowed(name) => String::from_utf8_lossy(name),
            Cow::Owned(name) => String::from_utf8_lossy(&name).into_owned().into(),
        }
    }

    /// Returns the total length of the names that are in memory.
    pub(crate) fn text_bytes(&self) -> usize {
        if self.are_packed() { 0 } else { self.interner().text_bytes() }
    }

    /// Returns the approximate memory of the names and their lookup tables.
    pub(crate) fn bytes(&self) -> usize {
        self.text_bytes() + 64 * self.len()
    }

    #[inline]
    pub(crate) fn find(&self, name: &[u8]) -> Option<Vertex> {
        match &self.table {
            NameStore::Interned(names) => names.find(name),
            NameStore::Packed(names) => names.find(name),
        }
    }

    /// Returns the vertices that have any of these unescaped names, in ascending order.
    pub(crate) fn find_each(&self, names: &[String]) -> Vec<Vertex> {
        let find = |name: &String| self.find(&escape(name.as_bytes()));
        Vec::from_iter(names.iter().filter_map(find).collect::<BTreeSet<_>>())
    }

    /// Returns a vertex's sort key. If the keys of two vertices differ, they are in natural order.
    #[inline]
    pub(crate) fn key(&self, vertex: Vertex) -> u64 {
        match &self.table {
            NameStore::Interned(names) => names.key(vertex),
            NameStore::Packed(names) => names.position(vertex).into(),
        }
    }

    /// Natural order: plain integers by value, and then all other names by their bytes.
    ///
    /// # Panics
    ///
    /// If either is not a vertex.
    #[inline]
    pub fn compare(&self, a: Vertex, b: Vertex) -> Ordering {
        match self.key(a).cmp(&self.key(b)) {
            Ordering::Equal if a != b => self.compare_beyond_keys(a, b),
            order => order,
        }
    }

    #[inline(never)]
    fn compare_beyond_keys(&self, a: Vertex, b: Vertex) -> Ordering {
        match self.order.get() {
            Some(Order { position, .. }) => position[a as usize].cmp(&position[b as usize]),
            None => natural::compare(self.get(a), self.get(b)),
        }
    }

    /// Returns, for each vertex, the vertex with the smallest name in its group. `groups` has each
    /// vertex's group number.
    pub(crate) fn smallest_in(&self, groups: &[Vertex]) -> Vec<Vertex> {
        let mut smallest = vec![ABSENT; groups.iter().max().map_or(0, |&last| last as usize + 1)];
        for (vertex, &group) in (0..).zip(groups) {
            let held = &mut smallest[group as usize];
            if *held == ABSENT || self.compare(vertex, *held).is_lt() {
                *held = vertex;
            }
        }
        groups.iter().map(|&group| smallest[group as usize]).collect()
    }

    /// All vertices in natural order.
    pub(crate) fn sorted(&self) -> Vec<Vertex> {
        let mut keyed: Vec<(u64, Vertex)> = self.vertices().map(|it| (self.key(it), it)).collect();
        keyed.par_sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| self.compare(a.1, b.1)));
        keyed.into_iter().map(|(_, vertex)| vertex).collect()
    }

    /// Returns the natural order and its inverse, which are computed once.
    pub(crate) fn order(&self) -> &Order {
        if self.order.get().is_none() {
            // Sort outside the lock. A thread that waits for the sort may steal a task that calls
            // this too.
            let sorted = self.sorted();
            self.order.get_or_init(|| Order { position: positions(&sorted), sorted });
        }
        self.order.get().expect("it has been made")
    }
}

/// Returns the inverse of a permutation: the index of each vertex in `order`.
pub fn positions(order: &[Vertex]) -> Vec<Vertex> {
    let mut position = vec![0; order.len()];
    for (index, &vertex) in (0..).zip(order) {
        position[vertex as usize] = index;
    }
    position
}
