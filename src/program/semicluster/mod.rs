//! Semi-clustering (Malewicz and others, 2010): small, dense groups that may overlap.
//!
//! A cluster of V vertices, with internal weight I and boundary weight B, scores (I − f·B) /
//! (V(V−1)/2). A cluster carries I and B, so a vertex can join it knowing only its own edges. Edges
//! to members turn from boundary into internal weight, and the other edges become boundary weight.
//!
//! In a step, a vertex receives its neighbours' clusters and joins each one that has room. It
//! offers the best of all these clusters, and keeps the best that contain it. Kept lists only
//! improve, so the steps converge.
//!
//! Under that rule the best few clusters spread over the whole graph and fill every list of offers,
//! so weaker clusters stop growing. Under the local rule, a vertex offers only clusters that
//! contain it.

mod shortlist;

use std::cell::RefCell;
use std::cmp::Ordering;

use anyhow::ensure;

use self::shortlist::{Shortlist, are_same};
use super::record::BuiltIn;
use super::{
    Context, Direction, Names, Outcome, Prepare, Program, Reader, Spelling, Totals, Wake, Weights,
    Writer, overflow,
};
use crate::column::{Role, Values};
use crate::error::Error;
use crate::graph::transform::Reverse;
use crate::graph::transform::keep_distinct;
use crate::io::diagnostics::quoted;
use crate::io::escape::{item_name, items, push_item};
use crate::io::number::{finite, push_float};
use crate::names::Vertex;
use crate::records::syntax::NONE;
use crate::system::prefetch;

#[derive(Clone, Copy)]
pub struct SemiClustering {
    pub max_size: usize,
    pub keep: usize,
    pub send: usize,
    pub boundary_factor: f64,
    /// A vertex offers only clusters that contain it.
    pub local: bool,
}

#[derive(Clone, Copy)]
pub struct Cluster<'a> {
    pub score: f64,
    internal: f64,
    boundary: f64,
    /// In natural order.
    pub members: &'a [Vertex],
}

impl Cluster<'_> {
    /// Best score first, then by members.
    #[inline]
    pub fn order(&self, other: &Cluster, names: &Names) -> Ordering {
        other.score.total_cmp(&self.score).then_with(|| {
            match self.members.iter().zip(other.members).find(|(a, b)| a != b) {
                Some((&a, &b)) => names.compare(a, b),
                None => self.members.len().cmp(&other.members.len()),
            }
        })
    }
}

/// A list of clusters in two allocations.
#[derive(Clone, Default)]
pub struct Clusters {
    /// For each cluster: its score, internal weight and boundary weight, and its end in `members`.
    heads: Vec<([f64; 3], usize)>,
    members: Vec<Vertex>,
}

impl Clusters {
    pub fn iter(&self) -> impl Iterator<Item = Cluster<'_>> {
        let mut next = 0;
        self.heads.iter().map(move |&([score, internal, boundary], end)| {
            let members = &self.members[std::mem::replace(&mut next, end)..end];
            Cluster { score, internal, boundary, members }
        })
    }

    fn add(&mut self, numbers: [f64; 3], members: impl Iterator<Item = Vertex>) {
        self.members.extend(members);
        self.heads.push((numbers, self.members.len()));
    }

    fn clear(&mut self) {
        self.heads.clear();
        self.members.clear();
    }

    /// Prefetches the list.
    fn prefetch(&self) {
        self.heads.iter().step_by(2).for_each(prefetch);
        self.members.iter().step_by(16).for_each(prefetch);
    }

    fn parse(&mut self, cluster: &[u8], reader: &mut Reader) -> anyhow::Result<()> {
        let (mut parts, mut numbers) = (items(cluster, b','), [0.0; 3]);
        for value in &mut numbers {
            *value = finite(parts.next().unwrap_or_default())?;
        }
        let start = self.members.len();
        for member in parts {
            self.members.push(reader.vertex(&item_name(member))?);
        }
        ensure!(
            self.members.len() > start,
            "the cluster {} has no members; rerun the stage that wrote it",
            quoted(cluster)
        );
        self.members[start..].sort_unstable_by(|&a, &b| reader.names().compare(a, b));
        self.heads.push((numbers, self.members.len()));
        Ok(())
    }
}

/// `score,internal,boundary,member,member;…`, or `-` for none.
impl Spelling for Clusters {
    const COLUMNS: usize = 1;

    fn write(&self, writer: &mut Writer) {
        let names = writer.names;
        writer.column(|out| {
            for cluster in self.iter() {
                for number in [cluster.score, cluster.internal, cluster.boundary] {
                    push_float(out, number);
                    out.push(b',');
                }
                for &member in cluster.members {
                    push_item(out, names.get(member), b",;");
                    out.push(b',');
                }
                out.pop();
                out.push(b';');
            }
            match self.heads.is_empty() {
                true => out.extend_from_slice(NONE),
                false => out.truncate(out.len() - 1),
            }
        });
    }

    fn read(reader: &mut Reader) -> Result<Self, Error> {
        let (column, mut clusters) = (reader.column(), Self::default());
        for cluster in items(column, b';').filter(|_| column != NONE) {
            clusters.parse(cluster, reader).map_err(Error)?;
        }
        Ok(clusters)
    }
}

/// The state of a vertex. Only `kept` and `offers` are written to records.
#[derive(Clone, Default)]
pub struct Member {
    pub kept: Clusters,
    offers: Clusters,
    /// The vertex has just been seeded. Its first offer is made in `prepare`, once its edges are
    /// known.
    is_new: bool,
    /// The distinct neighbours in ascending order, each with its largest weight. `weight` is the
    /// sum.
    ties: Vec<(Vertex, f64)>,
    weight: f64,
}

impl Spelling for Member {
    const COLUMNS: usize = 2;

    fn write(&self, writer: &mut Writer) {
        self.kept.write(writer);
        self.offers.write(writer);
    }

    fn read(reader: &mut Reader) -> Result<Self, Error> {
        let (kept, offers) = Spelling::read(reader)?;
        Ok(Self { kept, offers, ..Self::default() })
    }
}

/// One thread's buffers.
#[derive(Default)]
struct Scratch {
    kept: Shortlist,
    offered: Shortlist,
    members: Vec<Vertex>,
}

thread_local!(static SCRATCH: RefCell<Scratch> = RefCell::default());

impl Program for SemiClustering {
    type State = Member;
    type Message = Clusters;

    const KIND: &str = "semi";
    const WAKE: Wake = Wake::EveryStep;
    const DIRECTION: Direction = Direction::Undirected;
    const PREPARE: Prepare = Prepare::Edges;

    fn weights(&self) -> Weights {
        Weights::Prepared
    }

    fn seed(&self, _: &Context) -> Member {
        Member { is_new: true, ..Member::default() }
    }

    fn prepare(
        &self,
        vertex: &mut Context,
        member: &mut Member,
        edges: impl ExactSizeIterator<Item = (Vertex, f64)>,
    ) -> Result<(), Error> {
        let (own, names) = (vertex.id(), vertex.names());
        member.ties = edges.collect();
        keep_distinct(own, &mut member.ties);
        // Add the weights in natural order, which is the same on every engine.
        let mut ties = member.ties.clone();
        ties.sort_unstable_by(|a, b| names.compare(a.0, b.0));
        member.weight = ties.iter().fold(0.0, |total, tie| total + tie.1);
        // A score sums the edges of at most `max_size` members, and counts each edge at most twice.
        let size: f64 = ties.iter().map(|tie| tie.1.abs()).sum();
        if !(size * self.max_size as f64 * (2.0 + self.boundary_factor)).is_finite() {
            return Err(Error(overflow("of", names.get(own))));
        }
        if std::mem::take(&mut member.is_new) {
            member.offers.add([1.0, 0.0, member.weight], std::iter::once(own));
        }
        Ok(())
    }

    fn forget_edges(&self, member: &mut Member) {
        member.ties = Vec::new();
    }

    fn send(&self, _: &Context, member: &Member) -> Option<Clusters> {
        (!member.offers.heads.is_empty()).then(|| member.offers.clone())
    }

    fn receive(&self, vertex: &mut Context, member: &mut Member, lists: &[&Clusters]) -> bool {
        lists.iter().for_each(|list| list.prefetch());
        SCRATCH.with_borrow_mut(|scratch| {
            self.choose(vertex, member, lists, scratch);
            let old = member.kept.iter().map(|old| old.members);
            let changed = !old.eq(scratch.kept.iter().map(|new| new.members));
            scratch.kept.store(&mut member.kept);
            scratch.offered.store(&mut member.offers);
            changed
        })
    }

    /// The offers may keep changing after the kept lists have stopped, so this is not a fixed
    /// point.
    fn outcome(&self, totals: &Totals) -> Outcome {
        if totals.changed() > 0 { Outcome::Changed } else { Outcome::Converged }
    }
}

impl SemiClustering {
    /// Fills `scratch` with the clusters that a vertex keeps, and the clusters that it offers.
    fn choose(
        &self,
        vertex: &Context,
        member: &Member,
        lists: &[&Clusters],
        scratch: &mut Scratch,
    ) {
        let (own, names, Member { kept, ties, .. }) = (vertex.id(), vertex.names(), member);
        scratch.kept.reset(self.keep);
        scratch.offered.reset(self.send);
        kept.iter().for_each(|old| scratch.kept.add(self.scored(old), names));
        // A one-bit filter of the neighbours rules out nearly all members without a binary search.
        let mut filter = [0_u64; 64];
        let place_of = |vertex: Vertex| (vertex as usize / 64 % 64, 1 << (vertex % 64));
        ties.iter().map(|tie| place_of(tie.0)).for_each(|(word, bit)| filter[word] |= bit);
        let weight_to = |&other: &Vertex| {
            let (word, bit) = place_of(other);
            let found =
                (filter[word] & bit != 0).then(|| ties.binary_search_by_key(&other, |tie| tie.0));
            Some(ties[found?.ok()?].1)
        };
        let keep = |list: &mut Shortlist, cluster: Cluster| {
            if list.has_room_for(cluster.score)
                && kept.iter().all(|old| !are_same(old.members, cluster.members))
            {
                list.add(cluster, names);
            }
        };
        for cluster in lists.iter().flat_map(|list| list.iter()) {
            let holds_own = cluster.members.iter().fold(false, |found, &it| found | (it == own));
            if cluster.members.len() > 1 {
                let cluster = self.scored(cluster);
                if holds_own || !self.local {
                    scratch.offered.add(cluster, names);
                }
                if holds_own {
                    keep(&mut scratch.kept, cluster);
                }
            }
            if !holds_own && cluster.members.len() < self.max_size {
                let weights = cluster.members.iter().filter_map(weight_to);
                let joining = weights.fold(0.0, |sum, weight| sum + weight);
                let internal = cluster.internal + joining;
                let boundary = cluster.boundary + member.weight - 2.0 * joining;
                let score = self.score(internal, boundary, cluster.members.len() + 1);
                if scratch.offered.has_room_for(score) || scratch.kept.has_room_for(score) {
                    cluster.members.clone_into(&mut scratch.members);
                    let is_before = |&other: &Vertex| names.compare(other, own).is_lt();
                    scratch.members.insert(cluster.members.partition_point(is_before), own);
                    let joined = Cluster { score, internal, boundary, members: &scratch.members };
                    scratch.offered.add(joined, names);
                    keep(&mut scratch.kept, joined);
                }
            }
        }
    }

    fn score(&self, internal: f64, boundary: f64, size: usize) -> f64 {
        (internal - self.boundary_factor * boundary) / (size * (size - 1) / 2).max(1) as f64 + 0.0
    }

    /// Recomputes a cluster's score, because a stored score may come from another boundary factor.
    fn scored<'a>(&self, cluster: Cluster<'a>) -> Cluster<'a> {
        Cluster {
            score: self.score(cluster.internal, cluster.boundary, cluster.members.len()),
            ..cluster
        }
    }
}

impl BuiltIn for SemiClustering {
    const TOOL: &str = "semicluster-step";
    const MESSAGE: &str = "clusters";
    const COLUMNS: &[(&str, Role)] = &[("cluster", Role::Cluster), ("score", Role::Other)];
    const REVERSE: Option<Reverse> = Some(Reverse::AsHeavy);

    /// Shows each vertex's best cluster.
    fn values(members: &[Member]) -> Vec<Values> {
        let best = || members.iter().map(|member| member.kept.iter().next());
        vec![
            Values::VertexLists(
                best().map(|it| it.map_or(Vec::new(), |it| it.members.into())).collect(),
            ),
            Values::finite(best().map(|it| it.map_or(f64::NAN, |it| it.score))),
        ]
    }
}
