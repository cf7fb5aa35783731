//! The cycle index of a permutation group.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use num_integer::Integer;

use crate::{CycleType, factorial};

/// A group's cycle index, held exactly as the number of its elements of each cycle type.
///
/// It prints as GAP prints it, such as `1/2*x_1^4+1/2*x_2^2`, and parses from that.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CycleIndex {
    order: u64,
    /// In GAP's order: most cycles first. So the identity leads.
    terms: Vec<(CycleType, u64)>,
}

impl CycleIndex {
    /// Adds up numbers of elements by cycle type.
    ///
    /// Gives `None` if no group has these numbers for a plain reason: the degrees differ, there is
    /// not exactly one identity, or the order does not divide that of the symmetric group.
    pub fn new(elements: impl IntoIterator<Item = (CycleType, u64)>) -> Option<Self> {
        let mut order = 0u64;
        let mut counts = BTreeMap::new();
        for (cycle_type, count) in elements.into_iter().filter(|&(_, count)| count > 0) {
            order = order.checked_add(count)?;
            let place = Reverse((cycle_type.lengths().count(), cycle_type));
            *counts.entry(place).or_insert(0) += count;
        }
        let terms = Vec::from_iter(counts.into_iter().map(|(Reverse((_, t)), count)| (t, count)));
        let &(identity, identities) = terms.first()?;
        let degree = identity.degree();
        let plausible = identity.is_identity()
            && identities == 1
            && terms.iter().all(|(t, _)| t.degree() == degree)
            && factorial(degree).is_multiple_of(order);
        plausible.then_some(Self { order, terms })
    }

    /// The number of points that the group acts on.
    pub fn degree(&self) -> usize {
        self.terms[0].0.degree()
    }

    pub fn order(&self) -> u64 {
        self.order
    }

    /// Each cycle type that occurs, with its number of elements.
    pub fn terms(&self) -> &[(CycleType, u64)] {
        &self.terms
    }
}

impl fmt::Display for CycleIndex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (i, (cycle_type, count)) in self.terms.iter().enumerate() {
            if i > 0 {
                f.write_str("+")?;
            }
            if self.order > 1 {
                let common = count.gcd(&self.order);
                write!(f, "{}/{}*", count / common, self.order / common)?;
            }
            write!(f, "{cycle_type}")?;
        }
        Ok(())
    }
}

impl FromStr for CycleIndex {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        fn term(text: &str) -> Option<(u64, u64, CycleType)> {
            let Some((numerator, rest)) = text.split_once('/') else {
                return Some((1, 1, text.parse().ok()?));
            };
            let (denominator, monomial) = rest.split_once('*')?;
            Some((numerator.parse().ok()?, denominator.parse().ok()?, monomial.parse().ok()?))
        }
        let parse = || {
            let terms: Vec<_> = text.split('+').map(term).collect::<Option<_>>()?;
            // The identity has the coefficient 1/order, and no denominator is larger.
            let order = terms.iter().map(|term| term.1).max()?;
            let counts = terms.iter().map(|&(numerator, denominator, cycle_type)| {
                (order.checked_rem(denominator)? == 0).then_some(())?;
                Some((cycle_type, numerator.checked_mul(order / denominator)?))
            });
            Self::new(counts.collect::<Option<Vec<_>>>()?).filter(|index| index.order == order)
        };
        parse().ok_or_else(|| format!("{text:?} is not the cycle index of a group"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prints_and_parses_the_symmetric_group() {
        let index =
            CycleIndex::new(CycleType::all(8).iter().map(|&t| (t, t.class_size()))).unwrap();
        // As GAP 4.12 prints CycleIndex(SymmetricGroup(8)).
        let text = "1/40320*x_1^8+1/1440*x_1^6*x_2+1/360*x_1^5*x_3+1/192*x_1^4*x_2^2+\
                    1/96*x_1^4*x_4+1/36*x_1^3*x_2*x_3+1/96*x_1^2*x_2^3+1/30*x_1^3*x_5+\
                    1/16*x_1^2*x_2*x_4+1/36*x_1^2*x_3^2+1/24*x_1*x_2^2*x_3+1/384*x_2^4+\
                    1/12*x_1^2*x_6+1/10*x_1*x_2*x_5+1/12*x_1*x_3*x_4+1/32*x_2^2*x_4+\
                    1/36*x_2*x_3^2+1/7*x_1*x_7+1/12*x_2*x_6+1/15*x_3*x_5+1/32*x_4^2+1/8*x_8";
        assert_eq!(index.to_string(), text);
        assert_eq!(text.parse(), Ok(index));
        assert_eq!("x_1^5".parse::<CycleIndex>().unwrap().order(), 1);
    }

    #[test]
    fn refuses_what_no_group_has() {
        for text in ["", "x_2", "1/2*x_1^4", "1/0*x_1", "1/2*x_1^4+1/2*x_2", "1/3*x_1^2+2/3*x_2"] {
            assert!(text.parse::<CycleIndex>().is_err(), "{text}");
        }
    }
}
