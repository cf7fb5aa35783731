//! The sum over the independent sets of a graph of conflicts.
//!
//! A vertex, or *item*, is an orbit of connectors. A subproblem is a set of *live* items and a set of
//! *bare* points, which no item chosen so far covers. Its polynomial has the term y^(r+s) for each
//! independent set of live items with r connectors that leaves s points bare. At most one item of a
//! clique can be chosen, so we branch on a clique, and keep the polynomials in a table.

use std::ops::Range;

use rank3_core::{
    Cancellation, Chance, Claim, Permutation, PointSet, all_points, binomials, pair_count, size,
};
use rank3_symmetry::vectorised;
use rustc_hash::FxHashMap;

use crate::bits::Bits;
use crate::connectors::Connector;
use crate::error::{Error, Result};
use crate::few_items::{LISTED, list};
use crate::orbits::Orbits;
use crate::twins;
use crate::upper::Upper;

/// Products are refused from here on. Between two of them a coefficient gains only the few thousand
/// ones that listing adds, so it cannot wrap.
const TOO_LARGE: u64 = 1 << 63;

/// The table keeps a polynomial in whole blocks, padded with zeros, so that a sum has no odd ends.
type Block = [u64; BLOCK];
const BLOCK: usize = 8;

impl<const W: usize> Orbits<W> {
    /// A clique of `candidates`, taken greedily.
    #[inline(always)]
    fn clique_within(&self, mut candidates: Bits<W>) -> Bits<W> {
        let mut clique = Bits::EMPTY;
        while let Some(i) = candidates.next() {
            clique.insert(i);
            candidates = candidates & self.rows[i];
        }
        clique
    }
}

/// The recurrence for B(L,U), for one symmetry and up to 64 `W` connectors. The next uses the memory again.
#[derive(Default)]
pub(crate) struct Recurrence<const W: usize> {
    pub(crate) items: Orbits<W>,
    /// The classes of twins by which subproblems are sorted.
    twins: Vec<PointSet>,
    table: Table<W>,
    pub(crate) cancellation: Cancellation,
}

#[derive(Default)]
struct Table<const W: usize> {
    places: FxHashMap<(Bits<W>, PointSet), Range<u32>>,
    coefficients: Vec<Block>,
    /// The unfinished sums, the outermost first.
    stack: Vec<u64>,
    claim: Claim,
}

/// A [`Recurrence`] of any width.
pub(crate) trait AnyRecurrence {
    /// Takes the `connectors` of `upper`. [`Self::gather`] must follow.
    fn assign(&mut self, upper: &Upper, connectors: &[Connector]);

    /// Takes the orbits of `g` as its items.
    fn gather(&mut self, g: &Permutation, twins: &[PointSet]);

    /// B_g, without trailing zeros.
    fn polynomial(&mut self) -> Result<&[u64]>;

    /// The subproblems of the last polynomial that needed any, and one more, weighted by the width.
    fn effort(&self) -> usize;

    /// The connectors of one of the independent sets whose term in B_g has this `degree`.
    fn draw(&mut self, degree: usize, chance: &mut Chance) -> Result<Vec<PointSet>>;
}

impl<const W: usize> AnyRecurrence for Recurrence<W> {
    fn assign(&mut self, upper: &Upper, connectors: &[Connector]) {
        self.items.assign(upper, connectors);
    }

    fn gather(&mut self, g: &Permutation, twins: &[PointSet]) {
        self.items.gather(g);
        self.twins = twins::worth_sorting(self.items.sets.len(), twins, g);
        // Fewer items never look at the table.
        if self.items.usable.size() > LISTED {
            let Table { places, coefficients, .. } = &mut self.table;
            // To clear a table takes as long as it is large.
            if places.capacity() > 8 * places.len().max(64) {
                *places = FxHashMap::default();
            }
            places.clear();
            coefficients.clear();
        }
    }

    fn polynomial(&mut self) -> Result<&[u64]> {
        self.subproblem(self.items.usable, all_points(self.items.points))
    }

    fn effort(&self) -> usize {
        W.isqrt() * (1 + self.table.places.len())
    }

    /// Draws a number for one of those sets, and follows the branches of [`Search::branch`] to it.
    fn draw(&mut self, mut degree: usize, chance: &mut Chance) -> Result<Vec<PointSet>> {
        let mut live = self.items.usable;
        let mut bare = all_points(self.items.points);
        let term = |polynomial: &[u64], degree: usize| polynomial.get(degree).copied().unwrap_or(0);
        let mut number = chance.below(term(self.polynomial()?, degree).into()) as u64;
        let mut chosen = Bits::<W>::EMPTY;
        while !live.is_empty() {
            let clique = self.items.clique_within(live);
            live = live - clique;
            // If the number falls to no item of the clique, it falls to the sets that have none.
            for i in clique {
                let Some(left) = degree.checked_sub(self.items.lengths[i].into()) else { continue };
                let (live_with, bare_with) =
                    (live - self.items.rows[i], bare & !self.items.covers[i]);
                let sets = term(self.padded(live_with, bare_with)?, left);
                if number < sets {
                    chosen.insert(i);
                    (live, bare, degree) = (live_with, bare_with, left);
                    break;
                }
                number -= sets;
            }
        }
        if number != 0 || degree != size(bare) {
            return Err(Error::Inconsistent("the branches of a last level do not add up"));
        }
        Ok(chosen.flat_map(|i| self.items.members[i]).map(|i| self.items.sets[i]).collect())
    }
}

impl<const W: usize> Recurrence<W> {
    pub(crate) fn new(cancellation: &Cancellation) -> Self {
        let table = Table { claim: cancellation.claim(), ..Table::default() };
        Self { table, cancellation: cancellation.clone(), ..Self::default() }
    }

    /// B(L,U) for the `live` items and the `bare` points, without trailing zeros.
    pub(crate) fn subproblem(&mut self, live: Bits<W>, bare: PointSet) -> Result<&[u64]> {
        Ok(trimmed(self.padded(live, bare)?, |&term| term == 0))
    }

    /// The same with them.
    fn padded(&mut self, live: Bits<W>, bare: PointSet) -> Result<&[u64]> {
        let Self { items, twins, table, cancellation } = self;
        let width = width(items.points);
        table.stack.clear();
        table.stack.resize(width, 0);
        Search { table, items, twins, width, cancellation }.add(live, bare, 0)?;
        Ok(&table.stack)
    }
}

/// Room for a polynomial, in whole blocks, and for the padding of a block that begins at its last term.
fn width(points: usize) -> usize {
    // Connectors cover disjoint pairs.
    let degree = pair_count(points).max(points);
    (degree + BLOCK).next_multiple_of(BLOCK)
}

/// Without the terms, or the blocks, at its end that are zero.
#[inline(always)]
fn trimmed<T>(polynomial: &[T], is_zero: impl Fn(&T) -> bool) -> &[T] {
    &polynomial[..polynomial.iter().rposition(|term| !is_zero(term)).map_or(0, |last| last + 1)]
}

/// The bits that some term has.
#[inline(always)]
fn all_bits(block: &Block) -> u64 {
    block.iter().fold(0, |bits, term| bits | term)
}

/// `sum` += `polynomial`.
#[inline(always)]
fn add_blocks(sum: &mut [u64], polynomial: &[Block]) -> Result<()> {
    for (sum, terms) in sum[..BLOCK * polynomial.len()].as_chunks_mut().0.iter_mut().zip(polynomial)
    {
        let old: Block = *sum;
        // Two numbers below the bound cannot wrap.
        *sum = std::array::from_fn(|i| old[i].wrapping_add(terms[i]));
        if all_bits(&std::array::from_fn(|i| old[i] | terms[i] | sum[i])) >= TOO_LARGE {
            return Err(Error::TOO_MANY_LEVELS);
        }
    }
    Ok(())
}

/// `sum` += `factor` `polynomial`.
#[inline(always)]
fn add_multiple(sum: &mut [u64], polynomial: &[Block], factor: u64) -> Result<()> {
    if factor == 1 {
        return add_blocks(sum, polynomial);
    }
    let polynomial = trimmed(polynomial.as_flattened(), |&term| term == 0);
    let mut all_bits = 0;
    for (sum, &term) in sum[..polynomial.len()].iter_mut().zip(polynomial) {
        let wide = u128::from(term) * u128::from(factor) + u128::from(*sum);
        *sum = wide as u64;
        all_bits |= wide;
    }
    if all_bits < TOO_LARGE.into() { Ok(()) } else { Err(Error::TOO_MANY_LEVELS) }
}

/// `sum` += (1 + y)^`factors` `polynomial`.
#[inline(never)]
fn add_with_factors(sum: &mut [u64], polynomial: &[Block], factors: usize) -> Result<()> {
    for (k, &binomial) in binomials(factors).iter().enumerate() {
        let binomial = binomial.try_into().map_err(|_| Error::TOO_MANY_LEVELS)?;
        add_multiple(&mut sum[k..], polynomial, binomial)?;
    }
    Ok(())
}

struct Search<'a, const W: usize> {
    table: &'a mut Table<W>,
    items: &'a Orbits<W>,
    twins: &'a [PointSet],
    width: usize,
    cancellation: &'a Cancellation,
}

impl<const W: usize> Search<'_, W> {
    /// Adds the polynomial of a subproblem to the stack, with its constant term at `at`.
    #[inline(always)]
    fn add(&mut self, mut live: Bits<W>, bare: PointSet, at: usize) -> Result<()> {
        let Orbits { covers, lengths, rows, .. } = self.items;
        if live.size() <= LISTED {
            list(self.items, live, bare, &mut self.table.stack[at..]);
            return Ok(());
        }
        // A connector that hinders none and covers no bare point is a factor 1 + y.
        let (hindered, reached) = live.fold(
            (Bits::EMPTY, 0),
            // Left to itself the compiler may call this, which slows a count on 10 points by a fifth.
            #[inline(always)]
            |(hindered, reached), i| (hindered | rows[i], reached | covers[i]),
        );
        let mut factors = 0;
        for i in live - hindered {
            let is_optional = (covers[i] & bare == 0) & (lengths[i] == 1);
            live.remove_if(is_optional, i);
            factors += usize::from(is_optional);
        }
        // A bare point that no live item covers stays so, and is a factor y.
        let at = at + size(bare & !reached);
        let bare = bare & reached;
        let (live, bare) = match self.twins {
            [] => (live, bare),
            classes => twins::sorted(self.items, classes, live, bare),
        };
        let place = match self.table.places.get(&(live, bare)) {
            Some(place) => place.clone(),
            None => self.solve(live, bare)?,
        };
        let Table { coefficients, stack, .. } = self.table;
        let polynomial = &coefficients[place.start as usize..place.end as usize];
        if factors == 0 {
            return add_blocks(&mut stack[at..], polynomial);
        }
        add_with_factors(&mut stack[at..], polynomial, factors)
    }

    /// Puts the polynomial of a new subproblem in the table.
    fn solve(&mut self, live: Bits<W>, bare: PointSet) -> Result<Range<u32>> {
        self.cancellation.check()?;
        let at = self.table.stack.len();
        self.table.stack.resize(at + self.width, 0);
        vectorised(
            #[inline(always)]
            || self.branch(live, bare, at),
        )?;
        let Table { places, coefficients, stack, claim } = self.table;
        // Each doubles when it is full, and the hash table then has its old places too.
        let blocks = (coefficients.len() + self.width / BLOCK).next_power_of_two();
        claim.cover(blocks * size_of::<Block>() + places.len() * 3 * (size_of_val(&live) + 16))?;
        let start = coefficients.len();
        for &block in trimmed(stack[at..].as_chunks().0, |block| all_bits(block) == 0) {
            coefficients.push(block);
        }
        stack.truncate(at);
        let place =
            start as u32..coefficients.len().try_into().map_err(|_| Error::TOO_MANY_LEVELS)?;
        places.insert((live, bare), place.clone());
        Ok(place)
    }

    /// An independent set has none of the items of a clique, or just one.
    #[inline(always)]
    fn branch(&mut self, live: Bits<W>, bare: PointSet, at: usize) -> Result<()> {
        let Orbits { covers, lengths, rows, .. } = self.items;
        let mut clique = self.items.clique_within(live);
        let rest = live - clique;
        // One call, so that `add` is inlined only once.
        let mut subproblem = (rest, bare, at);
        loop {
            self.add(subproblem.0, subproblem.1, subproblem.2)?;
            let Some(i) = clique.next() else { return Ok(()) };
            subproblem = (rest - rows[i], bare & !covers[i], at + usize::from(lengths[i]));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_coefficient_that_does_not_fit_is_refused() {
        // Each pair of 16 points, and no conflict: the middle coefficients are near 2^116.
        let mut items = Orbits::<2>::default();
        items.covers = rank3_core::edges(rank3_core::clique(0xffff)).collect();
        items.usable = (0..120).collect();
        items.lengths = vec![1; 120];
        items.rows = vec![Bits::EMPTY; 120];
        items.points = 16;
        let mut recurrence = Recurrence { items, ..Recurrence::default() };
        let result = recurrence.polynomial();
        assert_eq!(result, Err(Error::TOO_MANY_LEVELS));
    }
}
