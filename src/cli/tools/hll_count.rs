//! `hll-count`: counts keys with the sketches of `sketch::hll`, or merges and intersects stored
//! sketches.

use anyhow::{Result, ensure};

use crate::cli::shared::input::{InputFiles, KeyFlags};
use crate::cli::shared::values;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::io::diagnostics;
use crate::io::number::push_float;
use crate::sketch::hll::count::{self, Hashing};
use crate::sketch::hll::groups::Groups;
use crate::sketch::hll::{HyperLogLog, REGISTER_BITS, lines};

/// The widest registers that postgresql-hll takes, though its format can describe wider ones.
const POSTGRESQL_REGISTER_BITS: u8 = 7;

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "hll-count",
    examples: &[
        ("Distinct visitors", "hll-count --field 2 visits/monday.tsv"),
        (
            "Store a sketch for each page, and count from it later",
            "hll-count --group-by 1 --field 2 --sketch visits/monday.tsv | hll-count --merge",
        ),
    ],
    no: None,
    see_also: &["bloom-build", "graph-diameter"],
});

/// Count distinct lines in a few kilobytes, by HyperLogLog
///
/// A key is a line's bytes, or some of its fields. The count is exact for a small set. For a larger
/// set, the standard error is 1.04/sqrt(2^P), which is 0.8% by default. Sketches are written and
/// read in the storage format of postgresql-hll and java-hll.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    input: InputFiles,

    #[command(flatten)]
    keys: KeyFlags,

    /// Count for each value of these fields
    #[arg(long, value_name = "LIST")]
    group_by: Vec<String>,

    /// Use 2^P registers [default: 14]
    #[arg(long, value_name = "P", value_parser = values::within(4..=17_u8))]
    precision: Option<u8>,

    /// Make each register N bits wide [default: 5]
    ///
    /// postgresql-hll takes at most 7.
    #[arg(long, value_name = "N", value_parser = values::within(REGISTER_BITS), hide_short_help = true)]
    register_bits: Option<u8>,

    /// Hash keys as this PostgreSQL type
    #[arg(long, value_name = "TYPE", default_value = "text", hide_short_help = true)]
    hash: Hashing,

    /// Print the sketch in hex, instead of the count
    #[arg(long)]
    sketch: bool,

    /// Each line is a sketch, or a group and a sketch: merge them
    #[arg(long, conflicts_with = "field")]
    merge: bool,

    /// With --merge, estimate the overlap of the files, or of one file's lines
    #[arg(long, requires = "merge", conflicts_with = "sketch")]
    intersect: bool,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let (keys, files) = (self.keys.keys(&self.group_by, &self.input.files), &self.input.files);
        let empty =
            HyperLogLog::new(self.precision.unwrap_or(14), self.register_bits.unwrap_or(5))?;
        if self.intersect {
            let overlaps = lines::overlaps(&keys, files)?;
            shell.write(|output| {
                overlaps.write(output, 1, |overlap, out| push_float(out, overlap.round()))
            })?;
            return Ok(Answer::Yes);
        }
        let sketches = match self.merge {
            true => self.checked(lines::unite(&keys, files)?, empty)?,
            false => count::keys(&keys, files, self.hash, &empty)?,
        };
        diagnostics::stat("sketches", sketches.values().len());
        if sketches.values().iter().any(HyperLogLog::is_saturated) {
            diagnostics::warn(
                "the registers are full, so the count is too low; raise --register-bits",
            );
        }
        let is_too_wide =
            |sketch: &HyperLogLog| sketch.shape().register_bits > POSTGRESQL_REGISTER_BITS;
        if self.sketch && sketches.values().first().is_some_and(is_too_wide) {
            diagnostics::warn(format_args!(
                "postgresql-hll refuses registers this wide; for it, use --register-bits {POSTGRESQL_REGISTER_BITS} or less"
            ));
        }
        shell.write(|output| match self.sketch {
            true => sketches.write(output, 256, lines::push_sketch),
            false => {
                sketches.write(output, 16, |sketch, out| push_float(out, sketch.estimate().round()))
            }
        })?;
        Ok(Answer::Yes)
    }
}

impl Flags {
    /// Checks merged sketches against the flags. The union of no sketches is `empty`.
    fn checked(
        &self,
        united: Groups<HyperLogLog>,
        empty: HyperLogLog,
    ) -> Result<Groups<HyperLogLog>> {
        for shape in united.values().iter().map(HyperLogLog::shape) {
            ensure!(
                self.precision.is_none_or(|asked| asked == shape.precision)
                    && self.register_bits.is_none_or(|asked| asked == shape.register_bits),
                "the sketches have {shape}, which merging cannot change; drop --precision and --register-bits"
            );
        }
        Ok(if united.values().is_empty() && self.group_by.is_empty() {
            Groups::one(empty)
        } else {
            united
        })
    }
}
