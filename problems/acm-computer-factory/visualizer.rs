//! Draws a plan as SVG: the machines from start to finish, and their connections. Every broken rule
//! is in red, and a way to make more in green.

mod picture;

use std::process::ExitCode;
use std::{env, fs};

use acm_computer_factory_tools::{Breach, Improvement, Machine, Place, Plan, network, plan_by};
use judge_kit::{Reader, Role};
use picture::Findings;

fn main() -> ExitCode {
    let Some((machines, mut output)) = read_arguments() else {
        eprintln!("usage: visualizer INPUT OUTPUT, with a valid input");
        return ExitCode::FAILURE;
    };
    let mut plan = Plan::default();
    let mut findings = Findings::default();
    match plan.read(&mut output, machines.len()) {
        Ok(()) => findings.breaches = plan.breaches(&machines),
        Err(fault) => findings.breaches.push(Breach {
            place: Place::Whole,
            message: fault.to_string(),
        }),
    }
    if findings.breaches.is_empty() {
        findings.improvement = Improvement::find(&machines, &plan);
        // A visualizer is not given the answer, so it works out the best rate itself.
        findings.best_rate = plan_by(plain::max_flow, network(&machines)).rate;
    }
    println!("{}", picture::draw(&machines, &plan, &findings));
    ExitCode::SUCCESS
}

fn read_arguments() -> Option<(Vec<Machine>, Reader)> {
    let paths: Vec<_> = env::args_os().skip(1).collect();
    let [input, output] = &paths[..] else {
        return None;
    };
    let mut input = Reader::new(Role::Input, fs::read(input).ok()?);
    let output = Reader::new(Role::Output, fs::read(output).ok()?);
    Some((Machine::read_leniently(&mut input).ok()?, output))
}
