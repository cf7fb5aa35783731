//! The generator against the published numbers of graphs, and against itself.

use std::collections::HashSet;
use std::ops::ControlFlow;

use rank3_core::{ConnectionGraph, Part, Permutation};
use rank3_generator::{Generator, Seed};
use rank3_symmetry::Group;

fn listed(generator: Generator) -> Vec<Vec<u16>> {
    let mut all = Vec::new();
    let _: ControlFlow<()> = generator.graphs(|lines| {
        all.push(lines.to_vec());
        ControlFlow::Continue(())
    });
    all
}

fn canonical(c: usize, lines: &[u16]) -> Vec<u16> {
    let graph = ConnectionGraph::from_connectors(c, lines).unwrap();
    graph.relabelled(&Group::of(&graph).canonical_labelling()).connectors().collect()
}

fn classes(c: usize, graphs: &[Vec<u16>]) -> HashSet<Vec<u16>> {
    let classes: HashSet<_> = graphs.iter().map(|lines| canonical(c, lines)).collect();
    assert_eq!(classes.len(), graphs.len(), "a graph is listed twice");
    classes
}

#[test]
fn lists_each_graph_once() {
    // Kohonen, arXiv:1804.03679; c = 1 has only the bare coatom.
    for (c, count) in (1..).zip([1, 2, 5, 16, 72, 592, 10808, 552251]) {
        assert_eq!(classes(c, &listed(Generator::new(c).unwrap())).len(), count);
    }
}

#[test]
fn parts_and_ranges_partition_the_graphs() {
    let all = classes(7, &listed(Generator::new(7).unwrap()));
    for (modulus, ranges) in
        [(1, vec![0..=3, 4..=4, 5..=19, 20..=99]), (7, vec![0..=9, 10..=21]), (300, vec![0..=21])]
    {
        let mut found = Vec::new();
        for range in ranges {
            for part in Part::all(modulus) {
                let graphs =
                    listed(Generator::new(7).unwrap().connectors(range.clone()).part(part));
                assert!(graphs.iter().all(|lines| range.contains(&lines.len())));
                found.extend(graphs);
            }
        }
        assert_eq!(classes(7, &found), all);
    }
}

#[test]
fn members_of_a_family_share_their_group_and_isolated_coatoms() {
    let mut involutions = 0;
    let _: ControlFlow<()> = Generator::new(7).unwrap().families(|family| {
        let base = family.base();
        let mut members = 0;
        let elements = |graph| Group::of(&graph).elements().into_iter().collect::<HashSet<_>>();
        family.graphs(|lines| {
            let graph = ConnectionGraph::from_connectors(7, lines).unwrap();
            assert_eq!((graph.isolated(), elements(graph)), (base.isolated(), elements(base)));
            members += 1;
            ControlFlow::Continue(())
        })?;
        assert_eq!(family.sizes().map(|(_, count)| count).sum::<u128>(), members);
        assert_eq!(family.isolated(), base.isolated());
        if let Some(&g) = family.involution() {
            assert_eq!(elements(base), HashSet::from([Permutation::IDENTITY, g]));
            involutions += 1;
        }
        ControlFlow::Continue(())
    });
    assert!(involutions > 100, "{involutions}");
}

#[test]
fn a_relabelled_graph_is_traced_to_its_seed_and_representative() {
    let shuffle = Permutation::from_images(&[3, 7, 0, 5, 1, 6, 2, 4]).unwrap();
    let mut graphs = 0;
    Seed::for_each(8, |seed| {
        assert_eq!(Seed::containing(seed.graph()).0.graph(), seed.graph());
        seed.families(|family| {
            let _: ControlFlow<()> = family.graphs(|lines| {
                graphs += 1;
                if graphs % 37 == 0 {
                    let graph = ConnectionGraph::from_connectors(8, lines).unwrap();
                    let shuffled = graph.relabelled(&shuffle);
                    let (found, relabelling) = Seed::containing(&shuffled);
                    assert_eq!(
                        (found.graph(), shuffled.relabelled(&relabelling)),
                        (seed.graph(), graph)
                    );
                }
                ControlFlow::Continue(())
            });
        });
    })
    .unwrap();
    assert_eq!(graphs, 552251);
}
