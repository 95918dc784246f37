//! Remembers accepted tests, so that `--reuse` can skip those where nothing has changed.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use super::results::{RunLimits, TestResult};
use super::services::Engine;
use crate::build::Program;
use crate::error::Result;
use crate::files::{self, Stamp, digest, digest_file};
use crate::judging::{BuiltProblem, limits_for};
use crate::workspace::{Test, Verdict};

/// A test that used this fraction of a limit, or more, might get another verdict next time.
const SAFE_SHARE: f64 = 0.5;

/// The accepted tests of one solution on one problem. The key is a digest of everything that the
/// verdict depends on.
pub struct ReuseCache {
    file: PathBuf,
    /// The part of each key that does not depend on the test.
    key_prefix: String,
    limits: RunLimits,
    earlier: HashMap<String, TestResult>,
    fresh: Mutex<Vec<(String, TestResult)>>,
}

impl ReuseCache {
    pub fn open(engine: &Engine, built: &BuiltProblem, program: &Program) -> Result<Self> {
        let name = digest(&(&built.problem.id, engine.workspace.label(&program.path)));
        let file = engine.state_folder().join("reuse").join(name);
        let stored = files::read_at_most(&file, 1 << 30).unwrap_or_default();
        Ok(Self {
            key_prefix: key_prefix_of(engine, built, program)?,
            limits: limits_for(built.problem, program).into(),
            earlier: serde_json::from_slice(&stored).unwrap_or_default(),
            fresh: Mutex::default(),
            file,
        })
    }

    /// Returns the earlier result if it is still valid, and otherwise calls `judge`.
    pub fn get_or_compute(
        &self,
        test: &Test,
        judge: impl FnOnce() -> Result<TestResult>,
    ) -> Result<TestResult> {
        let key = self.key(test)?;
        if let Some(earlier) = self.earlier.get(&key) {
            return Ok(TestResult {
                reused: true,
                ..earlier.clone()
            });
        }
        let result = judge()?;
        // If the test's files changed during the run, the result may not belong to this key.
        if self.key(test).is_ok_and(|now| now == key)
            && let Ok(mut fresh) = self.fresh.lock()
        {
            fresh.push((
                key,
                TestResult {
                    picture: None,
                    ..result.clone()
                },
            ));
        }
        Ok(result)
    }

    fn key(&self, test: &Test) -> Result<String> {
        let contents: Vec<String> = test
            .files()
            .map(|file| digest_file(file))
            .collect::<Result<_>>()?;
        Ok(digest(&(&self.key_prefix, &test.name, contents)))
    }

    /// Writes the cache. Tests that ran replace their old entries, and the other entries are kept.
    pub fn save(self) {
        let fresh = self
            .fresh
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner);
        let ran: HashSet<&String> = fresh.iter().map(|(_, result)| &result.name).collect();
        let mut kept = self.earlier;
        kept.retain(|_, result| !ran.contains(&result.name));
        kept.extend(
            fresh
                .into_iter()
                .filter(|(_, result)| is_safe_to_reuse(result, self.limits)),
        );
        // The cache only saves time, so a failed write is ignored.
        let _ = files::write_atomically(
            &self.file,
            &serde_json::to_vec(&kept).unwrap_or_default()[..],
        );
    }
}

fn is_safe_to_reuse(result: &TestResult, limits: RunLimits) -> bool {
    result.verdict == Verdict::Accepted
        && result.share_of(limits) < SAFE_SHARE
        && result.wall_ms < limits.cpu_ms
}

fn key_prefix_of(engine: &Engine, built: &BuiltProblem, program: &Program) -> Result<String> {
    let problem = built.problem;
    let mut programs = vec![program.identity()?];
    for tool in built.judging.tools() {
        programs.push(tool.program.identity()?);
    }
    // A checker program may read any file in the problem's folder.
    let mut checkers_files = Vec::new();
    if !built.judging.tools().is_empty() {
        checkers_files = files::walk(&problem.folder).unwrap_or_default();
        checkers_files.sort();
    }
    let stamps: Vec<_> = checkers_files.iter().map(|file| Stamp::of(file)).collect();
    let judge = std::env::current_exe()
        .ok()
        .and_then(|path| Stamp::of(&path));
    let rules = (
        format!("{:?}", problem.spec),
        problem.limits,
        engine.workspace.config.sandbox,
    );
    Ok(digest(&(programs, stamps, judge, rules)))
}
