//! Guesses a [`Layout`] from the first rows, in four steps. Each step has its own rules.
//!
//! 1. [`heading`] looks for a header with known names, which also decides the delimiter.
//! 2. [`splitting`] chooses how to split rows into fields.
//! 3. [`heading`] looks for any other header, and for [`counts`] above the rows.
//! 4. [`shape`] decides what the fields mean, and [`edges`] assigns the columns of an edge list.

mod body;
mod counts;
mod doubts;
mod edges;
mod grid;
mod heading;
mod inline;
mod relation;
mod shape;
mod splitting;
mod trial;
mod unsplit;

use anyhow::{Result, anyhow};

use self::body::Body;
pub use self::body::ODD_ROW_IN;
use self::doubts::may_be_codes;
use self::heading::Heading;
pub use self::shape::REST_DECIDES;
use self::shape::ShapeVerdict;
use super::declaration::Declaration;
use super::layout::{Layout, Shape};
use super::parse::is_tag;
use super::splitting::Splitting;
use crate::formats::ReadOptions;
use crate::io::block::Block;
use crate::table::dialect::{SAMPLE_ROWS, cells, is_comment};
use crate::table::row::Row;
use crate::table::rules::{Decision, Findings};

pub fn layout(sample: &Block, options: &ReadOptions, findings: &mut Findings) -> Result<Layout> {
    let (declaration, mut options) = (Declaration::of(sample), options.clone());
    declaration.inspect(|declaration| declaration.complete(&mut options));
    let options = &options;

    let named = heading::named(sample, options)?;
    let splitting = split(sample, options, named.as_ref(), findings);
    let comments = options.comments.unwrap_or_else(|| marks_comments(sample, splitting));
    let rows_from = |offset: usize| {
        let is_body =
            move |row: &Row| row.line.offset >= offset && !(comments && is_comment(row.line.text));
        splitting.rows(sample).filter(is_body)
    };

    let heading = named.map(|(_, heading)| heading).unwrap_or_else(|| {
        heading::unnamed(&rows_from(0).take(SAMPLE_ROWS).collect::<Vec<_>>(), options)
    });
    let Heading { header, body: start, .. } = heading::noted(heading, sample, findings);
    let is_repeat = |row: &Row| header.as_ref().is_some_and(|header| row.fields == header.names);
    let mut further = rows_from(start).filter(|row| !is_repeat(row));
    let rows: Vec<_> = further.by_ref().take(SAMPLE_ROWS).collect();

    let body = Body::new(sample, options, splitting, header.as_ref(), &rows, further);
    let (mut shape, open) = shape_of(&body, findings)?;
    if let (Shape::Edges(edges), Some(_)) = (&mut shape, declaration) {
        edges.has_float_ids = false;
    }
    if header.is_none() {
        unsplit::doubt(&body, shape, findings);
    }

    let weights = shape.weight_column().into_iter().flat_map(|column| cells(&rows, column));
    let is_guessed = header.is_none() && options.weight.is_none() && options.columns.is_empty();
    let may_have_codes = is_guessed && may_be_codes(weights.clone(), findings.has_doubted_weight);
    let (decimal, doubt) = options.dialect.decimal(splitting.delimiter, weights);
    findings.doubt(&sample.file, doubt.filter(|_| options.rules.uses_weights()));
    let (filter, sides) = edges::filter_and_sides(&body, shape, findings)?;
    let header = header.clone().unwrap_or_default();
    Ok(Layout {
        splitting,
        shape,
        body: start,
        header,
        width: body.widest,
        decimal,
        filter,
        sides,
        may_have_codes,
        comments,
        open,
    })
}

fn split(
    sample: &Block,
    options: &ReadOptions,
    named: Option<&(heading::Named, Decision<Heading>)>,
    findings: &mut Findings,
) -> Splitting {
    let start = named.map_or(0, |(_, heading)| heading.value.body);
    let Decision { value: splitting, why, doubt } = match named {
        Some((heading::Named::Ends(delimiter), heading)) => {
            Decision::by(heading.why, Splitting::at(*delimiter))
        }
        Some((heading::Named::Other(delimiter), _)) => {
            splitting::choose(sample, options, start, Some(*delimiter))
        }
        None => splitting::choose(sample, options, start, None),
    };
    findings.doubt(&sample.place(start), doubt);
    findings.note("fields", splitting, why);
    if let Some(delimiter) = splitting.delimiter.flag().filter(|_| splitting.list.is_none()) {
        findings.flag("--delimiter", &delimiter);
    }
    splitting
}

/// Returns the shape, and the error to report if the rest of the input does not confirm that shape.
fn shape_of(body: &Body, findings: &mut Findings) -> Result<(Shape, Option<anyhow::Error>)> {
    let Decision { value: verdict, why, doubt } = shape::choose(body);
    let place = body.place();
    findings.doubt(&place, doubt);
    let (shape, open) = match verdict {
        ShapeVerdict::Ask(question) => {
            findings.note("layout", "not known", why);
            return Err(anyhow!("{place}: {question}"));
        }
        ShapeVerdict::Open(plan, question) => {
            (edges::shape(body, plan, why, findings)?, Some(anyhow!("{place}: {question}")))
        }
        ShapeVerdict::Edges(plan) => (edges::shape(body, plan, why, findings)?, None),
        ShapeVerdict::Triples => (Shape::Triples, None),
        ShapeVerdict::Adjacency(mark) => (Shape::Adjacency { mark }, None),
    };
    if body.options.weight.is_some() && !matches!(shape, Shape::Edges(_)) {
        return Err(anyhow!("{place}: this is {shape}, which has no columns; drop --weight"));
    }
    if open.is_none() {
        findings.note("layout", shape, why);
    }
    Ok((shape, open))
}

/// Returns whether lines like `#rust ⇥ …` are comments. They are data if such names also occur as
/// neighbours.
fn marks_comments(sample: &Block, splitting: Splitting) -> bool {
    let rows = splitting.rows(sample).take(SAMPLE_ROWS);
    let mut data = rows.filter(|row| !is_comment(row.line.text) || is_tag(row.line.text));
    !data.any(|row| row.fields.get(1).is_some_and(|name| is_tag(name)))
}
