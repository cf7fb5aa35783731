//! Progress and messages on their way from the threads that work to the one that may call Python.

use std::sync::{Mutex, MutexGuard, PoisonError};

use pyo3::prelude::*;
use rank3::{Observer, Unit};

use crate::spelling::for_python;

#[derive(Default)]
struct News {
    notes: Vec<String>,
    warnings: Vec<String>,
    /// The label, how much is done, and the total.
    stage: Option<(String, u64, Option<u64>)>,
}

#[derive(Default)]
pub(crate) struct Mailbox(Mutex<News>);

impl Mailbox {
    fn news(&self) -> MutexGuard<'_, News> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Tells `listener` what is new. A warning is about the result, so it is given unasked.
    pub(crate) fn deliver(&self, py: Python<'_>, listener: Option<&Py<PyAny>>) -> PyResult<()> {
        let mut news = self.news();
        let notes = std::mem::take(&mut news.notes);
        let warnings = std::mem::take(&mut news.warnings);
        let stage = news.stage.clone();
        drop(news);
        if let Some(listener) = listener {
            listener.call1(py, (notes, stage))?;
        }
        warnings.into_iter().try_for_each(|warning| {
            py.import("rank3._errors")?.call_method1("warn", (warning,)).map(drop)
        })
    }
}

impl Observer for Mailbox {
    fn note(&self, message: &str) {
        self.news().notes.push(for_python(message));
    }

    fn warn(&self, message: &str) {
        self.news().warnings.push(for_python(message));
    }

    fn begin(&self, label: &str, total: Option<u64>, _: Unit) {
        self.news().stage = Some((label.to_owned(), 0, total));
    }

    fn advance(&self, amount: u64) {
        if let Some((_, done, _)) = &mut self.news().stage {
            *done += amount;
        }
    }

    fn end(&self) {
        self.news().stage = None;
    }
}
