//! The placements of the loners of a last level, up to the stabiliser of its connectors.
//!
//! Up to the permutations of twins, a placement gives each class a partition: the numbers of loners on its
//! points. A point that has no twin is a class too. The cosets of the stabiliser permute the classes, and by
//! Burnside's lemma the orbits are as many as the placements that a coset fixes on average. Each orbit has as
//! many pairs of a coset and a placement that it fixes, so a uniform pair gives a uniform orbit.

use rank3_core::{
    Chance, Change, Weighted, first_points, has_several, lowest, members, over_one_minus_power_by,
};

use super::orderly::ConnectorSet;
use super::outlook::may_be_last;
use super::rule::Demands;
use super::twins::{Permutation, first_of, size};
use crate::error::{Error, Result, divide_by_order};

/// Room to work in. By the number of loners: the placements that one coset fixes, and the sum of those.
#[derive(Default)]
pub(super) struct Placements {
    fixed: Vec<u128>,
    sum: Vec<u128>,
}

impl Placements {
    /// Their numbers by the number of loners, up to `most` or as far as there are any.
    pub(super) fn counts(&mut self, set: &ConnectorSet<'_>, most: usize) -> Result<&[u128]> {
        let Self { fixed, sum } = self;
        let most = match set.demands {
            Demands { no_loners: true, .. } => 0,
            // The loners lie under a point that has all connectors.
            Demands { two_of_a_brood: true, .. } => {
                most.min(2usize.saturating_sub(set.connectors.len()))
            }
            _ => most,
        };
        sum.resize(most + 1, 0);
        fixed.resize(most + 1, 0);
        fixed_by(set, &Permutation::IDENTITY, sum);
        let cosets = &set.stabiliser.cosets;
        if most == 0 || cosets.is_empty() {
            return Ok(sum);
        }
        for g in cosets {
            fixed_by(set, g, fixed);
            add(sum, fixed)?;
        }
        divide_by_order(sum, cosets.len() as u64 + 1)?;
        Ok(sum)
    }
}

/// A uniform draw from the placements of so many `loners`, which have been counted and are some: the point
/// above each, as a set.
pub(super) fn draw_placement(
    set: &ConnectorSet<'_>,
    loners: usize,
    chance: &mut Chance,
) -> Vec<u64> {
    if loners == 0 {
        return Vec::new();
    }
    let mut fixed = vec![0; loners + 1];
    let cosets = [&Permutation::IDENTITY].into_iter().chain(&set.stabiliser.cosets);
    let cosets = Weighted::from_iter(cosets.map(|g| {
        fixed_by(set, g, &mut fixed);
        (g, fixed[loners].into())
    }));
    let g = *cosets.draw(chance);
    if set.demands.only_siblings_meet {
        return vec![1 << chance.one_of(&Vec::from_iter(hosts(set, g))); loners];
    }
    let mut coins = Vec::new();
    each_coin(set, g, |coin| coins.push(coin));
    let change = Change::new(coins.iter().map(|&coin| size(coin)).collect(), loners);
    let taken = coins.iter().zip(change.draw(0, chance));
    let taken = taken.flat_map(|(&coin, times)| std::iter::repeat_n(coin, times));
    taken.flat_map(members).map(|v| 1 << v).collect()
}

/// Makes `series` the placements that the coset of `g` fixes, up to the permutations of twins. A number that
/// does not fit becomes the largest that does.
fn fixed_by(set: &ConnectorSet<'_>, g: &Permutation, series: &mut [u128]) {
    set.work.charge(20 + series.len() * set.above.points / 4);
    series.fill(0);
    series[0] = 1;
    if set.demands.only_siblings_meet {
        series[1..].fill(hosts(set, g).count() as u128);
    } else if series.len() > 1 {
        let add = |term: &mut u128, earlier: &u128| *term = term.saturating_add(*earlier);
        each_coin(set, g, |coin| over_one_minus_power_by(series, size(coin), add));
    }
}

/// The first point of each class. A representative takes it to another such.
fn firsts(set: &ConnectorSet<'_>) -> u64 {
    let classes = set.stabiliser.classes.iter();
    classes.fold(first_points(set.above.points), |firsts, &class| firsts ^ class ^ lowest(class))
}

/// Where the atoms are pairwise siblings, all loners lie under one point, and that is on all connectors. These
/// are the first points of such classes that `g` fixes.
fn hosts(set: &ConnectorSet<'_>, g: &Permutation) -> impl Iterator<Item = usize> {
    members(firsts(set)).filter(|&v| size(set.under[v]) == set.connectors.len() && g.image(v) == v)
}

/// Elsewhere, the classes of one cycle of `g` have the same partition, into at most as many parts as each has
/// points. So a placement that `g` fixes is, in one way, a sum of *coins*. Each puts one loner on each of the
/// first so many points of all classes of a cycle.
fn each_coin(set: &ConnectorSet<'_>, g: &Permutation, mut visit: impl FnMut(u64)) {
    let classes = &set.stabiliser.classes;
    let mut left = first_points(set.above.points);
    while left != 0 {
        let first = first_of(left);
        let class = classes.iter().copied().find(|class| class >> first & 1 == 1);
        let mut coin = 0;
        // A representative keeps the order within the classes, so the cycle of `v` has one point of each.
        for mut v in members(class.unwrap_or(1 << first)) {
            while coin >> v & 1 == 0 {
                coin |= 1 << v;
                v = g.image(v);
            }
            visit(coin);
        }
        left ^= coin;
    }
}

pub(super) fn add(sums: &mut [u128], terms: &[u128]) -> Result<()> {
    for (sum, &term) in sums.iter_mut().zip(terms) {
        *sum = sum.saturating_add(term);
        if *sum == u128::MAX {
            return Err(Error::TOO_MANY_LEVELS);
        }
    }
    Ok(())
}

/// Where each point needs two atoms, a loner is no help. The atoms under any other point would be its siblings,
/// and so two connectors on the same two points.
pub(super) fn may_be_atoms(set: &ConnectorSet<'_>) -> bool {
    may_be_last(set.demands, set.under)
        && (!set.demands.two_under_each || set.under.iter().all(|&atoms| has_several(atoms)))
}
