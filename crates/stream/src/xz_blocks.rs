//! An xz stream of many blocks, decoded on several threads.
//!
//! Each block is wrapped as a stream of its own, so liblzma checks all of it. We read only the framing
//! ("The .xz File Format", by the Tukaani project), and compare the stream's index with what we saw.

use std::collections::VecDeque;
use std::io::{self, BufRead, Cursor, Read};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

use rank3_core::Error;

use crate::codecs::{Codec, cut_short};
use crate::lookahead::Lookahead;

const HEADER: usize = 12;
/// In compressed bytes. A stream whose first block is longer is decoded as it comes, on one thread.
const LONGEST_FIRST: usize = 4 << 20;
const LONGEST: usize = 256 << 20;
/// A thread keeps this many portions of this size ready, which holds a block of `xz -6`.
const PORTIONS_READY: usize = 96;
const PORTION_BYTES: usize = 1 << 18;

/// An empty portion ends a block.
type Portion = io::Result<Vec<u8>>;

#[derive(Clone, Copy)]
struct Block {
    /// Its compressed bytes, with and without padding.
    length: usize,
    unpadded: usize,
    plain: u64,
}

#[derive(Default)]
pub(crate) struct XzBlocks {
    header: [u8; HEADER],
    threads: usize,
    seen: Vec<Block>,
    decoding: VecDeque<Receiver<Portion>>,
    portion: Cursor<Vec<u8>>,
    /// How the stream ended. A fault waits here until all before it is given.
    end: Option<io::Result<()>>,
}

fn bytes<const N: usize>(input: &mut Lookahead<'_>, at: usize) -> io::Result<[u8; N]> {
    let ahead = input.peek(at + N)?.get(at..).and_then(<[u8]>::first_chunk);
    ahead.copied().ok_or_else(|| cut_short("xz"))
}

/// The block that begins `start` bytes ahead, unless it is longer than `longest`.
fn block(
    input: &mut Lookahead<'_>,
    header: &[u8; HEADER],
    start: usize,
    longest: usize,
) -> io::Result<Option<Block>> {
    let [size] = bytes(input, start)?;
    let mut length = 4 * (usize::from(size) + 1);
    let mut plain = 0;
    while length <= longest {
        // The chunks of LZMA2, each of which begins with its sizes. A check or an index follows the last.
        let [control, a, b, c, d] = bytes(input, start + length)?;
        let size = |high, low| usize::from(u16::from_be_bytes([high, low])) + 1;
        let (packed, unpacked) = match control {
            0 => {
                let kind = header[7] & 15;
                let data = length + 1;
                let check = if kind == 0 { 0 } else { 4 << ((kind - 1) / 3) };
                let length = data.next_multiple_of(4) + check;
                return Ok(Some(Block { length, unpadded: data + check, plain }));
            }
            1 | 2 => (3 + size(a, b), size(a, b)),
            0x80.. => (
                5 + usize::from(control >= 0xc0) + size(c, d),
                (usize::from(control & 31) << 16) + size(a, b),
            ),
            _ => return Err(Codec::Xz.damaged()),
        };
        length += packed;
        plain += unpacked as u64;
    }
    Ok(None)
}

/// The index and the footer of a stream of these `blocks`.
fn trailer(header: &[u8; HEADER], blocks: &[Block]) -> Vec<u8> {
    let crc = |bytes: &[u8]| {
        let mut crc = flate2::Crc::new();
        crc.update(bytes);
        crc.sum().to_le_bytes()
    };
    let sizes = blocks.iter().flat_map(|block| [block.unpadded as u64, block.plain]);
    let mut index = vec![0];
    for number in std::iter::once(blocks.len() as u64).chain(sizes) {
        leb128::write::unsigned(&mut index, number).expect("a vector takes any bytes");
    }
    index.resize(index.len().next_multiple_of(4), 0);
    let fields = [&((index.len() / 4) as u32).to_le_bytes(), &header[6..8]].concat();
    [&index[..], &crc(&index), &crc(&fields), &fields, b"YZ"].concat()
}

fn decode(mut stream: &[u8], portions: &SyncSender<Portion>) -> io::Result<()> {
    let mut decoder = Codec::Xz.decoder(stream)?;
    loop {
        let mut portion = vec![0; PORTION_BYTES];
        let given = decoder.read(&mut stream, &mut portion)?;
        portion.truncate(given);
        if given == 0 || portions.send(Ok(portion)).is_err() {
            return Ok(());
        }
    }
}

impl XzBlocks {
    /// Takes the stream that `input` is at, if it has several blocks. Otherwise takes nothing.
    /// The plain decoder then meets any fault that showed here.
    pub(crate) fn begin(input: &mut Lookahead<'_>, threads: usize) -> Option<Self> {
        let header = bytes(input, 0).ok()?;
        bytes(input, HEADER).ok().filter(|&next| next != [0])?;
        let first = block(input, &header, HEADER, LONGEST_FIRST).ok()??;
        bytes(input, HEADER + first.length).ok().filter(|&next| next != [0])?;
        input.consume(HEADER);
        Some(Self { header, threads, ..Self::default() })
    }

    /// Hands the next block to a thread, or says that the stream has ended soundly.
    fn hand_out(&mut self, input: &mut Lookahead<'_>) -> io::Result<bool> {
        let take = |input: &mut Lookahead<'_>, length: usize| {
            let taken = input.peek(length)?.get(..length).ok_or_else(|| cut_short("xz"))?.to_vec();
            input.consume(length);
            io::Result::Ok(taken)
        };
        if bytes(input, 0)? == [0] {
            let expected = trailer(&self.header, &self.seen);
            let is_sound = take(input, expected.len())? == expected;
            return if is_sound { Ok(false) } else { Err(Codec::Xz.damaged()) };
        }
        let block = block(input, &self.header, 0, LONGEST)?.ok_or_else(|| {
            let cause = "an xz block after the first passes 256 MiB";
            io::Error::other(Error::refusal(cause, "Give --threads 1, which reads any size."))
        })?;
        let wrapping = trailer(&self.header, &[block]);
        let stream = [&self.header[..], &take(input, block.length)?, &wrapping].concat();
        let (sender, portions) = sync_channel(PORTIONS_READY);
        std::thread::Builder::new().spawn(move || {
            let _ = sender.send(decode(&stream, &sender).map(|()| Vec::new()));
        })?;
        self.seen.push(block);
        self.decoding.push_back(portions);
        Ok(true)
    }

    /// Gives 0 at the end of the stream.
    pub(crate) fn read(
        &mut self,
        input: &mut Lookahead<'_>,
        output: &mut [u8],
    ) -> io::Result<usize> {
        loop {
            if let given @ 1.. = self.portion.read(output)? {
                return Ok(given);
            }
            while self.end.is_none() && self.decoding.len() < self.threads {
                self.end = match self.hand_out(input) {
                    Ok(true) => None,
                    end => Some(end.map(drop)),
                };
            }
            let Some(portions) = self.decoding.front() else {
                return self.end.take().unwrap_or(Ok(())).map(|()| 0);
            };
            self.portion = Cursor::new(portions.recv().map_err(io::Error::other)??);
            if self.portion.get_ref().is_empty() {
                self.decoding.pop_front();
            }
        }
    }
}
