//! A flat table from graphs to values.
//!
//! A record is the whole graph followed by its value. The index holds part of a hash and the place
//! of the record; the hash only finds candidates, and the graph itself is always compared.

use std::ops::Range;

use rank3_core::{Cancellation, Cancelled, pair_count};
use rank3_symmetry::{PackedGraph, is_simd_allowed};

use super::hints::{prefetch, with_huge_pages};
use super::value::Values;
use crate::threads;

/// A slot has, from its lowest bit: offset, chunk, length and tag.
const OFFSET_BITS: u32 = 23;
const CHUNK_BITS: u32 = 12;
const LONGEST: usize = 127;
const TAG_MASK: u64 = !0 << 42;
/// In words. Most of such a chunk lies in whole huge pages.
const HUGE_CHUNK: u64 = 1 << 22;
const LARGEST_CHUNK: usize = 1 << OFFSET_BITS;

/// Gives the number of words of the value at the front of some words.
type Length = fn(&[i32]) -> usize;

#[inline(always)]
fn graph_of(key: &[i32]) -> PackedGraph {
    let word = |i: usize| u128::from(key.get(i).map_or(0, |&word| word as u32)) << (32 * i);
    PackedGraph(word(0) | word(1) | word(2) | word(3))
}

#[inline]
pub(super) fn hash(graph: PackedGraph) -> u64 {
    let fold = |a: u64, b: u64| {
        let product = u128::from(a) * u128::from(b);
        product as u64 ^ (product >> 64) as u64
    };
    let mixed = fold(
        graph.0 as u64 ^ 0x243f_6a88_85a3_08d3,
        (graph.0 >> 64) as u64 ^ 0x9e37_79b9_7f4a_7c15,
    );
    // An occupied slot is never zero.
    fold(mixed, 0xd6e8_feb8_6659_fd93) | 1 << 63
}

/// Threads read all segments at once, and between reads each fills segments of its own.
pub(super) struct Table {
    segments: Vec<Segment>,
}

impl Table {
    /// For graphs with at most this many `points`, in so many `segments`, which is a power of two.
    pub(super) fn new(points: usize, segments: usize, room: u64) -> Self {
        let key = pair_count(points).div_ceil(32).max(2);
        // Room that is not used yet counts against a limit on the address space.
        let chunk = (room / 128 / segments as u64).min(HUGE_CHUNK) as usize;
        Self { segments: (0..segments).map(|_| Segment::new(key, chunk)).collect() }
    }

    /// Begins a look-up. Its steps are apart so that many can wait for memory at once.
    #[inline(always)]
    pub(super) fn look_up(&self, graph: PackedGraph) -> LookUp<'_> {
        let hash = hash(graph);
        let segment = &self.segments[(hash >> 32) as usize & (self.segments.len() - 1)];
        LookUp { segment, hash, record: &[] }
    }

    /// Stores runs of graphs that are not in the table, with their values, of which `length` finds the
    /// end. After a cancellation the table is of no further use.
    pub(super) fn extend(
        &mut self,
        graphs: &[&[PackedGraph]],
        values: &[Values],
        length: Length,
        cancellation: &Cancellation,
    ) -> Result<(), Cancelled> {
        let mask = self.segments.len() - 1;
        let fill = |(number, segment): (usize, &mut Segment)| {
            let mut ours = Vec::new();
            for (graphs, values) in graphs.iter().zip(values) {
                for (i, &graph) in graphs.iter().enumerate() {
                    let hash = hash(graph);
                    if (hash >> 32) as usize & mask == number {
                        ours.push((graph, hash, values.get(i)));
                    }
                }
            }
            for burst in ours.chunks(32) {
                burst.iter().for_each(|&(_, hash, _)| segment.send_for_slot(hash));
                for &(graph, hash, value) in burst {
                    if segment.is_crowded() {
                        segment.grow(length, cancellation)?;
                    }
                    segment.insert(graph, hash, value);
                }
            }
            Ok(())
        };
        let mut segments = self.segments.iter_mut().enumerate();
        match graphs.iter().map(|run| run.len()).sum::<usize>() {
            ..256 => segments.try_for_each(fill),
            _ => threads::map(segments, fill).into_iter().collect(),
        }
    }

    /// The memory in use, and what the next growth of an index would add.
    pub(super) fn bytes(&self) -> u64 {
        let slots = self.segments.iter().map(|segment| segment.slots.len());
        let words: usize = self.segments.iter().map(|segment| segment.words).sum();
        (4 * words + 8 * (slots.clone().sum::<usize>() + slots.max().unwrap_or(0))) as u64
    }

    /// Forgets one segment, the fullest: the values can be computed again.
    pub(super) fn shed(&mut self) {
        if let Some(fullest) = self.segments.iter_mut().max_by_key(|segment| segment.words) {
            fullest.clear();
        }
    }

    pub(super) fn clear(&mut self) {
        self.segments.iter_mut().for_each(Segment::clear);
    }
}

pub(super) struct LookUp<'a> {
    segment: &'a Segment,
    hash: u64,
    record: &'a [i32],
}

impl<'a> LookUp<'a> {
    #[inline(always)]
    pub(super) fn send_for_slot(&self) {
        self.segment.send_for_slot(self.hash);
    }

    /// Finds the likely record. This step must come before [`Self::finish`].
    #[inline(always)]
    pub(super) fn find_record(&mut self) {
        self.record = self.segment.candidates(self.hash).next().unwrap_or_default();
    }

    /// Sends for one cache line of the record, or for its last.
    #[inline(always)]
    pub(super) fn send_for_record(&self, line: usize) {
        self.segment.send_for(self.record.get((16 * line).min(self.record.len().wrapping_sub(1))));
    }

    /// Words that begin with the value of `graph`.
    #[inline(always)]
    pub(super) fn finish(&self, graph: PackedGraph) -> Option<&'a [i32]> {
        if self.record.is_empty() {
            return None;
        }
        match self.segment.value_if(self.record, graph) {
            None => self.segment.get(graph, self.hash),
            found => found,
        }
    }
}

#[derive(Default)]
struct Segment {
    /// The words that a graph takes: 2 to 4.
    key: usize,
    /// The least number of words in a chunk, once the segment is no longer small.
    chunk: usize,
    /// Open addressing: zero, or the tag, chunk and offset of a record.
    slots: Vec<u64>,
    chunks: Vec<Vec<i32>>,
    records: usize,
    words: usize,
    /// False on the plain path.
    prefetches: bool,
}

impl Segment {
    fn new(key: usize, chunk: usize) -> Self {
        let prefetches = is_simd_allowed();
        Self { key, chunk, slots: vec![0; 64], prefetches, ..Self::default() }
    }

    fn clear(&mut self) {
        *self = Self::new(self.key, self.chunk);
    }

    #[inline(always)]
    fn send_for<T>(&self, place: Option<&T>) {
        if self.prefetches
            && let Some(place) = place
        {
            prefetch(place);
        }
    }

    #[inline(always)]
    fn send_for_slot(&self, hash: u64) {
        self.send_for(self.slots.get(self.home(hash)));
    }

    #[inline]
    fn home(&self, hash: u64) -> usize {
        hash as usize & (self.slots.len() - 1)
    }

    #[inline]
    fn record(&self, slot: u64) -> &[i32] {
        let field = |shift: u32, bits: u32| (slot >> shift) as usize & ((1 << bits) - 1);
        let rest = &self.chunks[field(OFFSET_BITS, CHUNK_BITS)][field(0, OFFSET_BITS)..];
        match field(OFFSET_BITS + CHUNK_BITS, LONGEST.count_ones()) {
            LONGEST => rest,
            length => &rest[..length],
        }
    }

    #[inline]
    fn probe(&self, hash: u64) -> impl Iterator<Item = usize> {
        (0..).map(move |step| self.home(hash.wrapping_add(step)))
    }

    #[inline]
    fn candidates(&self, hash: u64) -> impl Iterator<Item = &[i32]> {
        let occupied = self.probe(hash).map(|i| self.slots[i]).take_while(|&slot| slot != 0);
        occupied.filter(move |slot| (slot ^ hash) & TAG_MASK == 0).map(|slot| self.record(slot))
    }

    /// What follows the graph of `record`, if that is `graph`.
    #[inline(always)]
    fn value_if<'a>(&self, record: &'a [i32], graph: PackedGraph) -> Option<&'a [i32]> {
        let (stored, value) = record.split_at(self.key);
        (graph_of(stored) == graph).then_some(value)
    }

    #[cold]
    fn get(&self, graph: PackedGraph, hash: u64) -> Option<&[i32]> {
        self.candidates(hash).find_map(|record| self.value_if(record, graph))
    }

    fn is_crowded(&self) -> bool {
        self.records * 5 >= self.slots.len() * 3
    }

    fn insert(&mut self, graph: PackedGraph, hash: u64, value: &[i32]) {
        let length = self.key + value.len();
        if self.chunks.last().is_none_or(|chunk| chunk.capacity() - chunk.len() < length) {
            let least = if self.words < 1 << 17 { 0 } else { self.chunk }.max(4096);
            self.chunks.push(with_huge_pages((self.words / 4).clamp(least, LARGEST_CHUNK)));
        }
        let number = self.chunks.len() - 1;
        let offset = self.chunks[number].len();
        let key = &[0, 32, 64, 96].map(|shift| (graph.0 >> shift) as i32)[..self.key];
        assert!(graph_of(key) == graph, "the graph is too large for its table");
        self.chunks[number].extend_from_slice(key);
        self.chunks[number].extend_from_slice(value);
        self.place(hash, number, offset..offset + length);
        self.records += 1;
        self.words += length;
    }

    fn place(&mut self, hash: u64, chunk: usize, record: Range<usize>) {
        assert!(
            chunk >> CHUNK_BITS == 0 && record.start >> OFFSET_BITS == 0,
            "the segment is full"
        );
        let empty =
            self.probe(hash).find(|&i| self.slots[i] == 0).expect("the index is never full");
        let place = record.len().min(LONGEST) << CHUNK_BITS | chunk;
        self.slots[empty] = hash & TAG_MASK | (place as u64) << OFFSET_BITS | record.start as u64;
    }

    /// Builds an index of twice the size from the records, so the old one can go first.
    fn grow(&mut self, length: Length, cancellation: &Cancellation) -> Result<(), Cancelled> {
        let size = 2 * std::mem::take(&mut self.slots).len();
        self.slots = with_huge_pages(size);
        self.slots.resize(size, 0);
        for chunk in 0..self.chunks.len() {
            cancellation.check()?;
            let mut offset = 0;
            while let Some((key, value)) = self.chunks[chunk][offset..].split_at_checked(self.key) {
                let end = offset + self.key + length(value);
                self.place(hash(graph_of(key)), chunk, offset..end);
                offset = end;
            }
        }
        Ok(())
    }
}
