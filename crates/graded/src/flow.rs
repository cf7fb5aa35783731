//! The flows of the parts of a count, which must cancel. `class/moves.rs` says what flows.

use num_bigint::BigInt;

use crate::error::{Error, Result};

/// What one part of a count has found.
pub struct WithFlow<T> {
    pub result: T,
    /// The net flow out of the linear spaces that it met, if it kept track of that.
    pub flow: Option<BigInt>,
}

impl<T> WithFlow<T> {
    /// The results of all `parts` of one count, unless their flows are known and do not cancel.
    pub fn balanced(parts: Vec<Self>) -> Result<Vec<T>> {
        let flow: Option<BigInt> = parts.iter().map(|part| part.flow.as_ref()).sum();
        if flow.is_some_and(|flow| flow != BigInt::ZERO) {
            return Err(Error::Inconsistent(
                "a linear space is lost or repeated: the moves between them do not cancel",
            ));
        }
        Ok(parts.into_iter().map(|part| part.result).collect())
    }
}
