//! Budgets the memory that the vertices take. Unlike edges, they cannot go to disk.

use anyhow::{Result, ensure};

use crate::names::Names;
use crate::spill::budget;
use crate::system;

/// The bytes for each vertex, besides its name and the tool's own needs: while the input is read,
/// and afterwards for its CSR offsets and its share of a sorted run.
const READING_BYTES: usize = 32;
const LATER_BYTES: usize = 40;

/// If the vertices take less than this, they are not the reason that memory runs out.
const NOTABLE_BYTES: usize = 8 << 20;

pub struct VertexMemory {
    tool_bytes: usize,
    /// The number of vertices at which to reserve again.
    next_check: usize,
}

impl VertexMemory {
    pub fn new(tool_bytes: usize) -> Self {
        Self { tool_bytes, next_check: 0 }
    }

    /// Returns whether the vertices have grown enough to call [`VertexMemory::reserve`] again.
    pub fn is_due(&self, names: &Names) -> bool {
        names.len() > self.next_check
    }

    /// Reserves the memory that the vertices so far will need, and returns whether it is free now.
    /// Fails if it exceeds the budget. `state_bytes` is the length of their states' text.
    pub fn reserve(&mut self, names: &Names, state_bytes: usize) -> Result<bool> {
        let count = names.len();
        self.next_check = count + count / 8;
        // The names are copied when they are put in their final order.
        let later = names.text_bytes() + count * (LATER_BYTES + self.tool_bytes);
        let bytes = later + names.text_bytes() + state_bytes + count * READING_BYTES;
        let shortage = |opening| {
            let what =
                format_args!("{opening}vertices cannot go to disk, and the first {count} alone");
            budget::shortage(bytes, what, budget::remedy())
        };
        ensure!(budget::allows(bytes), shortage(""));
        if bytes >= NOTABLE_BYTES {
            system::explain_out_of_memory(shortage("out of memory: "));
        }
        Ok(budget::reserve(later))
    }
}
