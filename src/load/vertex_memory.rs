//! The memory that the vertices take, which cannot go to disk.
//!
//! If they outgrow the budget, the rest of the input is only counted, with a HyperLogLog. So the
//! error can say how much all of them need.

use anyhow::{Result, bail};
use xxhash_rust::xxh3::xxh3_64;

use crate::ingest::batch::Batch;
use crate::names::{Names, Vertex};
use crate::sketch::hll::registers::Shape;
use crate::spill::budget;
use crate::system;

/// What a vertex takes beside its text and the tool's own needs: while it is read, and from then on
/// for its offsets and its share of a sorted run.
const READING_BYTES: usize = 32;
const LATER_BYTES: usize = 40;

/// Fewer bytes of vertices are not why memory runs out.
const NOTABLE_BYTES: usize = 8 << 20;

/// The count's standard error is 0.4%.
const SHAPE: Shape = Shape { precision: 16, register_bits: 6 };

#[derive(Default)]
pub struct VertexMemory {
    /// What the tool needs for each.
    tool_bytes: usize,
    /// The number of vertices at which to look again.
    next_look: usize,
    is_crowded: bool,
    /// Once they do not fit: the bytes that each takes, and the registers of their count.
    census: Option<(usize, Vec<u8>)>,
}

impl VertexMemory {
    pub fn new(tool_bytes: usize) -> Self {
        Self { tool_bytes, ..Self::default() }
    }

    /// Whether there are so many more vertices that it is time to [look](VertexMemory::look).
    pub fn is_due(&self, names: &Names) -> bool {
        names.len() > self.next_look
    }

    /// Reserves what the vertices will need. `state_bytes` is the text of their states.
    pub fn look(&mut self, names: &Names, state_bytes: usize) {
        let count = names.len();
        self.next_look = count + count / 8;
        // The names are copied when they are put in their final order.
        let later = names.text_bytes() + count * (LATER_BYTES + self.tool_bytes);
        let bytes = later + names.text_bytes() + state_bytes + count * READING_BYTES;
        self.is_crowded = !budget::reserve(later);
        if budget::allows(bytes) {
            if bytes >= NOTABLE_BYTES {
                let what = format_args!("out of memory: the {count} vertices so far");
                system::explain_out_of_memory(budget::shortage(bytes, what, budget::remedy()));
            }
            return;
        }
        let mut registers = vec![0; SHAPE.registers()];
        (0..count as Vertex).for_each(|it| SHAPE.insert(&mut registers, xxh3_64(names.get(it))));
        self.census = Some((bytes.div_ceil(count), registers));
    }

    /// Whether the edges are in the way of what has been reserved.
    pub fn is_crowded(&self) -> bool {
        self.is_crowded
    }

    pub fn is_exceeded(&self) -> bool {
        self.census.is_some()
    }

    /// Counts a batch's vertices, once the budget is exceeded.
    pub fn count(&mut self, batch: &Batch) {
        if let Some((_, registers)) = &mut self.census {
            batch.each_name(|name| SHAPE.insert(registers, xxh3_64(name)));
        }
    }

    /// Fails if they do not fit.
    pub fn verdict(&self) -> Result<()> {
        let Some((each, registers)) = &self.census else { return Ok(()) };
        let count = SHAPE.estimate(registers);
        let shown: f64 = format!("{count:.1e}").parse()?;
        let what = format_args!("the vertices alone, some {shown} of them,");
        bail!(budget::shortage(count as usize * each, what, budget::remedy()))
    }
}
