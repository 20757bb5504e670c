//! The records of `graph-step`. Their state is a value, the messages that are waiting for the
//! vertex, and the number of the last superstep.
//!
//! The messages are joined by commas, or are `-` if there are none. A comma, a backslash, and a `-`
//! that is a whole message get a backslash.

use anyhow::Result;

use super::kind::Kind;
use super::spelling::Reader;
use super::syntax::{NONE, push_field};
use crate::column::{Role, Values};
use crate::io::escape::{items, push_item, unescape};
use crate::io::number::{count, push_integer};

pub const PREGEL: Kind = Kind {
    tool: Some("graph-step"),
    columns: &[("value", Role::Answer), ("active", Role::Active)],
    decode: Some(|records, names| {
        let read = |reader: &mut Reader| {
            State::read(reader).map(|it| (it.value.to_vec(), it.messages != NONE))
        };
        let (values, active): (Vec<_>, _) = records.take_states(names, read)?;
        Ok(vec![Values::typed(values.into_iter().collect()), Values::Flags(active)])
    }),
    check: |reader| State::read(reader).is_ok(),
    ..Kind::foreign("pregel", 3)
};

pub struct State<'a> {
    pub value: &'a [u8],
    messages: &'a [u8],
    pub superstep: u64,
}

impl<'a> State<'a> {
    pub fn read(reader: &mut Reader<'a>) -> Result<Self> {
        Ok(Self {
            value: reader.column(),
            messages: reader.column(),
            superstep: count(reader.column())?,
        })
    }

    pub fn each_message(&self, mut visit: impl FnMut(&[u8])) {
        items(self.messages, b',')
            .filter(|_| self.messages != NONE)
            .for_each(|item| visit(&unescape(item)));
    }
}

/// Writes the state columns, each preceded by a tab.
pub fn push_state<'a>(
    out: &mut Vec<u8>,
    value: &[u8],
    messages: impl Iterator<Item = &'a [u8]>,
    superstep: u64,
) {
    push_field(out, value);
    let start = out.len();
    for message in messages {
        out.push(if out.len() == start { b'\t' } else { b',' });
        push_item(out, message, if message == NONE { NONE } else { b",\\" });
    }
    if out.len() == start {
        push_field(out, NONE);
    }
    out.push(b'\t');
    push_integer(out, superstep);
}
