//! Fuzz targets for the parsers outside the judge. Its own are in `judge/src/fuzz_targets.rs`.

#![cfg_attr(fuzzing, no_main)]

use acm_computer_factory_tools::{Improvement, Machine, Plan, network, plan_by};
use flow::Scanner;
use judge_kit::{Reader, Role};

fn run(target: &str, bytes: &[u8]) {
    match target {
        "reader" => reader(bytes),
        "scanner" => scanner(bytes),
        "factory" => factory(bytes),
        _ => panic!("there is no target `{target}`"),
    }
}

#[cfg(fuzzing)]
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| run(&std::env::var("FUZZ_TARGET").unwrap(), bytes));

/// Without a fuzzer, it runs a target on the file that follows its name.
#[cfg(not(fuzzing))]
fn main() {
    let args: Vec<String> = std::env::args().collect();
    run(&args[1], &std::fs::read(&args[2]).unwrap());
}

/// What it gives is within the bounds that were asked for, and it always comes to an end.
fn reader(bytes: &[u8]) {
    let mut reader = Reader::new(Role::Output, bytes);
    for turn in 0..=bytes.len() {
        if reader.is_at_end() {
            assert!(reader.end().is_ok());
            return;
        }
        match turn % 3 {
            0 => assert!((-5..=900).contains(&reader.int("a count", -5..=900).unwrap_or(0))),
            1 => assert!((0.0..=1e9).contains(&reader.real("a length", 0.0..=1e9).unwrap_or(0.0))),
            _ => assert!(!reader.word("a name").unwrap().is_empty()),
        }
    }
    panic!("it has read more tokens than there are bytes");
}

/// Against splitting and parsing. Repeating the text makes it cross the scanner's buffers.
fn scanner(bytes: &[u8]) {
    let text = bytes.repeat(if bytes.ends_with(b",") {
        20_000 / bytes.len() + 1
    } else {
        1
    });
    let words = text.split(|byte| b" \t\n\x0b\x0c\r(),".contains(byte));
    let parse = |word: &[u8]| match word.iter().all(u8::is_ascii_digit) {
        true => std::str::from_utf8(word).ok()?.parse::<u64>().ok(),
        false => None,
    };
    let wanted: Option<Vec<u64>> = words.filter(|word| !word.is_empty()).map(parse).collect();

    let mut source = &text[..];
    let mut scanner = Scanner::new(&mut source);
    let mut scan = || {
        let mut numbers = Vec::new();
        while !scanner.is_at_end().ok()? {
            numbers.push(scanner.wide_number("a number", 0..=u64::MAX).ok()?);
        }
        Some(numbers)
    };
    assert_eq!(scan(), wanted);
}

/// An input, `|`, and a plan. No plan that passes beats the maximum flow, and one that falls short
/// of it can be improved.
fn factory(bytes: &[u8]) {
    let mut halves = bytes.splitn(2, |&byte| byte == b'|');
    let (Some(input), Some(output)) = (halves.next(), halves.next()) else {
        return;
    };
    let Ok(machines) = Machine::read_all(&mut Reader::new(Role::Input, input)) else {
        return;
    };
    let mut plan = Plan::default();
    let read = plan.read(&mut Reader::new(Role::Output, output), machines.len());
    if read.is_ok() && plan.breach(&machines).is_none() {
        let best = plan_by(plain::max_flow, network(&machines)).rate;
        assert!(plan.rate <= best);
        assert_eq!(
            Improvement::find(&machines, &plan).is_some(),
            plan.rate < best
        );
    }
}

#[test]
fn every_target_passes_its_seeds() {
    let seeds = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("seeds");
    for target in ["reader", "scanner", "factory"] {
        for seed in seeds.join(target).read_dir().unwrap() {
            run(target, &std::fs::read(seed.unwrap().path()).unwrap());
        }
    }
}
