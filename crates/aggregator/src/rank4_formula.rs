//! R(c,m,a) for one m, as a function of both c and a.

use num_bigint::{BigInt, BigUint};
use rank3_core::{Error, MiddlePolynomials, Result, factorial};

use crate::generating_function::GeneratingFunction;
use crate::open_sizes::OpenSizes;
use crate::series::symmetric::{Matrix, average, combination};
use crate::series::{Quasipolynomial, Series};

/// R(c,m,a) for one m, and all c and a. The sum of R(c,m,a) x^c y^a is N(x,y) / (D(x) D(y)).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rank4Formula {
    middle: usize,
    pub(crate) numerator: Matrix,
    /// 1/D, and its terms p(n) in closed form.
    pub(crate) reciprocal: Series,
    pub(crate) terms_of_reciprocal: Quasipolynomial,
}

impl Rank4Formula {
    /// Adds up the `polynomials` of all graphs, and checks them. `rank_3` is R(m,a).
    pub fn new(polynomials: &MiddlePolynomials, rank_3: &GeneratingFunction) -> Result<Self> {
        let mut terms = Vec::new();
        for (cycle_type, coefficients) in polynomials.polynomials() {
            let mut rows = Matrix::new();
            for (&(i, j), coefficient) in coefficients {
                // The lattice upside down is a lattice, but the two sides are counted quite differently.
                if coefficients.get(&(j, i)) != Some(coefficient) {
                    return Err(Error::self_check(format!(
                        "for the cycle type {cycle_type}, x^{i} y^{j} and x^{j} y^{i} have different coefficients"
                    )));
                }
                rows.resize(i + 1, Vec::new());
                rows[i].resize(j, BigInt::ZERO);
                rows[i].push(coefficient.clone().into());
            }
            terms.push((cycle_type.lengths().collect(), rows));
        }
        let middle = rank_3.coatoms();
        let (numerator, reciprocal) = average(terms, &factorial(middle).into())
            .ok_or_else(|| Error::self_check("the sum over the graphs is not divisible by m!"))?;
        let terms_of_reciprocal = Quasipolynomial::new(&reciprocal)?;
        let formula = Self { middle, numerator, reciprocal, terms_of_reciprocal };
        if formula.by_other_end(&1u8.into())? != *rank_3.series() {
            return Err(Error::self_check("R(1,m,a) is not R(m,a)"));
        }
        Ok(formula)
    }

    /// The number of middle elements, m.
    pub fn middle(&self) -> usize {
        self.middle
    }

    /// N in lowest terms: entry `[i][j]` multiplies x^i y^j. Rows have no trailing zeros.
    pub fn numerator(&self) -> &[Vec<BigInt>] {
        &self.numerator
    }

    /// D, from the constant up.
    pub fn denominator(&self) -> Vec<BigInt> {
        self.reciprocal.denominator()
    }

    /// R(`coatoms`, m, `atoms`), for numbers of any size.
    pub fn value(&self, coatoms: &BigUint, atoms: &BigUint) -> Result<BigUint> {
        let row = combination(&self.numerator, &self.shifted_terms(coatoms.min(atoms))?);
        let terms = self.shifted_terms(coatoms.max(atoms))?;
        let count: BigInt = row.iter().zip(terms).map(|(n, p)| n * p).sum();
        count.try_into().map_err(|_| Error::self_check("the closed form gives no natural number"))
    }

    /// The k_1, k_2, ... of the recurrence R(c,m,a) = k_1 R(c,m,a-1) + k_2 R(c,m,a-2) + ..., which holds
    /// for every c, and likewise with c and a exchanged. No shorter one does.
    pub fn recurrence(&self) -> Vec<BigInt> {
        self.reciprocal.recurrence()
    }

    /// The least a from which that recurrence holds for every c.
    pub fn recurrence_valid_from(&self) -> usize {
        self.numerator.len().max(self.reciprocal.recurrence_valid_from())
    }

    /// The counts for one number of coatoms, by a.
    pub fn by_atoms(&self, coatoms: usize) -> Result<GeneratingFunction> {
        let sizes = OpenSizes::new([coatoms, self.middle], []);
        Ok(GeneratingFunction::new(sizes, self.by_other_end(&coatoms.into())?))
    }

    /// The counts with one end of this `size`, by the size of the other.
    pub fn by_other_end(&self, size: &BigUint) -> Result<Series> {
        let row = combination(&self.numerator, &self.shifted_terms(size)?);
        Ok(self.reciprocal.times_polynomial(&row))
    }

    /// p(n - i) for each power x^i of the numerator up to x^n.
    fn shifted_terms(&self, n: &BigUint) -> Result<Vec<BigInt>> {
        let shifts = (0..self.numerator.len()).take_while(|&i| *n >= i.into());
        shifts.map(|i| self.terms_of_reciprocal.value(&(n - i))).collect()
    }
}
