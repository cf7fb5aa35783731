//! The number of last levels below a frontier. Their sets of connectors are listed, and their loners counted.
//!
//! Up to the permutations of twins, a placement gives each class a partition: the numbers of loners on its
//! points. A point that has no twin is a class too. The cosets of the stabiliser permute the classes, and by
//! Burnside's lemma the orbits are as many as the placements that a coset fixes on average.

use rank3_core::{Cancellation, has_several, members};

use super::demands::Demands;
use super::frontier::Frontier;
use super::orderly::{ConnectorSet, Orderly};
use super::outlook::may_be_last;
use super::permutation::Permutation;
use super::twins::{first_of, first_points, lowest, size};
use crate::error::Error;
use crate::rule::{Follow, Guide, LastLevels, everywhere};

pub struct LastLevel {
    demands: Demands,
    orderly: Orderly,
    /// By the size of the level.
    counts: Vec<u128>,
    /// By the number of loners: the placements that one coset fixes, and the sum of those.
    fixed: Vec<u128>,
    sum: Vec<u128>,
    cancellation: Cancellation,
}

impl LastLevel {
    pub(super) fn new(demands: Demands, cancellation: &Cancellation) -> Self {
        Self {
            demands,
            orderly: Orderly::default(),
            counts: Vec::new(),
            fixed: Vec::new(),
            sum: Vec::new(),
            cancellation: cancellation.clone(),
        }
    }
}

impl LastLevels<Frontier> for LastLevel {
    fn counts(&mut self, frontier: &Frontier, most: usize) -> Result<&[u128], Error> {
        self.searched(frontier, most, everywhere())
    }

    /// Only connectors are steps.
    fn searched(
        &mut self,
        frontier: &Frontier,
        most: usize,
        mut guide: Guide<impl Follow>,
    ) -> Result<&[u128], Error> {
        let Self { demands, orderly, counts, fixed, sum, cancellation } = self;
        counts.clear();
        counts.resize(most + 1, 0);
        orderly.some_sets(
            *demands,
            frontier,
            [most, most],
            cancellation,
            &mut guide,
            |set, guide| {
                let connectors = set.connectors.len();
                if connectors < guide.fewest_steps || !may_be_atoms(set) {
                    return Ok(());
                }
                placements(set, most - connectors, fixed, sum)?;
                add(&mut counts[connectors..], sum)
            },
        )?;
        Ok(counts)
    }
}

/// Where each point needs two atoms, a loner is no help. The atoms under any other point would be its siblings,
/// and so two connectors on the same two points.
fn may_be_atoms(set: &ConnectorSet<'_>) -> bool {
    may_be_last(set.demands, set.under)
        && (!set.demands.two_under_each || set.under.iter().all(|&atoms| has_several(atoms)))
}

/// Makes `sum` the numbers of placements, up to the stabiliser of `set`, of at most `most` loners.
fn placements(
    set: &ConnectorSet<'_>,
    most: usize,
    fixed: &mut Vec<u128>,
    sum: &mut Vec<u128>,
) -> Result<(), Error> {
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
        return Ok(());
    }
    for g in cosets {
        fixed_by(set, g, fixed);
        add(sum, fixed)?;
    }
    let order = cosets.len() as u128 + 1;
    for count in sum {
        let mean = *count / order;
        if mean * order != *count {
            return Err(Error::Inconsistent(
                "Burnside's sum is not divisible by the order of the group",
            ));
        }
        *count = mean;
    }
    Ok(())
}

/// Makes `series` the placements that the coset of `g` fixes, up to the permutations of twins. A number that
/// does not fit becomes the largest that does.
fn fixed_by(set: &ConnectorSet<'_>, g: &Permutation, series: &mut [u128]) {
    series.fill(0);
    series[0] = 1;
    let classes = &set.stabiliser.classes;
    let class_of =
        |v: usize| classes.iter().copied().find(|class| class >> v & 1 == 1).unwrap_or(1 << v);
    // The first point of each class. A representative takes it to another such.
    let later_twins = classes.iter().fold(0, |later, &class| later | class ^ lowest(class));
    let mut firsts = first_points(set.above.points) ^ later_twins;
    if set.demands.only_siblings_meet {
        // The atoms are pairwise siblings. So all loners lie under one point, and that is on all connectors.
        let is_host = |&v: &usize| size(set.under[v]) == set.connectors.len() && g.image(v) == v;
        let hosts = members(firsts).filter(is_host).count();
        series[1..].fill(hosts as u128);
        return;
    }
    while firsts != 0 && series.len() > 1 {
        let first = first_of(firsts);
        let mut length = 0;
        let mut v = first;
        while firsts >> v & 1 == 1 {
            firsts ^= 1 << v;
            length += 1;
            v = g.image(v);
        }
        // The classes of a cycle have one partition, into at most as many parts as each has points.
        for step in (1..=size(class_of(first))).map(|part| part * length) {
            // Divides by 1 - y^step.
            for i in step..series.len() {
                series[i] = series[i].saturating_add(series[i - step]);
            }
        }
    }
}

fn add(sums: &mut [u128], terms: &[u128]) -> Result<(), Error> {
    for (sum, &term) in sums.iter_mut().zip(terms) {
        *sum = sum.saturating_add(term);
        if *sum == u128::MAX {
            return Err(Error::OutOfReach("a last level can be made in too many ways"));
        }
    }
    Ok(())
}
