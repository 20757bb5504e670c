//! Adds the missing reverse edges in map and reduce: each vertex sends a link message to each of
//! its targets.

use anyhow::Result;

use super::groups::fields;
use super::messages::Outbox;
use crate::graph::transform::{Reverse, keep_missing_reverse};
use crate::names::natural::Natural;
use crate::records::kind::Tag;
use crate::records::syntax::{Record, neighbours, push_neighbour};

const TAGS: [&[u8]; 2] = [b"link", b"link:w"];

/// Neighbours, each with its weight.
pub type Neighbours<'a> = Vec<(Natural<'a>, f64)>;

pub fn send(record: &Record, outbox: &mut Outbox) -> Result<()> {
    record.neighbours().try_for_each(|neighbour| {
        let (target, weight) = neighbour?;
        outbox.message(target, TAGS[usize::from(record.tag.weighted)], |out| {
            push_neighbour(out, record.name, weight)
        })
    })
}

/// The link messages that one vertex has received.
#[derive(Default)]
pub struct LinkMessages {
    /// The senders, as the text of a weighted neighbour list.
    list: Vec<u8>,
    weighted: bool,
}

impl LinkMessages {
    /// Handles a link message. Returns `false` for any other message.
    pub fn receive(&mut self, tag: &[u8], text: &[u8]) -> Result<bool> {
        let Some(weighted) = TAGS.iter().position(|&known| known == tag).map(|index| index == 1)
        else {
            return Ok(false);
        };
        fields::<1>(text)?;
        for sender in neighbours(text, weighted) {
            let (name, weight) = sender?;
            push_neighbour(&mut self.list, name, weight.or(Some(1.0)));
        }
        self.weighted |= weighted;
        Ok(true)
    }

    /// The vertices that link to this one.
    pub fn senders(&self) -> Result<Neighbours<'_>> {
        listed(&self.list, true)
    }

    pub fn clear(&mut self) {
        self.list.clear();
        self.weighted = false;
    }

    /// Returns `record` with a reverse edge to each sender that lacks one. The new list is stored
    /// in `list`.
    pub fn with_reverse_edges<'a>(
        &mut self,
        record: Record<'a>,
        reverse: Reverse,
        list: &'a mut Vec<u8>,
    ) -> Result<Record<'a>> {
        if self.list.is_empty() {
            return Ok(record);
        }
        let weighted = record.tag.weighted || self.weighted;
        let (own, mut senders) = (listed(record.list, record.tag.weighted)?, self.senders()?);
        keep_missing_reverse(&mut own.clone(), &mut senders, reverse);
        for (Natural(name), weight) in own.into_iter().chain(senders) {
            push_neighbour(list, name, weighted.then_some(weight));
        }
        self.clear();
        Ok(Record { tag: Tag { weighted, ..record.tag }, list, ..record })
    }
}

/// The neighbours in a list; a missing weight is 1.
pub fn listed(list: &[u8], weighted: bool) -> Result<Neighbours<'_>> {
    let all = neighbours(list, weighted);
    all.map(|neighbour| neighbour.map(|(name, weight)| (Natural(name), weight.unwrap_or(1.0))))
        .collect()
}
