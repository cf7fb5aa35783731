//! Ranking and unranking whole lattices.

use num_bigint::BigUint;
use rank3_core::{Chance, Error, Lattice, PointSet, Result, points};
use rank3_generator::Seed;
use rustc_hash::FxHashMap;

use crate::catalogue::Catalogue;
use crate::families::Families;
use crate::graphs::{inconsistent, with_lines};
use crate::placements::Placements;

/// About 100 MB of them.
const MOST_FAMILIES_KEPT: usize = 2_000_000;

/// Numbers the lattices of one size from 1, one for each isomorphism class.
pub struct Enumerator {
    coatoms: usize,
    atoms: usize,
    catalogue: Catalogue,
    /// The number of lattices before each seed, and last of all.
    starts: Vec<u128>,
    placements: Placements,
    /// The seeds that have been opened, and their number of families.
    opened: FxHashMap<usize, Families>,
    kept: usize,
}

impl Enumerator {
    /// `catalogue` is the one for the smaller of `coatoms` and `atoms`.
    pub fn new(catalogue: Catalogue, coatoms: usize, atoms: usize) -> Result<Self> {
        if Catalogue::points_for(coatoms, atoms)? != catalogue.points {
            return Err(inconsistent());
        }
        let placements = Placements::new(catalogue.points, coatoms.max(atoms));
        let by_class: Vec<Vec<u128>> =
            catalogue.cycle_indices.iter().map(|index| placements.counts(index)).collect();
        let mut starts = vec![0u128];
        for terms in catalogue.censuses() {
            let end = terms.iter().try_fold(starts[starts.len() - 1], |sum, term| {
                by_class[term.class as usize][term.shift as usize]
                    .checked_mul(term.graphs.into())?
                    .checked_add(sum)
            });
            starts.push(end.ok_or_else(inconsistent)?);
        }
        if starts[starts.len() - 1] == 0 {
            return Err(inconsistent());
        }
        let opened = FxHashMap::default();
        Ok(Self { coatoms, atoms, catalogue, starts, placements, opened, kept: 0 })
    }

    fn total(&self) -> u128 {
        self.starts[self.starts.len() - 1]
    }

    /// The number of lattices, R(c,a).
    pub fn count(&self) -> BigUint {
        self.total().into()
    }

    /// Indices drawn uniformly and independently, without end. A random seed always gives the same ones.
    pub fn random_indices(&self, random_seed: u64) -> impl Iterator<Item = BigUint> + use<> {
        Chance::all_below(random_seed, self.total()).map(|rank| (rank + 1).into())
    }

    fn open(&mut self, seed: usize) -> Result<()> {
        if self.opened.contains_key(&seed) {
            return Ok(());
        }
        let families = Families::of(&self.catalogue.seed(seed)?, &mut self.placements)?;
        if families.lattices != self.starts[seed + 1] - self.starts[seed] {
            return Err(inconsistent());
        }
        if self.kept > MOST_FAMILIES_KEPT {
            self.opened.clear();
            self.kept = 0;
        }
        self.kept += families.len() + 4;
        self.opened.insert(seed, families);
        Ok(())
    }

    /// From (coatom, atom) to (point, line), and back.
    fn oriented(&self, (one, other): (usize, usize)) -> (usize, usize) {
        if self.coatoms <= self.atoms { (one, other) } else { (other, one) }
    }

    /// The lattice with this index. On its larger side the connectors come first, then the loners.
    pub fn lattice(&mut self, index: &BigUint) -> Result<Lattice> {
        let rank = u128::try_from(index).ok().and_then(|index| index.checked_sub(1));
        let Some(rank) = rank.filter(|&rank| rank < self.total()) else {
            let message =
                format!("the index is out of range: it must be within 1 to {}", self.total());
            return Err(Error::input(message));
        };
        let seed = self.starts.partition_point(|&start| start <= rank) - 1;
        self.open(seed)?;
        let rank = rank - self.starts[seed];
        let member = self.opened[&seed].member_at(rank, &self.placements)?;
        let loners = self.placements.unrank(&member.graph, member.class, rank - member.start);

        let loners =
            loners.iter().enumerate().flat_map(|(v, &count)| std::iter::repeat_n(1 << v, count));
        let lines = member.graph.connectors().chain(loners).enumerate();
        let incidences = lines.flat_map(|(line, set)| points(set).map(move |point| (point, line)));
        let covers = incidences.map(|pair| self.oriented(pair));
        Lattice::new(self.coatoms, self.atoms, covers.collect()).map_err(|_| inconsistent())
    }

    /// The index of `lattice`, however its coatoms and its atoms are ordered.
    pub fn index(&mut self, lattice: &Lattice) -> Result<BigUint> {
        if (lattice.coatoms(), lattice.atoms()) != (self.coatoms, self.atoms) {
            return Err(inconsistent());
        }
        let mut lines: Vec<PointSet> = vec![0; self.coatoms.max(self.atoms)];
        for &cover in lattice.covers() {
            let (point, line) = self.oriented(cover);
            lines[line] |= 1 << point;
        }
        let (singles, connectors): (Vec<PointSet>, Vec<PointSet>) =
            lines.iter().partition(|line| line.is_power_of_two());
        let graph = with_lines(self.catalogue.points, &connectors)?;
        let (seed, relabelling) = Seed::containing(&graph);
        let mut loners = vec![0; graph.coatoms()];
        singles.iter().for_each(|single| loners[relabelling.image(single.ilog2() as usize)] += 1);

        let seed = self.catalogue.number_of(&seed)?;
        self.open(seed)?;
        let member = self.opened[&seed].member(graph.relabelled(&relabelling), &self.placements)?;
        let placement = self.placements.rank(&member.graph, member.class, &loners);
        Ok((self.starts[seed] + member.start + placement + 1).into())
    }
}
