//! A problem, with the programs that judge its outputs built.

use std::sync::Arc;

use crate::build::{Program, Programs};
use crate::error::Result;
use crate::workspace::{Judging, Problem, Tool};

pub type BuiltTool = Tool<Arc<Program>>;

/// All that is needed to judge a solution on a test.
pub struct BuiltProblem<'a> {
    pub problem: &'a Problem,
    pub judging: Judging<Arc<Program>>,
}

impl<'a> BuiltProblem<'a> {
    /// `programs` must include the problem's [`Problem::checker_programs`].
    pub fn new(problem: &'a Problem, programs: &Programs) -> Result<Self> {
        let judging = problem
            .spec
            .judging
            .try_map(|path| programs.tool(problem, path))?;
        Ok(Self { problem, judging })
    }
}
