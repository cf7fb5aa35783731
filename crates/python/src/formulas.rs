//! Closed forms.

use std::path::PathBuf;
use std::sync::Arc;

use num_rational::BigRational;
use pyo3::prelude::*;
use rank3::{BigInt, BigUint};

use crate::counts::{Sizes, one_open};
use crate::errors::input;
use crate::options::Options;
use crate::worker::{evaluate, run};

#[pyclass(frozen, eq, from_py_object, rename_all = "UPPERCASE", module = "rank3._native")]
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Format {
    Text,
    Latex,
    Pari,
    Json,
}

impl From<Format> for rank3::Format {
    fn from(format: Format) -> Self {
        match format {
            Format::Text => Self::Text,
            Format::Latex => Self::Latex,
            Format::Pari => Self::Pari,
            Format::Json => Self::Json,
        }
    }
}

#[pyclass(frozen, module = "rank3._native")]
pub(crate) struct ClosedForm(Arc<rank3::ClosedForm>);

#[pymethods]
impl ClosedForm {
    #[new]
    fn new(py: Python<'_>, options: &Options, sizes: Sizes) -> PyResult<Self> {
        run(py, options, move |pipeline| pipeline.closed_form(&one_open(sizes)?)).map(Self)
    }

    #[staticmethod]
    fn of_files(
        py: Python<'_>,
        options: &Options,
        files: Vec<PathBuf>,
        coatoms: Option<usize>,
        middle: Option<usize>,
    ) -> PyResult<Self> {
        let form = run(py, options, move |pipeline| match (coatoms, middle) {
            (_, None) => rank3::formula_of_files(pipeline, &files, coatoms),
            (Some(coatoms), Some(middle)) => Ok(rank3::ClosedForm::new(
                &pipeline.rank4_formula(middle, &files)?.by_atoms(coatoms)?,
            )?),
            (None, Some(_)) => Err(input("with middle, give coatoms too")),
        });
        form.map(Arc::new).map(Self)
    }

    fn value(&self, py: Python<'_>, size: BigUint) -> PyResult<BigUint> {
        let form = self.0.clone();
        evaluate(py, size.bits(), move || Ok(form.value(&size)?))
    }

    fn sizes(&self) -> Sizes {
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
        self.0.valid_from()
    }

    fn recurrence(&self) -> Vec<BigInt> {
        self.0.recurrence()
    }

    fn recurrence_valid_from(&self) -> usize {
        self.0.recurrence_valid_from()
    }

    fn render(&self, py: Python<'_>, format: Format) -> PyResult<String> {
        let form = self.0.clone();
        evaluate(py, u64::MAX, move || Ok(form.render(format.into())))
    }

    fn display(&self) -> String {
        self.0.display()
    }
}

#[pyclass(frozen, module = "rank3._native")]
pub(crate) struct Rank4Formula(Arc<rank3::Rank4Formula>);

#[pymethods]
impl Rank4Formula {
    #[new]
    fn new(
        py: Python<'_>,
        options: &Options,
        middle: usize,
        files: Vec<PathBuf>,
    ) -> PyResult<Self> {
        run(py, options, move |pipeline| Ok(Self(pipeline.rank4_formula(middle, &files)?.into())))
    }

    fn value(&self, py: Python<'_>, coatoms: BigUint, atoms: BigUint) -> PyResult<BigUint> {
        let formula = self.0.clone();
        evaluate(py, coatoms.bits() + atoms.bits(), move || Ok(formula.value(&coatoms, &atoms)?))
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

    fn render(&self, py: Python<'_>, format: Format) -> PyResult<String> {
        let formula = self.0.clone();
        evaluate(py, u64::MAX, move || Ok(formula.render(format.into())))
    }

    fn display(&self) -> String {
        self.0.display()
    }
}
