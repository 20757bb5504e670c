//! `bloom-info`: validates a stored Bloom filter, and prints its shape and load.

use anyhow::Result;

use crate::cli::shared::input::InputFiles;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::io::number::float_text;
use crate::io::source;
use crate::sketch::bloom::FilterShape;
use crate::sketch::bloom::files::Union;

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "bloom-info",
    examples: &[("How full a filter is", "bloom-build members.txt | bloom-info")],
    no: None,
    see_also: &["bloom-build", "bloom-test"],
});

/// Describe a Bloom filter
///
/// Checks the filter, and prints its format, bits, hashes, set-bits, estimated-items and current
/// false-positive-rate. Several filters are described as their union.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    input: InputFiles,

    /// List the positions of the set bits, one a line
    #[arg(long)]
    set_bits: bool,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let filter = Union::read(source::open_all(&self.input.files)?)?.whole()?;
        shell.write(|output| {
            if self.set_bits {
                return filter
                    .set_positions()
                    .try_for_each(|bit| output.write(format!("{bit}\n").as_bytes()));
            }
            let (FilterShape { format, bits, hashes }, load) = (filter.shape(), filter.load());
            output.write_facts(&[
                ("format", format!("{format:?}").to_lowercase()),
                ("bits", bits.to_string()),
                ("hashes", hashes.to_string()),
                ("set-bits", load.set_bits.to_string()),
                ("estimated-items", float_text(load.items)),
                ("false-positive-rate", float_text(load.rate)),
            ])
        })?;
        Ok(Answer::Yes)
    }
}
