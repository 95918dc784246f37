//! A steered generator's record of its random choices. docs/stress.md describes the format.

use std::ops::Range;
use std::str::FromStr;

/// More items than any real list has, but few enough to try dropping each.
const MOST_ITEMS: usize = 1 << 24;

/// The choices of one generator run, and the lists that they form. A list is identified by the
/// position of the choice that gives its length.
#[derive(Debug, Clone)]
pub struct ChoiceRecord {
    /// Each is a distance from the simplest value that was allowed.
    pub choices: Vec<u64>,
    items: Vec<ListItem>,
}

/// The choices that made one item of a list. A cell of a grid is in two lists: rows and columns.
#[derive(Debug, Clone)]
struct ListItem {
    list: usize,
    /// The item's index in the list.
    number: usize,
    choices: Range<usize>,
}

impl ChoiceRecord {
    pub fn parse(text: &str) -> Option<Self> {
        let mut lines = text.lines();
        let choices: Vec<u64> = numbers_in(lines.next()?)?;
        let mut items = Vec::new();
        for line in lines {
            let [list, number, start, end] = numbers_in(line)?.try_into().ok()?;
            if !(list < start && start <= end && end <= choices.len() && number < MOST_ITEMS) {
                return None;
            }
            items.push(ListItem {
                list,
                number,
                choices: start..end,
            });
        }
        Some(Self { choices, items })
    }

    pub fn is_simpler_than(&self, other: &Self) -> bool {
        (self.choices.len(), &self.choices) < (other.choices.len(), &other.choices)
    }

    pub fn first_list_from(&self, position: usize) -> Option<usize> {
        self.items
            .iter()
            .map(|item| item.list)
            .filter(|&list| list >= position)
            .min()
    }

    pub fn length_of(&self, list: usize) -> usize {
        self.items_of(list)
            .map(|item| item.number + 1)
            .max()
            .unwrap_or(0)
    }

    fn items_of(&self, list: usize) -> impl Iterator<Item = &ListItem> {
        self.items.iter().filter(move |item| item.list == list)
    }

    /// The choices with some items of a list left out, and the list's length lowered to match.
    pub fn without(&self, list: usize, numbers: Range<usize>) -> Option<Vec<u64>> {
        let shorter = self.choices.get(list)?.checked_sub(numbers.len() as u64)?;
        let mut kept: Vec<Option<u64>> = self.choices.iter().copied().map(Some).collect();
        kept[list] = Some(shorter);
        for item in self.items_of(list) {
            if numbers.contains(&item.number) {
                kept[item.choices.clone()].fill(None);
            }
        }
        Some(kept.into_iter().flatten().collect())
    }
}

fn numbers_in<T: FromStr>(line: &str) -> Option<Vec<T>> {
    line.split_whitespace()
        .map(|word| word.parse().ok())
        .collect()
}
