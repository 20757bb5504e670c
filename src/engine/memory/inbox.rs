//! One step's messages, combined as they arrive.

use rayon::prelude::*;

use crate::bits::Bits;
use crate::names::Vertex;
use crate::parallel;
use crate::system::prefetch_at;

pub(super) struct Inbox<M> {
    /// Each vertex's latest message, into which later messages are combined.
    last: Vec<M>,
    has_any: Bits,
    receivers: Vec<Vertex>,
    /// Messages that could not be combined. With a combiner this stays empty, so memory does not
    /// grow with the edges.
    earlier: Vec<(Vertex, M)>,
}

impl<M: Clone + Default + Send> Inbox<M> {
    pub fn new(vertex_count: usize) -> Self {
        let (mut last, has_any) = (Vec::new(), Bits::below(vertex_count));
        parallel::grow(&mut last, vertex_count);
        Self { last, has_any, receivers: Vec::new(), earlier: Vec::new() }
    }

    /// Adds messages. `ahead` has a later target to prefetch for each message.
    #[inline(always)]
    pub fn add_all(
        &mut self,
        messages: impl Iterator<Item = (Vertex, M)>,
        ahead: &[Vertex],
        combine: impl Fn(&M, &M) -> Option<M>,
    ) {
        let last = &mut self.last[..];
        for ((target, message), &ahead) in messages.zip(ahead) {
            prefetch_at(last, ahead as usize);
            let held = &mut last[target as usize];
            if !self.has_any.contains(target as usize) {
                self.has_any.insert(target as usize);
                self.receivers.push(target);
                *held = message;
            } else if let Some(both) = combine(held, &message) {
                *held = both;
            } else {
                self.earlier.push((target, std::mem::replace(held, message)));
            }
        }
    }

    /// Must be called after the last message, and before reading.
    pub fn close(&mut self) {
        self.earlier.sort_by_key(|message| message.0);
    }

    /// How many vertices have messages.
    pub fn receivers(&self) -> usize {
        self.receivers.len()
    }

    /// Calls `receive` on each vertex that has messages, in vertex order.
    pub fn open_each(&mut self, mut receive: impl FnMut(Vertex, &[&M])) {
        self.receivers.par_sort_unstable();
        for &vertex in &self.receivers {
            self.open(vertex, |messages| receive(vertex, messages));
        }
    }

    #[inline(always)]
    pub fn prefetch(&self, vertex: Vertex) {
        prefetch_at(&self.last, vertex as usize);
    }

    /// Calls `receive` with a vertex's messages.
    #[inline(always)]
    pub fn open<T>(&self, vertex: Vertex, receive: impl FnOnce(&[&M]) -> T) -> T {
        let last = &self.last[vertex as usize];
        if !self.has_any.contains(vertex as usize) {
            return receive(&[]);
        }
        if self.earlier.is_empty() {
            return receive(&[last]);
        }
        let earlier = &self.earlier[self.earlier.partition_point(|message| message.0 < vertex)..];
        let own = earlier.iter().take_while(|message| message.0 == vertex);
        receive(&own.map(|message| &message.1).chain([last]).collect::<Vec<_>>())
    }

    pub fn clear(&mut self) {
        self.receivers.drain(..).for_each(|vertex| self.has_any.remove(vertex as usize));
        self.earlier.clear();
    }
}
