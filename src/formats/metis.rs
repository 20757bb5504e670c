//! METIS: `n m [fmt [ncon]]`, then one line for each vertex. A blank line is a vertex without
//! edges. The file lists each edge at both of its ends.

use anyhow::{Result, anyhow, bail, ensure};

use super::numbered::DeclaredCounts;
use super::{Input, Syntax};
use crate::io::diagnostics::quoted;
use crate::io::number::{count, finite};
use crate::table::dialect::is_comment;
use crate::table::fields::words;

struct MetisHeader {
    vertices: u64,
    edges: u64,
    /// The number of fields before a vertex's neighbours: its size and its weights.
    leading: u64,
    weighted: bool,
}

fn header(line: &[u8]) -> Option<MetisHeader> {
    let numbers: Vec<u64> =
        words(line).take(5).map(|word| count(word).ok()).collect::<Option<_>>()?;
    let (vertices, edges, format, constraints) = match numbers[..] {
        [vertices, edges] => (vertices, edges, 0, 1),
        [vertices, edges, format] => (vertices, edges, format, 1),
        [vertices, edges, format, constraints] => (vertices, edges, format, constraints.max(1)),
        _ => return None,
    };
    let [size, weights, weighted] = [format / 100, format / 10 % 10, format % 10];
    let leading = size.saturating_add(constraints.saturating_mul(weights));
    (size | weights | weighted < 2).then_some(MetisHeader {
        vertices,
        edges,
        leading,
        weighted: weighted == 1,
    })
}

/// Whether the first line could be a METIS header.
pub fn opens(line: &[u8]) -> bool {
    header(line).is_some()
}

pub const SYNTAX: Syntax = Syntax::new(read);

fn read(mut input: Input) -> Result<()> {
    let sample = std::mem::take(&mut input.sample);
    let first = sample.lines().find(|line| !line.is_blank() && !is_comment(line.text));
    let first = first.ok_or_else(|| {
        anyhow!("{}: the METIS header is missing; is the file cut off?", sample.file)
    })?;
    let mut header = header(first.text).ok_or_else(|| {
        let problem =
            "is not a METIS header, VERTICES EDGES [FORMAT]; mend it, or give another --from";
        sample.error(first.offset, format_args!("{} {problem}", quoted(first.text)))
    })?;
    // The GAP suite declares format 100 but writes no sizes. A blank line reveals that.
    let below = sample.lines_from(first.end()).filter(|line| !is_comment(line.text));
    if words(first.text).nth(2) == Some(b"100")
        && below.take(header.vertices as usize).any(|line| line.is_blank())
    {
        header.leading = 0;
    }
    let ignore_counts = input.options.ignore_counts;
    let declared =
        DeclaredCounts::new(&sample, first, header.vertices, header.edges, input.options)?;
    input.text.skip(first.end())?;
    let (mut vertex, mut entries, mut loops) = (0, 0, 0);
    input.in_turn(|block, batch| {
        batch.weighted = header.weighted;
        block.each_line(|line| {
            if is_comment(line.text) || (line.is_blank() && vertex >= header.vertices) {
                return Ok(());
            }
            vertex += 1;
            ensure!(
                vertex <= header.vertices || ignore_counts,
                "there are more lines than the {} vertices in the METIS header; \
                 mend it, or name another format with --from",
                header.vertices
            );
            batch.integer_head(vertex);
            let mut words = words(line.text).skip(header.leading as usize);
            while let Some(word) = words.next() {
                let weight = match header.weighted.then(|| words.next()) {
                    Some(None) => {
                        bail!("the neighbour {} has no weight; mend the line", quoted(word))
                    }
                    weight => weight.flatten().map(finite).transpose()?,
                };
                let target = declared.vertex(word)?;
                batch.integer_target(target, weight, false)?;
                entries += 1;
                loops += u64::from(target == vertex);
            }
            Ok(())
        })
    })?;
    declared.check("vertices", header.vertices, vertex)?;
    // Writers count loops differently, and some count list entries where the specification counts
    // edges.
    let agrees = [entries, entries / 2, (entries + loops) / 2, (entries - loops) / 2]
        .contains(&header.edges);
    declared.check("edges", header.edges, if agrees { header.edges } else { entries / 2 })
}
