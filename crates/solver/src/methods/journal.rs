//! The direct method's journal: pieces go to a cache, and progress to the observer.
//!
//! Its pieces share their tables, and how many there are depends on the memory. So the engine asks for
//! them itself, and they are no [`Piece`](rank3_store::Piece)s unless a run in parts fixes them.

use std::sync::Mutex;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use num_bigint::BigUint;
use rank3_context::Context;
use rank3_core::Result;
use rank3_direct::Journal;
use rank3_store::Cache;

use super::polynomials;

pub(super) struct CachedJournal<'a> {
    pub(super) context: Context<'a>,
    pub(super) cache: &'a Cache,
    /// The kinds of piece that the observer knows were found.
    pub(super) told: Mutex<Vec<&'static str>>,
    /// The steps of the identity that are done, or were when we began.
    pub(super) done: AtomicU64,
    pub(super) points: usize,
    pub(super) steps_of_type: u64,
}

impl Journal for CachedJournal<'_> {
    fn recall(&self, name: &str) -> Option<Vec<BigUint>> {
        polynomials::get_piece(self.cache, name)
    }

    fn resumed(&self, kind: &'static str) {
        let mut told = self.told.lock().expect("no thread panics");
        if !told.contains(&kind) {
            told.push(kind);
            self.context.note(format!("Resuming the direct method from its finished {kind}."));
        }
    }

    fn keep(&self, name: &str, polynomial: &[BigUint]) -> Result<()> {
        polynomials::put_piece(self.cache, name, polynomial)
    }

    fn type_is_done(&self, points: usize) {
        self.context.observer.advance(if points == self.points { self.steps_of_type } else { 0 });
    }

    fn progress(&self, done: u64) {
        self.context.observer.advance(done.saturating_sub(self.done.fetch_max(done, Relaxed)));
    }
}
