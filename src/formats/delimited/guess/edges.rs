//! Assigns the columns of an edge list, once a rule has decided that the rows are edges.

use anyhow::Result;

use super::body::Body;
use crate::formats::delimited::layout::{EdgeLayout, Shape};
use crate::formats::roles::vocabulary::{self, Stem};
use crate::formats::roles::{RoleChooser, Roles};
use crate::ingest::sides::Sides;
use crate::io::block::Block;
use crate::io::number::{integer_in_float, is_plain_integer};
use crate::table::dialect::cells;
use crate::table::fields::words;
use crate::table::filter::Filter;
use crate::table::header::{default_stem, name_words};
use crate::table::profile::Profile;
use crate::table::rules::{Decision, Findings, Why};

/// What a rule knows about the columns of an edge list.
#[derive(Clone, Copy)]
pub struct EdgePlan {
    pub ends: Ends,
    /// The column in which the format normally has its weight.
    pub weight: Option<usize>,
    pub is_unweighted: bool,
    pub has_attributes: bool,
    pub widest: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Ends {
    /// The first two columns other than the weight, unless `--columns` names others.
    Said,
    /// Guessed from the values, so every row must match the layout of the first rows.
    Guessed([usize; 2]),
    /// Chosen by the names in the header.
    Named,
}

/// KONECT's first line, `% sym|asym|bip WEIGHTS`.
pub struct Konect {
    is_symmetric: bool,
    is_bipartite: bool,
    pub is_unweighted: bool,
}

impl Konect {
    pub fn of(sample: &Block) -> Option<Self> {
        let mut said = words(sample.lines().next()?.text.strip_prefix(b"%")?);
        let direction = said.next().filter(|word| matches!(*word, b"sym" | b"asym" | b"bip"))?;
        Some(Self {
            is_symmetric: direction == b"sym",
            is_bipartite: direction == b"bip",
            is_unweighted: said.next() == Some(b"unweighted"),
        })
    }
}

impl EdgePlan {
    pub fn said() -> Self {
        let (ends, widest) = (Ends::Said, usize::MAX);
        Self { ends, weight: None, is_unweighted: false, has_attributes: false, widest }
    }

    /// If the sample has two or three fields in a row, a wider row is an error. Wider edges may end
    /// in a list.
    pub fn guessed(body: &Body, ends: [usize; 2]) -> Self {
        let is_fixed = body.width == Some(2) || body.columns[2].is_numeric();
        let width = body.width.unwrap_or(body.widest);
        let widest = if is_fixed && width <= 3 { width } else { usize::MAX };
        Self { ends: Ends::Guessed(ends), widest, ..Self::said() }
    }

    /// Returns a plan if the header names the source and the target, or has a name for every
    /// column.
    pub fn headed(body: &Body) -> Option<Self> {
        let names = &body.header?.names;
        let widest = names.len() + usize::from(has_row_names(body));
        // Only R's quoted header may be one name short. Numbered adjacency lists are wider than
        // their header too.
        let is_from_r = body.sample.bytes[body.header?.offset] == b'"';
        let covers_the_rows =
            names.len() > 1 && body.widest <= if is_from_r { widest } else { names.len() };
        let plan = Self { ends: Ends::Named, widest, ..Self::said() };
        (names_the_ends(names) || covers_the_rows).then_some(plan)
    }
}

pub fn names_the_ends(names: &[impl AsRef<[u8]>]) -> bool {
    let words: Vec<_> = names.iter().map(|name| name_words(name.as_ref())).collect();
    vocabulary::named_ends(&words).is_some()
        || vocabulary::numbered_ends(&words, Stem::Noun).is_some()
}

/// Detects R's row names: a first column with no header, which holds row numbers, usually in
/// quotes.
fn has_row_names(body: &Body) -> bool {
    let (Some(header), first) = (body.header, &body.columns[0]) else { return false };
    let are_quoted = || body.rows.iter().all(|row| row.line.text.starts_with(b"\""));
    let are_numbers = first.cells.iter().all(|cell| is_plain_integer(cell)) && !first.has_repeats();
    (body.narrowest, body.widest) == (header.names.len() + 1, header.names.len() + 1)
        && (first.numbers_the_rows() || (are_numbers && are_quoted()))
        && (body.options.columns.is_empty() || !may_be_sources(body))
}

/// The sources of a path graph count up too. In that case the column without a name is the last
/// one.
fn may_be_sources(body: &Body) -> bool {
    let [first, second, third, ..] = &body.columns[..] else { return false };
    let is_quoted = body.rows.first().is_some_and(|row| row.line.text.starts_with(b"\""));
    !is_quoted && first.overlap(second) > second.overlap(third)
}

pub fn shape(body: &Body, plan: EdgePlan, why: Why, findings: &mut Findings) -> Result<Shape> {
    let (options, place, columns) = (body.options, body.place(), columns(body, plan));
    let mutual = Konect::of(body.sample).is_some_and(|konect| konect.is_symmetric);
    let edges = |roles: Roles| EdgeLayout {
        roles,
        requires_weight: matches!(plan.ends, Ends::Guessed(_)) && options.weight.is_none(),
        has_attributes: plan.has_attributes,
        mutual,
        widest: plan.widest,
        has_float_ids: has_float_ids(&columns, roles),
    };
    if plan.has_attributes {
        return Ok(Shape::Edges(edges(Roles {
            source: 0,
            target: 1,
            weight: None,
            direction: None,
        })));
    }
    if plan.ends == Ends::Named && has_row_names(body) && may_be_sources(body) {
        let doubt = "column 1 is read as the numbers of the rows, as the header is one name short; \
                     say which with --columns 2,3 or --columns 1,2,3";
        findings.doubt(&place, Some(doubt));
    }
    let mut options = options.clone();
    options.rules.no_weights |= plan.is_unweighted && options.weight.is_none();
    let options = &options;
    let table = RoleChooser { columns: &columns, place: &place, options, customary: plan.weight };
    let ends = match (table.said_ends()?, plan.ends) {
        (Some(said), _) => said,
        (None, Ends::Named) => table.ends()?,
        (None, Ends::Guessed(ends)) => Decision::by(why, ends),
        (None, Ends::Said) => {
            let weight = options.weight.as_ref().and_then(|it| table.find("--weight", it).ok());
            let mut others = (0..).filter(|&column| Some(column) != weight);
            Decision::by(why, [0, 1].map(|_| others.next().unwrap_or_default()))
        }
    };
    Ok(Shape::Edges(edges(table.assign(ends, findings)?)))
}

/// Returns the filter of `--where`, and the sides if the graph is bipartite. Both are found after
/// all guesses, and change none.
pub fn filter_and_sides(
    body: &Body,
    shape: Shape,
    findings: &mut Findings,
) -> Result<(Filter, Option<Sides>)> {
    let (options, place) = (body.options, body.place());
    let is_marked = options.columns.is_empty()
        && Konect::of(body.sample).is_some_and(|konect| konect.is_bipartite);
    let is_bipartite = options.bipartite || is_marked;
    if !is_bipartite && options.edge_tests.is_empty() {
        return Ok((Filter::default(), None));
    }
    let columns = match body.header {
        Some(_) => columns(body, EdgePlan::said()),
        None => (0..body.widest).map(|index| Profile::of(&[], index, None)).collect(),
    };
    let table = RoleChooser { columns: &columns, place: &place, options, customary: None };
    let filter = table.filter()?.with_decimals(|column| {
        let (decimal, doubt) =
            options.dialect.decimal(body.splitting.delimiter, cells(body.rows, column));
        findings.doubt(&body.sample.file, doubt);
        decimal
    });
    let sides = || shape.edges().map_or(Sides::new([b"", b""]), |edges| table.sides(edges.roles));
    Ok((filter, is_bipartite.then(sides)))
}

/// Returns the column profiles, with the header's names. Default names such as `V1` count as
/// anonymous.
fn columns<'r>(body: &Body<'r, '_>, plan: EdgePlan) -> Vec<Profile<'r>> {
    let Some(header) = body.header else {
        // If only a flag says that the rows are edges, rows after the sample may still have a
        // weight.
        let count = match plan.ends {
            Ends::Guessed([_, last]) => {
                body.width.unwrap_or(body.narrowest).max(last + 2).min(body.widest)
            }
            _ => body.widest.max(3),
        };
        let count = count.min(plan.widest).min(body.columns.len());
        return (0..count).map(|index| Profile::of(body.rows, index, None)).collect();
    };
    let row_names = has_row_names(body).then_some(&b""[..]);
    let names: Vec<&[u8]> =
        row_names.into_iter().chain(header.names.iter().map(|it| &**it)).collect();
    let has_index = names.first().is_some_and(|name| name.is_empty());
    let is_anonymous = default_stem(&names[usize::from(has_index)..]).is_some();
    let count =
        if plan.ends == Ends::Named { names.len() } else { body.widest.min(body.columns.len()) };
    let profile = |index| {
        let mut profile = Profile::of(body.rows, index, names.get(index).copied());
        profile.is_anonymous |= is_anonymous;
        profile
    };
    (0..count.max(names.len())).map(profile).collect()
}

fn has_float_ids(columns: &[Profile], roles: Roles) -> bool {
    let is_float = |cell: &[u8]| integer_in_float(cell).is_some();
    let differ = |floats: usize, integers: usize| {
        columns.get(floats).is_some_and(|column| column.is_nearly_all(is_float))
            && columns.get(integers).is_some_and(|column| column.is_nearly_all(is_plain_integer))
    };
    differ(roles.source, roles.target) || differ(roles.target, roles.source)
}
