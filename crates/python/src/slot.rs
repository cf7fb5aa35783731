//! A channel for one value at a time, on a mutex and a condition variable.
//!
//! The channels of the standard library park the thread that waits. On macOS a thread parks on a
//! semaphore that it keeps for life, and that the child of a fork cannot use. Python's threads go on
//! after a fork, so they must never park. `clippy.toml` keeps the usual ways out of this crate.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

struct Slot<T> {
    state: Mutex<State<T>>,
    changed: Condvar,
    /// The process whose threads use it.
    process: u32,
}

struct State<T> {
    value: Option<T>,
    /// Whether either end is dropped.
    is_closed: bool,
}

impl<T> Slot<T> {
    fn state(&self) -> MutexGuard<'_, State<T>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn close(&self) {
        self.state().is_closed = true;
        self.changed.notify_all();
    }
}

pub(crate) struct Sender<T>(Arc<Slot<T>>);

pub(crate) struct Receiver<T>(Arc<Slot<T>>);

pub(crate) enum Received<T> {
    Value(T),
    NothingYet,
    End,
}

pub(crate) fn slot<T>() -> (Sender<T>, Receiver<T>) {
    let state = Mutex::new(State { value: None, is_closed: false });
    let slot = Arc::new(Slot { state, changed: Condvar::new(), process: std::process::id() });
    (Sender(slot.clone()), Receiver(slot))
}

impl<T> Sender<T> {
    /// Waits for room, and says whether anybody still listens.
    pub(crate) fn send(&self, value: T) -> bool {
        let is_full = |state: &mut State<T>| state.value.is_some() && !state.is_closed;
        let waited = self.0.changed.wait_while(self.0.state(), is_full);
        let mut state = waited.unwrap_or_else(PoisonError::into_inner);
        if state.is_closed {
            return false;
        }
        state.value = Some(value);
        self.0.changed.notify_all();
        true
    }
}

impl<T> Receiver<T> {
    /// Whether we are in the child of a fork, where the sender's thread is gone and may hold the lock.
    pub(crate) fn is_inherited(&self) -> bool {
        self.0.process != std::process::id()
    }

    /// Waits for at most this `time`. An inherited receiver never gets anything.
    pub(crate) fn receive(&self, time: Duration) -> Received<T> {
        if self.is_inherited() {
            return Received::NothingYet;
        }
        let is_empty = |state: &mut State<T>| state.value.is_none() && !state.is_closed;
        let waited = self.0.changed.wait_timeout_while(self.0.state(), time, is_empty);
        let (mut state, _) = waited.unwrap_or_else(PoisonError::into_inner);
        match state.value.take() {
            Some(value) => {
                self.0.changed.notify_all();
                Received::Value(value)
            }
            None if state.is_closed => Received::End,
            None => Received::NothingYet,
        }
    }
}

impl<T> Drop for Sender<T> {
    fn drop(&mut self) {
        self.0.close();
    }
}

impl<T> Drop for Receiver<T> {
    fn drop(&mut self) {
        match self.is_inherited() {
            // What it holds may be half written, so it is never freed.
            true => std::mem::forget(self.0.clone()),
            false => self.0.close(),
        }
    }
}
