//! A quick proof, for sixteen graphs at a time, of what their groups are.
//!
//! Refinement of one graph is a long chain of dependent steps. With one lane a graph, the same
//! steps serve sixteen. Most graphs of an archive end with all points told apart but twins, if
//! they have any, and need no more. In most others, only two or three pairs of further points are tied.
//! An automorphism cannot swap just one of those, for its points would be twins. So if it is one to
//! swap them all, that is the only further one; and if it is none, two pairs leave no other.

use rank3_core::{ConnectionGraph, all_points};

use crate::constants::{COLLINEAR, JOINED, START};
use crate::refine::mix;
use crate::simd::{Array, Kernel, Lanes, dispatch_long};

/// How many graphs [`quick_proofs`] takes.
pub const PROOF_BATCH: usize = 16;

/// What is known of each graph of a batch.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Proofs {
    /// Bit i is set only if the group of graph i is that of its twins, perhaps times an involution of
    /// other points. It may be clear even then.
    pub proved: u16,
    /// For those graphs, a number that fixes the sizes of their classes of twins and the cycle type of
    /// the involution, given their size.
    pub groups: Array,
    /// Whether some graph has an isolated point. It means something only if some graph is proved.
    pub has_isolated: bool,
}

impl Proofs {
    /// Each graph has the trivial group, and no isolated point.
    pub const ALL_RIGID: Self =
        Self { proved: u16::MAX, groups: [0; PROOF_BATCH], has_isolated: false };
}

/// A class of k twins adds the first k of these. Each has room for as many classes as 10 points allow.
const CLASS_DIGITS: [u16; 10] = [0, 1, 6, 24, 72, 216, 432, 864, 1728, 3456];

pub fn quick_proofs(graphs: &[ConnectionGraph; PROOF_BATCH]) -> Proofs {
    match graphs[0].coatoms() {
        coatoms if graphs.iter().any(|graph| graph.coatoms() != coatoms) => Proofs::default(),
        7 => dispatch_long(Prover::<7>(graphs)),
        8 => dispatch_long(Prover::<8>(graphs)),
        9 => dispatch_long(Prover::<9>(graphs)),
        10 => dispatch_long(Prover::<10>(graphs)),
        _ => Proofs::default(),
    }
}

struct Prover<'a, const N: usize>(&'a [ConnectionGraph; PROOF_BATCH]);

impl<const N: usize> Kernel for Prover<'_, N> {
    type Output = Proofs;

    // The loops run over pairs of points and index several arrays by both.
    #[allow(clippy::needless_range_loop)]
    #[inline(always)]
    fn run<L: Lanes>(self) -> Proofs {
        let zero = L::splat(0);
        let mut joined = [zero; PROOF_BATCH];
        let mut long = [zero; PROOF_BATCH];
        // Ten points have at most 13 long lines.
        let mut most = 0;
        for (lane, graph) in self.0.iter().enumerate() {
            let count = graph.long_lines().len();
            joined[lane] = L::load(graph.joined());
            long[lane] = L::load(graph.first_long_lines()).and(L::members(all_points(count)));
            most = most.max(count);
        }
        let joined = L::transpose(joined);
        let mut isolated = zero;
        for v in 0..N {
            isolated = isolated.or(joined[v].equals(zero));
        }
        let has_isolated = isolated.support() != 0;
        // For each point, the set of its long lines.
        let mut lines = [zero; N];
        for &line in &L::transpose(long)[..most] {
            for v in 0..N {
                lines[v] = lines[v].shl::<1>().sub(line.contains(v));
            }
        }
        let mut relations = [[zero; N]; N];
        for v in 0..N {
            for u in 0..v {
                let collinear = L::splat(COLLINEAR).without(lines[u].and(lines[v]).equals(zero));
                let relation = joined[v].contains(u).and(L::splat(JOINED)).add(collinear);
                relations[v][u] = relation;
                relations[u][v] = relation;
            }
        }
        let mut hashes = [L::splat(START); N];
        for v in 0..N {
            for u in 0..N {
                hashes[v] = hashes[v].add(relations[v][u]);
            }
        }
        for _ in 0..2 {
            let mut mixed = hashes;
            for v in 0..N {
                mixed[v] = mix(hashes[v]);
            }
            for v in 0..N {
                let mut hash = hashes[v];
                for u in 0..N {
                    hash = hash.add(relations[v][u].mul(mixed[u]));
                }
                hashes[v] = hash;
            }
        }
        // Neighbours in an archive are much alike, so often all of a batch have their points told apart.
        let mut any_equal = zero;
        for v in 0..N {
            for u in 0..v {
                any_equal = any_equal.or(hashes[u].equals(hashes[v]));
            }
        }
        if any_equal.support() == 0 {
            return Proofs { has_isolated, ..Proofs::ALL_RIGID };
        }
        // For each point, those that have its hash and are not its twins. A true lane is -1.
        let mut ties = [zero; N];
        let mut classes = zero;
        for v in 0..N {
            let mut earlier_twins = zero;
            for u in 0..v {
                let differ = joined[u].xor(joined[v]).without(L::splat(1 << u | 1 << v));
                let twins = differ.or(lines[u].xor(lines[v])).equals(zero);
                let tie = hashes[u].equals(hashes[v]).without(twins);
                ties[u] = ties[u].or(tie.and(L::splat(1 << v)));
                ties[v] = ties[v].or(tie.and(L::splat(1 << u)));
                earlier_twins = earlier_twins.sub(twins);
            }
            for k in 1..=v {
                let is_next = earlier_twins.equals(L::splat(k as u16));
                classes = classes.add(is_next.and(L::splat(CLASS_DIGITS[k])));
            }
        }
        // If each point is tied with one other at most, these are an involution.
        let mut images = ties;
        let mut tied = zero;
        let mut in_no_pair = zero;
        for v in 0..N {
            let is_alone = ties[v].equals(zero);
            images[v] = ties[v].or(is_alone.and(L::splat(1 << v)));
            tied = tied.add(L::splat(1).without(is_alone));
            in_no_pair = in_no_pair.or(ties[v].and(ties[v].sub(L::splat(1))));
        }
        let pairs = tied.shr::<1>();
        let is_kept = is_automorphism(&images, &joined, &lines);
        // Three pairs are settled if it is an automorphism, and otherwise only two.
        let too_many = pairs.greater(L::splat(2).sub(is_kept));
        Proofs {
            proved: !in_no_pair.or(too_many).support(),
            groups: classes.shl::<2>().or(pairs.and(is_kept)).store(),
            has_isolated,
        }
    }
}

/// The lanes in which the involution with these `images`, each a set of one point, keeps the joined
/// pairs and the triples that lie on a line. Those triples fix the long lines.
#[allow(clippy::needless_range_loop)]
#[inline(always)]
fn is_automorphism<L: Lanes, const N: usize>(
    images: &[L; N],
    joined: &[L; PROOF_BATCH],
    lines: &[L; N],
) -> L {
    let zero = L::splat(0);
    let mut faults = zero;
    let mut at_image = [zero; N];
    for v in 0..N {
        for u in 0..N {
            at_image[v] = at_image[v].or(lines[u].and(images[v].equals(L::splat(1 << u))));
        }
        for u in 0..v {
            let one_way = joined[u].and(images[v]).equals(zero);
            faults = faults.or(one_way.xor(joined[v].and(images[u]).equals(zero)));
            let line = lines[u].and(lines[v]);
            let line_of_images = at_image[u].and(at_image[v]);
            for w in 0..u {
                let is_lost = line_of_images.and(at_image[w]).equals(zero);
                faults = faults.or(line.and(lines[w]).and(is_lost));
            }
        }
    }
    faults.equals(zero)
}

#[cfg(test)]
mod tests {
    use proptest::strategy::{Strategy, ValueTree};
    use proptest::test_runner::TestRunner;

    use rank3_core::Permutation;

    use super::*;
    use crate::Group;
    use crate::simd::run_plain;
    use crate::testing::graphs;

    fn check<const N: usize>() {
        let mut runner = TestRunner::deterministic();
        let graphs = graphs(N..=N);
        let mut rigid = 0;
        let mut proved = 0;
        let mut involutions = 0;
        for _ in 0..300 {
            let batch = std::array::from_fn(|_| graphs.new_tree(&mut runner).unwrap().current().0);
            let proofs = quick_proofs(&batch);
            assert_eq!(proofs, run_plain(Prover::<N>(&batch)));
            for (i, graph) in batch.iter().enumerate() {
                let is_twin = |u: usize, v: usize| {
                    u == v || graph.relabelled(&Permutation::IDENTITY.then_swap(u, v)) == *graph
                };
                let ranks = (0..N).map(|v| (0..v).filter(|&u| is_twin(u, v)).count());
                let of_twins: usize = ranks.clone().map(|rank| rank + 1).product();
                let group = Group::of(graph);
                let is_rigid = group.order() == of_twins as u64;
                if proofs.proved >> i & 1 == 1 {
                    let has_no_twin = |v: &usize| (0..N).all(|u| u == *v || !is_twin(u, *v));
                    let moved = (0..N).filter(has_no_twin).filter(|&v| group.orbit(v) != 1 << v);
                    let pairs = moved.count() as u16 / 2;
                    assert_eq!(group.order(), (of_twins as u64) << pairs.min(1), "a false proof");
                    let classes: u16 = ranks.map(|rank| CLASS_DIGITS[rank]).sum();
                    assert_eq!(proofs.groups[i], 4 * classes + pairs);
                    proved += u32::from(is_rigid);
                    involutions += pairs.min(1);
                }
                rigid += u32::from(is_rigid);
            }
        }
        assert!(
            rigid > 1000 && proved > rigid / 10 * 9,
            "{proved} proofs for {rigid} rigid graphs"
        );
        assert!(involutions > 50, "{involutions} involutions");
    }

    #[test]
    fn different_classes_of_twins_have_different_numbers() {
        let of_class = |size: usize| CLASS_DIGITS[..size].iter().sum::<u16>();
        let partitions = rank3_core::CycleType::all(10);
        let numbers = partitions.iter().map(|sizes| sizes.lengths().map(of_class).sum::<u16>());
        assert_eq!(std::collections::HashSet::<u16>::from_iter(numbers).len(), partitions.len());
    }

    #[test]
    fn proofs_are_true_and_are_found_for_most_rigid_graphs_on_any_lanes() {
        check::<7>();
        check::<8>();
        check::<9>();
        check::<10>();
    }
}
