//! The method for few middle elements.

use std::sync::LazyLock;

use rank3_aggregator::{GeneratingFunction, Rank4Formula};
use rank3_core::{
    Cancellation, Cancelled, ConnectionGraph, MiddlePolynomials, PointSet, all_points, factorial,
};
use rank3_direct::Direct;
use rank3_generator::{Family, Generator};
use rank3_rank4::middle::MiddleSum;
use rank3_symmetry::Group;

use crate::definition::COUNTS;

pub(crate) fn rank_3(coatoms: usize) -> GeneratingFunction {
    let fixed = |c| Direct { threads: 1, ..Direct::default() }.fixed_graphs(c).unwrap();
    let [all, fewer] =
        [coatoms, coatoms - 1].map(|c| rank3_aggregator::with_bare_coatoms(&fixed(c)).unwrap());
    GeneratingFunction::without_bare_coatoms(coatoms, &all, &fewer)
}

fn by_families(middle: usize) -> MiddlePolynomials {
    let mut sum = MiddleSum::new(Cancellation::new());
    let add = |family: &Family<'_>| sum.add(&family.base(), &Vec::from_iter(family.free_pairs()));
    Generator::new(middle).unwrap().families(&Cancellation::new(), add).unwrap();
    sum.polynomials().unwrap()
}

fn graphs(middle: usize) -> Vec<ConnectionGraph> {
    let mut all = Vec::new();
    let add = |family: &Family<'_>| {
        all.extend(family.members());
        Ok::<(), Cancelled>(())
    };
    Generator::new(middle).unwrap().families(&Cancellation::new(), add).unwrap();
    all
}

/// For m = 1 to 8.
pub(crate) static FORMULAS: LazyLock<Vec<Rank4Formula>> = LazyLock::new(|| {
    (1..=8).map(|m| Rank4Formula::new(&by_families(m), &rank_3(m)).unwrap()).collect()
});

#[test]
fn counts_are_those_of_the_definition() {
    let in_reach: Vec<_> = COUNTS.iter().filter(|(sizes, _)| sizes[1] <= 8).collect();
    assert_eq!(in_reach.len(), 216);
    for (&[c, m, a], &count) in in_reach {
        assert_eq!(
            FORMULAS[m - 1].value(&c.into(), &a.into()).unwrap(),
            count.into(),
            "R({c},{m},{a})"
        );
    }
}

#[test]
fn larger_counts_are_those_of_a_separate_program() {
    // It used nauty for each graph. Neither that program nor these values are published.
    for (n, count) in [(5usize, 180_779u64), (7, 1_396_382_860), (8, 194_121_378_752)] {
        assert_eq!(FORMULAS[n - 1].value(&n.into(), &n.into()).unwrap(), count.into());
    }
}

#[test]
fn a_family_gives_what_its_graphs_give_one_by_one() {
    let mut sum = MiddleSum::new(Cancellation::new());
    graphs(7).iter().for_each(|graph| sum.add(graph, &[]).unwrap());
    assert_eq!(sum.polynomials().unwrap(), by_families(7));
}

/// The conditions on the atoms, each of which a test may switch off.
#[derive(Clone, Copy, PartialEq)]
enum Rule {
    /// If two lines meet in w, an atom that touches both holds w.
    AtomHoldsTheMeet,
    /// Two atoms may not both touch two disjoint lines or points.
    NoTwoAcrossDisjoint,
}

/// Every set of connectors below every graph, under every automorphism.
fn by_listing(middle: usize, broken: Option<Rule>) -> MiddlePolynomials {
    let mut polynomials = MiddlePolynomials::default();
    for graph in graphs(middle) {
        let lines: Vec<PointSet> = graph.connectors().chain((0..middle).map(|v| 1 << v)).collect();
        let pairs = || {
            (0..lines.len())
                .flat_map(|i| (0..i).map(move |j| (i, j)))
                .map(|(i, j)| (lines[i], lines[j]))
        };
        let touches =
            |set: PointSet, (one, other): (PointSet, PointSet)| set & one != 0 && set & other != 0;
        let admissible = |&set: &PointSet| {
            broken == Some(Rule::AtomHoldsTheMeet)
                || pairs().all(|pair| !touches(set, pair) || pair.0 & pair.1 & !set == 0)
        };
        let compatible = |one: PointSet, other: PointSet| {
            (one & other).count_ones() < 2
                && (broken == Some(Rule::NoTwoAcrossDisjoint)
                    || !pairs().any(|pair| {
                        pair.0 & pair.1 == 0 && touches(one, pair) && touches(other, pair)
                    }))
        };
        let mut levels: Vec<Vec<PointSet>> = vec![Vec::new()];
        for set in (0..=all_points(middle)).filter(|set| set.count_ones() > 1).filter(admissible) {
            let fitting =
                levels.iter().filter(|level| level.iter().all(|&other| compatible(set, other)));
            levels.extend(fitting.map(|level| [&level[..], &[set]].concat()).collect::<Vec<_>>());
        }
        let group = Group::of(&graph);
        let shift = graph.connector_count() + graph.isolated().count_ones() as usize;
        for g in group.elements() {
            for level in levels
                .iter()
                .filter(|level| level.iter().all(|&set| level.contains(&g.image_of_set(set))))
            {
                let bare =
                    level.iter().fold(all_points(middle), |bare, set| bare & !set).count_ones()
                        as usize;
                polynomials.add(
                    g.cycle_type(middle),
                    (shift, level.len() + bare),
                    &(factorial(middle) / group.order()).into(),
                );
            }
        }
    }
    polynomials
}

#[test]
fn the_symmetry_check_catches_a_broken_rule() {
    assert_eq!(by_listing(5, None), by_families(5));
    for rule in [Rule::AtomHoldsTheMeet, Rule::NoTwoAcrossDisjoint] {
        let result = Rank4Formula::new(&by_listing(5, Some(rule)), &rank_3(5));
        assert!(result.unwrap_err().message().ends_with("have different coefficients"));
    }
}

#[test]
fn the_other_checks_catch_symmetric_faults() {
    let spoilt = |exponents, more: u8| {
        let mut polynomials = by_families(4);
        polynomials.add(rank3_core::CycleType::identity(4), exponents, &more.into());
        Rank4Formula::new(&polynomials, &rank_3(4)).unwrap_err().to_string()
    };
    assert!(spoilt((3, 3), 1).contains("divisible"));
    assert!(spoilt((1, 1), 24).contains("R(1,m,a)"));
}
