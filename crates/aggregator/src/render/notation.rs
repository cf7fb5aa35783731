//! Formulas as lists of words, between which a line may break.

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::series::{Periodic, Quasipolynomial, Series, Wave, cyclotomic, over_common_denominator};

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

    /// A polynomial in `n` with periodic coefficients. The terms common to all residues come first, as in
    /// Kohonen's paper.
    fn powers(self, n: &str, coefficients: &[Periodic]) -> Vec<String> {
        let (common, periodic): (Vec<_>, Vec<_>) =
            coefficients.iter().enumerate().rev().partition(|(_, values)| values.len() <= 1);
        let term = |(k, values): (usize, &Periodic)| self.periodic_term(values, &self.power(n, k));
        sum(common.into_iter().chain(periodic).filter_map(term))
    }

    /// A quasipolynomial in `n`. If its period is long, it is a sum of names, and each of those comes with its wave.
    pub(super) fn quasipolynomial(
        self,
        n: &str,
        form: &Quasipolynomial,
    ) -> (Vec<String>, Vec<(String, Vec<String>)>) {
        if form.period() <= LONGEST_BRACKET.into() {
            let coefficients = Vec::from_iter((0..form.powers()).map(|k| form.coefficient(k)));
            return (self.powers(n, &coefficients), Vec::new());
        }
        let name = |period: usize| match self {
            Self::Latex => format!("W_{{{period}}}"),
            _ => format!("W{period}"),
        };
        let named = |wave: &Wave| (name(wave.period()), self.powers(n, wave.coefficients()));
        let waves = Vec::from_iter(form.waves().iter().map(named));
        (sum(waves.iter().map(|(name, _)| (false, name.clone()))), waves)
    }

    /// A polynomial, from the constant up.
    pub(super) fn polynomial(self, variable: &str, p: &[BigInt]) -> Vec<String> {
        let x = &if self == Self::Pari { format!("'{variable}") } else { variable.to_owned() };
        let term = |(k, coefficient)| self.term(coefficient, &self.power(x, k));
        sum(p.iter().enumerate().filter_map(term))
    }

    /// The denominator of `series` as powers of cyclotomic polynomials, one a word.
    pub(super) fn denominator(self, series: &Series) -> Vec<String> {
        let word = |&(d, multiplicity): &(usize, usize)| {
            let factor = self.polynomial("x", &cyclotomic(d)).concat().replace(' ', "");
            self.power(&format!("({factor})"), multiplicity)
                + if self == Self::Latex { "\\allowbreak" } else { "" }
        };
        let factors = series.denominator_factors();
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
