//! Every engine heeds a cancellation, and nothing finished is lost.
//!
//! The error alone shows nothing, since a plan also gives it after an engine has gone on to its end.
//! So these tests count how far the bar still moves.

use std::os::fd::AsRawFd;
use std::sync::Mutex;

use rank3::{Graphs, OpenSizes, Pipeline, Question};
use rank3_context::{GeneratorKind, Observer, Settings, Unit};
use rank3_core::{Cancellation, Error, ErrorKind, LatticeClass};
use rank3_generator::Generator;
use rank3_solver::Verdict;

use crate::{count_directly, count_file, on_threads, pipeline, request, settings};

/// That of the present stage.
#[derive(Debug, Default)]
struct Bar {
    total: u64,
    done: u64,
    /// How far this and any later bar have moved since the cancellation.
    late: u64,
}

/// Cancels with the move that takes a bar past this many `percent`. Any move does so if it has no total.
struct Canceller {
    percent: u64,
    bar: Mutex<Bar>,
    cancellation: Cancellation,
}

impl Observer for Canceller {
    fn begin(&self, _: &str, total: Option<u64>, _: Unit) {
        let mut bar = self.bar.lock().unwrap();
        *bar = Bar { total: total.unwrap_or(0), done: 0, ..*bar };
    }

    fn advance(&self, amount: u64) {
        let mut bar = self.bar.lock().unwrap();
        if self.cancellation.is_cancelled() {
            bar.late += amount;
            return;
        }
        bar.done += amount;
        if 100 * bar.done > self.percent * bar.total {
            self.cancellation.cancel();
        }
    }
}

/// The bar of `work`, which must end by its cancellation past this many `percent`.
fn cancelled<T>(
    settings: Settings,
    percent: u64,
    work: impl FnOnce(&Pipeline<'_>) -> Result<T, Error>,
) -> Bar {
    let observer = Canceller { percent, bar: Mutex::default(), cancellation: Cancellation::new() };
    let pipeline = Pipeline::new(settings, &observer).cancellation(observer.cancellation.clone());
    assert_eq!(work(&pipeline).err().map(|error| error.kind()), Some(ErrorKind::Cancelled));
    observer.bar.into_inner().unwrap()
}

/// Cancels `work` past each of these `percents`. The thread that cancels is to stop at once. Another may
/// still report the step that it was in, and no step of these jobs is a tenth of the whole.
fn assert_stops<T>(percents: &[u64], work: impl Fn(&Pipeline<'_>) -> Result<T, Error>) {
    for &percent in percents {
        let bar = cancelled(on_threads(1), percent, &work);
        assert!(bar.late <= bar.total.div_ceil(100), "past {percent}%: {bar:?}");
    }
    let bar = cancelled(on_threads(2), percents[0], &work);
    assert!(bar.late <= bar.total.div_ceil(10), "on two threads: {bar:?}");
}

#[test]
fn the_direct_method_stops() {
    assert_stops(&[0, 50], |pipeline| count_directly(pipeline, 13));
}

#[test]
fn listing_and_counting_graphs_stop() {
    let graphs = Question::CountsOfGraphs { graphs: Graphs::Listed(9), last: 1000, partial: false };
    assert_stops(&[0], |pipeline| pipeline.answer(&graphs));

    let folder = tempfile::tempdir().unwrap();
    let output = folder.path().join("c9.g6.xz");
    // From Kohonen, arXiv:1804.03679.
    let total = Some(82_856_695);
    assert_stops(&[0], |pipeline| {
        rank3_pipeline::generate(pipeline.context(), &Generator::new(9)?, 9, total, &output)
    });
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn the_numbering_stops() {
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
    cancelled(settings(), 0, |pipeline| count_file(pipeline, path.into()));

    let folder = tempfile::tempdir().unwrap();
    let mut settings = settings();
    settings.generator = GeneratorKind::Genbgl;
    settings.genbgl = folder.path().join("genbgL");
    // Another process writes it: a file that this one has open could not be run.
    let write = r#"printf '#!/bin/sh\necho D??\nexec sleep 100000' > "$0"; chmod +x "$0""#;
    std::process::Command::new("sh").args(["-c", write]).arg(&settings.genbgl).status().unwrap();
    cancelled(settings, 0, |pipeline| pipeline.run(&request(5, folder.path())));
}

#[test]
fn a_cancelled_run_resumes_from_its_finished_pieces() {
    let folder = tempfile::tempdir().unwrap();
    let request = request(8, folder.path());
    cancelled(on_threads(2), 50, |pipeline| pipeline.run(&request));
    let (listed, all) =
        rank3_pipeline::status(pipeline().context(), folder.path()).unwrap().listed.unwrap();
    assert!(0 < listed && listed < all);
    let summary = pipeline().run(&request).unwrap();
    assert_eq!(summary.counts.unwrap().verdict(), Verdict::Certified);
}

#[test]
fn the_totals_stop() {
    assert_stops(&[0, 30], |pipeline| rank3::totals(pipeline, 19, None));
}

#[test]
fn the_classes_stop() {
    for (class, elements) in [(LatticeClass::Semimodular, 22), (LatticeClass::Geometric, 34)] {
        assert_stops(&[0, 30], |pipeline| rank3::in_class::totals(pipeline, class, elements, None));
    }
}

#[test]
fn a_count_by_levels_stops() {
    assert_stops(&[0, 50], |pipeline| rank3::value(pipeline, &[5u8, 6, 6, 5].map(Into::into)));
}

#[test]
fn rank_4_stops() {
    let middle = Question::Rank4Formula { middle: 8, files: Vec::new() };
    assert_stops(&[0], |pipeline| pipeline.answer(&middle));
    let ends = OpenSizes::new([6u8], [7]);
    assert_stops(&[0], |pipeline| rank3::counts_by_sizes(pipeline, &ends, 1000));
}
