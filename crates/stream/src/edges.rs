//! Any line of any format, decoded to a list of edges. This is the general, slower path.

use rank3_core::{Error, Result};

use crate::error::quote;
use crate::limits::Limits;
use crate::syntax::{BIAS, Format, NO_GRAPH, PYTHON, is_bare_digraph, is_graph, split};

/// A simple graph, or a digraph that is none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Edges {
    pub(crate) vertices: usize,
    /// Pairs (later vertex, earlier vertex), sorted; or for a digraph, its arcs.
    pub(crate) list: Vec<(u32, u32)>,
    /// For a digraph, a loop or an arc without its reverse.
    pub(crate) one_way: Option<(u32, u32)>,
}

const DAMAGED: &str = "The line is damaged, or it is not a graph of the kind that genbgL writes.";

#[cold]
fn damaged(cause: &str) -> Error {
    Error::refusal(cause, DAMAGED)
}

pub(crate) fn loop_at(vertex: usize) -> Error {
    damaged(&format!("vertex {vertex} has a loop"))
}

fn no_base() -> Error {
    let mend = "Such a file cannot be split or sorted. Convert the whole of it first: copyg -g.";
    Error::refusal("this line of incremental sparse6 has no graph before it to build on", mend)
}

/// The positions of the bits that are set.
fn ones(data: &[u8]) -> impl Iterator<Item = usize> {
    let busy = data.iter().enumerate().filter(|&(_, &byte)| byte != BIAS);
    busy.flat_map(|(i, &byte)| {
        (0..6).filter(move |bit| (byte - BIAS) >> (5 - bit) & 1 == 1).map(move |bit| 6 * i + bit)
    })
}

/// Why a line may go on with `surplus` after its graph.
fn mend_of_surplus(surplus: &[u8], is_digraph: bool) -> &'static str {
    let ends_of_graphs = || (1..surplus.len().min(4096)).filter(|&end| is_graph(&surplus[..end]));
    if is_graph(surplus) || ends_of_graphs().any(|end| end > 1 && is_graph(&surplus[end..])) {
        "Two graphs may be on one line. Were files joined that lack a final newline?"
    } else if is_digraph {
        "Its length is that of digraph6 without the &, as Sage writes it. Only `rank3 index` reads that."
    } else {
        DAMAGED
    }
}

/// Checks that `data`, which ends `text`, holds exactly `bits` bits, padded with zeros.
fn check_length(text: &[u8], data: &[u8], bits: usize, vertices: usize) -> Result<()> {
    let found = data.len();
    let needed = bits.div_ceil(6);
    let cause = |fault| {
        format!(
            "the line is too {fault}: a graph of {vertices} vertices has {needed} bytes of data, not {found}"
        )
    };
    if found < needed {
        let mend = format!("{} is no graph6. {NO_GRAPH}", quote(text));
        return Err(Error::refusal(cause("short"), &mend));
    }
    if found > needed {
        let single = String::from_utf8_lossy(text).replace(r"\\", r"\");
        let bare = single.strip_suffix(r"\n").unwrap_or(&single);
        if is_graph(single.as_bytes()) || is_graph(bare.as_bytes()) {
            let cause = "the line has doubled backslashes or a written \\n, as Python or JSON prints a string";
            return Err(Error::refusal(cause, PYTHON));
        }
        let mend = mend_of_surplus(&data[needed..], is_bare_digraph(text));
        return Err(Error::refusal(cause("long"), mend));
    }
    match data.last() {
        Some(last) if (last - BIAS) & ((1 << (6 * needed - bits)) - 1) != 0 => {
            Err(damaged("the padding bits at the end of the line are not zero"))
        }
        _ => Ok(()),
    }
}

impl Edges {
    /// Replaces `slot`, which holds the graph before, by the graph that `text` gives.
    pub(crate) fn decode<'a>(
        slot: &'a mut Option<Self>,
        text: &[u8],
        limits: Limits,
    ) -> Result<&'a Self> {
        let (format, data) = split(text)?;
        let (Format::Graph6(vertices) | Format::Sparse6(vertices) | Format::Digraph6(vertices)) =
            format
        else {
            let edges =
                slot.as_mut().filter(|edges| edges.one_way.is_none()).ok_or_else(no_base)?;
            edges.add_sparse6(data)?;
            edges.cancel_pairs();
            return Ok(edges);
        };
        let most = limits.vertices;
        if vertices > most as u64 {
            return Err(damaged(&format!(
                "the graph has {vertices} vertices, and the limit is {most}"
            )));
        }
        let edges = slot.get_or_insert_default();
        edges.vertices = vertices as usize;
        edges.list.clear();
        edges.one_way = None;
        match format {
            Format::Sparse6(_) => {
                edges.add_sparse6(data)?;
                if let Some(&[(v, u), _]) = edges.list.windows(2).find(|pair| pair[0] == pair[1]) {
                    return Err(damaged(&format!("vertices {u} and {v} are joined twice")));
                }
            }
            Format::Graph6(_) if !(limits.orders && is_bare_digraph(text)) => {
                edges.add_graph6(text, data)?
            }
            _ => edges.add_digraph6(text, data)?,
        }
        Ok(edges)
    }

    fn push(&mut self, from: usize, to: usize) -> Result<()> {
        // Room for any graph of 136 vertices, and for any lattice with a small side, twice over.
        if self.list.len() > 20_000 + 8 * self.vertices {
            return Err(damaged("the graph has far too many edges to come from a lattice"));
        }
        self.list.push((from as u32, to as u32));
        Ok(())
    }

    fn add_graph6(&mut self, text: &[u8], data: &[u8]) -> Result<()> {
        check_length(text, data, rank3_core::pair_count(self.vertices), self.vertices)?;
        let mut column = 1;
        let mut start = 0;
        for bit in ones(data) {
            while bit >= start + column {
                start += column;
                column += 1;
            }
            self.push(column, bit - start)?;
        }
        Ok(())
    }

    fn add_digraph6(&mut self, text: &[u8], data: &[u8]) -> Result<()> {
        let vertices = self.vertices;
        check_length(text, data, vertices * vertices, vertices)?;
        ones(data).try_for_each(|bit| self.push(bit / vertices, bit % vertices))?;
        let lacks_reverse = |&(from, to): &_| self.list.binary_search(&(to, from)).is_err();
        self.one_way = self.list.iter().copied().find(|arc| arc.0 == arc.1 || lacks_reverse(arc));
        if self.one_way.is_none() {
            self.list.retain(|(from, to)| from > to);
        }
        Ok(())
    }

    fn add_sparse6(&mut self, data: &[u8]) -> Result<()> {
        let width = self.vertices.next_power_of_two().ilog2();
        let mut pending = 0usize;
        let mut bits = 0;
        let mut v = 0;
        for (i, byte) in data.iter().enumerate() {
            pending = pending << 6 | usize::from(byte - BIAS);
            bits += 6;
            while bits > width {
                bits -= width + 1;
                let x = pending >> bits & ((1 << width) - 1);
                v += pending >> (bits + width) & 1;
                if v >= self.vertices || x >= self.vertices {
                    // Only the padding of the last byte may run past the last vertex.
                    if i + 1 < data.len() || bits + width + 1 > 5 {
                        return Err(damaged("an edge names a vertex that the graph does not have"));
                    }
                    v = self.vertices;
                } else if x > v {
                    v = x;
                } else if x == v {
                    return Err(loop_at(v));
                } else {
                    self.push(v, x)?;
                }
            }
        }
        self.list.sort_unstable();
        Ok(())
    }

    /// An increment lists the edges that change, so one that now stands twice is gone.
    fn cancel_pairs(&mut self) {
        let mut kept = 0;
        for i in 0..self.list.len() {
            if kept > 0 && self.list[kept - 1] == self.list[i] {
                kept -= 1;
            } else {
                self.list[kept] = self.list[i];
                kept += 1;
            }
        }
        self.list.truncate(kept);
    }
}
