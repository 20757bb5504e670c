//! What a vertex holds between supersteps, and how its record spells that.
//!
//! The types are generic in how they name a vertex: by index in memory, by escaped name in a
//! stream.

use anyhow::{Result, bail};

use super::syntax::{push_field, push_number};
use crate::io::diagnostics::quoted;
use crate::io::escape::{checked_name, item_name, items, push_item};
use crate::io::number::{finite, float, push_float};
use crate::system::prefetch;

/// How a search got to a vertex, or offers to.
#[derive(Clone, Copy)]
pub struct Route<N> {
    pub distance: f64,
    pub source: N,
    /// The vertex before the last.
    pub via: N,
}

/// The state of `[hops]` and `[cost]`.
#[derive(Clone, Copy)]
pub struct Reach<N> {
    pub route: Option<Route<N>>,
    pub active: bool,
}

impl<N> Route<N> {
    pub fn map<M>(self, mut rename: impl FnMut(N) -> M) -> Route<M> {
        Route { distance: self.distance, source: rename(self.source), via: rename(self.via) }
    }
}

impl<N> Reach<N> {
    pub fn map<M>(self, rename: impl FnMut(N) -> M) -> Reach<M> {
        Reach { route: self.route.map(|route| route.map(rename)), active: self.active }
    }

    /// Whether `own`, whose state this is, is a source of the search.
    pub fn is_source(&self, own: &N) -> bool
    where
        N: PartialEq,
    {
        self.route.as_ref().is_some_and(|route| route.via == *own)
    }
}

impl<'a> Route<&'a [u8]> {
    #[inline]
    pub fn parse(distance: &[u8], source: &'a [u8], via: &'a [u8]) -> Result<Self> {
        let Some(distance) = float(distance).filter(|value| value.is_finite() && *value >= 0.0)
        else {
            bail!("{} is not a distance; write a number of 0 or more, or inf", quoted(distance));
        };
        Ok(Self { distance, source: checked_name(source)?, via: checked_name(via)? })
    }

    #[inline]
    pub fn push(&self, out: &mut Vec<u8>) {
        push_number(out, self.distance);
        push_field(out, self.source);
        push_field(out, self.via);
    }
}

impl<'a> Reach<&'a [u8]> {
    #[inline]
    pub fn parse(columns: [&'a [u8]; 4]) -> Result<Self> {
        match columns {
            [b"inf", b"-", b"-", b"0"] => Ok(Self { route: None, active: false }),
            [b"inf", ..] => {
                bail!("an unreached vertex has the state inf, -, -, 0; mend the record")
            }
            [distance, source, via, active] => Ok(Self {
                route: Some(Route::parse(distance, source, via)?),
                active: flag(active)?,
            }),
        }
    }

    #[inline]
    pub fn push(&self, out: &mut Vec<u8>) {
        match self.route {
            Some(route) => route.push(out),
            None => out.extend_from_slice(b"\tinf\t-\t-"),
        }
        push_flag(out, self.active);
    }
}

/// The state of `[component]`.
#[derive(Clone, Copy)]
pub struct Membership<N> {
    pub label: N,
    pub active: bool,
}

impl<N> Membership<N> {
    pub fn map<M>(self, rename: impl FnOnce(N) -> M) -> Membership<M> {
        Membership { label: rename(self.label), active: self.active }
    }
}

impl<'a> Membership<&'a [u8]> {
    pub fn parse([label, active, ..]: [&'a [u8]; 4]) -> Result<Self> {
        Ok(Self { label: checked_name(label)?, active: flag(active)? })
    }

    pub fn push(&self, out: &mut Vec<u8>) {
        push_field(out, self.label);
        push_flag(out, self.active);
    }
}

/// A semi-cluster. `[semi]` holds two lists of them, the kept and the offered.
#[derive(Clone, Copy)]
pub struct Cluster<'a> {
    pub score: f64,
    pub internal: f64,
    pub boundary: f64,
    /// Ascending. They are numbered so that this is natural order.
    pub members: &'a [u32],
}

/// A list of clusters in two allocations.
#[derive(Clone, Default)]
pub struct Clusters {
    /// Score, internal weight, boundary weight, and where the members end.
    heads: Vec<([f64; 3], usize)>,
    members: Vec<u32>,
}

impl Clusters {
    /// How a record spells an empty list.
    pub const NONE: &[u8] = b"-";

    pub fn iter(&self) -> impl Iterator<Item = Cluster<'_>> {
        let mut next = 0;
        self.heads.iter().map(move |&([score, internal, boundary], end)| {
            let members = &self.members[std::mem::replace(&mut next, end)..end];
            Cluster { score, internal, boundary, members }
        })
    }

    pub fn add(&mut self, numbers: [f64; 3], members: impl Iterator<Item = u32>) {
        self.members.extend(members);
        self.heads.push((numbers, self.members.len()));
    }

    /// Starts loading the list into the cache.
    pub fn prefetch(&self) {
        self.heads.iter().step_by(2).for_each(prefetch);
        self.members.iter().step_by(16).for_each(prefetch);
    }

    pub fn clear(&mut self) {
        self.heads.clear();
        self.members.clear();
    }

    /// Gives the members other numbers, and sorts them again.
    pub fn renumber(&mut self, number: &[u32]) {
        self.members.iter_mut().for_each(|member| *member = number[*member as usize]);
        let mut start = 0;
        for &(_, end) in &self.heads {
            self.members[std::mem::replace(&mut start, end)..end].sort_unstable();
        }
    }

    /// Reads `score,internal,boundary,member,member;…`, or `-` for none. The members are as
    /// `number` names them, until [`Clusters::renumber`].
    pub fn parse(column: &[u8], mut number: impl FnMut(&[u8]) -> Result<u32>) -> Result<Self> {
        let mut clusters = Self::default();
        for cluster in items(column, b';').filter(|_| column != Self::NONE) {
            let mut parts = items(cluster, b',');
            let mut numbers = [0.0; 3];
            for value in &mut numbers {
                *value = finite(parts.next().unwrap_or_default())?;
            }
            let start = clusters.members.len();
            for member in parts {
                clusters.members.push(number(checked_name(&item_name(member))?)?);
            }
            if clusters.members.len() == start {
                bail!(
                    "the cluster {} has no members; rerun the stage that wrote it",
                    quoted(cluster)
                );
            }
            clusters.add(numbers, std::iter::empty());
        }
        Ok(clusters)
    }

    pub fn push<'a>(&self, out: &mut Vec<u8>, name: impl Fn(u32) -> &'a [u8]) {
        if self.heads.is_empty() {
            push_field(out, Self::NONE);
        }
        for (index, cluster) in self.iter().enumerate() {
            out.push(if index == 0 { b'\t' } else { b';' });
            push_float(out, cluster.score);
            for weight in [cluster.internal, cluster.boundary] {
                out.push(b',');
                push_float(out, weight);
            }
            for &member in cluster.members {
                out.push(b',');
                push_item(out, name(member), b",;");
            }
        }
    }
}

#[inline]
fn flag(column: &[u8]) -> Result<bool> {
    match column {
        b"0" => Ok(false),
        b"1" => Ok(true),
        _ => bail!("the active column is {}; write 0 or 1", quoted(column)),
    }
}

#[inline]
fn push_flag(out: &mut Vec<u8>, flag: bool) {
    out.extend_from_slice(if flag { b"\t1" } else { b"\t0" });
}
