//! The flags that say where a program with sources starts.

use std::path::PathBuf;

use clap::Args;

use super::values;
use crate::load::sources::{NamedSources, SourceChoice};

#[derive(Args)]
pub struct SourceFlags {
    /// Start from this vertex; may be repeated
    #[arg(long, value_name = "NAME")]
    source: Vec<String>,

    /// Start from the vertices in FILE, one a line
    #[arg(long, value_name = "FILE")]
    sources: Option<PathBuf>,

    /// Start from the first K vertices
    #[arg(long, value_name = "K", value_parser = values::positive)]
    #[arg(conflicts_with_all = ["source", "sources"])]
    first: Option<usize>,

    /// Start from K vertices drawn by --seed
    #[arg(long, value_name = "K", value_parser = values::positive)]
    #[arg(conflicts_with_all = ["source", "sources", "first"])]
    random: Option<usize>,
}

impl SourceFlags {
    pub fn sources(&self, seed: u64) -> SourceChoice<'_> {
        match (self.first, self.random) {
            (Some(count), _) => SourceChoice::First(count),
            (_, Some(count)) => SourceChoice::Random { count, seed },
            _ if self.source.is_empty() && self.sources.is_none() => SourceChoice::None,
            _ => SourceChoice::Named(NamedSources {
                names: &self.source,
                file: self.sources.as_deref(),
            }),
        }
    }
}
