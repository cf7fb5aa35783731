//! Resuming, cancelling and failing through a journal.

use std::collections::BTreeMap;
use std::sync::Mutex;

use num_bigint::BigUint;
use rank3_core::{Cancellation, Error, ErrorKind};
use rank3_direct::{Direct, Journal};

#[derive(Default)]
struct Notebook {
    pieces: Mutex<BTreeMap<String, Vec<BigUint>>>,
    resumed: Mutex<Vec<&'static str>>,
    /// Cancelled by the first piece, and by the first step of the identity.
    at_piece: Cancellation,
    at_step: Cancellation,
}

impl Journal for Notebook {
    fn recall(&self, name: &str) -> Option<Vec<BigUint>> {
        self.pieces.lock().unwrap().get(name).cloned()
    }

    fn keep(&self, name: &str, polynomial: &[BigUint]) -> Result<(), Error> {
        let earlier = self.pieces.lock().unwrap().insert(name.to_owned(), polynomial.to_vec());
        assert_eq!(earlier, None, "{name} was computed twice");
        self.at_piece.cancel();
        Ok(())
    }

    fn resumed(&self, kind: &'static str) {
        self.resumed.lock().unwrap().push(kind);
    }

    fn progress(&self, _: u64) {
        self.at_step.cancel();
    }
}

#[test]
fn both_engines_heed_a_cancellation_and_finished_pieces_stay() {
    let notebook = Notebook::default();
    let count = |cancellation: &Cancellation| {
        let cancellation = cancellation.clone();
        Direct { threads: 1, journal: &notebook, cancellation, ..Direct::default() }
            .fixed_graphs(14)
    };
    let kept = || notebook.pieces.lock().unwrap().len();
    assert_eq!(count(&notebook.at_piece).unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!(kept(), 1);
    assert_eq!(count(&notebook.at_step).unwrap_err().kind(), ErrorKind::Cancelled);
    // 14 has 135 partitions, and the identity is not finished.
    assert_eq!(kept(), 134);
    assert_eq!(*notebook.resumed.lock().unwrap(), ["cycle types"]);
}

#[test]
fn a_piece_that_cannot_be_kept_ends_the_computation() {
    struct Full;
    impl Journal for Full {
        fn keep(&self, _: &str, _: &[BigUint]) -> Result<(), Error> {
            Err(Error::new(ErrorKind::Io, "the disk is full"))
        }
    }
    let error = Direct { journal: &Full, ..Direct::default() }.fixed_graphs(14).unwrap_err();
    assert_eq!((error.kind(), error.message()), (ErrorKind::Io, "the disk is full"));
}
