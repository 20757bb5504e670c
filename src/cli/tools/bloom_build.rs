//! `bloom-build`: sizes and fills a filter from `sketch::bloom`, or merges stored filters.

use anyhow::Result;

use crate::cli::shared::input::{InputFiles, KeyFlags};
use crate::cli::shared::values;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::io::number::float_text;
use crate::io::{diagnostics, source};
use crate::sketch::bloom::files::Union;
use crate::sketch::bloom::{BloomFilter, FilterFormat, FilterShape, build};

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "bloom-build",
    examples: &[
        ("A filter of the members, sized to fit", "bloom-build members.txt -o members.bloom"),
        (
            "One that Hadoop's BloomFilter reads",
            "bloom-build --format hadoop --bits 1000 --hashes 5 members.txt -o members.bin",
        ),
    ],
    no: None,
    see_also: &["bloom-test", "bloom-info", "hll-count"],
});

/// Build a Bloom filter of lines, or merge filters
///
/// A key is a line's bytes, or some of its fields. Without --items or --bits, the filter is sized
/// for the input's distinct keys, which takes memory for each key. A million keys at 1% take 9.6
/// bits each and 7 hashes. Filters that will be merged need the same --items and --fp-rate.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    input: InputFiles,

    /// The false-positive rate
    #[arg(long, value_name = "RATE", default_value_t = 0.01, value_parser = values::rate)]
    fp_rate: f64,

    /// Size the filter for N keys
    #[arg(long, value_name = "N", value_parser = values::positive)]
    items: Option<usize>,

    /// Give the filter exactly M bits
    #[arg(long, value_name = "M", requires = "hashes", conflicts_with_all = ["items", "fp_rate"])]
    bits: Option<u64>,

    /// With --bits, set K bits for each key
    #[arg(long, value_name = "K", requires = "bits")]
    hashes: Option<u32>,

    /// The file format: native or hadoop
    #[arg(long, hide_possible_values = true)]
    format: Option<FilterFormat>,

    /// The inputs are filters: merge them
    #[arg(long, conflicts_with_all = ["fp_rate", "items", "bits", "field", "delimiter", "header", "encoding"])]
    merge: bool,

    /// With --merge, write just the sections that were read, as one of several reducers must
    #[arg(long, requires = "merge", hide_short_help = true)]
    partial: bool,

    #[command(flatten)]
    keys: KeyFlags,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let filter = if self.merge {
            let union = Union::read(source::open_all(&self.input.files)?)?;
            self.format.map_or(Ok(()), |format| union.require_format(format))?;
            if let Some(load) = union.overfilled() {
                diagnostics::warn(format_args!(
                    "together the filters hold more keys than they were sized for, so the false-positive \
                     rate is {:.2e}; build each with --items for all the keys",
                    load.rate
                ));
            }
            if self.partial {
                return shell.write(|output| union.write_partial(output)).map(|()| Answer::Yes);
            }
            union.whole()?
        } else {
            self.build()?
        };
        diagnostics::stat("bits", filter.shape().bits);
        diagnostics::stat("hashes", filter.shape().hashes);
        shell.write(|output| filter.write_to(output))?;
        Ok(Answer::Yes)
    }
}

impl Flags {
    fn build(&self) -> Result<BloomFilter> {
        let (keys, files) = (self.keys.keys(&[], &self.input.files), &self.input.files);
        let format = self.format.unwrap_or(FilterFormat::Native);
        let shape = match (self.bits.zip(self.hashes), self.items) {
            (Some((bits, hashes)), _) => FilterShape::new(format, bits, hashes)?,
            (_, Some(items)) => FilterShape::for_items(format, items as u64, self.fp_rate)?,
            _ => return build::sized_to_fit(&keys, files, format, self.fp_rate),
        };
        let (filter, lines) = build::of_shape(&keys, files, shape)?;
        diagnostics::stat("keys", lines);
        if let Some(promised) = self.items.map(|items| items as f64).filter(|&it| lines as f64 > it)
        {
            // Lines may repeat, so the number of distinct keys is estimated from the set bits.
            let load = filter.load();
            if load.exceeds(promised) {
                diagnostics::warn(format_args!(
                    "about {} keys are more than --items {promised}, so the false-positive rate is {:.2e} \
                     and not {}; raise --items",
                    load.items.min(lines as f64),
                    load.rate,
                    float_text(self.fp_rate)
                ));
            }
        }
        Ok(filter)
    }
}
