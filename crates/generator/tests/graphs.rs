//! The generator against the published numbers of graphs, and against itself.

use std::collections::HashSet;

use rank3_core::{Cancellation, Cancelled, ConnectionGraph, Part, Permutation};
use rank3_generator::{Family, Generator, PARTS_VERSION, Seed};
use rank3_symmetry::Group;

fn each_family(generator: Generator, mut visit: impl FnMut(&Family<'_>)) {
    let visit = |family: &Family<'_>| {
        visit(family);
        Ok::<(), Cancelled>(())
    };
    generator.families(&Cancellation::new(), visit).unwrap();
}

fn listed(generator: Generator) -> Vec<ConnectionGraph> {
    let mut all = Vec::new();
    each_family(generator, |family| all.extend(family.members()));
    all
}

fn canonical(graph: &ConnectionGraph) -> Vec<u16> {
    graph.relabelled(&Group::of(graph).canonical_labelling()).connectors().collect()
}

fn classes(graphs: &[ConnectionGraph]) -> HashSet<Vec<u16>> {
    let classes: HashSet<_> = graphs.iter().map(canonical).collect();
    assert_eq!(classes.len(), graphs.len(), "a graph is listed twice");
    classes
}

#[test]
fn lists_each_graph_once() {
    // Kohonen, arXiv:1804.03679; c = 1 has only the bare coatom.
    for (c, count) in (1..).zip([1, 2, 5, 16, 72, 592, 10808, 552251]) {
        assert_eq!(classes(&listed(Generator::new(c).unwrap())).len(), count);
    }
}

#[test]
fn parts_and_ranges_partition_the_graphs() {
    let all = classes(&listed(Generator::new(7).unwrap()));
    for (modulus, ranges) in
        [(1, vec![0..=3, 4..=4, 5..=19, 20..=99]), (7, vec![0..=9, 10..=21]), (300, vec![0..=21])]
    {
        let mut found = Vec::new();
        for range in ranges {
            for part in Part::all(modulus) {
                let graphs =
                    listed(Generator::new(7).unwrap().connectors(range.clone()).part(part));
                assert!(graphs.iter().all(|graph| range.contains(&graph.connector_count())));
                found.extend(graphs);
            }
        }
        assert_eq!(classes(&found), all);
    }
}

#[test]
fn members_of_a_family_share_their_group_and_isolated_coatoms() {
    let mut involutions = 0;
    each_family(Generator::new(7).unwrap(), |family| {
        let base = family.base();
        let mut members = 0;
        let elements = |graph| Group::of(&graph).elements().into_iter().collect::<HashSet<_>>();
        for graph in family.members() {
            assert_eq!((graph.isolated(), elements(graph)), (base.isolated(), elements(base)));
            members += 1;
        }
        assert_eq!(family.sizes().map(|(_, count)| count).sum::<u128>(), members);
        assert_eq!(family.isolated(), base.isolated());
        if let Some(&g) = family.involution {
            assert_eq!(elements(base), HashSet::from([Permutation::IDENTITY, g]));
            involutions += 1;
        }
    });
    assert!(involutions > 100, "{involutions}");
}

#[test]
fn a_relabelled_graph_is_traced_to_its_seed_and_representative() {
    let shuffle = Permutation::from_images(&[3, 7, 0, 5, 1, 6, 2, 4]).unwrap();
    let mut graphs = 0;
    Seed::for_each(&Cancellation::new(), 8, |seed| {
        assert_eq!(Seed::containing(seed.graph()).0.graph(), seed.graph());
        seed.families(|family| {
            for graph in family.members() {
                graphs += 1;
                if graphs % 37 == 0 {
                    let shuffled = graph.relabelled(&shuffle);
                    let (found, relabelling) = Seed::containing(&shuffled);
                    assert_eq!(
                        (found.graph(), shuffled.relabelled(&relabelling)),
                        (seed.graph(), graph)
                    );
                }
            }
        });
    })
    .unwrap();
    assert_eq!(graphs, 552251);
}

/// No other method has these values: they are what the version gave when it was new. If they change,
/// so must the version.
#[test]
fn parts_are_those_of_their_version() {
    // The numbers of graphs and of their connectors.
    let sizes = |(coatoms, connectors, residue, modulus)| {
        let part = Part::new(residue, modulus).unwrap();
        let generator = Generator::new(coatoms).unwrap().connectors(connectors).part(part);
        let mut sums = [0, 0];
        each_family(generator, |family| {
            for (connectors, graphs) in family.sizes() {
                sums[0] += graphs;
                sums[1] += graphs * connectors as u128;
            }
        });
        sums
    };
    let parts = [
        (6, 0..=99, 1, 3),
        (8, 0..=99, 5, 16),
        (8, 7..=12, 2, 5),
        (9, 0..=99, 0, 16),
        (9, 0..=99, 700, 1000),
        (10, 0..=99, 100, 256),
    ];
    let of_version_1 = [
        [194, 1334],
        [28671, 342116],
        [56543, 598247],
        [5506155, 88270467],
        [81896, 1281373],
        [143185102, 2829526533],
    ];
    assert_eq!((PARTS_VERSION, parts.map(sizes)), (1, of_version_1));
}
