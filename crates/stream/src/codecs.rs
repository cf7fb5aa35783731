//! The decoders that work from buffer to buffer, behind one interface.

use std::io::{self, BufRead};

use rank3_core::{Claim, Error};
use xz2::stream::{Action, Status, Stream};
use zstd::stream::raw::{self, DParameter, Operation};

/// A decoder may keep 2^28 bytes of what it has given, and needs a little more. `xz -9` keeps 2^26.
const WINDOW_BITS: u32 = 28;
const BEYOND_WINDOW: u64 = 4 << 20;
const DECODER_MEMORY: u64 = (1 << WINDOW_BITS) + BEYOND_WINDOW;
/// A smaller window is taken for this.
const LEAST_WINDOW_BITS: u32 = 20;

#[derive(Clone, Copy)]
pub(crate) enum Codec {
    Xz,
    Lzma,
    Zstd,
    Bzip2,
}

/// The decoder of one member.
pub(crate) struct Decoder {
    codec: Codec,
    engine: Engine,
    ended: bool,
    /// It has given so many bytes, and keeps about a `window` of them.
    given: u64,
    window: u64,
}

enum Engine {
    Liblzma(Stream),
    Zstd(raw::Decoder<'static>),
    Bzip2(bzip2::Decompress),
}

/// The format `.lzma` has no signature. Its header is the coder's parameters, a round size of the
/// dictionary, and a length that is unknown or believable; then the data begins with a zero.
fn is_lzma(head: &[u8]) -> Option<bool> {
    let (&parameters, rest) = head.split_first()?;
    let (dictionary, rest) = rest.split_first_chunk()?;
    let (length, data) = rest.split_first_chunk()?;
    let dictionary = u32::from_le_bytes(*dictionary);
    let length = u64::from_le_bytes(*length);
    let is_round = dictionary >= 4096 && dictionary >> dictionary.trailing_zeros() <= 3;
    let is_believable = length == u64::MAX || length < 1 << 38;
    Some(parameters < 225 && is_round && is_believable && *data.first()? == 0)
}

pub(crate) fn cut_short(format: &str) -> io::Error {
    let mend = "The file was truncated, or its writer was killed. Copy it again, or make it again.";
    io::Error::other(Error::refusal(format!("the {format} data is cut short"), mend))
}

pub(crate) fn damaged(cause: &str) -> io::Error {
    let mend = "The file is corrupt. Copy it again, in binary mode, or make it again.";
    io::Error::other(Error::refusal(cause, mend))
}

/// The library gives its errors as words only.
fn zstd_fault(error: io::Error) -> io::Error {
    let words = error.to_string();
    if words.contains("memory") {
        return Codec::Zstd.too_large();
    }
    if words.contains("Dictionary") {
        let cause = "the zstd data was made with a dictionary, and cannot be read without it";
        return io::Error::other(Error::to_unpack(cause, "zstd -dc -D DICTIONARY"));
    }
    // A frame need not name its dictionary, and then looks just like a damaged one.
    let cause = "the zstd data is damaged, or was made with a dictionary";
    let mend = "Copy it again, in binary mode, or make it again. \
                With a dictionary, unpack it first: `zstd -dc -D DICTIONARY FILE`.";
    io::Error::other(Error::refusal(cause, mend))
}

impl Codec {
    /// The number of bytes that [`Self::of`] looks at.
    pub(crate) const HEAD: usize = 14;

    pub(crate) fn of(head: &[u8]) -> Option<Self> {
        match head {
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            // The second is a frame to be skipped, with which pzstd begins.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..0x60, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Some(Self::Bzip2),
            _ => is_lzma(head)?.then_some(Self::Lzma),
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Xz => "xz",
            Self::Lzma => "lzma",
            Self::Zstd => "zstd",
            Self::Bzip2 => "bzip2",
        }
    }

    /// For the member that begins with `head`.
    pub(crate) fn decoder(self, head: &[u8]) -> io::Result<Decoder> {
        let window = match (self, head) {
            // RFC 8878, 3.1.1.1: the window of a single segment is all of it.
            (Self::Zstd, [_, _, _, _, flags, ..]) if flags & 0x20 != 0 => u64::MAX,
            (Self::Zstd, [_, _, _, _, _, size, ..]) => u64::from(8 + size % 8) << (7 + size / 8),
            _ => 1 << LEAST_WINDOW_BITS,
        };
        let engine = match self {
            Self::Xz => Engine::Liblzma(Stream::new_stream_decoder(DECODER_MEMORY, 0)?),
            Self::Lzma => Engine::Liblzma(Stream::new_lzma_decoder(DECODER_MEMORY)?),
            Self::Zstd => {
                let mut decoder = raw::Decoder::new()?;
                decoder.set_parameter(DParameter::WindowLogMax(WINDOW_BITS))?;
                Engine::Zstd(decoder)
            }
            Self::Bzip2 => Engine::Bzip2(bzip2::Decompress::new(false)),
        };
        Ok(Decoder { codec: self, engine, ended: false, given: 0, window })
    }

    pub(crate) fn damaged(self) -> io::Error {
        damaged(&format!("the {} data is damaged", self.name()))
    }

    fn too_large(self) -> io::Error {
        let name = self.name();
        let cause =
            format!("the {name} data needs more than the decoder's memory limit of 260 MiB");
        let unpacker = if matches!(self, Self::Zstd) { "zstd -dc --long=31" } else { "xz -dc" };
        io::Error::other(Error::to_unpack(&cause, unpacker))
    }
}

impl Decoder {
    /// Makes `claim` cover as much of its window as is filled.
    pub(crate) fn claim_window(&self, claim: &Claim) -> io::Result<()> {
        claim.cover(self.given.min(self.window) as usize).map_err(|_| {
            let cause =
                "decompressing this needs more memory than --memory-limit or the system allows";
            let mend =
                "Raise the limit, read fewer files at once with --threads, or decompress it first.";
            io::Error::other(Error::refusal(cause, mend))
        })
    }

    /// Gives 0 at the end of the member, and leaves what follows in `input`. `output` is not empty.
    pub(crate) fn read(&mut self, input: &mut dyn BufRead, output: &mut [u8]) -> io::Result<usize> {
        while !self.ended {
            let available = input.fill_buf()?;
            let (used, given) = self.step(available, output)?;
            if given == 0 && available.is_empty() && !self.ended {
                return Err(cut_short(self.codec.name()));
            }
            input.consume(used as usize);
            self.given += given;
            if given > 0 {
                return Ok(given as usize);
            }
        }
        Ok(0)
    }

    /// Says how many bytes it used, and how many it gave.
    fn step(&mut self, input: &[u8], output: &mut [u8]) -> io::Result<(u64, u64)> {
        match &mut self.engine {
            Engine::Liblzma(stream) => {
                use xz2::stream::Error::{Mem, MemLimit};
                let (used, given) = (stream.total_in(), stream.total_out());
                self.ended = match stream.process(input, output, Action::Run) {
                    Err(MemLimit) => return Err(self.codec.too_large()),
                    Err(Mem) => return Err(io::ErrorKind::OutOfMemory.into()),
                    status => status.map_err(|_| self.codec.damaged())? == Status::StreamEnd,
                };
                // liblzma tells its window only by refusing a lower limit. Version 5.2.5 cannot go on once it has
                // met its limit, so that is raised again at once.
                let mut windows = (LEAST_WINDOW_BITS..WINDOW_BITS).map(|bits| 1 << bits);
                let window =
                    windows.find(|window| stream.set_memlimit(window + BEYOND_WINDOW).is_ok());
                self.window = window.unwrap_or(1 << WINDOW_BITS);
                stream.set_memlimit(DECODER_MEMORY)?;
                Ok((stream.total_in() - used, stream.total_out() - given))
            }
            Engine::Bzip2(stream) => {
                let (used, given) = (stream.total_in(), stream.total_out());
                self.ended = match stream.decompress(input, output) {
                    Ok(bzip2::Status::MemNeeded) => return Err(io::ErrorKind::OutOfMemory.into()),
                    status => status.map_err(|_| self.codec.damaged())? == bzip2::Status::StreamEnd,
                };
                Ok((stream.total_in() - used, stream.total_out() - given))
            }
            Engine::Zstd(decoder) => {
                let status = decoder.run_on_buffers(input, output).map_err(zstd_fault)?;
                self.ended = status.remaining == 0;
                Ok((status.bytes_read as u64, status.bytes_written as u64))
            }
        }
    }
}
