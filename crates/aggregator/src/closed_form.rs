//! The rational function in lowest terms, its quasipolynomial, and its recurrence.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::Zero;

use crate::polynomial::{cyclotomic, divide, power, product};
use crate::waves::{Periodic, Wave};
use crate::{Error, GeneratingFunction};

/// Exact formulas for R(c,a) at one c.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClosedForm {
    pub(crate) coatoms: usize,
    pub(crate) numerator: Vec<BigInt>,
    /// The order d and the multiplicity of each cyclotomic factor of the denominator.
    pub(crate) factors: Vec<(usize, usize)>,
    pub(crate) denominator: Vec<BigInt>,
    pub(crate) waves: Vec<Wave>,
    /// The counts below the first a at which the waves hold.
    pub(crate) exceptions: Vec<BigUint>,
}

impl ClosedForm {
    /// Reduces `function`, and checks the result against its series.
    pub fn new(function: &GeneratingFunction) -> Result<Self, Error> {
        let coatoms = function.coatoms();
        let (mut numerator, mut denominator) = (function.numerator.clone(), vec![BigInt::from(1)]);
        let mut factors = Vec::new();
        for d in 1..=coatoms {
            let (factor, mut multiplicity) = (cyclotomic(d), coatoms / d);
            while multiplicity > 0 {
                match divide(&numerator, &factor) {
                    (quotient, remainder) if remainder.is_empty() => numerator = quotient,
                    _ => break,
                }
                multiplicity -= 1;
            }
            if multiplicity > 0 {
                denominator = product(&denominator, &power(&factor, multiplicity));
                factors.push((d, multiplicity));
            }
        }
        let waves =
            factors.iter().map(|&(d, m)| Wave::of(&numerator, &denominator, d, m)).collect();
        // The waves miss only the polynomial part of the fraction, whose leading term is not zero.
        let valid_from = (numerator.len() + 1).saturating_sub(denominator.len());
        let exceptions = function.counts().take(valid_from).collect();
        let form = Self { coatoms, numerator, factors, denominator, waves, exceptions };
        for (a, count) in function.counts().enumerate().skip(valid_from).take(coatoms) {
            if form.value(&a.into())? != count {
                return Err(Error::Inconsistent("the closed form differs from the series"));
            }
        }
        Ok(form)
    }

    /// R(c,a), for any a.
    pub fn value(&self, atoms: &BigUint) -> Result<BigUint, Error> {
        if let Some(count) = usize::try_from(atoms).ok().and_then(|a| self.exceptions.get(a)) {
            return Ok(count.clone());
        }
        let value = self.quasipolynomial(&atoms.clone().into());
        let count = value.is_integer().then(|| value.numer().to_biguint()).flatten();
        count.ok_or(Error::Inconsistent("the closed form gives no natural number"))
    }

    pub(crate) fn quasipolynomial(&self, a: &BigInt) -> BigRational {
        self.waves.iter().map(|wave| wave.value(a)).sum()
    }

    /// The least a from which the quasipolynomial holds.
    pub fn valid_from(&self) -> usize {
        self.exceptions.len()
    }

    /// The least period of the quasipolynomial.
    pub fn period(&self) -> usize {
        self.waves.iter().fold(1, |period, wave| period.lcm(&wave.period))
    }

    /// The k_1, k_2, ... of the shortest recurrence R(c,a) = k_1 R(c,a-1) + k_2 R(c,a-2) + ...
    pub fn recurrence(&self) -> Vec<BigInt> {
        self.denominator[1..].iter().map(|coefficient| -coefficient).collect()
    }

    /// The least a from which the recurrence holds, among those where it reaches no a below 0.
    pub fn recurrence_valid_from(&self) -> usize {
        self.numerator.len().max(self.denominator.len() - 1)
    }

    /// The number of powers of a.
    pub(crate) fn powers(&self) -> usize {
        self.waves.iter().map(|wave| wave.coefficients.len()).max().unwrap_or(0)
    }

    fn parts_of_coefficient(&self, power: usize) -> impl Iterator<Item = &Periodic> {
        let parts = self.waves.iter().filter_map(move |wave| wave.coefficients.get(power));
        parts.filter(|periodic| !periodic.iter().all(Zero::is_zero))
    }

    /// The least period of the coefficient of a^`power`. Waves have no frequency in common, so
    /// they cannot cancel.
    pub(crate) fn period_of_coefficient(&self, power: usize) -> usize {
        self.parts_of_coefficient(power).fold(1, |period, part| period.lcm(&part.len()))
    }

    /// The coefficient of a^`power`, through its least period.
    pub(crate) fn coefficient(&self, power: usize) -> Periodic {
        let at =
            |a: usize| self.parts_of_coefficient(power).map(|part| &part[a % part.len()]).sum();
        (0..self.period_of_coefficient(power)).map(at).collect()
    }
}
