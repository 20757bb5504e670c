//! The edge lists of textbooks and contests: the counts `n m`, on one line or two, and then m edges.
//! The vertices are 1 to n, or 0 to n − 1 if a 0 occurs.

use anyhow::{Result, anyhow, bail, ensure};

use super::numbered::DeclaredCounts;
use super::{Input, Syntax};
use crate::io::block::{Block, Line};
use crate::io::diagnostics::{self, quoted};
use crate::io::number::{count, finite, small_integer};
use crate::table::dialect::{self, SAMPLE_ROWS, cells, is_comment};
use crate::table::fields::Delimiter;
use crate::table::row::Row;

/// With this few rows, the edge count may match by chance.
const FEW_ROWS: usize = 3;

/// Counts above the first rows of a table.
pub struct Counts<'a> {
    /// The rows that hold them.
    pub rows: &'a [Row<'a>],
    /// They could also be the table's first edge.
    pub are_like_an_edge: bool,
    /// The ends include both 0 and n, so they fit neither numbering.
    overflows: bool,
}

impl<'a> Counts<'a> {
    /// Finds counts that match the number of edges and the largest vertex.
    pub fn above(rows: &'a [Row]) -> Option<Self> {
        let (counts, edges) =
            rows.split_at_checked(if rows.first()?.fields.len() == 1 { 2 } else { 1 })?;
        let numbers: Option<Vec<_>> =
            counts.iter().flat_map(|row| &row.fields).map(|it| small_integer(it)).collect();
        let [vertices, declared] = numbers?[..] else { return None };
        let width = edges.first()?.fields.len();
        let ends: Vec<_> =
            cells(edges, 0).chain(cells(edges, 1)).map(small_integer).collect::<Option<_>>()?;
        let are_edges = (2..=3).contains(&width)
            && edges.iter().all(|row| row.fields.len() == width)
            && ends.iter().all(|&end| end <= vertices);
        let are_like_an_edge = counts[0].fields.len() == width;
        // Only the start of a long file is in the sample, so the count cannot be compared exactly.
        let count_fits = match rows.len() {
            SAMPLE_ROWS.. if are_like_an_edge => declared > vertices + edges.len() as u64,
            SAMPLE_ROWS.. => declared >= edges.len() as u64,
            ..=FEW_ROWS => false,
            _ => declared == edges.len() as u64,
        };
        let overflows = ends.contains(&0) && ends.contains(&vertices);
        (are_edges && count_fits).then_some(Self { rows: counts, are_like_an_edge, overflows })
    }
}

/// Returns whether the file opens with counts that cannot be an edge.
pub fn opens(sample: &Block) -> bool {
    let has_counts =
        data_lines(sample).next().is_some_and(|line| fields(line.text).all(|it| count(it).is_ok()));
    has_counts && {
        let rows = Vec::from_iter(dialect::rows(sample, Delimiter::Blank).take(SAMPLE_ROWS));
        let has_plain_weights =
            rows.iter().filter_map(|row| row.fields.get(2)).all(|it| finite(it).is_ok());
        has_plain_weights
            && Counts::above(&rows).is_some_and(|it| !it.are_like_an_edge && !it.overflows)
    }
}

pub const SYNTAX: Syntax = Syntax::new(read);

fn read(mut input: Input) -> Result<()> {
    let (sample, options) = (std::mem::take(&mut input.sample), input.options);
    let (lines, [vertices, edges]) = header(&sample)?;
    let mut declared = DeclaredCounts::new(&sample, lines[0], vertices, edges, options)?;
    input.text.skip(lines[1].end())?;
    if has_vertex_0(&mut input, vertices, edges)? {
        declared.first = 0;
    }
    declared.list_vertices(&mut input)?;
    // Contests put queries below the edges. A file that was only guessed to be theirs is read whole.
    let most = if options.format.is_some() && !options.ignore_counts { edges } else { u64::MAX };
    let (mut found, mut is_weighted, mut first_unread) = (0, None, None);
    input.in_turn(|block, batch| {
        batch.each_line(block, |line, batch| {
            if !is_data(&line) {
                return Ok(());
            }
            if found == most {
                first_unread.get_or_insert_with(|| block.place(line.offset));
                return Ok(());
            }
            found += 1;
            let mut words = fields(line.text);
            let [Some(from), Some(to), weight, None] = [(); 4].map(|()| words.next()) else {
                bail!(
                    "{} is not an edge, FROM TO [WEIGHT]; mend the line, or the count of edges",
                    quoted(line.text)
                );
            };
            ensure!(
                *is_weighted.get_or_insert(weight.is_some()) == weight.is_some(),
                "{} is not as wide as the first edge; mend the line, or the count of edges",
                quoted(line.text)
            );
            let weight = weight.map_or(Ok(None), |it| batch.weight(finite(it)))?;
            batch.integer_head(declared.vertex(from)?);
            batch.integer_target(declared.vertex(to)?, weight, false)
        })
    })?;
    if let Some(place) = first_unread {
        diagnostics::warn(format_args!(
            "{place}: the lines below the {edges} declared edges are not read; \
             if they are edges too, use --ignore-counts"
        ));
    }
    declared.check("edges", edges, found)
}

/// Returns the lines that hold n and m, and those two counts. Further numbers on the line of both,
/// such as a source, are left out.
fn header(sample: &Block) -> Result<([Line<'_>; 2], [u64; 2])> {
    let problem = "the counts of vertices and edges; put them first, or give another --from";
    let mut words =
        data_lines(sample).take(2).flat_map(|line| fields(line.text).map(move |it| (line, it)));
    let mut next = || {
        let (line, word) =
            words.next().ok_or_else(|| anyhow!("{}: the file lacks {problem}", sample.file))?;
        let not_counts =
            |_| sample.error(line.offset, format_args!("{} is not {problem}", quoted(line.text)));
        count(word).map(|count| (line, count)).map_err(not_counts)
    };
    let ((first, vertices), (second, edges)) = (next()?, next()?);
    ensure!(
        first.offset == second.offset || fields(second.text).count() == 1,
        sample.error(first.offset, format_args!("{} is only one of {problem}", quoted(first.text)))
    );
    Ok(([first, second], [vertices, edges]))
}

/// Looks through the edges until vertex 0 or vertex n shows how they are numbered.
fn has_vertex_0(input: &mut Input, vertices: u64, mut edges: u64) -> Result<bool> {
    let found = input.text.look_ahead(|block| {
        data_lines(block).find_map(|line| {
            let Some(rest) = edges.checked_sub(1) else { return Some(false) };
            edges = rest;
            let mut ends = fields(line.text).take(2).filter_map(small_integer);
            ends.find(|&end| end == 0 || end == vertices).map(|end| end == 0)
        })
    });
    Ok(found? == Some(true))
}

fn is_data(line: &Line) -> bool {
    !line.is_blank() && !is_comment(line.text)
}

fn data_lines(block: &Block) -> impl Iterator<Item = Line<'_>> {
    block.lines().filter(is_data)
}

/// A line with semicolons is split only there, so that a decimal comma cannot pass for a delimiter.
fn fields(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    let delimiter = if line.contains(&b';') { b';' } else { b',' };
    line.split(move |&byte| byte == delimiter || byte.is_ascii_whitespace())
        .filter(|it| !it.is_empty())
}
