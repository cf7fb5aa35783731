//! A uniform orbit of last levels, without listing them (J. D. Dixon and H. S. Wilf, 1983).
//!
//! Take all pairs of a symmetry g and a level that g fixes. Each orbit of levels has as many of them as the
//! group has elements. So if a pair is uniform, the orbit of its level is uniform too. Conjugate symmetries
//! fix levels of the same orbits, equally many of each, and one of them stands for all.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use rank3_core::{
    Chance, Change, MAX_COATOMS, Permutation, PointSet, Weighted, all_points, points, size,
};
use rank3_levels::Counter;

use super::burnside::Burnside;
use super::frontier::Frontier;
use super::level::Placement;
use crate::error::{Error, Result};
use crate::search::Drawn;

/// The placements that permutations fix, by the size of the level and the lengths of the cycles.
#[derive(Default)]
pub(crate) struct Changes(BTreeMap<(usize, Vec<usize>), Change>);

impl Changes {
    /// With a coin for each of `cycles`, in their order.
    fn of(&mut self, cycles: &[PointSet], atoms: usize) -> &Change {
        let key = (atoms, cycles.iter().map(|&cycle| size(cycle)).collect());
        self.0.entry(key).or_insert_with_key(|(_, lengths)| Change::new(lengths.clone(), atoms))
    }
}

/// Those pairs, below one frontier and for one size.
pub(crate) struct FixedLevels<'a> {
    counter: &'a mut Counter,
    changes: &'a mut Changes,
    burnside: Burnside<'a>,
    atoms: usize,
    /// The pairs by the class of g, and by the degree in B_g of their set of connectors.
    pairs: Weighted<(usize, usize)>,
}

/// By length, so that permutations of one type share their change.
fn cycles(g: &Permutation, points: usize) -> Vec<PointSet> {
    let mut cycles = Vec::from_iter(g.cycles(all_points(points)));
    cycles.sort_by_key(|&cycle| size(cycle));
    cycles
}

impl<'a> FixedLevels<'a> {
    pub(crate) fn new(
        counter: &'a mut Counter,
        changes: &'a mut Changes,
        frontier: &'a Frontier,
        atoms: usize,
    ) -> Result<Self> {
        let burnside = Burnside::of(frontier);
        let mut pairs = Vec::new();
        burnside.each_polynomial(counter, |class, polynomial| {
            let (g, number) = burnside.classes[class];
            let placements = changes.of(&cycles(&g, frontier.points), atoms).ways();
            for (degree, (&sets, placements)) in polynomial.iter().zip(placements).enumerate() {
                pairs.push(((class, degree), placements * (u128::from(sets) * u128::from(number))));
            }
        })?;
        let pairs = pairs.into_iter().collect();
        Ok(Self { counter, changes, burnside, atoms, pairs })
    }

    /// The number of orbits, by Burnside's lemma.
    pub(crate) fn orbits(&self) -> Result<BigUint> {
        let order = self.burnside.order();
        let mean = self.pairs.total() / order;
        if &mean * order == *self.pairs.total() { Ok(mean) } else { Err(Error::NOT_DIVISIBLE) }
    }

    /// The level of a uniform pair, for each of `chances`.
    pub(crate) fn draw(self, chances: &mut [Chance]) -> Drawn {
        let mut drawn = vec![Vec::new(); chances.len()];
        // The draws of one symmetry share the table of its subproblems.
        let mut by_class = BTreeMap::<usize, (Vec<usize>, Vec<_>)>::new();
        for (draw, chance) in chances.iter_mut().enumerate() {
            let &(class, degree) = self.pairs.draw(chance);
            by_class.entry(class).or_default().extend([(draw, (degree, chance))]);
        }
        let Burnside { upper, connectors, twins, classes } = &self.burnside;
        for (class, (draws, mut wanted)) in by_class {
            let g = &classes[class].0;
            let cycles = cycles(g, upper.points());
            let change = self.changes.of(&cycles, self.atoms);
            let sets = self.counter.draw_fixed(upper, connectors, twins, g, &mut wanted)?;
            for ((draw, set), (degree, chance)) in draws.into_iter().zip(sets).zip(wanted) {
                let covered = set.iter().fold(0, |covered, connector| covered | connector);
                let mut loners = [0; MAX_COATOMS];
                for (&cycle, spare) in cycles.iter().zip(change.draw(degree, chance)) {
                    points(cycle)
                        .for_each(|v| loners[v] = spare as u32 + u32::from(cycle & covered == 0));
                }
                drawn[draw] = with_loners(&set, &loners);
            }
        }
        Ok(drawn)
    }
}

/// The level of these `connectors`, and so many `loners` under each point.
pub(crate) fn with_loners(connectors: &[PointSet], loners: &Placement) -> Vec<u64> {
    let loners = (0..MAX_COATOMS).flat_map(|v| std::iter::repeat_n(1 << v, loners[v] as usize));
    connectors.iter().map(|&connector| connector.into()).chain(loners).collect()
}
