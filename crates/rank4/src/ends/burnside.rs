//! Burnside's sum over the relations and their automorphisms.

use std::num::Wrapping;

use num_bigint::{BigInt, BigUint};
use rank3_core::{Cancellation, FractionSum, MAX_COATOMS, factorial, points};
use rank3_levels::{Error, Result};
use rank3_symmetry::Group;
use rustc_hash::FxHashMap;

use super::contraction::Contraction;
use super::lines::Tables;
use super::network::Network;
use super::relation::{Blocks, Relation};
use super::relations::MOST_ENDS;

/// For each length, the number of such orbits of cells. They give the denominator of a term.
type CellOrbits = [u8; MOST_ENDS * MOST_ENDS / 4 + 1];

fn lengths(orbits: &CellOrbits) -> Vec<usize> {
    let of_length = |(length, &count): (usize, &u8)| std::iter::repeat_n(length, count.into());
    orbits.iter().enumerate().flat_map(of_length).collect()
}

/// Adds up what relations give to c! a! times the sum of R(c,m,a) z^m. It belongs to one thread.
pub(crate) struct EndsSum {
    cancellation: Cancellation,
    tables: Tables,
    /// Nearly all terms go to `narrow`, and the few that may not fit machine words to `wide`.
    narrow: FxHashMap<CellOrbits, Vec<u128>>,
    wide: FractionSum,
    /// Of the relation and the automorphism in hand.
    blocks: Blocks,
    network: Network,
    contraction: Contraction<Wrapping<u64>>,
}

impl EndsSum {
    /// The sum of no relations. After a cancellation or another error it is of no further use.
    pub(crate) fn new(cancellation: Cancellation) -> Self {
        Self {
            tables: Tables::new(cancellation.clone()),
            cancellation,
            narrow: FxHashMap::default(),
            wide: FractionSum::default(),
            blocks: Blocks::default(),
            network: Network::default(),
            contraction: Contraction::default(),
        }
    }

    /// Counts `relation`, whose group this is.
    pub(crate) fn add(&mut self, relation: &Relation, group: &Group) -> Result<()> {
        let mut conjugates = group.conjugacy_classes();
        // The graph of a relation may have points that are no row or column.
        conjugates.retain(|(g, _)| (relation.vertices..MAX_COATOMS).all(|v| g.image(v) == v));
        let order: u64 = conjugates.iter().map(|&(_, number)| number).sum();
        // The mean over the group, times c! a!, is the sum over the group times this.
        let labellings = factorial(relation.rows) * factorial(relation.columns().len()) / order;
        self.blocks.assign(relation);
        for (g, number) in conjugates {
            self.cancellation.check()?;
            let mut orbits: CellOrbits = [0; _];
            let count = |length: usize| orbits[length] += 1;
            self.network.assign(relation, &self.blocks, &g, &mut self.tables, count)?;
            if self.fits_64_bits() {
                self.add_narrow(&orbits, number * labellings)?;
            } else {
                self.add_wide(&orbits, number * labellings)?;
            }
        }
        Ok(())
    }

    /// Each coefficient of the network's polynomial counts some of the choices of lines. So it is not
    /// negative, and is at most the number of all choices.
    fn fits_64_bits(&self) -> bool {
        let at_node = |v: usize| self.tables.tables[self.network.nodes[v].table].choices;
        points(self.network.present).map(at_node).fold(1, u64::saturating_mul) < u64::MAX
    }

    fn add_narrow(&mut self, orbits: &CellOrbits, multiplier: u64) -> Result<()> {
        let table = |number: usize| &self.tables.tables[number].wrapped[..];
        let polynomial = self.contraction.of(&self.network, Wrapping(1), table);
        // Each block is a factor z.
        let shift = self.blocks.rows.len();
        let sums = self.narrow.entry(*orbits).or_default();
        sums.resize(sums.len().max(shift + polynomial.len()), 0);
        for (sum, &Wrapping(coefficient)) in sums[shift..].iter_mut().zip(polynomial) {
            let term = u128::from(coefficient) * u128::from(multiplier);
            *sum = sum.checked_add(term).ok_or(Error::TOO_MANY_LEVELS)?;
        }
        Ok(())
    }

    fn add_wide(&mut self, orbits: &CellOrbits, multiplier: u64) -> Result<()> {
        let mut polynomial = vec![BigUint::ZERO; self.blocks.rows.len()];
        let table = |number: usize| &self.tables.tables[number].exact[..];
        for coefficient in Contraction::<BigInt>::default().of(&self.network, 1.into(), table) {
            let fault = Error::Inconsistent("inclusion and exclusion gave a negative number");
            polynomial.push(coefficient.to_biguint().ok_or(fault)? * multiplier);
        }
        self.wide.add(lengths(orbits), &polynomial);
        Ok(())
    }

    pub(crate) fn into_polynomials(self) -> FractionSum {
        let mut all = self.wide;
        for (orbits, sums) in self.narrow {
            let polynomial = Vec::from_iter(sums.into_iter().map(BigUint::from));
            all.add(lengths(&orbits), &polynomial);
        }
        all
    }
}
