//! Messages and progress.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// Connection graphs.
    Graphs,
    /// Bytes of input, as they are on disk.
    Bytes,
    /// Steps of a method that lists no graphs. The total may be an estimate.
    Steps,
    /// Milliseconds of the time that the work is expected to take. It may well go faster or slower.
    Milliseconds,
    /// Lattices, indices or lines of counts, as they are handed out. The total may be an estimate.
    Results,
}

/// Hears what a pipeline does. The defaults ignore it.
pub trait Observer: Sync {
    /// Something worth knowing, which a quiet run may leave out.
    fn note(&self, _message: &str) {}

    /// Something that even a quiet run should say. Unless you write this, it is a note.
    fn warn(&self, message: &str) {
        self.note(message);
    }

    /// A stage begins, with this much to do, if that is known.
    fn begin(&self, _label: &str, _total: Option<u64>, _unit: Unit) {}

    /// This much more is done.
    fn advance(&self, _amount: u64) {}

    /// The stage is over.
    fn end(&self) {}
}

impl Observer for () {}
