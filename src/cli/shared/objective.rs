//! The flags that define modularity: its resolution, and whether it uses weights.

use clap::Args;

use super::values;
use crate::algo::communities::Objective;
use crate::ingest::rules::WeightUse;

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

    /// Returns how the tool uses weights, which is `otherwise` without `--weighted`.
    pub fn weight_use(&self, otherwise: WeightUse) -> WeightUse {
        if self.weighted { WeightUse::Required } else { otherwise }
    }
}
