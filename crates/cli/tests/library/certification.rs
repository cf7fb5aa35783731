//! What certification lets through, and what it does not.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rank3_core::{Cancellation, Error, Permutation, PointSet};
use rank3_generator::{Family, Generator};
use rank3_solver::{Counts, Verdict};

use crate::{count_directly, count_file, pipeline};

fn graphs(coatoms: usize) -> Vec<Vec<PointSet>> {
    let mut all = Vec::new();
    let add = |family: &Family<'_>| {
        all.extend(family.members().map(|graph| graph.connectors().collect()));
        Ok::<(), Error>(())
    };
    Generator::new(coatoms).unwrap().families(&Cancellation::new(), add).unwrap();
    all
}

fn certified(coatoms: usize, graphs: &[Vec<PointSet>]) -> Result<Counts, Error> {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    let mut writer = rank3_stream::Writer::new(&mut file);
    for lines in graphs {
        writer.connection_graphs(coatoms, lines, &[], 0, &mut |_| Ok(())).unwrap();
    }
    writer.finish().unwrap();
    count_file(&pipeline(), file.path().into())
}

#[test]
fn a_graph_in_place_of_another_never_gives_a_wrong_count() {
    let all = graphs(5);
    let truth = count_directly(&pipeline(), 5).unwrap();
    let mut messages = String::new();
    for (lost, repeated) in (0..72).flat_map(|i| (0..i).map(move |j| (i, j))) {
        // With three connectors, two graphs have one cycle index but not one s.
        if all[lost].len() == 3 && all[repeated].len() == 3 {
            let mut swapped = all.clone();
            swapped[lost] = all[repeated].clone();
            match certified(5, &swapped) {
                Ok(counts) => assert!(counts.values().eq(truth.values())),
                Err(error) => messages += error.message(),
            }
        }
    }
    assert!(
        messages.contains("as expected, but some are missing")
            && messages.contains("the count is wrong")
    );
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::with_cases(10) })]

    #[test]
    fn relabelling_changes_nothing(images in Just((0..6).collect::<Vec<u16>>()).prop_shuffle(), turn in 0..15usize) {
        let mut all = graphs(6);
        let shuffle = Permutation::from_images(&images).unwrap();
        for lines in &mut all {
            lines.iter_mut().for_each(|line| *line = shuffle.image_of_set(*line));
            let turn = turn % lines.len().max(1);
            lines.rotate_left(turn);
        }
        prop_assert_eq!(certified(6, &all).unwrap().verdict(), Verdict::Certified);
    }
}
