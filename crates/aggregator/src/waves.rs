//! Sylvester's waves, by partial fractions over the cyclotomic factors of the denominator.
//!
//! The fraction A / Phi_d^m is B / (1-x^d)^m with deg B < d m, and the coefficient of x^a in
//! x^j / (1-x^d)^m is C((a-j)/d + m-1, m-1) when a = j mod d. As a polynomial in a, that binomial
//! vanishes for the a below j too, so a wave is exact for every a >= 0. Nothing is fitted.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::polynomial::{
    add_multiple, cyclotomic, divide, one_minus_power, power, product, trimmed,
};

/// A periodic function of a, by its values at 0, 1, and so on through one period.
pub(crate) type Periodic = Vec<BigRational>;

/// The part of a quasipolynomial that comes from the primitive roots of unity of one order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Wave {
    pub(crate) period: usize,
    /// For each power of a, from the constant up.
    pub(crate) coefficients: Vec<Periodic>,
}

fn rational(p: &[BigInt]) -> Vec<BigRational> {
    p.iter().cloned().map(BigRational::from).collect()
}

/// The inverse of `p` modulo `modulus`, which are coprime, by Euclid's algorithm.
fn inverse(p: Vec<BigRational>, modulus: Vec<BigRational>) -> Vec<BigRational> {
    let (mut older, mut newer) = ((modulus, Vec::new()), (p, vec![BigRational::one()]));
    while newer.0.len() > 1 {
        let (quotient, remainder) = divide(&older.0, &newer.0);
        add_multiple(&mut older.1, &product(&quotient, &newer.1), &-BigRational::one(), 0);
        older = std::mem::replace(&mut newer, (remainder, trimmed(older.1)));
    }
    divide(&newer.1, &newer.0).0
}

impl Wave {
    /// The wave of `numerator` / `denominator`, which Phi_`period` divides `multiplicity` times.
    pub(crate) fn of(
        numerator: &[BigInt],
        denominator: &[BigInt],
        period: usize,
        multiplicity: usize,
    ) -> Self {
        let factor = power(&cyclotomic(period), multiplicity);
        let residue = |p: &[BigInt]| rational(&divide(p, &factor).1);
        let others = residue(&divide(denominator, &factor).0);
        let fraction = product(&residue(numerator), &inverse(others, rational(&factor)));
        let fraction = divide(&fraction, &rational(&factor)).1;
        let widening = divide(&power(&one_minus_power(period), multiplicity), &factor).0;

        let mut coefficients = vec![vec![BigRational::zero(); period]; multiplicity];
        for (j, weight) in product(&fraction, &rational(&widening)).iter().enumerate() {
            let binomial = (1..multiplicity).fold(vec![weight.clone()], |p, i| {
                let over = |top: BigInt| BigRational::new(top, (i * period).into());
                product(&p, &[over(BigInt::from(i * period) - j), over(1.into())])
            });
            for (periodic, term) in coefficients.iter_mut().zip(binomial) {
                periodic[j % period] += term;
            }
        }
        Self { period, coefficients }
    }

    pub(crate) fn value(&self, a: &BigInt) -> BigRational {
        let residue = usize::try_from(a % self.period).expect("a is not negative");
        let (numerators, denominator) = over_common_denominator(
            &self.coefficients.iter().map(|c| c[residue].clone()).collect::<Vec<_>>(),
        );
        BigRational::new(
            numerators.into_iter().rfold(BigInt::ZERO, |higher, c| higher * a + c),
            denominator,
        )
    }
}

/// The numerators of `values` over their least common denominator, and that.
pub(crate) fn over_common_denominator(values: &[BigRational]) -> (Vec<BigInt>, BigInt) {
    use num_integer::Integer;
    let denominator =
        values.iter().fold(BigInt::one(), |lcm, value| match (&lcm % value.denom()).is_zero() {
            true => lcm,
            false => lcm.lcm(value.denom()),
        });
    (
        values.iter().map(|value| value.numer() * (&denominator / value.denom())).collect(),
        denominator,
    )
}
