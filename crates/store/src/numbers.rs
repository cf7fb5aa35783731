//! A line of numbers with spaces between them, of which most entries of the cache are made.

use std::str::FromStr;

pub fn line(numbers: &[impl ToString]) -> String {
    numbers.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ") + "\n"
}

pub fn parse_line<T: FromStr>(text: &str) -> Option<Vec<T>> {
    text.split_ascii_whitespace().map(|number| number.parse().ok()).collect()
}
