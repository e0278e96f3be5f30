//! The choice of rows.

use std::convert::Infallible;
use std::str::FromStr;

/// Alternatives between commas: a row's number, a range of numbers, or words that must all be in
/// the row's name. With none, every row is admitted.
#[derive(Clone, Debug)]
pub(super) struct Filter(Vec<String>);

impl FromStr for Filter {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        let choices = text.split(',').map(str::trim).filter(|choice| !choice.is_empty());
        Ok(Self(choices.map(Into::into).collect()))
    }
}

impl Filter {
    pub(super) fn admits(&self, number: usize, name: &str) -> bool {
        let admits = |choice: &String| {
            let (first, last) = choice.split_once('-').unwrap_or((choice, choice));
            match (first.parse(), last.parse()) {
                (Ok(first), Ok(last)) => (first..=last).contains(&number),
                _ => choice.split_whitespace().all(|word| name.split(' ').any(|own| own == word)),
            }
        };
        self.0.is_empty() || self.0.iter().any(admits)
    }
}

#[test]
fn rows_are_chosen_by_number_range_or_whole_words() {
    let filter: Filter = "3, 10-12,SJC324 p=20".parse().unwrap();
    let numbers: Vec<_> = (1..20).filter(|&number| filter.admits(number, "pmed1")).collect();
    assert_eq!(numbers, [3, 10, 11, 12]);
    assert!(filter.admits(1, "SJC324 r=150 p=20"));
    assert!(!filter.admits(1, "SJC324 r=150 p=200"));
}
