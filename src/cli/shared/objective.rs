//! The flags that say which modularity is meant.

use clap::Args;

use super::values;
use crate::algo::communities::Objective;
use crate::ingest::rules::Need;

#[derive(Args)]
pub struct ObjectiveFlags {
    /// Higher values favour smaller communities
    #[arg(long, value_name = "X", default_value_t = Objective::default().resolution)]
    #[arg(value_parser = values::not_negative)]
    resolution: f64,

    /// Take weights as the strengths of ties
    #[arg(long)]
    weighted: bool,
}

impl ObjectiveFlags {
    pub fn objective(&self) -> Objective {
        Objective { resolution: self.resolution, weighted: self.weighted }
    }

    /// What a tool does with weights, which is `otherwise` unless they count.
    pub fn need(&self, otherwise: Need) -> Need {
        if self.weighted { Need::Required } else { otherwise }
    }
}
