//! Whole lines of an input, with all that is needed to decode them.

use std::ops::ControlFlow::{self, Break, Continue};

use rank3_core::{ConnectionGraph, Error, MAX_COATOMS, NamedLattice, Result};

use crate::edges::Edges;
use crate::limits::Limits;
use crate::masks::MaskDecoder;
use crate::syntax::{graph_text, is_cut_short};

/// Some lines from a [`Reader`](crate::Reader).
#[derive(Clone, Debug, Default)]
pub struct Chunk {
    /// Each line ends in LF.
    pub(crate) text: Vec<u8>,
    pub(crate) first_line: u64,
    pub(crate) limits: Limits,
    /// The graph before the first line, if there is one and it is sound.
    pub(crate) previous: Option<Edges>,
}

fn line_length(text: &[u8]) -> usize {
    memchr::memchr(b'\n', text).map_or(text.len(), |end| end + 1)
}

pub fn line_count(text: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', text).count() as u64
}

pub(crate) fn lines(mut text: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || text.split_off(..line_length(text)).filter(|line| !line.is_empty()))
}

/// `error` as that of line `number`, which has `text`.
#[cold]
fn fault(error: Error, number: u64, text: &[u8]) -> Error {
    let killed = "Was its writer killed? Then make the file again.";
    let error = if is_cut_short(text) { Error::refusal(error.message(), killed) } else { error };
    error.at_line(number)
}

impl Chunk {
    /// The lines, decompressed, in UTF-8, each ending in LF.
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// Drops whatever this chunk has of the input's first `count` lines.
    pub fn skip_lines(&mut self, count: u64) {
        let surplus = (count + 1).saturating_sub(self.first_line).min(self.text.len() as u64);
        let ends = memchr::memchr_iter(b'\n', &self.text).take(surplus as usize);
        if let Some((last, end)) = ends.enumerate().last() {
            self.previous = self.last_graph_before(end + 1);
            self.text.drain(..=end);
            self.first_line += last as u64 + 1;
        }
    }

    /// The last graph in the lines before `end`. This takes one line, unless they are increments.
    pub(crate) fn last_graph_before(&self, end: usize) -> Option<Edges> {
        // The last line that stands alone, or else the start.
        let mut start = end;
        let mut is_alone = false;
        while start > 0 && !is_alone {
            let line_end = start;
            start = memchr::memrchr(b'\n', &self.text[..start - 1]).map_or(0, |before| before + 1);
            is_alone = graph_text(&self.text[start..line_end]).is_some_and(|text| text[0] != b';');
        }
        let mut graph = if is_alone { None } else { self.previous.clone() };
        // A fault here is reported when the line itself is decoded.
        for text in lines(&self.text[start..end]).filter_map(graph_text) {
            Edges::decode(&mut graph, text, self.limits).ok()?;
        }
        graph
    }

    /// Hands `visit` each graph with the number of its line, until that breaks or fails.
    fn each_graph<B>(
        &self,
        visit: &mut dyn FnMut(u64, &Edges) -> Result<ControlFlow<B>>,
    ) -> Result<Option<B>> {
        let mut graph = self.previous.clone();
        for (number, line) in (self.first_line..).zip(lines(&self.text)) {
            let Some(text) = graph_text(line) else { continue };
            let edges = Edges::decode(&mut graph, text, self.limits);
            let flow = edges.and_then(|edges| visit(number, edges));
            if let Break(result) = flow.map_err(|error| fault(error, number, text))? {
                return Ok(Some(result));
            }
        }
        Ok(None)
    }

    /// The line and the number of coatoms of the first graph, if there is a graph.
    pub fn coatoms(&self) -> Result<Option<(u64, usize)>> {
        self.each_graph(&mut |line, edges| {
            Ok(Break((line, edges.connection_graph(None)?.coatoms())))
        })
    }

    /// Hands each graph to `visit`, up to the first line that is no connection graph of `coatoms`
    /// coatoms. Nothing is allocated for a graph, except in digraph6.
    #[inline(always)]
    pub fn connection_graphs(
        &self,
        coatoms: usize,
        mut visit: impl FnMut(&ConnectionGraph),
    ) -> Result<()> {
        let mut fast = MaskDecoder::new(coatoms);
        let mut rest = &self.text[..];
        let mut number = self.first_line;
        // The fast path makes no list of edges, so its last line is kept for an increment to use.
        let mut graph = self.previous.clone();
        let mut undecoded = None;
        while !rest.is_empty() {
            let length = if let Some(fast) = &mut fast
                && let Some((graph, length)) = fast.decode(rest)
            {
                visit(&graph);
                undecoded = Some(&rest[..length - 1]);
                length
            } else {
                let length = line_length(rest);
                if let Some(text) = graph_text(&rest[..length]) {
                    if let Some(before) = undecoded.take().filter(|_| text[0] == b';') {
                        Edges::decode(&mut graph, before, self.limits)?;
                    }
                    let edges = Edges::decode(&mut graph, text, self.limits);
                    let found = edges.and_then(|edges| edges.connection_graph(Some(coatoms)));
                    visit(&found.map_err(|error| fault(error, number, text))?);
                }
                length
            };
            rest = &rest[length..];
            number += 1;
        }
        Ok(())
    }

    /// The same for graphs whose last vertices are the coatoms.
    pub fn connection_graphs_with_coatoms_last(
        &self,
        coatoms: usize,
        mut visit: impl FnMut(&ConnectionGraph),
    ) -> Result<()> {
        let visit = &mut |_, edges: &Edges| {
            visit(&edges.with_coatoms_last(coatoms)?);
            Ok(Continue(()))
        };
        self.each_graph::<()>(visit).map(drop)
    }

    /// Whether all these are connection graphs whose first vertices are so many `coatoms`.
    pub fn is_sound(&self, coatoms: usize) -> bool {
        let visit =
            &mut |_, edges: &Edges| edges.connection_graph(Some(coatoms)).map(|_| Continue(()));
        self.each_graph::<()>(visit).is_ok()
    }

    /// The number of coatoms with which all these graphs would be sound if the coatoms came last.
    /// Graphs without edges show nothing.
    pub fn coatoms_if_last(&self) -> Option<usize> {
        (2..=MAX_COATOMS).find(|&coatoms| {
            let mut has_edges = false;
            let sound = self.connection_graphs_with_coatoms_last(coatoms, |graph| {
                has_edges |= graph.connector_count() > 0
            });
            sound.is_ok() && has_edges
        })
    }

    /// Hands each line number to `visit`, until that breaks, with the lattice there and whether it has
    /// arcs, or with the reason why the graph is none. Gives something if it broke.
    pub fn lattices(
        &self,
        visit: &mut dyn FnMut(u64, Result<(NamedLattice, bool)>) -> ControlFlow<()>,
    ) -> Result<Option<()>> {
        self.each_graph(&mut |number, edges| Ok(visit(number, edges.lattice())))
    }
}
