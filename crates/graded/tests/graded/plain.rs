//! The listing against the axioms and OEIS A278691, and the counts against the listing.

use std::ops::ControlFlow;

use num_bigint::BigUint;
use rank3_core::{Cancellation, GradedLattice, Part};
use rank3_graded::Rule::Plain;
use rank3_graded::{ByShapes, BySizes, Choice, CountTable, DrawsByElements, Error, Listing, Scope};

use crate::compositions;

/// Straight from the definitions.
fn assert_graded_lattice(lattice: &GradedLattice) {
    let count = lattice.elements();
    let mut depths: Vec<usize> =
        (1..).zip(&lattice.sizes).flat_map(|(depth, &size)| vec![depth; size]).collect();
    depths.extend([lattice.sizes.len() + 1, 0]);
    let mut covers: Vec<_> = lattice.hasse_diagram().collect();
    assert!(covers.iter().all(|&(lower, upper)| depths[lower] == depths[upper] + 1));
    covers.sort_by_key(|cover| depths[cover.0]);
    let mut up: Vec<u32> = (0..count).map(|element| 1 << element).collect();
    covers.iter().for_each(|&(lower, upper)| up[lower] |= up[upper]);
    assert_eq!(up[count - 2], (1 << count) - 1, "the bottom is under all");
    assert!(
        up.iter().all(|one| up.iter().all(|other| up.contains(&(one & other)))),
        "each two have a join"
    );
}

fn listed(sizes: &[usize]) -> u128 {
    let mut count = 0;
    let mut visit = |lattice: &GradedLattice| {
        assert_eq!(lattice.sizes, sizes);
        assert_graded_lattice(lattice);
        count += 1;
        ControlFlow::<()>::Continue(())
    };
    Listing::new(sizes, None).unwrap().each(Part::WHOLE, &Cancellation::new(), &mut visit).unwrap();
    count
}

/// From the first of `sizes`, whichever end is better.
fn counted(sizes: &[usize], parts: u64) -> BigUint {
    sum_of_parts(&BySizes::new(Plain, sizes, u64::MAX, &Cancellation::new()).unwrap(), parts)
}

fn sum_of_parts(plan: &BySizes, parts: u64) -> BigUint {
    Part::all(parts).map(|part| plan.part(part, &Cancellation::new()).unwrap().result).sum()
}

#[test]
fn a_last_level_that_could_pass_128_bits_is_refused() {
    let cancellation = &Cancellation::new();
    let count = BySizes::new(Plain, &[2, 10, 20_000], 0, cancellation).unwrap();
    assert_eq!(count.part(Part::WHOLE, cancellation).err(), Some(rank3_graded::Error::TOO_LARGE));
}

#[test]
fn listing_alone_gives_the_published_totals() {
    let published = include_str!("../../../../fixtures/published/b278691.txt");
    for (n, line) in (1..=14).zip(published.lines()).skip(2) {
        let total: u128 = compositions(n - 2, 1)
            .iter()
            .map(|sizes| if sizes.len() > 1 { listed(sizes) } else { 1 })
            .sum();
        assert_eq!(format!("{n} {total}"), line);
    }
}

#[test]
fn sizes_and_their_reverse_are_counted_as_they_are_listed() {
    for sizes in compositions(11, 1).into_iter().filter(|sizes| sizes.len() > 2) {
        assert_eq!(counted(&sizes, 1), listed(&sizes).into(), "{sizes:?}");
    }
    for sizes in [&[2, 6, 5, 4][..], &[3, 5, 4, 4, 2], &[2, 12, 3, 3], &[2, 2, 11, 3], &[7, 6, 2]] {
        assert_eq!(
            counted(sizes, 1),
            counted(&Vec::from_iter(sizes.iter().rev().copied()), 3),
            "{sizes:?}"
        );
    }
}

#[test]
fn branches_have_each_level_once_however_many_parts_there_are() {
    let cancellation = &Cancellation::new();
    for sizes in [&[2, 6, 5, 3][..], &[5, 5, 4, 3, 3], &[2, 3, 2], &[3, 11, 3, 4], &[2, 7, 20]] {
        let whole = counted(sizes, 1);
        for parts in [2, 7, 256] {
            let mut plan = BySizes::new(Plain, sizes, 0, cancellation).unwrap();
            while !plan.is_gathered() {
                plan.descend(
                    Part::all(parts).map(|part| plan.gather(part, cancellation).unwrap()).collect(),
                )
                .unwrap();
            }
            assert_eq!(sum_of_parts(&plan, parts), whole, "{sizes:?} in {parts} parts");
        }
    }
}

#[test]
fn frontiers_that_outgrow_the_memory_are_refused() {
    let plan = BySizes::new(Plain, &[5, 6, 3, 3], 0, &Cancellation::new()).unwrap().within(10_000);
    assert!(matches!(plan.gather(Part::WHOLE, &Cancellation::new()), Err(Error::OutOfReach(_))));
}

#[test]
fn the_totals_by_rank_are_the_sums_over_the_sizes() {
    let cancellation = &Cancellation::new();
    let sum = |part: &dyn Fn(Part) -> Result<CountTable, Error>| {
        let mut table = CountTable::new(14);
        Part::all(5).for_each(|one| table.merge(&part(one).unwrap()));
        table.check_duality().unwrap();
        Vec::from_iter(table.counts())
    };
    // The weights of the draws come from the descent.
    let kinds = (4..=7).flat_map(|levels| (2 * levels..=14).map(move |size| (size, levels)));
    let by_descent =
        DrawsByElements::new(Plain, &Vec::from_iter(kinds), 100_000, cancellation).unwrap();
    let row = |((size, levels), count): (_, &BigUint)| (size, levels, count.try_into().unwrap());
    let mut counts = Vec::<(usize, usize, u128)>::from_iter(by_descent.counts().map(row));
    counts.sort_by_key(|&(size, levels, _)| (levels, size));
    for choice in [Choice::Cheapest, Choice::Second] {
        let by_shapes = ByShapes::new(Scope::up_to(14), choice, 100_000, cancellation).unwrap();
        assert_eq!(sum(&|part| by_shapes.part(part, cancellation)), counts, "{choice:?}");
    }
    assert_eq!(counts[0], (8, 4, listed(&[2; 4])));
    for (size, levels, count) in counts {
        let all = compositions(size, 2).into_iter().filter(|sizes| sizes.len() == levels);
        assert_eq!(all.map(|sizes| counted(&sizes, 1)).sum::<BigUint>(), count.into());
    }
}

#[test]
fn a_part_of_the_shapes_that_is_lost_fails_the_check_by_duality() {
    let cancellation = &Cancellation::new();
    let by_shapes =
        ByShapes::new(Scope::up_to(17), Choice::Cheapest, 100_000_000, cancellation).unwrap();
    let mut table = CountTable::new(17);
    for part in Part::all(8) {
        table.merge(&by_shapes.part(part, cancellation).unwrap());
        assert_eq!(table.check_duality().is_ok(), part.residue() == 7);
    }
}

#[test]
fn cancellation_ends_a_list_that_would_not_end() {
    let cancellation = Cancellation::new();
    let mut cancel = |_: &GradedLattice| {
        cancellation.cancel();
        ControlFlow::<()>::Continue(())
    };
    let listed = Listing::new(&[9; 9], None).unwrap().each(Part::WHOLE, &cancellation, &mut cancel);
    assert!(matches!(listed, Err(Error::Cancelled)));
}
