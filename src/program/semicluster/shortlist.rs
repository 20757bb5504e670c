//! A bounded list of the best clusters seen so far.

use super::{Cluster, Clusters};
use crate::names::{Names, Vertex};

/// Compares two lists inline. Most lists differ early, sooner than a call to `memcmp` would return.
#[inline]
pub fn are_same(a: &[Vertex], b: &[Vertex]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a == b)
}

#[derive(Default)]
struct Entry {
    /// Score, internal and boundary weight.
    numbers: [f64; 3],
    members: Vec<Vertex>,
    /// The sum of the members, as a cheap hash that tells most sets apart.
    sum: Vertex,
}

impl Entry {
    #[inline]
    fn cluster(&self) -> Cluster<'_> {
        let [score, internal, boundary] = self.numbers;
        Cluster { score, internal, boundary, members: &self.members }
    }
}

/// The best clusters so far, with no set of members twice. The buffers are reused from vertex to
/// vertex.
#[derive(Default)]
pub struct Shortlist {
    /// The first `length` entries are in use, best first.
    entries: Vec<Entry>,
    length: usize,
    room: usize,
}

impl Shortlist {
    pub fn reset(&mut self, room: usize) {
        (self.length, self.room) = (0, room);
    }

    pub fn iter(&self) -> impl Iterator<Item = Cluster<'_>> {
        self.entries[..self.length].iter().map(Entry::cluster)
    }

    #[inline]
    pub fn has_room_for(&self, score: f64) -> bool {
        self.length < self.room || score >= self.entries[self.length - 1].numbers[0]
    }

    pub fn add(&mut self, cluster: Cluster, names: &Names) {
        if !self.has_room_for(cluster.score) {
            return;
        }
        let held = &self.entries[..self.length];
        let sum = cluster.members.iter().fold(0, |sum: Vertex, &member| sum.wrapping_add(member));
        let twin =
            held.iter().position(|it| it.sum == sum && are_same(&it.members, cluster.members));
        // The same set, built in another order, may differ in the last bits of its numbers. Keeping
        // the greatest makes the result independent of the order of the offers.
        let numbers = [cluster.score, cluster.internal, cluster.boundary];
        if twin.is_some_and(|twin| held[twin].numbers >= numbers) {
            return;
        }
        // Search from the end, because most new clusters are no better than the last entry.
        let is_better = |entry: &Entry| entry.cluster().order(&cluster, names).is_lt();
        let place = held.iter().rposition(is_better).map_or(0, |better| better + 1);
        if place == self.room {
            return;
        }
        let vacated = twin.unwrap_or(self.length);
        if vacated == self.entries.len() {
            self.entries.push(Entry::default());
        }
        let entry = &mut self.entries[vacated];
        (entry.numbers, entry.sum) = (numbers, sum);
        cluster.members.clone_into(&mut entry.members);
        self.entries[place.min(vacated)..=vacated].rotate_right(1);
        self.length = self.room.min(self.length.max(vacated + 1));
    }

    pub fn store(&self, clusters: &mut Clusters) {
        clusters.clear();
        self.iter().for_each(|it| {
            clusters.add([it.score, it.internal, it.boundary], it.members.iter().copied())
        });
    }
}
