//! Formulas as lists of words, between which a line may break.

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::series::{Periodic, cyclotomic, over_common_denominator};

/// A longer bracket cannot be read, so the waves are printed instead.
pub(super) const LONGEST_BRACKET: usize = 60;

const WIDTH: usize = 100;

/// Between two entries of a bracket: a place to break a line, but no space.
pub(super) const SEAM: char = '\u{200b}';

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Notation {
    Text,
    Latex,
    Pari,
}

/// A term of a sum: whether it is subtracted, and the rest.
pub(super) type Term = (bool, String);

/// The terms with their signs.
pub(super) fn sum(terms: impl IntoIterator<Item = Term>) -> Vec<String> {
    let words: Vec<String> = (terms.into_iter().enumerate())
        .map(|(i, (negative, term))| match (i, negative) {
            (0, false) => term,
            (0, true) => format!("-{term}"),
            (_, false) => format!("+ {term}"),
            (_, true) => format!("- {term}"),
        })
        .collect();
    if words.is_empty() { vec!["0".to_owned()] } else { words }
}

/// `[a,b,c]`, which may break after a comma.
pub(super) fn bracket(entries: &[impl ToString]) -> String {
    let entries: Vec<String> = entries.iter().map(ToString::to_string).collect();
    format!("[{}]", entries.join(&format!(",{SEAM}")))
}

/// The lattices with these `sizes`, in words. One that is open has its letter between `marks`.
pub(super) fn lattices(sizes: &[Option<&BigUint>], marks: &str) -> String {
    let level = |(depth, size): (usize, &Option<&BigUint>)| {
        let (letter, noun) = match depth {
            _ if depth + 1 == sizes.len() => ("a", "atom"),
            0 => ("c", "coatom"),
            _ => ("m", "middle element"),
        };
        let number = size.map_or(format!("{marks}{letter}{marks}"), BigUint::to_string);
        match (sizes.len(), &number[..]) {
            (4.., _) => number,
            (_, "1") => format!("1 {noun}"),
            _ => format!("{number} {noun}s"),
        }
    };
    let levels: Vec<String> = sizes.iter().enumerate().map(level).collect();
    let (last, others) = levels.split_last().expect("there are levels");
    let all =
        if others.is_empty() { last.clone() } else { format!("{} and {last}", others.join(", ")) };
    match sizes.len() + 1 {
        rank @ ..=4 => format!("graded lattices of rank {rank} with {all}"),
        rank => format!(
            "graded lattices of rank {rank} whose levels, from the coatoms down, have {all} elements"
        ),
    }
}

/// The same for rank 4 with only the middle level fixed.
pub(super) fn lattices_of_middle(middle: usize, marks: &str) -> String {
    lattices(&[None, Some(&middle.into()), None], marks)
}

impl Notation {
    pub(super) fn power(self, base: &str, exponent: usize) -> String {
        match (exponent, self) {
            (0, _) => String::new(),
            (1, _) => base.to_owned(),
            (_, Self::Latex) => format!("{base}^{{{exponent}}}"),
            _ => format!("{base}^{exponent}"),
        }
    }

    fn times(self, factor: String, variable: &str) -> String {
        match (factor.as_str(), self) {
            _ if variable.is_empty() => factor,
            ("1", _) => variable.to_owned(),
            (_, Self::Text) => format!("{factor} {variable}"),
            (_, Self::Latex) => format!("{factor}\\,{variable}"),
            (_, Self::Pari) => format!("{factor}*{variable}"),
        }
    }

    fn fraction(self, numerator: &BigInt, denominator: &BigInt) -> String {
        match self {
            _ if denominator.is_one() => numerator.to_string(),
            Self::Latex => format!("\\frac{{{numerator}}}{{{denominator}}}"),
            _ => format!("{numerator}/{denominator}"),
        }
    }

    /// An integer times `variable`, unless it is zero.
    pub(super) fn term(self, coefficient: &BigInt, variable: &str) -> Option<Term> {
        (!coefficient.is_zero()).then(|| {
            (coefficient.is_negative(), self.times(coefficient.abs().to_string(), variable))
        })
    }

    /// A periodic coefficient times `variable`, unless it is zero.
    pub(super) fn periodic_term(self, values: &[BigRational], variable: &str) -> Option<Term> {
        let (numerators, denominator) = over_common_denominator(values);
        let (negative, factor) = match (&numerators[..], self) {
            _ if numerators.iter().all(Zero::is_zero) => return None,
            ([constant], _) => {
                (constant.is_negative(), self.fraction(&constant.abs(), &denominator))
            }
            _ if denominator.is_one() => (false, bracket(&numerators)),
            (_, Self::Latex) => {
                (false, self.fraction(&BigInt::one(), &denominator) + &bracket(&numerators))
            }
            _ => (false, format!("{}/{denominator}", bracket(&numerators))),
        };
        Some((negative, self.times(factor, variable)))
    }

    /// A quasipolynomial. The terms common to all residues come first, as in Kohonen's paper.
    pub(super) fn powers(self, variable: &str, coefficients: &[Periodic]) -> Vec<String> {
        let mut powers: Vec<usize> = (0..coefficients.len()).rev().collect();
        powers.sort_by_key(|&k| coefficients[k].len() > 1);
        sum(powers
            .iter()
            .filter_map(|&k| self.periodic_term(&coefficients[k], &self.power(variable, k))))
    }

    /// A polynomial in x, from the constant up.
    pub(super) fn polynomial(self, p: &[BigInt]) -> Vec<String> {
        self.polynomial_in("x", p)
    }

    pub(super) fn polynomial_in(self, variable: &str, p: &[BigInt]) -> Vec<String> {
        let x = &if self == Self::Pari { format!("'{variable}") } else { variable.to_owned() };
        sum(p
            .iter()
            .enumerate()
            .filter_map(|(k, coefficient)| self.term(coefficient, &self.power(x, k))))
    }

    /// Powers of cyclotomic polynomials, one a word.
    pub(super) fn factors(self, factors: &[(usize, usize)]) -> Vec<String> {
        let word = |&(d, multiplicity): &(usize, usize)| {
            let factor = self.polynomial(&cyclotomic(d)).concat().replace(' ', "");
            self.power(&format!("({factor})"), multiplicity)
                + if self == Self::Latex { "\\allowbreak" } else { "" }
        };
        if factors.is_empty() { vec!["1".to_owned()] } else { factors.iter().map(word).collect() }
    }

    /// `lead` and `words`, indented and broken into lines.
    pub(super) fn lines(self, lead: &str, words: &[String]) -> String {
        let mut text = format!("  {lead}");
        let mut column = text.len();
        for word in words {
            for (i, fragment) in word.split(SEAM).enumerate() {
                let gap = match (i, self) {
                    (0, _) => " ",
                    (_, Self::Latex) => "\\allowbreak ",
                    _ => "",
                };
                text += gap;
                column += gap.len();
                if column + fragment.len() > WIDTH {
                    text.truncate(text.trim_end().len());
                    text += "\n      ";
                    column = 6;
                }
                text += fragment;
                column += fragment.len();
            }
        }
        text
    }
}
