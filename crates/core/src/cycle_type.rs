//! Cycle types: the partitions of the number of points.

use std::fmt;
use std::str::FromStr;

use crate::{MAX_COATOMS, factorial};

/// How many cycles of each length a permutation has.
///
/// It prints as a monomial in GAP's notation, such as `x_1^2*x_3`, and parses from one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CycleType([u8; MAX_COATOMS]);

impl CycleType {
    /// The type with these cycle lengths, if they are positive and add up to at most 16.
    pub fn from_lengths(lengths: impl IntoIterator<Item = usize>) -> Option<Self> {
        let mut multiplicities = [0; MAX_COATOMS];
        let mut room = MAX_COATOMS;
        for length in lengths {
            room = room.checked_sub(length)?;
            multiplicities[length.checked_sub(1)?] += 1;
        }
        Some(Self(multiplicities))
    }

    /// The type of the identity on `degree` points, at most 16.
    pub fn identity(degree: usize) -> Self {
        Self::from_lengths(std::iter::repeat_n(1, degree)).expect("at most 16 points")
    }

    /// Every cycle type on `degree` points, at most 16, in increasing order: the identity is last.
    pub fn all(degree: usize) -> Vec<Self> {
        fn extend(start: CycleType, rest: usize, longest: usize, all: &mut Vec<CycleType>) {
            if rest == 0 {
                all.push(start);
            }
            for length in 1..=longest.min(rest) {
                let mut longer = start;
                longer.0[length - 1] += 1;
                extend(longer, rest - length, length, all);
            }
        }
        assert!(degree <= MAX_COATOMS, "at most 16 points");
        let mut all = Vec::new();
        extend(Self::identity(0), degree, degree, &mut all);
        all.sort_unstable();
        all
    }

    /// The cycle lengths, in increasing order and with repeats.
    pub fn lengths(&self) -> impl Iterator<Item = usize> + use<> {
        self.multiplicities().flat_map(|(length, times)| std::iter::repeat_n(length, times))
    }

    fn multiplicities(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        (1..).zip(self.0.map(usize::from)).filter(|&(_, m)| m > 0)
    }

    pub fn degree(&self) -> usize {
        self.multiplicities().map(|(length, times)| length * times).sum()
    }

    pub fn is_identity(&self) -> bool {
        self.0[1..] == [0; MAX_COATOMS - 1]
    }

    /// The number of permutations of this type.
    pub fn class_size(&self) -> u64 {
        let commuting = |(length, times)| (length as u64).pow(times as u32) * factorial(times);
        factorial(self.degree()) / self.multiplicities().map(commuting).product::<u64>()
    }
}

impl fmt::Display for CycleType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let factor = |(length, times)| match times {
            1 => format!("x_{length}"),
            _ => format!("x_{length}^{times}"),
        };
        let product = Vec::from_iter(self.multiplicities().map(factor)).join("*");
        f.write_str(if product.is_empty() { "1" } else { &product })
    }
}

impl FromStr for CycleType {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let factor = |factor: &str| {
            let factor = factor.strip_prefix("x_")?;
            let (length, times) = factor.split_once('^').unwrap_or((factor, "1"));
            Some(std::iter::repeat_n(length.parse().ok()?, times.parse().ok()?))
        };
        let factors: Option<Vec<_>> = match text {
            "1" => Some(Vec::new()),
            _ => text.split('*').map(factor).collect(),
        };
        factors
            .and_then(|factors| Self::from_lengths(factors.into_iter().flatten()))
            .ok_or_else(|| format!("{text:?} is not a cycle type such as x_1^2*x_3"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn classes_partition_the_symmetric_group() {
        for degree in 0..=MAX_COATOMS {
            let all = CycleType::all(degree);
            assert_eq!(all.iter().map(CycleType::class_size).sum::<u64>(), factorial(degree));
            assert!(all.last().unwrap().is_identity());
            for cycle_type in all {
                assert_eq!(cycle_type.representative().cycle_type(degree), cycle_type);
                assert_eq!(cycle_type.to_string().parse(), Ok(cycle_type));
            }
        }
    }

    #[test]
    fn bad_monomials_are_refused() {
        for text in ["", "x_0", "x_17", "x_1^17", "x_2^99999999999", "y_1", "x_1*"] {
            assert!(text.parse::<CycleType>().is_err(), "{text}");
        }
    }
}
