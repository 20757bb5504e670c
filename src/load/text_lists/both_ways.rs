//! The links of a program whose messages go both ways, from records that list their senders.
//!
//! That column spares a step turning the edges around. Someone may have edited either it or the
//! edges, so the two are compared, by a sum of hashes that does not depend on their order.

use anyhow::Result;

use super::{Parser, TextLists};
use crate::graph::lists::ListBuffer;
use crate::graph::transform::keep_distinct;
use crate::graph::{Adjacency, Appender};
use crate::names::Vertex;
use crate::random::Random;
use crate::records::raw_lists::RawList;
use crate::records::syntax::{self, push_field};

impl TextLists<'_> {
    /// What [`both_ways`](crate::graph::transform::both_ways) makes of the edges, unless the
    /// columns of senders disagree with them.
    pub fn both_ways(self) -> Result<Option<Adjacency>> {
        let (mut all, mut balance) = (Appender::new(self.loaded.recorded, false), Some(0_u64));
        let work = |vertices: &[Vertex], ways: &mut BothWays, parser: &mut Parser| {
            ways.outgoing.clear();
            self.gather(vertices, false, &mut ways.outgoing, parser)?;
            ways.balance = self.senders(vertices, &mut ways.incoming, parser)?.then_some(0);
            if ways.balance.is_some() {
                ways.join(vertices);
            }
            Ok(())
        };
        self.each_block(work, |ways| {
            balance = balance.zip(ways.balance).map(|(all, more)| all.wrapping_add(more));
            if balance.is_some() {
                all.append(&ways.both);
            }
        })?;
        Ok((balance == Some(0)).then(|| all.finish()))
    }

    /// Reads the columns of senders. Returns whether they are vertices, in natural order.
    fn senders(
        self,
        vertices: &[Vertex],
        out: &mut ListBuffer,
        parser: &mut Parser,
    ) -> Result<bool> {
        out.clear();
        parser.text.clear();
        self.loaded.raw_lists.each(
            vertices,
            &mut parser.block,
            |_, RawList { senders, .. }| {
                let names = syntax::senders(&senders[1..]);
                out.announce(names.inspect(|name| push_field(&mut parser.text, name)).count());
            },
        )?;
        let names = &self.loaded.graph.names;
        let ascends = |list: &[Vertex]| list.is_sorted_by(|&a, &b| names.compare(a, b).is_lt());
        Ok(self.parse(vertices, false, out, parser).is_ok()
            && (0..vertices.len()).all(|list| ascends(out.lists().targets(list as Vertex))))
    }
}

/// One block's links.
#[derive(Default)]
struct BothWays {
    outgoing: ListBuffer,
    incoming: ListBuffer,
    both: ListBuffer,
    /// The hashes of the edges in the lists, less those of the edges in the columns of senders.
    balance: Option<u64>,
}

impl BothWays {
    fn join(&mut self, vertices: &[Vertex]) {
        let hash = |from, to| Random::new(u64::from(from) << 32 | u64::from(to)).next_u64();
        let (mut list, mut balance) = (Vec::new(), 0_u64);
        self.both.clear();
        for (index, &own) in (0..).zip(vertices) {
            list.clear();
            list.extend(self.outgoing.lists().weighted(index));
            keep_distinct(own, &mut list);
            balance = list.iter().fold(balance, |sum, edge| sum.wrapping_add(hash(own, edge.0)));
            let (senders, start) = (self.incoming.lists().targets(index), self.both.targets.len());
            balance = senders.iter().fold(balance, |sum, &from| sum.wrapping_sub(hash(from, own)));
            self.both.announce(list.len() + senders.len());
            self.both.targets.extend(list.iter().map(|edge| edge.0).chain(senders.iter().copied()));
            self.both.targets[start + list.len()..].sort_unstable();
        }
        self.balance = Some(balance);
    }
}
