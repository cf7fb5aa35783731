//! The graded lattices of rank 4, listed from the definition. Nothing here uses rank3.
//!
//! A finite poset with a bottom is a lattice if every two elements have a least upper bound. That
//! stays true when minimal elements other than the bottom are taken away, so the lattices can be
//! built from the top, an element at a time.

use std::collections::{BTreeMap, HashSet};
use std::sync::LazyLock;

/// The largest c + m + a.
pub(crate) const MOST: usize = 12;

/// R(c,m,a) for all c + m + a <= [`MOST`].
pub(crate) static COUNTS: LazyLock<BTreeMap<[usize; 3], usize>> = LazyLock::new(count);

/// Each middle element as the set of its upper covers, and each atom likewise.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Poset {
    coatoms: usize,
    middle: Vec<u16>,
    atoms: Vec<u16>,
}

fn members(set: u16) -> impl Iterator<Item = usize> {
    (0..MOST).filter(move |i| set >> i & 1 == 1)
}

fn permutations(n: usize) -> Vec<Vec<usize>> {
    let insert = |shorter: Vec<usize>| {
        (0..n).map(move |at| [&shorter[..at], &[n - 1], &shorter[at..]].concat())
    };
    if n == 0 {
        vec![Vec::new()]
    } else {
        permutations(n - 1).into_iter().flat_map(insert).collect()
    }
}

static PERMUTATIONS: LazyLock<Vec<Vec<Vec<usize>>>> =
    LazyLock::new(|| (0..=6).map(permutations).collect());

fn moved(set: u16, images: &[usize]) -> u16 {
    members(set).map(|i| 1 << images[i]).sum()
}

/// For each of `count` elements, the members of `sets` that have it.
fn transposed(sets: &[u16], count: usize) -> Vec<u16> {
    (0..count).map(|i| sets.iter().enumerate().map(|(j, set)| (set >> i & 1) << j).sum()).collect()
}

impl Poset {
    /// For each element, those at or above it. The top is element 15.
    fn upper_sets(&self) -> Vec<u16> {
        let mut up: Vec<u16> = (0..self.coatoms).map(|i| 1 << i | 1 << 15).collect();
        for (first_above, level) in [(0, &self.middle), (self.coatoms, &self.atoms)] {
            for &covers in level {
                up.push(members(covers).fold(1 << up.len(), |all, i| all | up[first_above + i]));
            }
        }
        up
    }

    /// Whether the last element has a least upper bound with each.
    fn last_has_joins(&self) -> bool {
        let up = self.upper_sets();
        let bounds = |other: &u16| other & up[up.len() - 1];
        up.iter().map(bounds).all(|bounds| bounds == 1 << 15 || up.contains(&bounds))
    }

    /// The same for isomorphic posets: the least description over all labellings of the middle
    /// level, or of the other two if that is quicker.
    fn canonical(&self) -> Vec<u16> {
        let c = self.coatoms;
        let m = self.middle.len();
        let a = self.atoms.len();
        let factorial = |n: usize| (1..=n).product::<usize>();
        let sorted = |mut sets: Vec<u16>| {
            sets.sort_unstable();
            sets
        };
        if factorial(m) <= factorial(c) * factorial(a) {
            let sides = [&transposed(&self.middle, c), &self.atoms];
            let labelled = |p: &Vec<usize>| {
                sides.map(|side| sorted(side.iter().map(|&set| moved(set, p)).collect())).concat()
            };
            return PERMUTATIONS[m].iter().map(labelled).min().unwrap();
        }
        let below = transposed(&self.atoms, m);
        let labelled = |p: &[usize], q: &[usize]| {
            sorted(
                self.middle
                    .iter()
                    .zip(&below)
                    .map(|(&up, &down)| moved(up, p) << a | moved(down, q))
                    .collect(),
            )
        };
        PERMUTATIONS[c]
            .iter()
            .flat_map(|p| PERMUTATIONS[a].iter().map(|q| labelled(p, q)))
            .min()
            .unwrap()
    }
}

fn covers_all(sets: &[u16], above: usize) -> bool {
    sets.iter().fold(0, |all, set| all | set) == (1 << above) - 1
}

/// One of each isomorphism class of `posets` with one more element, which `level` says where to put.
/// If it is the `last`, the level above must then be covered.
fn extended(
    posets: &[Poset],
    above: usize,
    last: bool,
    level: fn(&mut Poset) -> &mut Vec<u16>,
) -> Vec<Poset> {
    let mut seen = HashSet::new();
    let mut all = Vec::new();
    for (poset, covers) in
        posets.iter().flat_map(|poset| (1..1 << above).map(move |covers| (poset, covers)))
    {
        let mut next = poset.clone();
        level(&mut next).push(covers);
        if (!last || covers_all(level(&mut next), above))
            && next.last_has_joins()
            && seen.insert(next.canonical())
        {
            all.push(next);
        }
    }
    all
}

fn count() -> BTreeMap<[usize; 3], usize> {
    let mut counts = BTreeMap::new();
    for c in 1..=MOST - 2 {
        let mut uppers = vec![Poset { coatoms: c, middle: Vec::new(), atoms: Vec::new() }];
        for m in 1..=MOST - 1 - c {
            uppers = extended(&uppers, c, c + m == MOST - 1, |poset| &mut poset.middle);
            let mut posets: Vec<Poset> =
                uppers.iter().filter(|poset| covers_all(&poset.middle, c)).cloned().collect();
            for a in 1..=MOST - c - m {
                posets = extended(&posets, m, c + m + a == MOST, |poset| &mut poset.atoms);
                counts.insert(
                    [c, m, a],
                    posets.iter().filter(|poset| covers_all(&poset.atoms, m)).count(),
                );
            }
        }
    }
    counts
}
