//! The error of a failed self-check.

use std::fmt::Display;

use rank3_core::{Error, ErrorKind};

/// The input is not what any set of graphs gives, or the program or the machine is at fault.
pub(crate) fn inconsistent(fault: impl Display) -> Error {
    Error::new(ErrorKind::SelfCheck, format_args!("a self-check failed: {fault}"))
}
