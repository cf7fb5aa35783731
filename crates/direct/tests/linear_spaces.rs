//! The same recursion with other weights, against the OEIS.

use rank3_direct::Direct;

#[test]
fn linear_spaces_are_those_of_the_oeis() {
    // A001200; 12 points by A. and D. Betten.
    let unlabelled = [1u64, 1, 2, 3, 5, 10, 24, 69, 384, 5250, 232929, 28872973];
    // A056642; the last terms by G. Royle.
    let labelled = [1u64, 1, 2, 6, 32, 353, 8390, 433039, 50166354, 13480967630];
    for points in 1..=12 {
        let spaces = Direct::default().linear_spaces(points).unwrap();
        assert_eq!(spaces.unlabelled, unlabelled[points - 1].into());
        assert!(labelled.get(points - 1).is_none_or(|&count| spaces.labelled == count.into()));
    }
}
