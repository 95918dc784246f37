//! How a command ended. Its assertions can be chained.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

#[derive(Debug)]
pub struct Outcome {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    pub fn of(command: &mut Command, stdin: &[u8]) -> Self {
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        // It may well end without reading.
        let _ = child.stdin.take().unwrap().write_all(stdin);
        let output = child.wait_with_output().unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        assert!(!stderr.contains("panicked at judge"), "{stderr}");
        Self {
            code: output.status.code(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr,
        }
    }

    fn all_text(&self) -> String {
        format!("{}{}", self.stdout, self.stderr)
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "\n{}", self.all_text());
        self
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        let text = self.all_text();
        assert!(text.contains(words), "no `{words}` in:\n{text}");
        self
    }

    #[track_caller]
    pub fn never_says(self, words: &str) -> Self {
        let text = self.all_text();
        assert!(!text.contains(words), "`{words}` in:\n{text}");
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("no JSON: {self:?}"))
    }

    /// What was printed as JSON Lines.
    pub fn lines(&self) -> Vec<Value> {
        let parse = |line| serde_json::from_str(line).unwrap();
        self.stdout.lines().map(parse).collect()
    }

    /// Asserts the verdict of each line of a batch, with `error` for one that has none.
    #[track_caller]
    pub fn lines_get(self, verdicts: &str) -> Self {
        let lines = self.lines();
        let got = lines
            .iter()
            .map(|line| line["verdict"].as_str().unwrap_or("error"));
        assert_eq!(
            Vec::from_iter(got).join(" "),
            verdicts,
            "{}",
            self.all_text()
        );
        self
    }

    #[track_caller]
    pub fn each_run(&self, field: &str) -> Vec<Value> {
        each(&self.json()["runs"], field)
    }

    /// Of the first run.
    #[track_caller]
    pub fn each_test(&self, field: &str) -> Vec<Value> {
        each(&self.json()["runs"][0]["tests"], field)
    }

    /// Asserts the verdict of each test of the first run, such as `"AC WA"`.
    #[track_caller]
    pub fn tests_get(self, verdicts: &str) -> Self {
        let expected: Vec<&str> = verdicts.split(' ').collect();
        assert_eq!(self.each_test("verdict"), expected, "{}", self.all_text());
        self
    }

    #[track_caller]
    pub fn runs_get(self, verdicts: &str) -> Self {
        let expected: Vec<&str> = verdicts.split(' ').collect();
        assert_eq!(self.each_run("verdict"), expected, "{}", self.all_text());
        self
    }

    #[track_caller]
    pub fn runs_score(self, scores: &[f64]) -> Self {
        assert_eq!(self.each_run("score"), scores, "{}", self.all_text());
        self
    }
}

fn each(list: &Value, field: &str) -> Vec<Value> {
    list.as_array()
        .unwrap()
        .iter()
        .map(|item| item[field].clone())
        .collect()
}
