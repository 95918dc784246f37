//! How to make each generated test's input.

use std::collections::HashMap;
use std::path::PathBuf;

use crate::build::{InputTool, Programs};
use crate::error::{Result, bad_input};
use crate::judging::{self, Slot, ToolCall};
use crate::paths::display_path;
use crate::workspace::{Generator, Problem, Seeds};

/// One run of a generator, and the test that it makes.
pub struct GeneratorRun {
    pub name: String,
    generator: InputTool,
    args: Vec<String>,
}

impl GeneratorRun {
    /// Gives the slot's file that holds the decoded input.
    pub fn make_input(&self, slot: &mut Slot, problem: &Problem) -> Result<PathBuf> {
        match &self.generator {
            InputTool::Program(program) => {
                let call = ToolCall::with_args(&self.args);
                Ok(judging::generate(slot, problem, program, call)?.input)
            }
            InputTool::Format(format) => {
                judging::store_generated(slot, &format.generate(&self.args)?.text)
            }
        }
    }
}

pub fn generator_runs(problem: &Problem, programs: &Programs) -> Result<Vec<GeneratorRun>> {
    let mut generator_runs = Vec::new();
    let mut makers: HashMap<String, &str> = HashMap::new();
    for entry in &problem.spec.generators {
        for generator_run in runs_of(entry, programs.input_tool(problem, &entry.program)?) {
            if let Some(other) = makers.insert(generator_run.name.clone(), &entry.name) {
                bad_input!(
                    "{}: the [[generate]] tables `{other}` and `{}` would both write the test {}; \
                     rename one",
                    display_path(&problem.settings_file()),
                    entry.name,
                    generator_run.name
                );
            }
            generator_runs.push(generator_run);
        }
    }
    Ok(generator_runs)
}

fn runs_of(entry: &Generator, generator: InputTool) -> Vec<GeneratorRun> {
    let Seeds::UpTo(count) = entry.seeds else {
        return vec![GeneratorRun {
            name: entry.name.clone(),
            generator,
            args: entry.args.clone(),
        }];
    };
    let with_seed = |seed: u32| GeneratorRun {
        name: format!("{}-{seed}", entry.name),
        generator: generator.clone(),
        args: [&[seed.to_string()], &entry.args[..]].concat(),
    };
    (1..=count).map(with_seed).collect()
}
