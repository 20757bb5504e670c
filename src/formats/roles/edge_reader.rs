//! Makes an edge of the cells that have a role, in any format that has columns.

use anyhow::{Result, bail};

use super::direction::Direction;
use crate::formats::ReadOptions;
use crate::ingest::batch::Batch;
use crate::ingest::rules::Rules;
use crate::io::diagnostics::{WarnOnce, quoted};

pub const MISSING_WEIGHT: &str =
    "a weight is missing, and is taken as 1; fill it in, or use --weight none";

pub struct RowReader<'a> {
    options: &'a ReadOptions,
    missing_weight: WarnOnce,
    unknown_direction: WarnOnce,
}

impl<'a> RowReader<'a> {
    pub fn new(options: &'a ReadOptions) -> Self {
        Self {
            options,
            missing_weight: WarnOnce::default(),
            unknown_direction: WarnOnce::default(),
        }
    }

    /// Beside an empty end, as the root of a hierarchy has, the other is a vertex with no edge.
    #[inline(always)]
    pub fn add(
        &self,
        ends: [&[u8]; 2],
        weight: Option<Result<f64>>,
        is_mutual: bool,
        batch: &mut Batch,
    ) -> Result<()> {
        match ends {
            [[], []] => bail!("both ends are empty; fill one in, or use --skip-bad-rows"),
            [only, []] | [[], only] => batch.head(only),
            [source, target] => {
                let weight = match weight {
                    Some(Ok(weight)) if self.options.missing.is_empty() => Some(weight),
                    Some(parsed) if !self.has_gap(ends) => batch.weight(parsed)?,
                    _ => None,
                };
                batch.head(source)?;
                batch.target(target, weight, is_mutual)
            }
        }
    }

    /// For a row whose column of weights is empty.
    pub fn doubt_no_weight(&self, ends: [&[u8]; 2], rules: Rules, place: impl Fn() -> String) {
        if rules.uses_weights() && !self.has_gap(ends) {
            self.missing_weight.warn(|| format!("{}: {MISSING_WEIGHT}", place()));
        }
    }

    /// Whether the cell in a column of directions says that the edge runs both ways.
    #[inline]
    pub fn is_mutual(
        &self,
        direction: Option<(Direction, &[u8])>,
        rules: Rules,
        place: impl Fn() -> String,
    ) -> bool {
        let Some((direction, cell)) = direction else { return false };
        let is_mutual = direction.is_mutual(cell);
        if is_mutual.is_none() && !rules.undirected && self.options.columns.is_empty() {
            self.unknown_direction.warn(|| {
                format!(
                    "{}: the direction {} is not known, and is read as directed; \
                     use --undirected, or accept that with --columns",
                    place(),
                    quoted(cell)
                )
            });
        }
        is_mutual == Some(true)
    }

    /// Whether an end is no vertex, so that the row will be no edge and its weight does not count.
    #[inline]
    fn has_gap(&self, ends: [&[u8]; 2]) -> bool {
        let is_missing = |end| self.options.missing.iter().any(|text| text.as_bytes() == end);
        ends.into_iter().any(|end| end.is_empty() || is_missing(end))
    }
}
