//! Compression, known by content, in any number of members, even one inside the other.

use std::io::{self, BufRead, Read};

use rank3_core::{Claim, Error, Result};

use crate::codecs::{Codec, Decoder, cut_short, damaged};
use crate::error::unreadable;
use crate::lookahead::{Lookahead, Source};
use crate::xz_blocks::XzBlocks;

const GZIP: &[u8] = b"\x1f\x8b";
const MOST_LAYERS: usize = 3;

/// What we do not read: where its signature stands, the signature, its name, and what unpacks it.
const FOREIGN: [(usize, &[u8], &str, &str); 8] = [
    (257, b"ustar\0", "a tar archive", "tar -xOf"),
    (257, b"ustar  \0", "a tar archive", "tar -xOf"),
    (0, b"PK\x03\x04", "a zip archive", "unzip -p"),
    (0, b"PK\x05\x06", "a zip archive", "unzip -p"),
    (0, b"\x04\x22\x4d\x18", "lz4 data", "lz4 -dc"),
    (0, b"7z\xbc\xaf", "a 7z archive", "7z e -so"),
    (0, b"LZIP\x01", "lzip data", "lzip -dc"),
    (0, b"\x1f\x9d", "data of the old compress", "gzip -dc"),
];

/// The plain bytes within `source`, which up to `threads` others may decode.
pub(crate) fn open(mut source: Source<'_>, threads: usize, memory: Claim) -> Result<Lookahead<'_>> {
    for _ in 0..=MOST_LAYERS {
        let mut input = Lookahead::new(source);
        let head = input.peek(265).map_err(unreadable)?;
        if head.starts_with(GZIP) || Codec::of(head).is_some() {
            source = Box::new(Members {
                state: State::Between(input),
                threads,
                claim: memory.another(),
            });
            continue;
        }
        if head.starts_with(b"version https://git-lfs") {
            let mend = "Fetch the file itself, with: git lfs pull";
            return Err(Error::refusal("this is a Git LFS pointer, in place of the data", mend));
        }
        let signed = |at: usize, signature: &[u8]| {
            head.get(at..).is_some_and(|rest| rest.starts_with(signature))
        };
        let foreign = FOREIGN.iter().find(|(at, signature, ..)| signed(*at, signature));
        let Some((.., name, unpacker)) = foreign else { return Ok(input) };
        let cause = format!("this is {name}, and only xz, gzip, zstd, bzip2 and lzma are read");
        return Err(Error::to_unpack(&cause, unpacker));
    }
    Err(Error::refusal("this is compressed more than three times over", "Decompress it first."))
}

fn gzip_fault(error: io::Error) -> io::Error {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => cut_short("gzip"),
        io::ErrorKind::InvalidInput => damaged(&format!("the gzip data is damaged ({error})")),
        _ => error,
    }
}

/// Compressed members one after another, as `cat` joins them.
struct Members<'a> {
    state: State<'a>,
    threads: usize,
    /// For the window of a member that this thread decodes.
    claim: Claim,
}

enum State<'a> {
    Between(Lookahead<'a>),
    Within(Lookahead<'a>, Decoder),
    Blocks(Lookahead<'a>, XzBlocks),
    Gzip(Box<flate2::bufread::GzDecoder<Lookahead<'a>>>),
    Ended,
}

impl State<'_> {
    /// One step: the next state, and the number of bytes that it gave.
    fn step(self, output: &mut [u8], threads: usize) -> io::Result<(Self, usize)> {
        Ok(match self {
            Self::Ended => (self, 0),
            Self::Between(mut input) => match input.peek(Codec::HEAD)? {
                [] => (Self::Ended, 0),
                // xz allows zeros between streams, and tapes add them at the end. The header of
                // lzma may begin with up to four, so the last ones go one by one.
                head @ [0, ..] if Codec::of(head).is_none() => {
                    let zeros = head.iter().take_while(|&&byte| byte == 0).count();
                    input.consume(zeros.saturating_sub(4).max(1));
                    (Self::Between(input), 0)
                }
                head if head.starts_with(GZIP) => {
                    (Self::Gzip(Box::new(flate2::bufread::GzDecoder::new(input))), 0)
                }
                head => match Codec::of(head) {
                    Some(Codec::Xz) if threads > 1 => match XzBlocks::begin(&mut input, threads) {
                        Some(blocks) => (Self::Blocks(input, blocks), 0),
                        None => (Self::Within(input, Codec::Xz.decoder(&[])?), 0),
                    },
                    Some(codec) => {
                        let decoder = codec.decoder(head)?;
                        (Self::Within(input, decoder), 0)
                    }
                    None => return Err(damaged("other bytes follow the compressed data")),
                },
            },
            Self::Within(mut input, mut decoder) => match decoder.read(&mut input, output)? {
                0 => (Self::Between(input), 0),
                given => (Self::Within(input, decoder), given),
            },
            Self::Blocks(mut input, mut blocks) => match blocks.read(&mut input, output)? {
                0 => (Self::Between(input), 0),
                given => (Self::Blocks(input, blocks), given),
            },
            Self::Gzip(mut decoder) => match decoder.read(output) {
                Ok(0) => (Self::Between(decoder.into_inner()), 0),
                Ok(given) => (Self::Gzip(decoder), given),
                Err(error) => return Err(gzip_fault(error)),
            },
        })
    }
}

impl Read for Members<'_> {
    fn read(&mut self, output: &mut [u8]) -> io::Result<usize> {
        let mut given = 0;
        while given == 0 && !output.is_empty() && !matches!(self.state, State::Ended) {
            (self.state, given) =
                std::mem::replace(&mut self.state, State::Ended).step(output, self.threads)?;
        }
        if let State::Within(_, decoder) = &self.state {
            decoder.claim_window(&self.claim)?;
        }
        Ok(given)
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use xz2::stream::{Check, MtStreamBuilder};

    use super::*;

    fn plain(xz: &[u8], threads: usize) -> Option<Vec<u8>> {
        let mut plain = Vec::new();
        open(Box::new(xz), threads, Claim::default()).ok()?.read_to_end(&mut plain).ok()?;
        Some(plain)
    }

    #[test]
    fn threads_take_and_refuse_just_what_liblzma_does() {
        // The middle does not compress, so it is stored in chunks of the other kind.
        let noise = (0..150u32).map(|i| (i.wrapping_pow(3).wrapping_mul(0x9e37_79b1) >> 24) as u8);
        let text: Vec<u8> = [b'a'; 150].into_iter().chain(noise).chain([b'b'; 150]).collect();
        for check in [Check::None, Check::Crc32, Check::Crc64, Check::Sha256] {
            let stream = MtStreamBuilder::new().preset(0).check(check).block_size(150).encoder();
            let mut encoder = xz2::write::XzEncoder::new_stream(Vec::new(), stream.unwrap());
            encoder.write_all(&text).unwrap();
            let xz = encoder.finish().unwrap();
            assert!(XzBlocks::begin(&mut Lookahead::new(Box::new(&xz[..])), 2).is_some());
            assert_eq!(plain(&xz.repeat(2), 2), Some(text.repeat(2)));
            for i in 6..xz.len() {
                let mut changed = xz.clone();
                changed[i] ^= 1 << (i % 8);
                assert_eq!(plain(&changed, 2), plain(&changed, 1), "byte {i}");
                assert_eq!(plain(&xz[..i], 2), None);
            }
        }
    }
}
