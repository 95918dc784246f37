//! Makes mutated copies of an answer, to test whether a checker rejects them.

use std::ops::Range;

use crate::author::spans;

const JUNK: &[u8] = b"#?junk!@\n";
/// How many tokens of one answer are changed, spread from the first to the last.
const PLACES: usize = 6;
const ODD_VALUES: [&str; 7] = [
    "0",
    "-1",
    "2147483648",
    "9223372036854775807",
    "-9223372036854775808",
    "1e999",
    "99999999999999999999999",
];

/// An answer with one change.
pub struct Mutant {
    pub text: Vec<u8>,
    pub change: String,
    /// If false, the mutant may happen to be a correct answer.
    pub is_surely_wrong: bool,
}

type Edit = (String, Vec<u8>);

/// The mutants of an answer. Each differs from the answer, and from the others.
pub fn mutants(answer: &[u8]) -> Vec<Mutant> {
    let tokens = spans::tokens(answer);
    let mut mutants: Vec<Mutant> = Vec::new();
    for (edits, is_surely_wrong) in [
        (surely_wrong_edits(answer, &tokens), true),
        (small_edits(answer, &tokens), false),
    ] {
        for (change, text) in edits {
            if text != answer && mutants.iter().all(|other| other.text != text) {
                mutants.push(Mutant {
                    text,
                    change,
                    is_surely_wrong,
                });
            }
        }
    }
    mutants
}

fn surely_wrong_edits(answer: &[u8], tokens: &[Range<usize>]) -> Vec<Edit> {
    let mut edits = Vec::new();
    if let Some(last) = tokens.last() {
        let middle = &tokens[tokens.len() / 2];
        edits.push(("empty output".into(), Vec::new()));
        edits.push((
            "the answer truncated by one token".into(),
            answer[..last.start].into(),
        ));
        edits.push((
            "the answer truncated to half".into(),
            answer[..middle.start].into(),
        ));
    }
    edits.push(("junk".into(), JUNK.into()));
    edits.push(("binary junk".into(), b"\x00\xff\x1b\x80\n".into()));
    edits.push((
        "the answer with a trailing token".into(),
        [answer, b"\n", JUNK].concat(),
    ));
    edits
}

fn small_edits(answer: &[u8], tokens: &[Range<usize>]) -> Vec<Edit> {
    let mut edits = vec![(
        "the answer with a trailing 1".into(),
        [answer, b"\n1\n"].concat(),
    )];
    let last = tokens.len().saturating_sub(1);
    let spread = (0..PLACES).map(|place| place * last / (PLACES - 1));
    // The second token is often a count.
    for index in spread.chain([1]).filter(|&index| index < tokens.len()) {
        edits.extend(edits_of_token(answer, tokens, index));
    }
    edits
}

fn edits_of_token(answer: &[u8], tokens: &[Range<usize>], index: usize) -> Vec<Edit> {
    let Range { start, end } = tokens[index];
    let (before, token, after) = (&answer[..start], &answer[start..end], &answer[end..]);
    let number = index + 1;
    let mut edits = vec![
        (format!("token {number} dropped"), [before, after].concat()),
        (
            format!("token {number} repeated"),
            [before, token, b" ", token, after].concat(),
        ),
        (
            format!("token {number} negated"),
            [before, b"-", token, after].concat(),
        ),
    ];
    if let Some(next) = tokens.get(index + 1) {
        let gap = &answer[end..next.start];
        let swapped = [
            before,
            &answer[next.clone()],
            gap,
            token,
            &answer[next.end..],
        ]
        .concat();
        edits.push((
            format!("tokens {number} and {} swapped", number + 1),
            swapped,
        ));
    }
    for value in ODD_VALUES {
        edits.push((
            format!("token {number} replaced by {value}"),
            [before, value.as_bytes(), after].concat(),
        ));
    }
    edits
}
