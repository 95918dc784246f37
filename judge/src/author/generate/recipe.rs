//! How to make each generated test's input.

use std::collections::HashMap;
use std::path::PathBuf;

use crate::build::{InputTool, Programs};
use crate::error::{Result, bad_input};
use crate::judging::{self, Slot, ToolCall};
use crate::paths::display_path;
use crate::workspace::{Generator, Problem, Seeds};

/// One run of a generator, and the test that it makes.
pub struct Recipe {
    pub name: String,
    generator: InputTool,
    args: Vec<String>,
}

impl Recipe {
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

pub fn recipes(problem: &Problem, programs: &Programs) -> Result<Vec<Recipe>> {
    let mut recipes = Vec::new();
    let mut makers: HashMap<String, &str> = HashMap::new();
    for entry in &problem.spec.generators {
        for recipe in recipes_of(entry, programs.input_tool(problem, &entry.program)?) {
            if let Some(other) = makers.insert(recipe.name.clone(), &entry.name) {
                bad_input!(
                    "{}: the [[generate]] tables `{other}` and `{}` would both write the test {}; \
                     rename one",
                    display_path(&problem.settings_file()),
                    entry.name,
                    recipe.name
                );
            }
            recipes.push(recipe);
        }
    }
    Ok(recipes)
}

fn recipes_of(entry: &Generator, generator: InputTool) -> Vec<Recipe> {
    let Seeds::UpTo(count) = entry.seeds else {
        return vec![Recipe {
            name: entry.name.clone(),
            generator,
            args: entry.args.clone(),
        }];
    };
    let with_seed = |seed: u32| Recipe {
        name: format!("{}-{seed}", entry.name),
        generator: generator.clone(),
        args: [&[seed.to_string()], &entry.args[..]].concat(),
    };
    (1..=count).map(with_seed).collect()
}
