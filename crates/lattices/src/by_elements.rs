//! All lattices with some number of elements, one after another.
//!
//! A lattice is a stack of storeys. Call the first of its largest storeys its *main* storey. We list each main storey once, by its
//! sizes, and put it in all stacks that have smaller storeys above it and no larger ones under it. So those come from
//! a short list in memory: they have at most half of the elements.

use std::ops::{ControlFlow, RangeInclusive};

use num_bigint::BigUint;
use rank3_aggregator::{ByRank, Extent, Storeys};
use rank3_core::{Cancellation, GradedLattice, Part};
use rank3_graded::{Error, Listing, Result, VisitLattice, each_shape, was_broken_off};
use rank3_solver::questions::totals::Totals;

/// With one more element beyond a maximal chain, there would be storeys 10 10 and 2 17 2, which cannot be listed.
const MOST_EXCESS: usize = 17;

pub(crate) fn is_in_reach(extent: Extent) -> bool {
    match extent.class {
        Some(_) => Totals::is_in_reach(extent),
        None => (2..=extent.excess())
            .all(|levels| extent.largest_storey(levels) <= levels + MOST_EXCESS),
    }
}

type Flow = ControlFlow<()>;

/// Hands `visit` each lattice of `part`, until that breaks. Says whether it did.
pub(crate) fn each(
    extent: Extent,
    part: Part,
    cancellation: &Cancellation,
    visit: VisitLattice<'_>,
) -> Result<bool> {
    let rank = extent.rank;
    if extent.elements == 1 {
        let is_wanted = rank.is_none_or(|rank| rank == 0) && part.residue() == 0;
        return Ok(is_wanted && visit(&GradedLattice::trivial()).is_break());
    }
    // One main storey may stand in very many stacks.
    let mut visit = |lattice: &GradedLattice| match cancellation.is_cancelled() {
        true => Flow::Break(()),
        false => visit(lattice),
    };
    let mut others = Others::new(extent);
    let mut shapes = Shapes { extent, part, cancellation };
    let smallest = if extent.has_stacks() { 0 } else { extent.elements - 2 };
    let listed = (smallest..=extent.largest_from(1)).try_for_each(|size| {
        others.add_those_of(size, cancellation)?;
        let whole = Left { elements: extent.elements - 1, rank: rank.unwrap_or(0) };
        let has_room = |&levels: &usize| others.after(whole, size, levels).is_some();
        let mut levels = (0..=size / 2).filter(has_room);
        let Some(fewest) = levels.next() else { return Ok(()) };
        let mut stack = GradedLattice::trivial();
        shapes.each_storey(size, fewest..=levels.next_back().unwrap_or(fewest), &mut |main| {
            match others.after(whole, size, main.sizes.len()) {
                Some(Left { elements: 0, .. }) => visit(main),
                Some(left) => others.each_stack(&mut stack, Some(main), left, &mut visit),
                None => ControlFlow::Continue(()),
            }
        })
    });
    cancellation.check()?;
    was_broken_off(listed)
}

/// Lists storeys shape by shape.
struct Shapes<'a> {
    extent: Extent,
    /// Of the next shape. It moves on, so that the shapes with few storeys do not all fall to one.
    part: Part,
    cancellation: &'a Cancellation,
}

impl Shapes<'_> {
    fn each_storey(
        &mut self,
        size: usize,
        levels: RangeInclusive<usize>,
        visit: VisitLattice<'_>,
    ) -> Result<()> {
        let Self { extent: Extent { class, .. }, cancellation, .. } = *self;
        let has_duals = class.is_none_or(|class| class.has_duals());
        let mut dual = GradedLattice::trivial();
        each_shape(class, size, levels, cancellation, &mut |shape| {
            // One search serves a shape and its reverse.
            let order = shape.iter().cmp(shape.iter().rev());
            if has_duals && order.is_gt() {
                return Ok(());
            }
            let is_enough =
                Listing::new(shape, class)?.each(self.part, cancellation, &mut |storey| {
                    visit(storey)?;
                    if has_duals && order.is_lt() {
                        storey.dual_into(&mut dual);
                        visit(&dual)?;
                    }
                    ControlFlow::Continue(())
                })?;
            let next = Part::new(self.part.residue() + 1, self.part.modulus());
            self.part = next.or(Part::new(0, self.part.modulus())).expect("there is a part 0");
            if is_enough { Err(Error::ENOUGH) } else { Ok(()) }
        })
    }
}

/// What further storeys are to add. Each adds its size and its bottom, and one more to the rank than it has levels.
#[derive(Clone, Copy)]
struct Left {
    elements: usize,
    /// Only if a rank is asked for.
    rank: usize,
}

/// The storeys that are no larger than the main storey, and may stand in a stack with it.
struct Others {
    extent: Extent,
    /// By size. Each with all its storeys.
    kinds: Vec<(Storeys, Vec<GradedLattice>)>,
    /// The numbers of their stacks, if a rank is asked for.
    stacks: ByRank,
    main_size: usize,
}

impl Others {
    fn new(extent: Extent) -> Self {
        Self { extent, kinds: Vec::new(), stacks: ByRank::new(), main_size: 0 }
    }

    /// Makes ready for main storeys of the next `size`.
    fn add_those_of(&mut self, size: usize, cancellation: &Cancellation) -> Result<()> {
        let extent = self.extent;
        let known = self.kinds.len();
        self.main_size = size;
        for levels in 0..=size / 2 {
            // The main storey has at least this size, and at least half of that is beyond a chain.
            let fits = 2 * size + 3 <= extent.elements
                && size - levels + size.div_ceil(2) <= extent.excess()
                && extent.rank.is_none_or(|rank| levels + 2 + size.min(1) <= rank);
            let mut storeys = Vec::new();
            if fits && extent.has_stacks() {
                let mut shapes = Shapes { extent, part: Part::WHOLE, cancellation };
                shapes.each_storey(size, levels..=levels, &mut |storey| {
                    storeys.push(storey.clone());
                    Flow::Continue(())
                })?;
            }
            if !storeys.is_empty() {
                self.kinds.push((Storeys { size, levels, count: storeys.len().into() }, storeys));
            }
        }
        if extent.rank.is_some() && (self.kinds.len() > known || self.stacks.is_empty()) {
            self.stacks =
                extent.stacked(&Vec::from_iter(self.kinds.iter().map(|kind| kind.0.clone())));
        }
        Ok(())
    }

    /// What is `left` after a storey of this `size` and so many `levels`, if other storeys can add just that.
    fn after(&self, left: Left, size: usize, levels: usize) -> Option<Left> {
        let elements = left.elements.checked_sub(size + 1)?;
        if self.extent.rank.is_none() {
            // A chain can.
            return Some(Left { elements, rank: 0 });
        }
        let rank = left.rank.checked_sub(levels + 1)?;
        (*self.stacks[elements + 1].get(rank)? != BigUint::ZERO).then_some(Left { elements, rank })
    }

    /// Hands `visit` each way to go on under `stack`: with the `main` storey if that is still to come, and with other storeys
    /// that add what is `left`.
    fn each_stack(
        &self,
        stack: &mut GradedLattice,
        main: Option<&GradedLattice>,
        left: Left,
        visit: &mut impl FnMut(&GradedLattice) -> Flow,
    ) -> Flow {
        match main {
            Some(main) => {
                stack.while_on(main, |stack| self.each_stack(stack, None, left, visit))?
            }
            None if left.elements == 0 => return visit(stack),
            None => {}
        }
        let too_large = left.elements.min(self.main_size + usize::from(main.is_none()));
        for (kind, storeys) in self.kinds.iter().take_while(|(kind, _)| kind.size < too_large) {
            let Some(left) = self.after(left, kind.size, kind.levels) else { continue };
            for storey in storeys {
                stack.while_on(storey, |stack| self.each_stack(stack, main, left, visit))?;
            }
        }
        ControlFlow::Continue(())
    }
}
