//! The format's default output validator, as a built-in checker.

use crate::error::{Result, bad_input};
use crate::workspace::{Comparison, LetterCase, TokenRules, TokenSpacing, Tolerance};

pub fn comparison_for(flags: &[String]) -> Result<Comparison> {
    let mut rules = TokenRules {
        case: LetterCase::Ignored,
        ..TokenRules::default()
    };
    let mut flags = flags.iter();
    while let Some(flag) = flags.next() {
        match flag.as_str() {
            "case_sensitive" => rules.case = LetterCase::Counts,
            "space_change_sensitive" => rules.spacing = TokenSpacing::ByteForByte,
            "float_tolerance" | "float_absolute_tolerance" | "float_relative_tolerance" => {
                let Some(Ok(error)) = flags.next().map(|number| number.parse()) else {
                    bad_input!("the package's validator flag {flag} must be followed by a number");
                };
                set_tolerance(rules.tolerance.get_or_insert_default(), flag, error);
            }
            other => bad_input!(
                "the default output validator has no flag `{other}`; correct the package's flags, \
                 or add the output validator that they are meant for"
            ),
        }
    }
    Ok(Comparison::Tokens(rules))
}

fn set_tolerance(tolerance: &mut Tolerance, flag: &str, error: f64) {
    tolerance.between_integers = true;
    if flag != "float_relative_tolerance" {
        tolerance.absolute = Some(error);
    }
    if flag != "float_absolute_tolerance" {
        tolerance.relative = Some(error);
    }
}
