//! A sequence of counts as a rational function, a quasipolynomial and a recurrence.

use num_bigint::BigUint;
use rank3_core::{Error, Result};

use crate::generating_function::GeneratingFunction;
use crate::open_sizes::OpenSizes;
use crate::series::{Quasipolynomial, Series};

/// Exact formulas for one sequence, such as R(c,a) at one c.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClosedForm {
    function: GeneratingFunction,
    quasipolynomial: Quasipolynomial,
    period: usize,
}

impl ClosedForm {
    /// Finds the quasipolynomial of `function`, and checks it against the series.
    pub fn new(function: &GeneratingFunction) -> Result<Self> {
        let quasipolynomial = Quasipolynomial::new(function.series())?;
        let period = quasipolynomial.period().try_into();
        let period = period.map_err(|_| Error::self_check("the period passes a machine word"))?;
        Ok(Self { function: function.clone(), quasipolynomial, period })
    }

    /// Which counts these are.
    pub fn sizes(&self) -> &OpenSizes {
        self.function.sizes()
    }

    /// The generating function, with its numerator and denominator in lowest terms.
    pub fn series(&self) -> &Series {
        self.function.series()
    }

    /// The waves, and the first counts, which they may miss.
    pub fn quasipolynomial(&self) -> &Quasipolynomial {
        &self.quasipolynomial
    }

    /// The count for any size of the level that varies, such as R(c,`size`).
    pub fn value(&self, size: &BigUint) -> Result<BigUint> {
        let count = self.quasipolynomial.value(size)?.try_into();
        count.map_err(|_| Error::self_check("the closed form gives no natural number"))
    }

    /// The least period of the quasipolynomial.
    pub fn period(&self) -> usize {
        self.period
    }
}
