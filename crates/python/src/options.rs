//! The keyword arguments that every function takes.

use std::path::PathBuf;

use pyo3::prelude::*;
use rank3::{LatticeClass, Settings};
use rank3_context::MAX_THREADS;

use crate::errors::{raised, refused};

/// The class of this `name`, if one is given.
pub(crate) fn named(name: Option<&str>) -> PyResult<Option<LatticeClass>> {
    name.map(str::parse).transpose().map_err(refused)
}

#[pyclass(frozen, module = "rank3._native")]
pub(crate) struct Options {
    pub(crate) settings: Settings,
    pub(crate) listener: Option<Py<PyAny>>,
}

#[pymethods]
impl Options {
    /// What is given wins over the settings file, which wins over the defaults.
    #[new]
    #[allow(clippy::too_many_arguments, reason = "one for each setting")]
    fn new(
        config: Option<PathBuf>,
        threads: Option<u64>,
        memory_limit: Option<String>,
        cache: Option<bool>,
        double_check: bool,
        coatoms_last: bool,
        arcs_down: bool,
        listener: Option<Py<PyAny>>,
    ) -> PyResult<Self> {
        let loaded = config.map(|path| Settings::load(&path)).transpose();
        let mut settings = loaded.map_err(raised)?.unwrap_or_default();
        if threads > Some(MAX_THREADS) {
            return Err(refused(format_args!("threads must be at most {MAX_THREADS}")));
        }
        let memory_limit = memory_limit.map(|limit| limit.parse()).transpose();
        settings.memory_limit = memory_limit.map_err(refused)?.or(settings.memory_limit);
        settings.threads = threads.unwrap_or(settings.threads);
        settings.cache = cache.unwrap_or(settings.cache);
        settings.double_check = double_check;
        settings.coatoms_last = coatoms_last;
        settings.arcs_down = arcs_down;
        Ok(Self { settings, listener })
    }
}
