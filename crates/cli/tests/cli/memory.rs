//! Work keeps within the memory that it may have, or is refused.

use std::io::Write;

use crate::support::{Place, is_linux, skip};

/// Each would take over 100 MB if it could: for groups, for a sample, and for groups again.
const GREEDY: [&str; 3] = [
    "value 10 20 20 10 --class modular",
    "value 5 7 7 7 5",
    "lattice 10 20 20 10 --class modular --random 1",
];

#[test]
fn the_peak_stays_within_the_limit() {
    let place = Place::new();
    if !is_linux() || !place.run("/usr/bin/time -f %M true").status.success() {
        return skip("GNU time");
    }
    for command in GREEDY.iter().chain(&["value 10 21 10 --class modular", "totals 20"]) {
        let timed = format!("/usr/bin/time -q -f %M -o peak rank3 {command} --memory-limit 50MB");
        assert!(matches!(place.run(&timed).status.code(), Some(0 | 1)), "{command}");
        let kibibytes: u64 = place.read("peak").trim().parse().unwrap();
        assert!(kibibytes << 10 <= 50_000_000, "{command}: {kibibytes} KiB");
    }
}

#[test]
fn under_ulimit_a_count_by_levels_is_answered_or_refused() {
    if !is_linux() {
        return skip("Linux");
    }
    let place = Place::new();
    let command = "rank3 value 10 21 10 --class modular --no-cache";
    assert_eq!(place.ok(&format!("ulimit -v 153600; {command}")), place.ok(command));
    for command in GREEDY {
        place.refused(&format!("ulimit -v 100000; rank3 {command}"), &["out of reach"]);
    }
}

#[test]
fn a_limit_below_the_need_of_one_thread_is_refused() {
    let place = Place::new();
    place.ok("rank3 generate -c 4 -o graphs.g6");
    for command in [
        "value 3 4 5 4",
        "value 3 4 5 4 --class modular",
        "value 5 5 5",
        "totals 12 --class modular",
        "run --graded 12",
        "census graphs.g6 -o census",
        "lattice 3 4 5 4 --all",
        "lattice 3 4 5 4 --random 1",
    ] {
        place.refused(&format!("rank3 {command} --memory-limit 5MB"), &["memory"]);
    }
}

#[test]
fn a_decoder_claims_what_it_fills_of_its_window() {
    let place = Place::new();
    let graphs = place.ok("rank3 generate -c 8");
    assert!(graphs.len() > 16 << 20);
    let mut options = xz2::stream::LzmaOptions::new_preset(0).unwrap();
    let mut filters = xz2::stream::Filters::new();
    filters.lzma2(options.dict_size(64 << 20));
    let stream = xz2::stream::Stream::new_stream_encoder(&filters, xz2::stream::Check::Crc64);
    let mut xz = xz2::write::XzEncoder::new_stream(Vec::new(), stream.unwrap());
    xz.write_all(graphs.as_bytes()).unwrap();
    place.write("wide.xz", xz.finish().unwrap());
    let mut zstd = zstd::Encoder::new(Vec::new(), 1).unwrap();
    zstd.window_log(26).unwrap();
    zstd.write_all(graphs.as_bytes()).unwrap();
    place.write("wide.zst", zstd.finish().unwrap());

    let counts =
        place.ok("rank3 generate -c 8 -o narrow.xz; rank3 count narrow.xz --memory-limit 20MB");
    for name in ["wide.xz", "wide.zst"] {
        place.refused(&format!("rank3 count {name} --memory-limit 20MB"), &["more memory"]);
        assert_eq!(place.ok(&format!("rank3 count {name} --memory-limit 40MB")), counts);
    }
}

#[test]
fn a_run_announces_the_memory_that_it_may_fill() {
    let place = Place::new();
    let run = "rank3 run --graded 29 --class semimodular --threads 1 --memory-limit 1GB 2> log";
    let mut running = place.start(run);
    assert!(
        running.until(|| place.path("log").exists() && place.read("log").contains("of memory"))
    );
    assert!(place.read("log").contains("up to 1.0 GB of memory"));
}
