//! Writing xz or zstd.

use std::io::{self, Write};

use crate::xz::XzWriter;

/// On graph6, higher levels take longer and gain little: see docs/performance.md.
const ZSTD_LEVEL: i32 = 1;
/// Lines resemble those just before them, and a window of this many bits stays in the cache.
const ZSTD_WINDOW: u32 = 17;

/// Its data ends only with [`Compressor::finish`], so an aborted file never looks whole.
pub enum Compressor<W: Write> {
    /// From [`Compressor::xz`].
    Xz(XzWriter<W>),
    /// From [`Compressor::zstd`].
    Zstd(zstd::Encoder<'static, W>),
}

impl<W: Write> Compressor<W> {
    /// With no `helpers`, the thread that writes compresses. Otherwise that many others do.
    pub fn xz(output: W, helpers: u32) -> io::Result<Self> {
        let xz =
            if helpers == 0 { XzWriter::new(output) } else { XzWriter::in_blocks(output, helpers) };
        xz.map(Self::Xz)
    }

    /// The same for zstd.
    pub fn zstd(output: W, helpers: u32) -> io::Result<Self> {
        let mut zstd = zstd::Encoder::new(output, ZSTD_LEVEL)?;
        zstd.window_log(ZSTD_WINDOW)?;
        zstd.include_checksum(true)?;
        zstd.multithread(helpers)?;
        Ok(Self::Zstd(zstd))
    }

    /// Where the plain bytes go.
    pub fn input(&mut self) -> &mut dyn Write {
        match self {
            Self::Xz(xz) => xz,
            Self::Zstd(zstd) => zstd,
        }
    }

    /// Ends the data.
    pub fn finish(self) -> io::Result<()> {
        match self {
            Self::Xz(xz) => xz.finish().map(drop),
            Self::Zstd(zstd) => zstd.finish().map(drop),
        }
    }
}
