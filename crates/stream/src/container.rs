//! Compression, known by content: xz and gzip in any number of members, even one inside the other.

use std::io::{self, BufRead, Read};

use xz2::stream::{Action, Status, Stream};

use crate::error::Error;

pub(crate) type Source<'a> = Box<dyn Read + Send + 'a>;

const XZ: &[u8] = b"\xfd7zXZ\0";
const GZIP: &[u8] = b"\x1f\x8b";
const MOST_LAYERS: usize = 3;
/// `xz -9` needs 65 MiB, and this admits a dictionary of 256 MiB.
const DECODER_MEMORY: u64 = 260 << 20;

/// What we do not read: where its signature stands, the signature, its name, and a pipe that works.
const FOREIGN: [(usize, &[u8], &str, &str); 12] = [
    (257, b"ustar\0", "a tar archive", "Unpack it, or: tar -xOf FILE | rank3 count -"),
    (257, b"ustar  \0", "a tar archive", "Unpack it, or: tar -xOf FILE | rank3 count -"),
    (0, b"PK\x03\x04", "a zip archive", "Unpack it, or: unzip -p FILE | rank3 count -"),
    (0, b"PK\x05\x06", "a zip archive", "Unpack it, or: unzip -p FILE | rank3 count -"),
    (0, b"BZh", "bzip2 data", "Use: bzip2 -dc FILE | rank3 count -"),
    (0, b"\x28\xb5\x2f\xfd", "zstd data", "Use: zstd -dc FILE | rank3 count -"),
    (1, b"\x2a\x4d\x18", "zstd data", "Use: zstd -dc FILE | rank3 count -"),
    (0, b"\x04\x22\x4d\x18", "lz4 data", "Use: lz4 -dc FILE | rank3 count -"),
    (0, b"7z\xbc\xaf", "a 7z archive", "Unpack it, or: 7z e -so FILE | rank3 count -"),
    (0, b"LZIP\x01", "lzip data", "Use: lzip -dc FILE | rank3 count -"),
    (0, b"\x5d\0\0\x80\0\xff", "lzma data", "Use: xz -dc FILE | rank3 count -"),
    (0, b"\x1f\x9d", "data of the old compress", "Use: gzip -dc FILE | rank3 count -"),
];

/// The plain bytes within `source`.
pub(crate) fn open(mut source: Source<'_>) -> Result<Source<'_>, Error> {
    for _ in 0..=MOST_LAYERS {
        let mut input = Lookahead { source, buffer: vec![0; 1 << 16], start: 0, end: 0 };
        let head = input.peek(265)?;
        if head.starts_with(XZ) || head.starts_with(GZIP) {
            source = Box::new(Members::Between(input));
            continue;
        }
        let signed = |at: usize, signature: &[u8]| {
            head.get(at..).is_some_and(|rest| rest.starts_with(signature))
        };
        return match FOREIGN.iter().find(|(at, signature, ..)| signed(*at, signature)) {
            Some((.., name, mend)) => {
                Err(Error::new(format!("this is {name}, and only xz and gzip are read"), mend))
            }
            None => Ok(Box::new(input)),
        };
    }
    Err(Error::new("this is compressed more than three times over", "Decompress it first."))
}

/// A buffered reader that can look several bytes ahead, even on a slow pipe.
struct Lookahead<'a> {
    source: Source<'a>,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
}

impl Lookahead<'_> {
    /// At least `count` bytes, unless the input ends.
    fn peek(&mut self, count: usize) -> io::Result<&[u8]> {
        while self.end - self.start < count {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
            match read_some(&mut self.source, &mut self.buffer[self.end..])? {
                0 => break,
                more => self.end += more,
            }
        }
        Ok(&self.buffer[self.start..self.end])
    }
}

/// One read, tried again if a signal interrupts it.
pub(crate) fn read_some(source: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match source.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

impl Read for Lookahead<'_> {
    fn read(&mut self, output: &mut [u8]) -> io::Result<usize> {
        if self.start == self.end {
            return self.source.read(output);
        }
        let count = (&self.buffer[self.start..self.end]).read(output)?;
        self.start += count;
        Ok(count)
    }
}

impl BufRead for Lookahead<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.peek(1)
    }

    fn consume(&mut self, count: usize) {
        self.start += count;
    }
}

/// Compressed members one after another, as `cat` joins them.
enum Members<'a> {
    Between(Lookahead<'a>),
    Xz(Lookahead<'a>, Stream),
    Gzip(Box<flate2::bufread::GzDecoder<Lookahead<'a>>>),
    Ended,
}

fn cut_short(format: &str) -> io::Error {
    let mend = "The file was truncated, or its writer was killed. Copy it again, or make it again.";
    io::Error::other(Error::new(format!("the {format} data is cut short"), mend))
}

fn damaged(cause: String) -> io::Error {
    io::Error::other(Error::new(
        cause,
        "The file is corrupt. Copy it again, in binary mode, or make it again.",
    ))
}

fn xz_error(error: xz2::stream::Error) -> io::Error {
    match error {
        xz2::stream::Error::MemLimit | xz2::stream::Error::Mem => io::Error::other(Error::new(
            "the xz data needs more than the decoder's memory limit of 260 MiB",
            "Use: xz -dc FILE | rank3 count -",
        )),
        _ => damaged("the xz data is damaged".to_owned()),
    }
}

impl Members<'_> {
    /// One step: the next state, and the number of bytes that it gave.
    fn step(self, output: &mut [u8]) -> io::Result<(Self, usize)> {
        Ok(match self {
            Self::Ended => (self, 0),
            Self::Between(mut input) => match input.peek(XZ.len())? {
                [] => (Self::Ended, 0),
                // xz allows zeros between streams, and tapes add them at the end.
                head @ [0, ..] => {
                    let zeros = head.iter().take_while(|&&byte| byte == 0).count();
                    input.consume(zeros);
                    (Self::Between(input), 0)
                }
                head if head.starts_with(XZ) => (
                    Self::Xz(
                        input,
                        Stream::new_stream_decoder(DECODER_MEMORY, 0).map_err(xz_error)?,
                    ),
                    0,
                ),
                head if head.starts_with(GZIP) => {
                    (Self::Gzip(Box::new(flate2::bufread::GzDecoder::new(input))), 0)
                }
                _ => return Err(damaged("other bytes follow the compressed data".to_owned())),
            },
            Self::Xz(mut input, mut stream) => {
                let before = (stream.total_in(), stream.total_out());
                let available = input.fill_buf()?;
                let at_end = available.is_empty();
                let status = stream.process(available, output, Action::Run).map_err(xz_error)?;
                input.consume((stream.total_in() - before.0) as usize);
                let given = (stream.total_out() - before.1) as usize;
                match status {
                    Status::StreamEnd => (Self::Between(input), given),
                    _ if at_end && given == 0 => return Err(cut_short("xz")),
                    _ => (Self::Xz(input, stream), given),
                }
            }
            Self::Gzip(mut decoder) => match decoder.read(output) {
                Ok(0) => (Self::Between(decoder.into_inner()), 0),
                Ok(given) => (Self::Gzip(decoder), given),
                Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                    return Err(cut_short("gzip"));
                }
                Err(error) if error.kind() == io::ErrorKind::InvalidInput => {
                    return Err(damaged(format!("the gzip data is damaged ({error})")));
                }
                Err(error) => return Err(error),
            },
        })
    }
}

impl Read for Members<'_> {
    fn read(&mut self, output: &mut [u8]) -> io::Result<usize> {
        let mut given = 0;
        while given == 0 && !output.is_empty() && !matches!(self, Self::Ended) {
            (*self, given) = std::mem::replace(self, Self::Ended).step(output)?;
        }
        Ok(given)
    }
}
