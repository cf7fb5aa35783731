//! Our errors as Python's exceptions.

use std::error::Error as _;
use std::io;

use pyo3::prelude::*;
use rank3::{Error, ErrorKind};

use crate::spelling::for_python;

mod class {
    #![allow(missing_docs, unreachable_pub)]
    pyo3::import_exception!(rank3._errors, CertificationError);
    pyo3::import_exception!(rank3._errors, Error);
    pyo3::import_exception!(rank3._errors, FileError);
    pyo3::import_exception!(rank3._errors, InputError);
    pyo3::import_exception!(rank3._errors, MissingFileError);
    pyo3::import_exception!(rank3._errors, OutOfReachError);
    pyo3::import_exception!(rank3._errors, SelfCheckError);
}

pub(crate) fn refused(message: impl std::fmt::Display) -> PyErr {
    raised(Error::input(message))
}

pub(crate) fn raised(error: impl Into<Error>) -> PyErr {
    let error = error.into();
    let text = for_python(&error.to_string());
    let of_system =
        std::iter::successors(error.source(), |&source| source.source()).find_map(|source| {
            let source = source.downcast_ref::<io::Error>()?;
            Some((source.kind(), source.raw_os_error()?))
        });
    match (error.kind(), of_system) {
        (ErrorKind::Input | ErrorKind::NewerFormat, _) => class::InputError::new_err(text),
        (ErrorKind::OutOfReach, _) => class::OutOfReachError::new_err(text),
        (ErrorKind::Uncertified, _) => class::CertificationError::new_err(text),
        (ErrorKind::SelfCheck, _) => class::SelfCheckError::new_err(text),
        (ErrorKind::Io, Some((io::ErrorKind::NotFound, number))) => {
            class::MissingFileError::new_err((number, text))
        }
        (ErrorKind::Io, Some((_, number))) => class::FileError::new_err((number, text)),
        (ErrorKind::Io, None) => class::FileError::new_err(text),
        _ => class::Error::new_err(text),
    }
}
