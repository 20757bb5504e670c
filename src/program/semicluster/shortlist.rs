//! The best few of many clusters.

use super::{Cluster, Clusters};
use crate::names::{Names, Vertex};

/// Most lists differ early, sooner than a call to compare them would return.
#[inline]
pub fn are_same(a: &[Vertex], b: &[Vertex]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a == b)
}

/// The best clusters so far, each set of members once. Its buffers are reused from vertex to
/// vertex.
#[derive(Default)]
pub struct Shortlist {
    /// Score, internal and boundary weight; and members. The first `length` count, best first.
    entries: Vec<([f64; 3], Vec<Vertex>)>,
    length: usize,
    room: usize,
}

impl Shortlist {
    pub fn reset(&mut self, room: usize) {
        (self.length, self.room) = (0, room);
    }

    pub fn iter(&self) -> impl Iterator<Item = Cluster<'_>> {
        self.entries[..self.length].iter().map(|&([score, internal, boundary], ref members)| {
            Cluster { score, internal, boundary, members }
        })
    }

    #[inline]
    pub fn has_room_for(&self, score: f64) -> bool {
        self.length < self.room || score >= self.entries[self.length - 1].0[0]
    }

    pub fn add(&mut self, cluster: Cluster, names: &Names) {
        if !self.has_room_for(cluster.score) {
            return;
        }
        // A set that was put together in another order may differ in the last bits. Taking the
        // greatest of them makes the result independent of the order of the offers.
        let numbers = [cluster.score, cluster.internal, cluster.boundary];
        let twin = self.iter().position(|held| are_same(held.members, cluster.members));
        if twin.is_some_and(|twin| self.entries[twin].0 >= numbers) {
            return;
        }
        let place = self.iter().take_while(|held| held.order(&cluster, names).is_lt()).count();
        let vacated = twin.unwrap_or(self.length);
        if vacated == self.entries.len() {
            self.entries.push(Default::default());
        }
        self.entries[vacated].0 = numbers;
        cluster.members.clone_into(&mut self.entries[vacated].1);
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
