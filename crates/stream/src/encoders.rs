//! Writing xz and zstd, tuned for graph6 in the order of our generator.

use std::io::{self, Write};

use xz2::stream::{
    Action, Check, Filters, LzmaOptions, MatchFinder, Mode, MtStreamBuilder, Status, Stream,
};

const XZ_BLOCK: u64 = 4 << 20;
/// On graph6, level 3 saves 7% for a third more time, and level 9 saves 17% for 8 times the time.
const ZSTD_LEVEL: i32 = 1;
/// Lines resemble those just before them, and a window of this many bits stays in the cache.
const ZSTD_WINDOW: u32 = 17;

/// Compresses what `write` writes. The data ends only if that succeeds, so an aborted file never looks whole.
///
/// With no `helpers`, this thread compresses. Otherwise that many others do, in blocks, and the bytes do not
/// depend on their number.
pub fn write_xz(
    output: &mut dyn Write,
    helpers: u32,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut xz =
        XzWriter { output, stream: xz_encoder(helpers)?, buffer: Vec::with_capacity(1 << 16) };
    write(&mut xz)?;
    while xz.process(&[], Action::Finish)? != Status::StreamEnd {}
    Ok(())
}

/// The same as [`write_xz`], for zstd.
pub fn write_zstd(
    output: &mut dyn Write,
    helpers: u32,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut zstd = zstd::Encoder::new(output, ZSTD_LEVEL)?;
    zstd.window_log(ZSTD_WINDOW)?;
    zstd.include_checksum(true)?;
    zstd.multithread(helpers)?;
    write(&mut zstd)?;
    zstd.finish().map(drop)
}

fn xz_encoder(helpers: u32) -> io::Result<Stream> {
    // A line mostly repeats the one before, so a short search in a small window finds it. On a shard of c = 9,
    // `xz -0` is as fast and 11% larger, and `xz -6` halves the size in 30 times the time.
    let mut options = LzmaOptions::new_preset(0)?;
    options.mode(Mode::Fast).match_finder(MatchFinder::HashChain4).depth(8).nice_len(64);
    options.dict_size(1 << 16).position_bits(0).literal_context_bits(4);
    let mut filters = Filters::new();
    filters.lzma2(&options);
    if helpers == 0 {
        return Ok(Stream::new_stream_encoder(&filters, Check::Crc64)?);
    }
    let mut builder = MtStreamBuilder::new();
    Ok(builder
        .filters(filters)
        .check(Check::Crc64)
        .block_size(XZ_BLOCK)
        .threads(helpers)
        .encoder()?)
}

/// `xz2`'s own encoder would end the data when it is dropped.
struct XzWriter<'a> {
    output: &'a mut dyn Write,
    stream: Stream,
    buffer: Vec<u8>,
}

impl XzWriter<'_> {
    fn process(&mut self, input: &[u8], action: Action) -> io::Result<Status> {
        self.buffer.clear();
        let status = self.stream.process_vec(input, &mut self.buffer, action)?;
        self.output.write_all(&self.buffer)?;
        Ok(status)
    }
}

impl Write for XzWriter<'_> {
    fn write(&mut self, input: &[u8]) -> io::Result<usize> {
        let before = self.stream.total_in();
        while self.stream.total_in() == before && !input.is_empty() {
            self.process(input, Action::Run)?;
        }
        Ok((self.stream.total_in() - before) as usize)
    }

    /// Flushes the output only: what the encoder holds comes out at the end.
    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
