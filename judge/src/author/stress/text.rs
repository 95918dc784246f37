//! Shrinks an input of unknown format by editing its text. The validator rejects the edits that
//! break it.

use std::ops::Range;

use super::steps::{ShrinkStop, StillFails, chunks, lower};
use crate::author::spans::{self, lines, numbers};

/// After a drop, an earlier number may be a count that must be lowered. This many are tried from
/// the start of the input, and as many from just before the dropped part.
const COUNTS_TRIED: usize = 3;

struct TextShrinker<'a> {
    best: String,
    fails: &'a mut dyn FnMut(&str) -> StillFails,
}

pub fn shrink(input: String, fails: &mut dyn FnMut(&str) -> StillFails) -> Result<(), ShrinkStop> {
    let mut shrinker = TextShrinker { best: input, fails };
    loop {
        let before = shrinker.best.clone();
        shrinker.drop_runs(lines)?;
        shrinker.drop_runs(tokens)?;
        shrinker.drop_columns()?;
        shrinker.lower_numbers()?;
        shrinker.shorten_words()?;
        if shrinker.best == before {
            return Ok(());
        }
    }
}

impl TextShrinker<'_> {
    fn attempt(&mut self, candidate: String) -> StillFails {
        let is_simpler = (candidate.len(), &candidate) < (self.best.len(), &self.best);
        if is_simpler && (self.fails)(&candidate)? {
            self.best = candidate;
            return Ok(true);
        }
        Ok(false)
    }

    /// Tries to drop `count` items: first with an earlier number lowered by `count`, then with no
    /// number changed.
    fn attempt_drop(&mut self, ranges: &[Range<usize>], count: usize) -> StillFails {
        let rest = remove(&self.best, ranges);
        let mut earlier = numbers(self.best[..ranges[0].start].trim_end());
        earlier.retain(|(_, value)| *value >= count as u64);
        let first = earlier.iter().take(COUNTS_TRIED);
        let nearest = earlier.iter().skip(COUNTS_TRIED).rev().take(COUNTS_TRIED);
        for (place, value) in first.chain(nearest) {
            let mut candidate = rest.clone();
            candidate.replace_range(place.clone(), &(value - count as u64).to_string());
            if self.attempt(candidate)? {
                return Ok(true);
            }
        }
        self.attempt(rest)
    }

    fn drop_runs(&mut self, split: fn(&str) -> Vec<Range<usize>>) -> Result<(), ShrinkStop> {
        let mut parts = split(&self.best);
        for chunk in chunks(parts.len()) {
            if chunk.end > parts.len() {
                continue;
            }
            let whole = parts[chunk.start].start..parts[chunk.end - 1].end;
            if self.attempt_drop(&[whole], chunk.len())? {
                parts = split(&self.best);
            }
        }
        Ok(())
    }

    /// Drops the same tokens from all the widest lines, as in a matrix or in arrays side by side.
    fn drop_columns(&mut self) -> Result<(), ShrinkStop> {
        let width = widest_rows(&self.best).first().map_or(0, Vec::len);
        for columns in chunks(width) {
            let rows = widest_rows(&self.best);
            if rows.len() > 1 && columns.end <= rows[0].len() {
                let span =
                    |row: &Vec<Range<usize>>| row[columns.start].start..row[columns.end - 1].end;
                let ranges: Vec<_> = rows.iter().map(span).collect();
                self.attempt_drop(&ranges, columns.len())?;
            }
        }
        Ok(())
    }

    fn lower_numbers(&mut self) -> Result<(), ShrinkStop> {
        // From the end, so that an edit moves no number that is still to come.
        for (place, value) in numbers(&self.best).into_iter().rev() {
            let before = self.best[..place.start].to_owned();
            let after = self.best[place.end..].to_owned();
            lower(value, |less| match before.strip_suffix('-') {
                Some(unsigned) if less == 0 && !after.starts_with('.') => {
                    self.attempt(format!("{unsigned}0{after}"))
                }
                _ => self.attempt(format!("{before}{less}{after}")),
            })?;
        }
        Ok(())
    }

    fn shorten_words(&mut self) -> Result<(), ShrinkStop> {
        for index in 0..tokens(&self.best).len() {
            let Some(word) = ascii_token(&self.best, index) else {
                continue;
            };
            if is_plain_number(&self.best[word.clone()]) {
                continue;
            }
            for part in chunks(word.len()) {
                if let Some(word) = ascii_token(&self.best, index)
                    && part.end <= word.len()
                    && part.len() < word.len()
                {
                    let letters = word.start + part.start..word.start + part.end;
                    self.attempt_drop(&[letters], part.len())?;
                }
            }
        }
        Ok(())
    }
}

fn tokens(text: &str) -> Vec<Range<usize>> {
    spans::tokens(text.as_bytes())
}

/// The token at `index`, if it is ASCII and so can be cut at any byte.
fn ascii_token(text: &str, index: usize) -> Option<Range<usize>> {
    let token = tokens(text).into_iter().nth(index)?;
    text[token.clone()].is_ascii().then_some(token)
}

/// Whether a token is an ordinary integer. Other digit strings may be words, like bit strings.
fn is_plain_number(word: &str) -> bool {
    word.parse::<i64>().is_ok() && !word.starts_with('0')
}

/// The tokens of the lines that have the most tokens. The first line is left out, as it usually
/// holds the counts.
fn widest_rows(text: &str) -> Vec<Vec<Range<usize>>> {
    let mut rows: Vec<Vec<Range<usize>>> = Vec::new();
    for line in lines(text).into_iter().skip(1) {
        let own = tokens(&text[line.clone()]).into_iter();
        rows.push(
            own.map(|token| line.start + token.start..line.start + token.end)
                .collect(),
        );
    }
    let width = rows.iter().map(Vec::len).max();
    rows.retain(|row| Some(row.len()) == width);
    rows
}

/// Removes ranges, which are in order. Whole words take a space with them, so that no line starts
/// or ends with one.
fn remove(text: &str, ranges: &[Range<usize>]) -> String {
    let mut text = text.to_owned();
    for &Range { mut start, mut end } in ranges.iter().rev() {
        let (before, after) = (&text[..start], &text[end..]);
        let is_whole_words = before.chars().next_back().is_none_or(char::is_whitespace)
            && after.chars().next().is_none_or(char::is_whitespace)
            && !text[..end].ends_with('\n');
        if is_whole_words && after.starts_with(' ') {
            end += 1;
        } else if is_whole_words && before.ends_with(' ') {
            start -= 1;
        }
        text.replace_range(start..end, "");
    }
    text
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn shrunk(input: &str, mut fails: impl FnMut(&str) -> bool) -> String {
        let mut best = input.to_owned();
        let result = shrink(best.clone(), &mut |text| {
            let still_fails = fails(text);
            if still_fails {
                best = text.to_owned();
            }
            Ok(still_fails)
        });
        assert!(result.is_ok());
        best
    }

    fn table(text: &str) -> Vec<Vec<usize>> {
        text.lines()
            .map(|line| {
                line.split(' ')
                    .map(|word| word.parse().unwrap_or(usize::MAX))
                    .collect()
            })
            .collect()
    }

    #[test]
    fn a_matrix_keeps_its_size_true() {
        let fails = |text: &str| match &table(text)[..] {
            [size, rows @ ..]
                if !rows.is_empty() && rows.iter().all(|row| *size == [rows.len(), row.len()]) =>
            {
                rows.concat().iter().any(|cell| (50..100).contains(cell))
            }
            _ => false,
        };
        assert_eq!(
            shrunk("3 4\n1 2 3 4\n5 6 81 7\n8 9 10 11\n", fails),
            "1 1\n50\n"
        );
    }

    #[test]
    fn a_word_keeps_its_length_true() {
        let fails = |text: &str| {
            text.trim_end()
                .split_once('\n')
                .is_some_and(|(n, word)| n.parse() == Ok(word.len()) && word.contains("ba"))
        };
        assert_eq!(shrunk("11\nabracadabar\n", fails), "2\nba\n");
    }

    proptest! {
        #![proptest_config(crate::testing::seeded())]

        #[test]
        fn any_text_shrinks_to_one_that_still_fails(input in "[-0-9aé. \n]{0,20}7[0-9 \n]{0,20}") {
            let best = shrunk(&input, |text| text.contains('7'));
            prop_assert!(best.contains('7') && best.len() <= input.len());
        }
    }
}
