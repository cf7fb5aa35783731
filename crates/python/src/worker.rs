//! Work on a thread of its own, so that the calling thread is free to see Ctrl-C.
//!
//! No thread outlives its work, which is what lets the child of a fork use the package.

use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use pyo3::prelude::*;
use rank3::{Cancellation, Error, ErrorKind, Observer, Pipeline};
use rank3_context::Memo;

use crate::errors::{raised, refused};
use crate::options::Options;
use crate::progress::Mailbox;
use crate::slot::{Received, Receiver, Sender, slot};

const TICK: Duration = Duration::from_millis(50);
/// How long cancelled work gets to clear up before Python goes on without it.
const GRACE: Duration = Duration::from_millis(500);
const STACK: usize = 8 << 20;

/// Made while the GIL is held, so that no thread waits for it.
static MEMO: LazyLock<Arc<Memo>> = LazyLock::new(Arc::default);

/// Work that sends any number of results. Dropping it cancels the work.
pub(crate) struct Worker<T> {
    results: Receiver<Result<T, Error>>,
    mailbox: Arc<Mailbox>,
    cancellation: Cancellation,
    listener: Option<Py<PyAny>>,
}

/// Where work sends its results.
pub(crate) struct Outlet<'a, T>(&'a Sender<Result<T, Error>>);

impl<T> Outlet<'_, T> {
    /// Waits for room, and says whether anybody still listens.
    pub(crate) fn send(&self, result: T) -> bool {
        self.0.send(Ok(result))
    }
}

/// Turns a panic into an error.
pub(crate) fn guarded<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or_default();
        let error = Error::new(ErrorKind::SelfCheck, format_args!("a fault in rank3: {text}"));
        Err(error.with_hint("Please report it."))
    })
}

impl<T: Send + 'static> Worker<T> {
    pub(crate) fn start(
        py: Python<'_>,
        options: &Options,
        work: impl FnOnce(&Pipeline<'_>, Outlet<'_, T>) -> Result<(), Error> + Send + 'static,
    ) -> PyResult<Self> {
        let (sender, results) = slot();
        let mailbox = Arc::<Mailbox>::default();
        let cancellation = Cancellation::new();
        let settings = options.settings.clone();
        let observer = mailbox.clone();
        let switch = cancellation.clone();
        let memo = &*MEMO;
        let thread = std::thread::Builder::new().stack_size(STACK).spawn(move || {
            let pipeline = Pipeline::new(settings, &*observer).cancellation(switch).sharing(memo);
            if let Err(error) = guarded(|| work(&pipeline, Outlet(&sender))) {
                // The pipeline of a double check has a memo of its own, and has cleared only that.
                if error.kind() == ErrorKind::SelfCheck {
                    memo.clear();
                }
                sender.send(Err(error));
            }
        });
        thread.map_err(|error| {
            raised(Error::new(ErrorKind::Io, format!("cannot start a thread: {error}")))
        })?;
        let listener = options.listener.as_ref().map(|listener| listener.clone_ref(py));
        Ok(Self { results, mailbox, cancellation, listener })
    }

    fn wait(&self, py: Python<'_>, time: Duration) -> Received<Result<T, Error>> {
        py.detach(|| self.results.receive(time))
    }

    /// The next result, if there is one. An exception of Python's leaves the work as it is.
    pub(crate) fn next(&self, py: Python<'_>) -> PyResult<Option<T>> {
        loop {
            if self.results.is_inherited() {
                return Err(refused("an iterator that has begun cannot go on after a fork"));
            }
            py.check_signals()?;
            self.mailbox.deliver(py, self.listener.as_ref())?;
            match self.wait(py, TICK) {
                Received::Value(result) => return result.map(Some).map_err(raised),
                Received::End => {
                    return self.mailbox.deliver(py, self.listener.as_ref()).map(|()| None);
                }
                Received::NothingYet => {}
            }
        }
    }
}

impl<T> Drop for Worker<T> {
    fn drop(&mut self) {
        self.cancellation.cancel();
    }
}

/// The one result of `work`.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    options: &Options,
    work: impl FnOnce(&Pipeline<'_>) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let worker = Worker::start(py, options, |pipeline, outlet| {
        outlet.send(work(pipeline)?);
        Ok(())
    })?;
    let result = worker.next(py);
    if result.is_err() {
        worker.cancellation.cancel();
        worker.wait(py, GRACE);
    }
    worker.mailbox.end();
    let delivered = worker.mailbox.deliver(py, worker.listener.as_ref());
    let result = result.and_then(|result| delivered.map(|()| result))?;
    result.ok_or_else(|| raised(Error::new(ErrorKind::SelfCheck, "the work gave no result")))
}

/// For arithmetic on numbers of this many bits, which is mostly quicker than starting a thread.
pub(crate) fn evaluate<T: Send + 'static>(
    py: Python<'_>,
    bits: u64,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    match bits {
        ..1000 => py.detach(|| guarded(work)).map_err(raised),
        _ => run(py, &Options { settings: Default::default(), listener: None }, |_| work()),
    }
}
