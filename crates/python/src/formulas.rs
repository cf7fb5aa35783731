//! Closed forms.

use std::sync::Arc;

use num_rational::BigRational;
use pyo3::prelude::*;
use rank3::{BigInt, BigUint, Format};

use crate::errors::refused;
use crate::worker::evaluate;

fn named(format: &str) -> PyResult<Format> {
    match format {
        "text" => Ok(Format::Text),
        "latex" => Ok(Format::Latex),
        "pari" => Ok(Format::Pari),
        "json" => Ok(Format::Json),
        _ => Err(refused(format!("the formats are text, latex, pari and json, not '{format}'"))),
    }
}

#[pyclass(frozen, module = "rank3._native")]
pub(crate) struct ClosedForm(pub(crate) Arc<rank3::ClosedForm>);

#[pymethods]
impl ClosedForm {
    fn value(&self, py: Python<'_>, size: BigUint) -> PyResult<BigUint> {
        let form = self.0.clone();
        evaluate(py, size.bits(), move || form.value(&size))
    }

    fn sizes(&self) -> Vec<Option<BigUint>> {
        self.0.sizes().levels().into_iter().map(|size| size.cloned()).collect()
    }

    fn numerator(&self) -> Vec<BigInt> {
        self.0.series().numerator().to_vec()
    }

    fn denominator(&self) -> Vec<BigInt> {
        self.0.series().denominator()
    }

    fn waves(&self) -> Vec<(usize, Vec<Vec<BigRational>>)> {
        let waves = self.0.quasipolynomial().waves().iter();
        waves.map(|wave| (wave.period(), wave.coefficients().to_vec())).collect()
    }

    fn period(&self) -> usize {
        self.0.period()
    }

    fn valid_from(&self) -> usize {
        self.0.quasipolynomial().valid_from()
    }

    fn recurrence(&self) -> Vec<BigInt> {
        self.0.series().recurrence()
    }

    fn recurrence_valid_from(&self) -> usize {
        self.0.series().recurrence_valid_from()
    }

    fn render(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        let format = named(format)?;
        let form = self.0.clone();
        evaluate(py, u64::MAX, move || Ok(form.render(format)))
    }

    fn display(&self) -> String {
        self.0.display()
    }
}

#[pyclass(frozen, module = "rank3._native")]
pub(crate) struct Rank4Formula(pub(crate) Arc<rank3::Rank4Formula>);

#[pymethods]
impl Rank4Formula {
    fn value(&self, py: Python<'_>, coatoms: BigUint, atoms: BigUint) -> PyResult<BigUint> {
        let formula = self.0.clone();
        evaluate(py, coatoms.bits() + atoms.bits(), move || formula.value(&coatoms, &atoms))
    }

    fn recurrence(&self) -> Vec<BigInt> {
        self.0.recurrence()
    }

    fn recurrence_valid_from(&self) -> usize {
        self.0.recurrence_valid_from()
    }

    fn numerator(&self) -> Vec<Vec<BigInt>> {
        self.0.numerator().to_vec()
    }

    fn denominator(&self) -> Vec<BigInt> {
        self.0.denominator()
    }

    fn render(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        let format = named(format)?;
        let formula = self.0.clone();
        evaluate(py, u64::MAX, move || Ok(formula.render(format)))
    }

    fn display(&self) -> String {
        self.0.display()
    }
}
