//! Parses expressions. From the loosest to the tightest: `+ -`, `* /`, a minus sign, `^`.

use super::cursor::Cursor;
use super::error::{FormatError, FormatResult};
use super::expression::{Expression, Operator, Term};
use super::scope::Scope;
use super::tokens::Token;

pub fn expression(cursor: &mut Cursor, scope: &Scope) -> FormatResult<Expression> {
    let first = cursor.span();
    let term = sum(cursor, scope)?;
    let span = cursor.span_from(&first);
    Ok(Expression { term, span })
}

fn sum(cursor: &mut Cursor, scope: &Scope) -> FormatResult<Term> {
    let mut term = product(cursor, scope)?;
    loop {
        let operator = match cursor.peek() {
            Token::Sign("+") => Operator::Add,
            Token::Sign("-") => Operator::Subtract,
            _ => return Ok(term),
        };
        cursor.advance();
        term = Term::operation(operator, term, product(cursor, scope)?);
    }
}

fn product(cursor: &mut Cursor, scope: &Scope) -> FormatResult<Term> {
    let mut term = signed(cursor, scope)?;
    loop {
        let operator = match cursor.peek() {
            Token::Sign("*" | "×" | "·" | "⋅") => Operator::Multiply,
            Token::Sign("/") => Operator::Divide,
            _ => return Ok(term),
        };
        cursor.advance();
        term = Term::operation(operator, term, signed(cursor, scope)?);
    }
}

fn signed(cursor: &mut Cursor, scope: &Scope) -> FormatResult<Term> {
    if cursor.take_sign("-") {
        let size = signed(cursor, scope)?;
        return Ok(Term::operation(Operator::Subtract, Term::Number(0), size));
    }
    let base = atom(cursor, scope)?;
    if !cursor.take_sign("^") {
        return Ok(base);
    }
    let exponent = signed(cursor, scope)?;
    Ok(Term::operation(Operator::Power, base, exponent))
}

fn atom(cursor: &mut Cursor, scope: &Scope) -> FormatResult<Term> {
    if cursor.take_sign("(") {
        let inner = sum(cursor, scope)?;
        cursor.expect_sign(")", "n*(n-1)/2")?;
        return Ok(inner);
    }
    for (name, operator) in [("min", Operator::Min), ("max", Operator::Max)] {
        if cursor.peek_second() == Token::Sign("(") && cursor.take_keyword(name) {
            return call(operator, cursor, scope);
        }
    }
    let span = cursor.span();
    let term = match cursor.peek() {
        Token::Name(name) => Term::Variable(scope.look_up(name, &span)?),
        Token::Number(text) => Term::Number(integer(text).ok_or_else(|| {
            let fault = format!("`{text}` is not a usable integer; write it like 250, 2e5 or 2*n");
            FormatError::at(&span, fault)
        })?),
        _ => return Err(cursor.expected("a number or a name", "1..n*2")),
    };
    cursor.advance();
    Ok(term)
}

fn call(operator: Operator, cursor: &mut Cursor, scope: &Scope) -> FormatResult<Term> {
    const EXAMPLE: &str = "min(n, 1e5)";
    cursor.expect_sign("(", EXAMPLE)?;
    let left = sum(cursor, scope)?;
    cursor.expect_sign(",", EXAMPLE)?;
    let right = sum(cursor, scope)?;
    cursor.expect_sign(")", EXAMPLE)?;
    Ok(Term::operation(operator, left, right))
}

/// Reads `1_000`, `1e18` or `2.5e5` exactly.
pub fn integer(text: &str) -> Option<i128> {
    let text = text.replace('_', "");
    let (mantissa, exponent) = match text.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, exponent.parse().ok()?),
        None => (text.as_str(), 0),
    };
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: i128 = format!("{whole}{fraction}").parse().ok()?;
    let zeros = u32::checked_sub(exponent, fraction.len() as u32)?;
    digits.checked_mul(10i128.checked_pow(zeros)?)
}
