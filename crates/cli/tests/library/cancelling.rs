//! Every engine heeds a cancellation, and nothing finished is lost. Most of this work would take
//! hours, so a test that ends has shown that it stopped.

use std::os::fd::AsRawFd;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use rank3::{Graphs, Pipeline, Question};
use rank3_context::{GeneratorKind, Observer, Settings, Unit};
use rank3_core::{Cancellation, Error, ErrorKind, LatticeClass};
use rank3_generator::Generator;
use rank3_solver::Verdict;

use crate::{count_directly, count_file, pipeline, request, settings};

/// Cancels once a stage has begun and this much is done.
struct After(u64, AtomicU64, Cancellation);

impl Observer for After {
    fn begin(&self, _: &str, _: Option<u64>, _: Unit) {
        self.advance(0);
    }

    fn advance(&self, amount: u64) {
        if self.1.fetch_add(amount, Relaxed) + amount >= self.0 {
            self.2.cancel();
        }
    }
}

pub(crate) fn assert_cancelled<T>(
    settings: Settings,
    after: u64,
    work: impl FnOnce(&Pipeline<'_>) -> Result<T, Error>,
) {
    let observer = After(after, AtomicU64::new(0), Cancellation::new());
    let result = work(&Pipeline::new(settings, &observer).cancellation(observer.2.clone()));
    assert_eq!(result.err().map(|error| error.kind()), Some(ErrorKind::Cancelled));
}

#[test]
fn counting_listing_and_numbering_stop() {
    let folder = tempfile::tempdir().unwrap();
    let output = folder.path().join("c10.g6.xz");
    assert_cancelled(settings(), 1, |pipeline| count_directly(pipeline, 15));
    assert_cancelled(settings(), 1, |pipeline| {
        pipeline.answer(&Question::CountsOfGraphs {
            graphs: Graphs::Listed(9),
            last: 1000,
            partial: false,
        })
    });
    assert_cancelled(settings(), 1 << 20, |pipeline| {
        rank3_graphs::generate(pipeline.context(), &Generator::new(10)?, 10, None, &output)
    });
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);

    let cancellation = Cancellation::new();
    cancellation.cancel();
    let error = rank3_lattices::enumerator(pipeline().cancellation(cancellation).context(), 9, 9)
        .err()
        .unwrap();
    assert_eq!(error.kind(), ErrorKind::Cancelled);
}

#[test]
fn a_silent_pipe_or_genbgl_does_not_hold_us() {
    let (reader, mut writer) = std::io::pipe().unwrap();
    std::io::Write::write_all(&mut writer, b"E???\n").unwrap();
    let path = format!("/dev/fd/{}", reader.as_raw_fd());
    assert_cancelled(settings(), 1, |pipeline| count_file(pipeline, path.into()));

    let folder = tempfile::tempdir().unwrap();
    let mut settings = settings();
    settings.generator = GeneratorKind::Genbgl;
    settings.genbgl = folder.path().join("genbgL");
    // Another process writes it: a file that this one has open could not be run.
    let write = r#"printf '#!/bin/sh\necho D??\nexec sleep 100000' > "$0"; chmod +x "$0""#;
    std::process::Command::new("sh").args(["-c", write]).arg(&settings.genbgl).status().unwrap();
    assert_cancelled(settings, 1, |pipeline| pipeline.run(&request(5, folder.path())));
}

#[test]
fn a_cancelled_run_resumes_from_its_finished_pieces() {
    let folder = tempfile::tempdir().unwrap();
    let request = request(8, folder.path());
    assert_cancelled(settings(), 300_000, |pipeline| pipeline.run(&request));
    let (listed, all) =
        rank3_pipeline::status(pipeline().context(), folder.path()).unwrap().listed.unwrap();
    assert!(0 < listed && listed < all);
    let rank3_pipeline::Outcome::Rank3(summary) = pipeline().run(&request).unwrap() else {
        panic!()
    };
    assert_eq!(summary.counts.verdict(), Verdict::Certified);
}

#[test]
fn the_classes_stop() {
    for (class, elements) in [(LatticeClass::Semimodular, 31), (LatticeClass::Geometric, 44)] {
        assert_cancelled(settings(), 1, |pipeline| {
            rank3::in_class::totals(pipeline, class, elements, None)
        });
    }
}

#[test]
fn rank_4_stops() {
    assert_cancelled(settings(), 1, |pipeline| {
        pipeline.answer(&Question::Rank4Formula { middle: 10, files: Vec::new() })
    });
    let ends = rank3::OpenSizes::new([7u8], [7]);
    assert_cancelled(settings(), 1, |pipeline| rank3::counts_by_sizes(pipeline, &ends, 1));
}
