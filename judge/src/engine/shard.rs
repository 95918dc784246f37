//! Splits a run among machines.

use std::str::FromStr;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Part `index` of `count` parts of a run. `index` starts at 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

/// What a shard's report records about the whole run, so that shards can be merged.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct ShardInfo {
    #[serde(flatten)]
    pub shard: Shard,
    /// A digest of the whole run's solutions, tests, checkers, limits and language rules.
    pub plan: String,
    /// The number of (solution, test) jobs in the whole run.
    pub jobs: usize,
    pub fail_fast: bool,
}

impl Shard {
    /// Whether this shard runs the job. Jobs go to the shards in turn, so that neighbouring tests,
    /// which often have similar sizes, go to different machines.
    pub fn owns(self, job: usize) -> bool {
        job % self.count == self.index - 1
    }
}

impl ShardInfo {
    pub(super) fn is_of_same_run(&self, other: &Self) -> bool {
        self.shard.count == other.shard.count
            && self.plan == other.plan
            && self.jobs == other.jobs
            && self.fail_fast == other.fail_fast
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if let Some((index, count)) = text.split_once('/')
            && let (Ok(index), Ok(count)) = (index.parse(), count.parse())
            && (1..=count).contains(&index)
        {
            return Ok(Self { index, count });
        }
        Err("write it like 2/4, counting from 1")
    }
}
