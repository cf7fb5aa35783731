//! Writing zstd.

use std::io::{self, Write};

/// On graph6, level 3 saves 7% for a third more time, and level 9 saves 17% for 8 times the time.
const LEVEL: i32 = 1;
/// Lines resemble those just before them, and a window of this many bits stays in the cache.
const WINDOW: u32 = 17;

/// The same as [`write_xz`](crate::write_xz), for zstd.
pub fn write_zstd(
    output: &mut dyn Write,
    helpers: u32,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut zstd = zstd::Encoder::new(output, LEVEL)?;
    zstd.window_log(WINDOW)?;
    zstd.include_checksum(true)?;
    zstd.multithread(helpers)?;
    write(&mut zstd)?;
    zstd.finish().map(drop)
}
