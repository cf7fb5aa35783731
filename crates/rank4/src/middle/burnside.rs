//! Stage 2 of rank 4: what may lie below each connection graph.

use rank3_core::{
    Cancellation, ConnectionGraph, CycleType, MiddlePolynomials, Permutation, PointSet, factorial,
};
use rank3_levels::{Counter, Error, Result, Upper};
use rank3_symmetry::Group;

use super::free_pairs::{FreePairs, MOST_CONNECTORS};
use super::sums::{Class, Factor, Sums};

/// 11 points have too many connection graphs to list, and their points and lines pass 64 elements.
pub const MOST_MIDDLE: usize = 10;

/// Adds up the [`MiddlePolynomials`] of connection graphs. It belongs to one thread.
pub struct MiddleSum {
    sums: Sums,
    counter: Counter,
    families: FreePairs,
    /// Of the graph in hand.
    group: Group,
    classes: Vec<Class>,
}

impl MiddleSum {
    /// The sum of no graphs. After a cancellation or another error it is of no further use.
    pub fn new(cancellation: Cancellation) -> Self {
        Self {
            sums: Sums::default(),
            counter: Counter::new(cancellation),
            families: FreePairs::default(),
            group: Group::default(),
            classes: Vec::new(),
        }
    }

    /// Counts `base` with each subset of `free_pairs` as further lines. All these graphs must have the
    /// group and the isolated points of `base`, as the members of a family do.
    pub fn add(&mut self, base: &ConnectionGraph, free_pairs: &[PointSet]) -> Result<()> {
        let middle = base.coatoms();
        if middle > MOST_MIDDLE {
            return Err(Error::TOO_MANY_LEVELS);
        }
        self.group.assign(base);
        self.classes.clear();
        if self.group.is_trivial() {
            let identity = CycleType::identity(middle);
            self.classes.push(self.sums.class(Permutation::IDENTITY, identity, factorial(middle)));
        } else {
            let labellings = factorial(middle) / self.group.order();
            let class = |(g, size): (Permutation, u64)| {
                self.sums.class(g, g.cycle_type(middle), size * labellings)
            };
            self.classes.extend(self.group.conjugacy_classes().into_iter().map(class));
        }
        let mut upper = Upper::antichain(middle);
        base.connectors().try_for_each(|line| upper.add_above(line.into()).map(drop))?;
        let fewest_coatoms = base.connector_count() + base.isolated().count_ones() as usize;
        self.add_family(&upper, free_pairs, fewest_coatoms)
    }

    /// Adds x^`shift` B_g(y) for `upper`, and the same with a further x for each free pair that is added.
    fn add_family(&mut self, upper: &Upper, free_pairs: &[PointSet], shift: usize) -> Result<()> {
        let Self { sums, counter, families, group, classes } = self;
        let mut connectors = upper.connectors_unsorted();
        // Listing the sets of connectors pays if they are few for the graphs that each serves. The
        // bound is fitted to m = 9 and 10.
        if !free_pairs.is_empty()
            && connectors.len() <= MOST_CONNECTORS.min(10 + 4 * free_pairs.len())
        {
            families.add(upper, &connectors, free_pairs, shift, classes, sums);
            return Ok(());
        }
        // Counting many connectors takes far longer than finding them again.
        if let Some((&pair, others)) = free_pairs.split_first() {
            let mut with_pair = upper.clone();
            with_pair.add_above(pair.into())?;
            self.add_family(upper, others, shift)?;
            return self.add_family(&with_pair, others, shift + 1);
        }
        upper.sort(&mut connectors);
        let automorphisms = classes.iter().map(|class| class.representative);
        counter.fixed_below(upper, &connectors, group.twins.classes(), automorphisms, |i, b| {
            let factor = Factor { shift, optional: 0 };
            for (j, &times) in b.iter().enumerate().filter(|&(_, &times)| times != 0) {
                sums.add(&classes[i], factor, j, times);
            }
        })
    }

    /// The polynomials of the graphs so far.
    pub fn polynomials(&self) -> Result<MiddlePolynomials> {
        self.sums.polynomials()
    }
}
