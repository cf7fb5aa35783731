//! Every engine heeds a cancellation, and nothing finished is lost. Most of this work would take
//! hours, so a test that ends has shown that it stopped.

use std::os::fd::AsRawFd;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rank3_core::{Cancellation, LatticeClass, Part};
use rank3_pipeline::{
    Error, ErrorKind, GeneratorKind, Observer, Pipeline, Settings, Unit, Verdict,
};

use crate::{pipeline, request, settings};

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
    assert_cancelled(settings(), 1, |pipeline| pipeline.direct(15));
    assert_cancelled(settings(), 1, |pipeline| pipeline.census_by_listing(9));
    assert_cancelled(settings(), 1 << 20, |pipeline| {
        pipeline.generate(10, 0..=45, Part::WHOLE, &output)
    });
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);

    let cancellation = Cancellation::new();
    cancellation.cancel();
    let error = pipeline().cancellation(cancellation).enumerator(9, 9).err().unwrap();
    assert_eq!(error.kind(), ErrorKind::Cancelled);
}

#[test]
fn a_silent_pipe_or_genbgl_does_not_hold_us() {
    let (reader, mut writer) = std::io::pipe().unwrap();
    std::io::Write::write_all(&mut writer, b"E???\n").unwrap();
    let path = format!("/dev/fd/{}", reader.as_raw_fd());
    assert_cancelled(settings(), 1, |pipeline| pipeline.census_of_files(&[path.into()], None));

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
    let (listed, all) = pipeline().status(folder.path()).unwrap().listed.unwrap();
    assert!(0 < listed && listed < all);
    assert_eq!(pipeline().run(&request).unwrap().counts.verdict(), Verdict::Certified);
}

#[test]
fn the_classes_stop() {
    for (class, elements) in [(LatticeClass::Semimodular, 31), (LatticeClass::Geometric, 44)] {
        assert_cancelled(settings(), 1, |pipeline| pipeline.totals(elements, None, Some(class)));
    }
}

#[test]
fn rank_4_stops() {
    assert_cancelled(settings(), 1, |pipeline| pipeline.rank4_formula(10, &[]));
    let ends = rank3_aggregator::Sequence::Rank4ByMiddle { coatoms: 7, atoms: 7 };
    assert_cancelled(settings(), 1, |pipeline| pipeline.counts(ends, 1));
}
