//! Each set of connectors below a frontier, once up to its group.
//!
//! A set is written with its largest connectors first, and equal sizes by their numbers. We keep the
//! sets that no symmetry makes less in that writing. Every beginning of such a set is one too, so they
//! grow a connector at a time, and none is ever compared with another (orderly generation).

use std::ops::Range;

use rank3_core::{Cancellation, MAX_COATOMS, Permutation, PointSet, all_points, points, size};
use rank3_levels::Connector;

use crate::error::Error;
use crate::frontier::{Containment, Frontier};
use crate::level::{Connectors, Level};
use crate::symmetry::Cells;

/// Of 16 bytes each. Only sizes that could never be finished have more.
const MOST_COSETS: usize = 1 << 22;
/// Two levels next to each other can have the factorial of the smaller size in symmetries.
const MOST_NARROWER: usize = 9;

const TOO_WIDE: Error =
    Error::OutOfReach("only the coatoms or the atoms may be more than 16, and not both");

/// Refuses levels of these `sizes`, unless each can be listed below the one before.
pub(crate) fn check_listable(sizes: &[usize]) -> Result<(), Error> {
    sizes.windows(2).try_for_each(|pair| match pair[0].min(pair[1]) {
        _ if pair[0] > MAX_COATOMS => Err(TOO_WIDE),
        ..=MOST_NARROWER => Ok(()),
        _ => Err(Error::OutOfReach(
            "of two levels next to each other, one must have at most 9 elements",
        )),
    })
}

/// What a search does with a connector that could come next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Turn {
    Skip,
    Take,
    /// Take it, and no later one in its place.
    TakeAlone,
}

/// The memory of one search, for the next to use again.
#[derive(Default)]
pub(crate) struct Orderly {
    /// For each number of chosen connectors, those that may still follow.
    candidates: Vec<Connector>,
    chosen: Vec<PointSet>,
    /// The twins that each beginning of `chosen` leaves alike.
    cells: Vec<Cells>,
    /// The image of `chosen` under the symmetry that is being tried.
    image: Vec<PointSet>,
    /// For each point, the one that this symmetry takes to it.
    sources: [u8; MAX_COATOMS],
    cosets: Vec<Permutation>,
}

struct Search<'a, F, V> {
    frontier: &'a Frontier,
    containment: Containment,
    most: usize,
    cancellation: &'a Cancellation,
    follow: F,
    visit: V,
}

impl Orderly {
    /// Hands `visit` each set of connectors that a level of at most `most` elements can have.
    pub(crate) fn each_set<E: From<Error>>(
        &mut self,
        frontier: &Frontier,
        most: usize,
        cancellation: &Cancellation,
        visit: impl FnMut(&Connectors<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.some_sets(frontier, most, cancellation, |_, _| Turn::Take, visit)
    }

    /// The same, but a set grows only where `follow` allows it. That is asked with the number of
    /// connectors so far, and the next one.
    pub(crate) fn some_sets<E: From<Error>>(
        &mut self,
        frontier: &Frontier,
        most: usize,
        cancellation: &Cancellation,
        follow: impl FnMut(usize, PointSet) -> Turn,
        visit: impl FnMut(&Connectors<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.candidates.clear();
        self.chosen.clear();
        self.cells.clear();
        self.cells.push(frontier.symmetry.twins);
        let containment = frontier.connectors(&mut self.candidates);
        let mut search = Search { frontier, containment, most, cancellation, follow, visit };
        self.grow(&mut search, 0..self.candidates.len(), all_points(frontier.points))
    }

    /// Hands `visit` each level of this `size`.
    pub(crate) fn each_level<E: From<Error>>(
        &mut self,
        frontier: &Frontier,
        size: usize,
        cancellation: &Cancellation,
        mut visit: impl FnMut(Level<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.each_set(frontier, size, cancellation, |connectors| {
            connectors.each_level(size, &mut visit)
        })
    }

    fn grow<E: From<Error>>(
        &mut self,
        search: &mut Search<
            '_,
            impl FnMut(usize, PointSet) -> Turn,
            impl FnMut(&Connectors<'_>) -> Result<(), E>,
        >,
        candidates: Range<usize>,
        bare: PointSet,
    ) -> Result<(), E> {
        let room = search.most - self.chosen.len();
        let cells = self.cells[self.chosen.len()];
        let fits = size(bare) <= room;
        if (!fits && candidates.is_empty()) || !self.is_least(search.frontier) {
            return Ok(());
        }
        search.cancellation.check().map_err(Error::from)?;
        if self.cosets.len() > MOST_COSETS {
            return Err(Error::OutOfReach("a level has too many symmetries").into());
        }
        if fits {
            let sets = &self.chosen[..];
            let cosets = &self.cosets[..];
            (search.visit)(&Connectors {
                above: search.frontier,
                sets,
                bare,
                cells: &cells,
                cosets,
            })?;
        }
        for i in candidates.clone() {
            let next = self.candidates[i];
            let width = size(next.points);
            let bare = bare & !next.points;
            // What is left bare must go under later elements, and none of those is larger.
            if size(bare) > (room - 1) * width || !cells.is_packed(next.points) {
                continue;
            }
            let turn = (search.follow)(self.chosen.len(), next.points);
            if turn == Turn::Skip {
                continue;
            }
            let start = self.candidates.len();
            for j in (i + 1..candidates.end).take_while(|_| room > 1) {
                let later = self.candidates[j];
                if search.containment.compatible(&next, &later)
                    && (room > 2 || bare & !later.points == 0)
                {
                    self.candidates.push(later);
                }
            }
            self.chosen.push(next.points);
            self.cells.push(cells.split_by(next.points));
            self.grow(search, start..self.candidates.len(), bare)?;
            self.candidates.truncate(start);
            self.chosen.pop();
            self.cells.pop();
            if turn == Turn::TakeAlone {
                break;
            }
        }
        Ok(())
    }

    /// Whether no symmetry makes `chosen` less. If so, `cosets` are those that keep it.
    #[inline]
    fn is_least(&mut self, frontier: &Frontier) -> bool {
        self.cosets.clear();
        let cosets = &frontier.symmetry.cosets;
        if self.chosen.is_empty()
            || (cosets.len() == 1 && (self.chosen.len() == 1 || self.cells[0].sets().is_empty()))
        {
            self.cosets.extend_from_slice(cosets);
            return true;
        }
        cosets.iter().all(|g| {
            self.image.clear();
            self.image.extend(self.chosen.iter().map(|&set| g.image_of_set(set)));
            (0..MAX_COATOMS).for_each(|v| self.sources[g.image(v)] = v as u8);
            self.none_less(0)
        })
    }

    /// The first `matched` of `image` are those of `chosen`. Tries each of the others for the next.
    fn none_less(&mut self, matched: usize) -> bool {
        let Some(&target) = self.chosen.get(matched) else {
            self.keep_coset();
            return true;
        };
        let cells = self.cells[matched];
        for i in matched..self.chosen.len() {
            let set = self.image[i];
            if size(set) != size(target) || self.cosets.len() > MOST_COSETS {
                break;
            }
            let packed = cells.packed(set);
            if packed < target {
                return false;
            }
            if packed == target {
                self.image.swap(matched, i);
                self.exchange(&cells, set, target, matched + 1);
                if !self.none_less(matched + 1) {
                    return false;
                }
                self.exchange(&cells, set, target, matched + 1);
                self.image.swap(matched, i);
            }
        }
        true
    }

    /// Swaps twins so that `set` and `target` change places, in the images from `first` on.
    #[inline]
    fn exchange(&mut self, cells: &Cells, set: PointSet, target: PointSet, first: usize) {
        for &cell in cells.sets() {
            for (u, v) in points(cell & set & !target).zip(points(cell & target & !set)) {
                self.sources.swap(u, v);
                self.image[first..].iter_mut().for_each(|other| {
                    *other ^= ((*other >> u ^ *other >> v) & 1) * (1 << u | 1 << v)
                });
            }
        }
    }

    fn keep_coset(&mut self) {
        if self.cosets.is_empty() {
            return self.cosets.push(Permutation::IDENTITY);
        }
        let mut images = self.sources;
        for &cell in self.cells[self.chosen.len()].sets() {
            let image = points(cell).fold(0, |image, v| image | 1 << self.sources[v]);
            points(cell).zip(points(image)).for_each(|(from, to)| images[from] = to as u8);
        }
        self.cosets.push(Permutation::from_images(&images).expect("cells go to cells"));
    }
}
