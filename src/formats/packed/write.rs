//! Writes a packed graph, in one pass, so that it can go to a pipe.

use std::borrow::Cow;

use anyhow::Result;
use bytemuck::{Pod, cast_slice};

use super::header::{HEADER_BYTES, Header, check_machine};
use crate::graph::Graph;
use crate::graph::fingerprint::Fingerprint;
use crate::graph::transpose::transposed;
use crate::io::diagnostics;
use crate::io::output::Output;
use crate::names::packed::PackedNames;
use crate::spill::Array;
use crate::spill::section::{BLOCK_BYTES, WORD, checksum, stored_length};

pub fn write(Graph { names, edges, .. }: &Graph, output: &mut Output) -> Result<()> {
    check_machine()?;
    let incoming = transposed(Cow::Borrowed(edges), true);
    let fingerprint = Fingerprint::of(names, edges);
    let names = PackedNames::of(names, fingerprint.0);
    // Comparing the degrees settles most directed graphs at once.
    let is_balanced = edges.vertices().all(|it| edges.degree(it) == incoming.degree(it));
    let header = Header {
        is_weighted: edges.is_weighted(),
        is_undirected: is_balanced && edges.is_undirected(),
        vertices: names.len(),
        edges: edges.edge_count(),
        name_bytes: names.text.len(),
        fingerprint,
        // The sum of no weights is -0.
        total_weight: edges.total_weight() + 0.0,
        least_weight: edges.least_weight(),
    };
    output.write(&header.to_bytes())?;
    let mut writer = SectionWriter { output, header: &header, offset: HEADER_BYTES };
    writer.write(&names.bounds)?;
    writer.write(&names.text)?;
    writer.write(&names.positions)?;
    writer.write(&names.slots)?;
    for (offsets, ends, weights) in [edges.arrays(), incoming.arrays()] {
        writer.write(offsets)?;
        writer.write(ends)?;
        weights.into_iter().try_for_each(|weights| writer.write(weights))?;
    }
    Ok(())
}

struct SectionWriter<'a, 'o> {
    output: &'a mut Output<'o>,
    header: &'a Header,
    /// Where the next section starts in the file.
    offset: usize,
}

impl SectionWriter<'_, '_> {
    fn write<T: Pod>(&mut self, values: &Array<T>) -> Result<()> {
        /// A whole number of blocks, so that no checksum spans two writes.
        const WRITE_BYTES: usize = 16 * BLOCK_BYTES;
        let (count, length) = (WRITE_BYTES / size_of::<T>(), values.len() * size_of::<T>());
        let mut tail = vec![0; length.next_multiple_of(WORD) - length];
        for start in (0..values.len()).step_by(count) {
            let window = values.window(start..values.len().min(start + count));
            let (bytes, offset) = (cast_slice(&window), self.offset + start * size_of::<T>());
            diagnostics::progress(format_args!(
                "writing byte {offset} of {}",
                self.header.file_length()
            ));
            for (block, offset) in bytes.chunks(BLOCK_BYTES).zip((offset..).step_by(BLOCK_BYTES)) {
                tail.extend(checksum(block, self.header.fingerprint.0, offset).to_le_bytes());
            }
            self.output.write(bytes)?;
        }
        self.offset += stored_length(length);
        self.output.write(&tail)
    }
}
