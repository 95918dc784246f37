//! The rules, against outputs that an independent checker judged, and against damaged ones.

use acm_computer_factory_tools::{Connection, Improvement, Machine, Plan, network, plan_by};
use judge_kit::{Reader, Role};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::Value;

/// Each input's machines, with its answer and its outputs.
fn cases() -> Vec<(Vec<Machine>, Value)> {
    let listed: Vec<Value> = serde_json::from_str(include_str!("outputs.json")).unwrap();
    let mut cases = Vec::new();
    for case in listed {
        let mut input = Reader::new(Role::Input, case["input"].as_str().unwrap());
        cases.push((Machine::read_all(&mut input).unwrap(), case));
    }
    cases
}

/// The plan's rate, or the message for the first rule from 1 to 5 that it breaks.
fn judged(machines: &[Machine], output: &str) -> Result<i64, String> {
    let mut plan = Plan::default();
    plan.read(&mut Reader::new(Role::Output, output), machines.len())
        .map_err(|fault| fault.to_string())?;
    match plan.breach(machines) {
        Some(breach) => Err(breach.message),
        None => Ok(plan.rate),
    }
}

#[test]
fn each_output_breaks_the_rule_that_it_should() {
    for (machines, case) in cases() {
        let best = judged(&machines, case["answer"].as_str().unwrap()).unwrap();
        for output in case["outputs"].as_array().unwrap() {
            let found = judged(&machines, output["output"].as_str().unwrap());
            let breaks = |rule| matches!(&found, Err(message) if message.starts_with(rule));
            let agrees = match output["breaks"].as_str() {
                None => found == Ok(best),
                Some("format" | "range") => breaks("rule 1"),
                Some("incompatible") => breaks("rule 2"),
                // A rate too large for 64 bits is refused as it is read.
                Some("overload") => breaks("rule 3") || breaks("rule 1"),
                Some("unbalanced") => breaks("rule 4"),
                Some("claim") => breaks("rule 5"),
                Some(_) => matches!(found, Ok(rate) if rate < best),
            };
            assert!(agrees, "{output}: {found:?}");
        }
    }
}

fn read(machines: &[Machine], output: &str) -> Plan {
    let mut plan = Plan::default();
    plan.read(&mut Reader::new(Role::Output, output), machines.len())
        .unwrap();
    plan
}

#[test]
fn every_breach_is_found() {
    let (machines, _) = &cases()[0];
    let breaches = read(machines, "1 3  1 3 16  2 3 15  3 1 1").breaches(machines);
    let rules: Vec<&str> = breaches.iter().map(|one| &one.message[..6]).collect();
    assert_eq!(rules, ["rule 2", "rule 3", "rule 3", "rule 3", "rule 5"]);
}

#[test]
fn improving_a_plan_again_and_again_keeps_the_rules_and_ends_at_the_best() {
    for (machines, case) in cases() {
        let best = judged(&machines, case["answer"].as_str().unwrap()).unwrap();
        let outputs = case["outputs"].as_array().unwrap().iter();
        let texts = outputs.map(|output| output["output"].as_str().unwrap());
        for text in texts.filter(|text| judged(&machines, text).is_ok()) {
            let mut plan = read(&machines, text);
            while let Some(way) = Improvement::find(&machines, &plan) {
                plan = improved(&plan, &way);
                assert_eq!(
                    judged(&machines, &plan.to_string()),
                    Ok(plan.rate),
                    "{text}"
                );
            }
            assert_eq!(plan.rate, best, "{text}");
        }
    }
}

fn improved(plan: &Plan, way: &Improvement) -> Plan {
    let mut links = plan.links();
    for change in &way.changes {
        *links.entry((change.from, change.to)).or_default() +=
            if change.is_more { way.gain } else { -way.gain };
    }
    links.retain(|_, rate| *rate != 0);
    let as_connection = |((from, to), rate)| Connection {
        from,
        to,
        rate: rate as i64,
        line: 0,
    };
    Plan {
        rate: plan.rate + way.gain as i64,
        connections: links.into_iter().map(as_connection).collect(),
    }
}

/// The same cases on every run, unless `PROPTEST_RNG_SEED` names others.
fn seeded() -> ProptestConfig {
    let mut config = ProptestConfig {
        failure_persistence: None,
        ..Default::default()
    };
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1);
    }
    config
}

/// Nothing, a small number, one at the edge of 64 bits, or any character.
const DAMAGED_TOKEN: &str = "|[0-9]{1,2}|-[0-9]|922337203685477580[78]|\\PC";

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn no_damaged_plan_passes_with_more_than_the_maximum_flow(
        case: prop::sample::Index,
        edits in prop::collection::vec((any::<prop::sample::Index>(), DAMAGED_TOKEN), 0..4),
    ) {
        let cases = cases();
        let (machines, _) = case.get(&cases);
        let best = plan_by(plain::max_flow, network(machines));
        let output = best.to_string();
        let mut tokens: Vec<&str> = output.split_whitespace().collect();
        for (place, token) in &edits {
            *place.get_mut(&mut tokens) = token;
        }
        match judged(machines, &tokens.join(" ")) {
            Ok(rate) => prop_assert!(rate <= best.rate),
            Err(message) => prop_assert!(message.starts_with("rule") && !edits.is_empty()),
        }
    }
}
