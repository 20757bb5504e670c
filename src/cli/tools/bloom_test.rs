//! `bloom-test`: streams lines through a Bloom filter, in parallel and in order.

use std::path::PathBuf;

use anyhow::Result;

use crate::cli::shared::input::{InputFiles, KeyFlags};
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::io::block::Block;
use crate::io::diagnostics;
use crate::io::source::Pace;
use crate::sketch::bloom::BloomFilter;
use crate::table::keys::{KeySplitter, Keys};

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "bloom-test",
    examples: &[(
        "Keep the visits that may be by members",
        "bloom-test --field 2 <(bloom-build members.txt) visits/monday.tsv",
    )],
    no: Some("No line was selected."),
    see_also: &["bloom-build", "bloom-info"],
});

/// Print the lines whose key may be in a Bloom filter
///
/// This is a semi-join. A key that was added always passes, and any other key passes at the
/// filter's false-positive rate. With --header, the first input's header is printed too. Lines are
/// printed as soon as the input pauses, so the input may be tail -f.
#[derive(clap::Args)]
struct Flags {
    /// A filter from bloom-build or Hadoop, or a directory of its parts
    filter: PathBuf,

    #[command(flatten)]
    input: InputFiles,

    /// Print the lines that are certainly not in the filter
    #[arg(short = 'v', long)]
    invert_match: bool,

    /// Print only how many lines pass
    #[arg(short, long)]
    count: bool,

    #[command(flatten)]
    keys: KeyFlags,
}

/// The lines of one block that passed.
#[derive(Default)]
struct Passed {
    text: Vec<u8>,
    count: u64,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let filter = BloomFilter::read(&self.filter)?;
        let pace = if self.count { Pace::Batch } else { Pace::Live };
        let keys = Keys { pace, are_rows_printed: true, ..self.keys.keys(&[], &self.input.files) };
        let (mut count, mut wants_header, mut has_seen_all) = (0, !self.count, false);
        shell.write(|output| {
            keys.each_input(&self.input.files, |text, keys| {
                if let Some(header) = keys.header.filter(|_| wants_header) {
                    output.write(&[header, b"\n"].concat())?;
                    wants_header = false;
                }
                let select =
                    |block: &Block, passed: &mut _| self.select(&filter, keys, block, passed);
                let commit = |_: &Block, passed: &mut Passed| {
                    count += passed.count;
                    output.write(&passed.text)?;
                    output.flush()
                };
                text.process(select, commit).map(drop)
            })?;
            has_seen_all = true;
            if self.count { output.write(format!("{count}\n").as_bytes()) } else { Ok(()) }
        })?;
        diagnostics::stat("passed", count);
        Ok((count > 0 || !has_seen_all).into())
    }
}

impl Flags {
    fn select(
        &self,
        filter: &BloomFilter,
        keys: &KeySplitter,
        block: &Block,
        passed: &mut Passed,
    ) -> Result<()> {
        passed.text.clear();
        passed.count = 0;
        let mut positions = Vec::new();
        let mut has = |key: &[u8]| {
            positions.clear();
            filter.shape().positions(key, &mut positions);
            filter.has(&positions)
        };
        keys.each(block, |line, key| {
            let is_held = has(key) || keys.key_with_quotes(line.text).is_some_and(&mut has);
            if is_held != self.invert_match {
                passed.count += 1;
                if !self.count {
                    passed.text.extend_from_slice(&block.bytes[line.offset..line.end()]);
                }
            }
            Ok(())
        })
    }
}
