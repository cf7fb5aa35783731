//! What a new level does to shadows and symmetries, under any rule.
//!
//! The elements of the level are the *new points*, first the connectors and then the loners by their points. An old
//! element now has as its shadow the new points under any point of its old shadow.
//!
//! A *placement* says how many loners each point has. Of each orbit we take the greatest, as a word in
//! a dictionary. Under permutations of twins alone, that is the one whose numbers do not rise within any
//! class, and only such placements are made. A representative keeps the order within the classes, so it
//! takes one of them to another, which is then the greatest that its coset can give.

use num_traits::{AsPrimitive, PrimInt, WrappingSub};
use rank3_core::{PermutationOf, first_points, has_several, lowest, members};

/// Whether the placement `loners` is greatest. It is enough to try the representatives `cosets`.
#[inline(always)]
pub(crate) fn is_greatest<const N: usize>(
    loners: &[impl Ord],
    cosets: &[PermutationOf<N>],
) -> bool {
    // This is the image under the inverse of g, which is a representative too.
    cosets.iter().all(|g| (0..loners.len()).map(|v| &loners[g.image(v)]).le(loners))
}

/// Those of `cosets` that keep that placement. An old symmetry is a representative and then a permutation of twins,
/// and the two together keep it only if each does.
#[inline(always)]
pub(crate) fn keeping<'a, const N: usize>(
    loners: &[impl Eq],
    cosets: &'a [PermutationOf<N>],
) -> impl Iterator<Item = &'a PermutationOf<N>> {
    cosets.iter().filter(|g| (0..loners.len()).all(|v| loners[g.image(v)] == loners[v]))
}

/// For each of up to `N` old points, some new ones. `S` is a set of so many.
pub(crate) struct NewPoints<S, const N: usize> {
    old_points: usize,
    pub(crate) under: [S; N],
    pub(crate) loners_of: [S; N],
}

impl<S: Copy + Default, const N: usize> Default for NewPoints<S, N> {
    fn default() -> Self {
        Self { old_points: 0, under: [S::default(); N], loners_of: [S::default(); N] }
    }
}

impl<S, const N: usize> NewPoints<S, N>
where
    S: PrimInt + WrappingSub + Default + Into<u64> + 'static,
    u64: AsPrimitive<S>,
{
    /// Where `under` has the `connectors` already, numbers the `loners` after those, and adds them.
    #[inline(always)]
    pub(crate) fn add_loners(&mut self, connectors: usize, loners: &[impl AsPrimitive<usize>]) {
        self.old_points = loners.len();
        let mut count = connectors;
        for ((own, under), loners) in self.loners_of.iter_mut().zip(&mut self.under).zip(loners) {
            let end = count + loners.as_();
            *own = (first_points(end) ^ first_points(count)).as_();
            *under = *under | *own;
            count = end;
        }
    }

    /// Makes `shadows` the proper ones of a level of this `size`, sorted, from the `old` ones.
    #[inline(always)]
    pub(crate) fn shadows(&self, size: usize, old: &[S], shadows: &mut Vec<S>) {
        let of_old = |&old: &S| members(old).fold(S::default(), |new, v| new | self.under[v % N]);
        let all = self.under[..self.old_points].iter().copied().chain(old.iter().map(of_old));
        let is_proper = |&shadow: &S| has_several(shadow) && shadow.into() != first_points(size);
        shadows.clear();
        all.filter(is_proper).for_each(|shadow| shadows.push(shadow));
        shadows.sort_unstable();
        shadows.dedup();
    }

    /// What the old symmetry `g` does to the new points, if the loners of each point stay in order.
    pub(crate) fn induced(
        &self,
        connectors: impl Iterator<Item = u64>,
        g: &PermutationOf<N>,
    ) -> PermutationOf<N> {
        let under_image = |set: u64| self.under[g.image(set.trailing_zeros() as usize)].into();
        let mut images = PermutationOf::IDENTITY;
        for (i, connector) in connectors.enumerate() {
            // Two points tell a connector.
            let image = under_image(connector) & under_image(connector ^ lowest(connector));
            images.set_image(i, image.trailing_zeros() as usize);
        }
        for v in 0..self.old_points {
            images.set_images(self.loners_of[v].into(), self.loners_of[g.image(v)].into());
        }
        images
    }
}
