//! Shards and archives as zstd, and archives on several threads.

use crate::support::{Place, assert_published};

#[test]
fn generate_compresses_by_the_name_and_alike_on_any_threads() {
    let Some(place) = Place::with(&["xz", "zstd"]) else { return };
    let plain = place.ok("rank3 generate -c 8 | cksum");
    for (ending, tool) in [("xz", "xz"), ("zst", "zstd")] {
        place
            .ok(&format!("for n in 1 3; do rank3 generate -c 8 --threads $n -o $n.{ending}; done"));
        assert_eq!(
            place.ok(&format!("cmp 1.{ending} 3.{ending} && {tool} -dc 3.{ending} | cksum")),
            plain
        );
        assert_published(8, &place.ok(&format!("rank3 count --threads 3 3.{ending}")));
    }
}

#[test]
fn xz_of_many_blocks_counts_alike_and_is_refused_when_cut() {
    let Some(place) = Place::with(&["xz"]) else { return };
    for options in ["-T1 --block-size=9k", "-T2 --block-size=50k --check=sha256"] {
        place.ok(&format!("xz -dc fixtures/genbgl/c7.g6.xz | xz -0 {options} > blocks.xz"));
        assert_published(7, &place.ok("rank3 count --threads 4 blocks.xz"));
        place.cut_short("blocks.xz", 9, "cut.xz");
        place.refused("rank3 count --threads 4 cut.xz", &["cut short"]);
    }
}

#[test]
fn a_run_keeps_zstd_and_may_change_its_compression() {
    let Some(place) = Place::with(&["zstd"]) else { return };
    let endings = || place.ok("ls runs/c7/graphs | sed 's/.*g6.//' | xargs");
    place.ok("rank3 run -c 7 --part 0/3; rank3 run -c 7 --part 1/3 --compression zstd");
    place.write("pipeline.toml", "compression = 'zstd'");
    place.ok("rank3 run -c 7");
    assert_eq!(endings(), "xz zst zst\n");
    let shard = format!("runs/c7/graphs/{}", place.list("runs/c7/graphs")[0]);
    place.cut_short(&shard, 9, &shard);
    place.ok("rm runs/c7/censuses/*; rank3 run -c 7");
    assert_eq!(endings(), "zst zst zst\n");
    place.ok("zstd -tq runs/c7/graphs/*");
    assert_published(7, &place.read("runs/c7/counts.txt"));
    place.refused("rank3 run -c 7 --method direct --compression zstd", &["--compression"]);
}

#[test]
fn sha256sum_checks_our_shards() {
    let Some(place) = Place::with(&["sha256sum"]) else { return };
    place.ok("rank3 run -c 7 --part 0/2; rank3 run -c 7 --compression zstd");
    assert_eq!(place.ok("cd runs/c7; sha256sum -c checksums/* | grep -c OK"), "2\n");
}

#[test]
fn a_stored_run_with_zstd_finishes() {
    let place = Place::new();
    place.ok("cp -r fixtures/stored/zstd-v1/. . && rank3 run -c 6 --dir half");
    assert_eq!(place.ok("ls half/graphs | sed 's/.*g6.//' | xargs"), "zst xz\n");
    assert_published(6, &place.read("half/counts.txt"));
}

#[test]
fn lzma_may_begin_with_zeros() {
    let Some(place) = Place::with(&["xz"]) else { return };
    place.ok("rank3 generate -c 6 > all; split -l 300 all part");
    let lzma = "xz --format=lzma --lzma1=lc=0,lp=0,pb=0,dict=16MiB";
    place.ok(&format!("({lzma} < partaa; head -c 9 /dev/zero; {lzma} < partab) > packed"));
    assert_eq!(place.bytes("packed")[..4], [0; 4]);
    assert_published(6, &place.ok("rank3 count packed"));
}

#[test]
fn zstd_with_a_dictionary_gets_the_pipe_that_reads_it() {
    let Some(place) = Place::with(&["zstd"]) else { return };
    place.ok("rank3 generate -c 7 > all; zstd -q --train -B500 --maxdict=2000 all -o DICTIONARY");
    place
        .ok("zstd -q -D DICTIONARY all -o named; zstd -q -D DICTIONARY --no-dictID all -o unnamed");
    let pipe = "zstd -dc -D DICTIONARY named | rank3 count -";
    place.refused("rank3 count named", &["was made with a dictionary", pipe]);
    place.refused("rank3 count unnamed", &["made with a dictionary", "zstd -dc -D"]);
    assert_published(7, &place.ok(pipe));
}
