//! One count from a series.

use std::sync::Arc;

use num_bigint::BigUint;
use rank3_aggregator::{Quasipolynomial, Series};
use rank3_context::Context;
use rank3_core::{Error, Result};

use crate::plan::Plan;

/// For comparing with limits: every size beyond a word is beyond them too.
pub fn word(size: &BigUint) -> usize {
    size.try_into().unwrap_or(usize::MAX)
}

/// The term for this `size` of the series of this `name`, from its closed form.
pub fn term(
    context: Context<'_>,
    name: String,
    series: impl FnOnce() -> Result<Plan<Arc<Series>>>,
    size: BigUint,
) -> Result<Plan<BigUint>> {
    let form = || Ok(series()?.then(|_, series| Quasipolynomial::new(&series)));
    Ok(Plan::shared(context, format!("the terms of {name}"), form)?.then(move |_, form| {
        let fault = "the closed form gives no natural number";
        form.value(&size)?.try_into().map_err(|_| Error::self_check(fault))
    }))
}
