//! Passes that one release has stored must add up with those that the next computes.

use std::sync::Mutex;

use num_bigint::BigUint;
use rank3_core::{Error, Part};
use rank3_direct::{Direct, Journal, PASSES_VERSION, PeelingOrder, Portion};

/// The name of each piece, and its value at x = 1.
#[derive(Default)]
struct Totals(Mutex<Vec<String>>);

impl Journal for Totals {
    fn keep(&self, name: &str, polynomial: &[BigUint]) -> Result<(), Error> {
        let total: BigUint = polynomial.iter().sum();
        self.0.lock().unwrap().push(format!("{name} {total}"));
        Ok(())
    }
}

/// No other method has these values: they are what the version gave when it was new. If they change,
/// so must the version.
#[test]
fn passes_are_those_of_their_version() {
    let totals = Totals::default();
    for order in [PeelingOrder::Fastest, PeelingOrder::Second] {
        let direct = Direct { order, journal: &totals, ..Direct::default() };
        for (coatoms, residue, modulus) in [(9, 1, 2), (13, 1, 4), (13, 37, 64)] {
            let pass = Part::new(residue, modulus).unwrap();
            direct.keep_portion(coatoms, &Portion::Pass(pass)).unwrap();
        }
    }
    let of_version_1 = [
        "c9-a1-pass-1-of-2 1536779928768",
        "c13-a1-pass-1-of-4 3042344393579663660635329599680",
        "c13-a1-pass-37-of-64 62484331080109752428150805504",
        "c9-b1-pass-1-of-2 1536771327168",
        "c13-b1-pass-1-of-4 3050266749895330145564362851520",
        "c13-b1-pass-37-of-64 63306482370332701287019329024",
    ];
    assert_eq!(PASSES_VERSION, 1);
    assert_eq!(*totals.0.lock().unwrap(), of_version_1);
}
