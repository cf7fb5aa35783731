//! The terms of a series in closed form: its waves, and the first terms, which they may miss.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::Zero;
use rank3_core::{Error, Result};

use super::rational::Series;
use super::waves::{Periodic, Wave, over_common_denominator};

/// Any term of a [`Series`] at once, as a sum of [`Wave`]s.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quasipolynomial {
    waves: Vec<Wave>,
    initial_values: Vec<BigInt>,
    /// The coefficients of the waves, one after another, over one denominator: sums of fractions
    /// would spend their time on common divisors.
    scaled: (Vec<BigInt>, BigInt),
}

impl Quasipolynomial {
    /// Finds the waves by partial fractions, and checks them against the terms.
    pub fn new(series: &Series) -> Result<Self> {
        let numerator = series.numerator();
        let denominator = series.denominator();
        let wave = |(d, multiplicity)| Wave::of(numerator, &denominator, d, multiplicity);
        let waves: Vec<Wave> = series.denominator_factors().into_iter().map(wave).collect();
        // The waves miss only the polynomial part of the fraction, whose leading term is not zero.
        let valid_from = (numerator.len() + 1).saturating_sub(denominator.len());
        let all: Vec<BigRational> =
            waves.iter().flat_map(|wave| wave.coefficients().concat()).collect();
        let initial_values = series.terms().take(valid_from).collect();
        let form = Self { waves, initial_values, scaled: over_common_denominator(&all) };
        form.check(series).map(|()| form)
    }

    /// Two sequences with one recurrence are equal if they agree at as many places as it has terms.
    fn check(&self, series: &Series) -> Result<()> {
        let places = series.denominator().len();
        for (n, term) in series.terms().enumerate().skip(self.valid_from()).take(places) {
            if self.value(&n.into())? != term {
                return Err(Error::self_check("the closed form differs from the series"));
            }
        }
        Ok(())
    }

    /// The coefficient of x^`n` in the series.
    pub fn value(&self, n: &BigUint) -> Result<BigInt> {
        if let Some(value) = usize::try_from(n).ok().and_then(|n| self.initial_values.get(n)) {
            return Ok(value.clone());
        }
        let mut sums = vec![BigInt::ZERO; self.powers()];
        let mut start = 0;
        for wave in &self.waves {
            let residue = usize::try_from(n % wave.period()).expect("below the period");
            for sum in &mut sums[..wave.coefficients().len()] {
                *sum += &self.scaled.0[start + residue];
                start += wave.period();
            }
        }
        let n = BigInt::from(n.clone());
        let sum =
            sums.into_iter().rfold(BigInt::ZERO, |higher, coefficient| higher * &n + coefficient);
        match sum.div_rem(&self.scaled.1) {
            (value, remainder) if remainder.is_zero() => Ok(value),
            _ => Err(Error::self_check("the closed form gives no integer")),
        }
    }

    /// The waves, by increasing period.
    pub fn waves(&self) -> &[Wave] {
        &self.waves
    }

    /// The least n from which the sum of the waves is the term.
    pub fn valid_from(&self) -> usize {
        self.initial_values.len()
    }

    /// The terms before that.
    pub fn initial_values(&self) -> &[BigInt] {
        &self.initial_values
    }

    /// The least period of the sum of the waves.
    pub fn period(&self) -> BigUint {
        self.waves.iter().fold(1u8.into(), |period, wave| period.lcm(&wave.period().into()))
    }

    /// The number of powers of n.
    pub(crate) fn powers(&self) -> usize {
        self.waves.iter().map(|wave| wave.coefficients().len()).max().unwrap_or(0)
    }

    fn parts_of_coefficient(&self, power: usize) -> impl Iterator<Item = &Periodic> {
        let parts = self.waves.iter().filter_map(move |wave| wave.coefficients().get(power));
        parts.filter(|periodic| !periodic.iter().all(Zero::is_zero))
    }

    /// The least period of the coefficient of n^`power`, which divides [`Self::period`]. Waves have
    /// no frequency in common, so they cannot cancel.
    pub(crate) fn period_of_coefficient(&self, power: usize) -> usize {
        self.parts_of_coefficient(power).fold(1, |period, part| period.lcm(&part.len()))
    }

    /// The coefficient of n^`power`, through its least period.
    pub(crate) fn coefficient(&self, power: usize) -> Periodic {
        let at =
            |n: usize| self.parts_of_coefficient(power).map(|part| &part[n % part.len()]).sum();
        (0..self.period_of_coefficient(power)).map(at).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_check_sees_a_fault_in_any_one_coefficient() {
        let series = Series::new(vec![1.into()], &[(1, 2), (2, 1), (7, 2)]).unwrap();
        let sound = Quasipolynomial::new(&series).unwrap();
        for i in 0..sound.scaled.0.len() {
            let mut spoilt = sound.clone();
            spoilt.scaled.0[i] += &sound.scaled.1;
            assert!(spoilt.check(&series).is_err(), "coefficient {i}");
        }
    }
}
