//! Lattices by their number of elements, as stacks of storeys, which have no level of one element.

use num_bigint::BigUint;
use rank3_core::{Error, LatticeClass, Result};

/// For ranks in which nothing else sets a limit.
const LONGEST: usize = 1000;

/// For each number of elements from 0, the numbers of lattices by rank.
pub type ByRank = Vec<Vec<BigUint>>;

/// How many storeys have some size and number of levels. Top and bottom count for neither.
#[derive(Clone, PartialEq)]
pub struct Storeys {
    pub size: usize,
    pub levels: usize,
    pub count: BigUint,
}

/// The lattices with some number of elements, of one rank or of all, in one class or in none.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    /// With top and bottom.
    pub elements: usize,
    /// The length of a chain from bottom to top.
    pub rank: Option<usize>,
    pub class: Option<LatticeClass>,
}

impl Extent {
    /// Such as "modular lattices of rank 4".
    pub fn name(self) -> String {
        let of_rank = self.rank.map_or(String::new(), |rank| format!(" of rank {rank}"));
        format!("{} lattices{of_rank}", self.class.map_or("graded", LatticeClass::name))
    }

    /// Itself, unless it is too large to be `treated`.
    pub fn admitted(self, treated: &str, is_in_reach: fn(Self) -> bool) -> Result<Self> {
        let is_in_reach = |&elements: &usize| is_in_reach(Self { elements, ..self });
        let most = (1..=LONGEST).take_while(is_in_reach).last().unwrap_or(0);
        if (1..=most).contains(&self.elements) {
            return Ok(self);
        }
        let Self { elements, .. } = self;
        let message =
            format!("{} are {treated} for 1 to {most} elements, not {elements}", self.name());
        Err(Error::out_of_reach(message))
    }

    /// The most elements that a lattice has besides those of one maximal chain.
    pub fn excess(self) -> usize {
        self.elements.saturating_sub(self.rank.unwrap_or(0).saturating_add(1))
    }

    /// The largest size that a storey of this many `levels` can have in them, or 0 if none fits.
    pub fn largest_storey(self, levels: usize) -> usize {
        // A geometric lattice is one storey, and has a Boolean lattice of its rank in it.
        let has_rank = |rank: usize| match self.has_stacks() {
            true => levels < rank,
            false => levels + 1 == rank && rank <= self.elements.max(1).ilog2() as usize,
        };
        // Each of its levels has one element of the chain, and at least one more.
        let fits = self.rank.is_none_or(has_rank) && levels <= self.excess();
        if fits { (levels + self.excess()).min(self.elements.saturating_sub(2)) } else { 0 }
    }

    /// The same among the storeys of so many levels or more.
    pub fn largest_from(self, fewest: usize) -> usize {
        (fewest..=self.excess()).map(|levels| self.largest_storey(levels)).max().unwrap_or(0)
    }

    pub fn has_stacks(self) -> bool {
        self.class.is_none_or(LatticeClass::has_stacks)
    }

    /// The chain of two elements, and the lattices of rank 2.
    pub fn low_storeys(self) -> impl Iterator<Item = Storeys> {
        let of_rank_2 = (2..=self.largest_storey(1))
            .filter(move |&size| self.class.is_none_or(|class| class.has_rank_2(size)));
        let low = [(0, 0)].into_iter().chain(of_rank_2.map(|size| (size, 1)));
        low.map(|(size, levels)| Storeys { size, levels, count: 1u8.into() })
    }

    /// The lattices with so many `elements` and this `rank` whose highest storey is one of `highest`. `smaller` has
    /// those with fewer elements.
    pub fn topped_by(
        self,
        highest: &Storeys,
        smaller: &[Vec<BigUint>],
        (elements, rank): (usize, usize),
    ) -> Option<BigUint> {
        // The bottom of the highest storey is the top of the rest.
        let rest = elements
            .checked_sub(highest.size + 1)
            .filter(|&rest| rest == 1 || self.has_stacks())?;
        Some(smaller[rest].get(rank.checked_sub(highest.levels + 1)?)? * &highest.count)
    }

    /// The numbers of stacks of these `storeys`, up to its number of elements. With a rank, only those are whole
    /// that can be part of its lattices.
    pub fn stacked(self, storeys: &[Storeys]) -> ByRank {
        let mut table: ByRank = (0..=self.elements).map(|n| vec![BigUint::ZERO; n]).collect();
        table[1][0] = 1u8.into();
        for n in 2..=self.elements {
            for rank in (n - 1).saturating_sub(self.excess())..=self.rank.unwrap_or(n).min(n - 1) {
                let lattices =
                    storeys.iter().filter_map(|highest| self.topped_by(highest, &table, (n, rank)));
                table[n][rank] = lattices.sum();
            }
        }
        table
    }
}
