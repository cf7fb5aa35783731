//! The classes against their textbook definitions, which are applied to the list of all graded lattices; and
//! the ways to count against the lists.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use num_bigint::BigUint;
use rank3_core::petgraph::algo::is_isomorphic;
use rank3_core::{Cancellation, GradedLattice, LatticeClass, Part, are_ruled_out};
use rank3_graded::Rule::InClass;
use rank3_graded::{
    ByDescent, BySizes, ClassRule, CountTable, Error, Listing, Scope, Variant, WithFlow,
    try_most_symmetric,
};

use crate::compositions;
use crate::order::Order;

fn listed(sizes: &[usize], class: Option<LatticeClass>, part: Part) -> Vec<GradedLattice> {
    let mut lattices = Vec::new();
    let mut keep = |lattice: &GradedLattice| {
        assert_eq!(lattice.sizes(), sizes);
        lattices.push(lattice.clone());
        ControlFlow::<()>::Continue(())
    };
    Listing::new(sizes, class).unwrap().each(part, &Cancellation::new(), &mut keep).unwrap();
    lattices
}

/// For a storey with these `sizes` from the coatoms down, with each round in so many `parts`.
fn counted(rule: ClassRule, sizes: &[usize], parts: u64) -> BigUint {
    let cancellation = &Cancellation::new();
    let mut sizes = sizes.to_vec();
    if rule.is_upside_down() {
        sizes.reverse();
    }
    let mut count = BySizes::new(InClass(rule), &sizes, 0, cancellation).unwrap();
    while !count.is_gathered() {
        count
            .descend(
                Part::all(parts).map(|part| count.gather(part, cancellation).unwrap()).collect(),
            )
            .unwrap();
    }
    let parts = Part::all(parts).map(|part| count.part(part, cancellation).unwrap());
    WithFlow::balanced(parts.collect()).unwrap().into_iter().sum()
}

fn storeys(rule: ClassRule, inner: usize, most_bytes: u64, parts: u64) -> CountTable {
    let cancellation = &Cancellation::new();
    let totals = ByDescent::new(rule, Scope::up_to(inner), most_bytes, cancellation).unwrap();
    let mut table = CountTable::new(inner);
    let parts = Part::all(parts).map(|part| totals.part(part, cancellation).unwrap());
    WithFlow::balanced(parts.collect()).unwrap().iter().for_each(|part| table.merge(part));
    table
}

#[test]
fn each_list_is_the_list_of_all_filtered_by_the_definition() {
    for sizes in (0..=11).flat_map(|inner| compositions(inner, 1)) {
        let all = Vec::from_iter(listed(&sizes, None, Part::WHOLE).iter().map(Order::of));
        for &class in LatticeClass::ALL {
            let mut expected = BTreeMap::<_, Vec<_>>::new();
            for order in all.iter().filter(|order| order.is(class)) {
                expected.entry(order.invariant()).or_default().push(order.graph());
            }
            for order in listed(&sizes, Some(class), Part::WHOLE).iter().map(Order::of) {
                let alike = expected.entry(order.invariant()).or_default();
                let position = alike.iter().position(|other| is_isomorphic(other, &order.graph()));
                alike.swap_remove(
                    position.unwrap_or_else(|| panic!("one too many: {class} {sizes:?}")),
                );
            }
            assert!(expected.values().all(Vec::is_empty), "one is missing: {class} {sizes:?}");
        }
    }
}

#[test]
fn every_way_to_count_gives_the_length_of_the_list() {
    let small = (4..=10).flat_map(|inner| compositions(inner, 2)).filter(|sizes| sizes.len() > 1);
    let larger = [&[7, 7][..], &[9, 6], &[4, 6, 4], &[2, 7, 7, 2], &[3, 6, 6, 3], &[3, 4, 5, 3, 2]];
    for sizes in small.chain(larger.map(<[usize]>::to_vec)) {
        for &class in LatticeClass::ALL {
            let parts = Part::all(3).map(|part| listed(&sizes, Some(class), part).len());
            let length = BigUint::from(parts.sum::<usize>());
            let best = ClassRule::best(class);
            for (rule, parts) in [(best, 5), (best.turned(), 2), (best.with(Variant::Unpruned), 1)]
            {
                assert_eq!(counted(rule, &sizes, parts), length, "{rule:?} {sizes:?} in {parts}");
            }
        }
    }
}

/// The bounds know of projective planes and spaces, and no lattice of 13 elements has one.
#[test]
fn the_bounds_lose_nothing_around_projective_geometries() {
    let modular = ClassRule::best(LatticeClass::Modular);
    for sizes in
        [&[13, 13][..], &[8, 14, 8], &[7, 9, 3], &[3, 9, 8, 2], &[7, 11, 7, 2], &[4, 9, 9, 4]]
    {
        let count = counted(modular, sizes, 1);
        assert_eq!(count, counted(modular.turned(), sizes, 1), "{sizes:?}");
        assert_eq!(count, counted(modular.with(Variant::Unpruned), sizes, 1), "{sizes:?}");
        let semimodular = Listing::new(sizes, Some(LatticeClass::Semimodular)).unwrap();
        let mut filtered = 0u32;
        if sizes.iter().sum::<usize>() <= 26 && sizes.len() < 4 {
            let mut filter = |lattice: &GradedLattice| {
                filtered += u32::from(Order::of(lattice).is(LatticeClass::Modular));
                ControlFlow::<()>::Continue(())
            };
            semimodular.each(Part::WHOLE, &Cancellation::new(), &mut filter).unwrap();
            assert_eq!(count, filtered.into(), "{sizes:?}");
        }
    }
}

/// 319 is from a count that listed all 9! cosets. The others have too many for that, and are held against their duals.
#[test]
fn idle_cosets_change_no_count() {
    let modular = ClassRule::best(LatticeClass::Modular);
    assert_eq!(counted(modular, &[9, 19, 9], 1), 319u32.into());
    for sizes in [[10, 22, 11], [10, 23, 12], [12, 22, 11], [7, 15, 9]] {
        let [coatoms, middle, atoms] = sizes;
        let of_duals = counted(modular, &[atoms, middle, coatoms], 3);
        assert!(of_duals > BigUint::ZERO);
        assert_eq!(counted(modular, &sizes, 1), of_duals, "{sizes:?}");
    }
}

/// The number is from a count that listed all cosets.
#[test]
fn cosets_that_are_not_idle_are_kept() {
    let rule = ClassRule::best(LatticeClass::LowerSemimodular);
    assert_eq!(counted(rule, &[6, 13, 7], 1), 1291760u32.into());
}

/// Such a lattice is one line with loners, a line and a point, or a projective plane. There is one plane of order 5,
/// and none of order 6 (OEIS A001231).
#[test]
fn the_planes_of_order_5_and_6_are_counted_and_those_of_order_7_refused() {
    let modular = ClassRule::best(LatticeClass::Modular);
    assert_eq!(counted(modular, &[31, 31], 1), 3u32.into());
    assert_eq!(counted(modular, &[43, 43], 1), 2u32.into());
    let never = &Cancellation::new();
    let count = BySizes::new(InClass(modular), &[57, 57], 0, never).unwrap();
    let refusal = count.part(Part::WHOLE, never).err();
    assert!(matches!(refusal, Some(Error::OutOfReach(reason)) if reason.contains("planes")));
}

#[test]
fn too_many_symmetries_are_found_before_the_count() {
    let tried = |class, sizes: &[usize]| {
        try_most_symmetric(InClass(ClassRule::best(class)), sizes, &Cancellation::new())
    };
    let refusal = Err(Error::TOO_MANY_SYMMETRIES);
    assert_eq!(tried(LatticeClass::LowerSemimodular, &[10, 21, 11]), refusal);
    assert_eq!(tried(LatticeClass::Modular, &[5, 9, 13, 23, 13, 5]), refusal);
    assert_eq!(tried(LatticeClass::Modular, &[15, 35, 15]), Ok(()));
    assert_eq!(tried(LatticeClass::Distributive, &[10, 45, 10]), Ok(()));
}

#[test]
fn levels_of_64_elements_are_listed_and_counted() {
    for class in [LatticeClass::Modular, LatticeClass::Semimodular] {
        for sizes in [&[2, 64, 2][..], &[64, 2], &[2, 64], &[2, 64, 3, 2]] {
            let lattices = listed(sizes, Some(class), Part::WHOLE);
            assert!(lattices.iter().step_by(40).all(|lattice| Order::of(lattice).is(class)));
            assert_eq!(
                counted(ClassRule::best(class), sizes, 3),
                lattices.len().into(),
                "{sizes:?}"
            );
        }
    }
    // With as many lines as points there is only the near-pencil, but for projective planes (de Bruijn and
    // Erdős). Those of order 4 have 21 points, and there is one.
    let geometric = ClassRule::best(LatticeClass::Geometric);
    let counts = [20, 21, 64].map(|points| counted(geometric, &[points, points], 1));
    assert_eq!(counts, [1u8, 2, 1].map(BigUint::from));
    assert!(matches!(
        Listing::new(&[2, 65], Some(LatticeClass::Modular)),
        Err(Error::OutOfReach(_))
    ));
}

#[test]
fn the_linear_spaces_are_the_geometric_lattices_of_rank_3() {
    // OEIS A001200, less the space of one line.
    for (points, spaces) in [(5, 5u32), (6, 10), (7, 24), (8, 69), (9, 384)] {
        let rule = ClassRule::best(LatticeClass::Geometric);
        let by_lines =
            (2..=points * (points - 1) / 2).map(|lines| counted(rule, &[lines, points], 2));
        assert_eq!(by_lines.sum::<BigUint>(), (spaces - 1).into());
    }
}

#[test]
fn the_totals_are_the_sums_over_the_sizes_however_they_are_grouped() {
    for &class in LatticeClass::ALL {
        let rule = ClassRule::best(class);
        let table = storeys(rule, 14, u64::MAX, 1);
        for other in [rule.turned(), rule.with(Variant::Regrouped), rule.with(Variant::Unpruned)] {
            assert!(storeys(other, 14, 2000, 7).counts().eq(table.counts()), "{other:?}");
        }
        assert_eq!(table.check_duality().is_ok(), class.has_duals(), "{class}");
        for (size, levels, count) in table.counts() {
            let all = compositions(size, 2).into_iter().filter(|sizes| sizes.len() == levels);
            assert_eq!(all.map(|sizes| counted(rule, &sizes, 1)).sum::<BigUint>(), count.into());
        }
    }
}

/// The search itself knows none of those theorems.
#[test]
fn no_sizes_that_are_ruled_out_have_a_lattice() {
    for sizes in (4..=20).flat_map(|inner| compositions(inner, 2)).filter(|sizes| sizes.len() > 1) {
        for class in [LatticeClass::Geometric, LatticeClass::Distributive] {
            if are_ruled_out(&sizes, Some(class)) {
                assert_eq!(counted(ClassRule::best(class), &sizes, 1), BigUint::ZERO, "{sizes:?}");
            }
        }
    }
}

#[test]
fn a_scope_leaves_the_storeys_within_it_as_they_are() {
    let cancellation = &Cancellation::new();
    for rule in LatticeClass::ALL.iter().map(|&class| ClassRule::best(class)) {
        let all = storeys(rule, 18, u64::MAX, 1);
        for (excess, levels) in [(16, 2), (15, 3), (14, 4), (12, 6), (9, 8), (9, 9)] {
            let scope = Scope::of_excess(excess).with_levels(levels, !rule.class().has_stacks());
            let totals = ByDescent::new(rule, scope, 100_000, cancellation).unwrap();
            let parts = Part::all(3).map(|part| totals.part(part, cancellation).unwrap());
            let mut table = CountTable::new(18);
            WithFlow::balanced(parts.collect()).unwrap().iter().for_each(|part| table.merge(part));
            let wanted = all.counts().filter(|&(elements, levels, _)| scope.has(elements, levels));
            assert!(table.counts().eq(wanted), "{rule:?} {scope:?}");
        }
    }
}
