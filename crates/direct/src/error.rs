//! The error of a failed self-check.

use rank3_core::{Error, ErrorKind};

/// The program or the machine is at fault.
pub(crate) fn inconsistent(fault: &str) -> Error {
    Error::new(ErrorKind::SelfCheck, format!("a self-check of the direct method failed: {fault}"))
}
