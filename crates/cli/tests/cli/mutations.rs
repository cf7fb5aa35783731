//! Seeded changes to a whole archive. The real binary must read what a plain reading of nauty's
//! `formats.txt` finds there, or refuse the first line that is no connection graph.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Read;
use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::support::{Place, assert_published};

const COATOMS: usize = 6;

/// The number of vertices, and the edges as pairs (later vertex, earlier vertex).
type Graph = (usize, BTreeSet<(usize, usize)>);

/// Its text and, if it is an increment, the graph before it.
type Line = (Vec<u8>, Option<Graph>);

/// How many graphs have so many connectors, coatoms on no connector, and automorphisms.
type Census = BTreeMap<[usize; 3], usize>;

fn bits(data: &[u8]) -> Option<Vec<bool>> {
    let of_byte = |byte: &u8| [32, 16, 8, 4, 2, 1].map(|bit| (byte - 63) & bit != 0);
    let is_in_range = data.iter().all(|byte| (63..127).contains(byte));
    is_in_range.then(|| data.iter().flat_map(of_byte).collect())
}

/// Those of `pairs` whose bit is set. Zeros must fill up the last byte.
fn marked(pairs: Vec<(usize, usize)>, data: &[u8]) -> Option<BTreeSet<(usize, usize)>> {
    let bits = bits(data)?;
    let fits = data.len() == pairs.len().div_ceil(6) && !bits[pairs.len()..].contains(&true);
    fits.then(|| {
        pairs.into_iter().zip(bits).filter_map(|(pair, bit)| bit.then_some(pair)).collect()
    })
}

/// The edges in sparse6. Only the padding, of at most 5 bits, may lead past the last vertex.
fn sparse(n: usize, data: &[u8]) -> Option<Vec<(usize, usize)>> {
    let bits = bits(data)?;
    let width = 1 + n.next_power_of_two().ilog2() as usize;
    let mut edges = Vec::new();
    let mut v = 0;
    for (i, step) in bits.chunks_exact(width).enumerate() {
        let x = step[1..].iter().fold(0, |high, &bit| 2 * high + usize::from(bit));
        v += usize::from(step[0]);
        if v.max(x) >= n {
            return (bits.len() - i * width <= 5).then_some(edges);
        } else if x > v {
            v = x;
        } else {
            edges.push((v, x));
        }
    }
    Some(edges)
}

fn graph(line: &[u8], before: Option<Graph>) -> Option<Graph> {
    let size = |byte: &u8| (63..126).contains(byte).then(|| usize::from(byte - 63));
    match line {
        [b';', data @ ..] => {
            let (n, edges) = before?;
            let changed = |edges, edge| &edges ^ &BTreeSet::from([edge]);
            Some((n, sparse(n, data)?.into_iter().fold(edges, changed)))
        }
        [b':', n, data @ ..] => {
            let list = sparse(size(n)?, data)?;
            let edges = BTreeSet::from_iter(list.iter().copied());
            (edges.len() == list.len()).then_some((size(n)?, edges))
        }
        [b'&', n, data @ ..] => {
            let n = size(n)?;
            let arcs = marked((0..n * n).map(|i| (i / n, i % n)).collect(), data)?;
            let is_symmetric = arcs.iter().all(|&(u, v)| arcs.contains(&(v, u)));
            is_symmetric.then(|| (n, arcs.into_iter().filter(|(u, v)| u >= v).collect()))
        }
        [n, data @ ..] => {
            let pairs = (0..size(n)?).flat_map(|v| (0..v).map(move |u| (v, u)));
            Some((size(n)?, marked(pairs.collect(), data)?))
        }
        [] => None,
    }
}

/// As sets of coatoms, if each has at least two, and no two share more than one.
fn connectors((n, edges): &Graph) -> Option<Vec<usize>> {
    let mut sets = vec![0usize; n.checked_sub(COATOMS)?];
    for &(v, u) in edges {
        sets[v.checked_sub(COATOMS)?] |= (u < COATOMS).then(|| 1 << u)?;
    }
    let is_sound = |(i, set): (usize, &usize)| {
        set.count_ones() >= 2 && sets[..i].iter().all(|other| (set & other).count_ones() <= 1)
    };
    sets.iter().enumerate().all(is_sound).then_some(sets)
}

/// For each permutation of the coatoms, the image of each set of them.
static IMAGES: LazyLock<Vec<Vec<usize>>> = LazyLock::new(|| {
    let mut all = vec![vec![0]];
    for _ in 0..COATOMS {
        let mut longer = Vec::new();
        for images in &all {
            let taken = images[images.len() - 1];
            for point in (0..COATOMS).map(|x| 1 << x).filter(|point| taken & point == 0) {
                let with_point = images.iter().map(|image| image | point);
                longer.push(images.iter().copied().chain(with_point).collect());
            }
        }
        all = longer;
    }
    all
});

fn key_in_census(connectors: &[usize]) -> [usize; 3] {
    let covered = connectors.iter().fold(0, |all, set| all | set).count_ones() as usize;
    let keeps = |images: &&Vec<_>| connectors.iter().all(|&set| connectors.contains(&images[set]));
    [connectors.len(), COATOMS - covered, IMAGES.iter().filter(keeps).count()]
}

/// The census in the binary's `output`. A cycle index begins with the share of the identity.
fn printed_census(output: &str) -> Census {
    let mut census = Census::default();
    let mut order = 0;
    for line in output.lines() {
        let numbers: Result<Vec<usize>, _> = line.split(' ').map(str::parse).collect();
        if let Some(index) = line.strip_prefix("index ") {
            let identity = index.split('*').next().unwrap();
            order = identity.strip_prefix("1/").map_or(1, |order| order.parse().unwrap());
        } else if let Ok(&[connectors, bare, graphs]) = numbers.as_deref() {
            *census.entry([connectors, bare, order]).or_default() += graphs;
        }
    }
    census
}

fn unpacked(name: &str, bytes: &[u8]) -> Option<Vec<u8>> {
    let mut reader: Box<dyn Read> = match name.rsplit('.').next() {
        Some("gz") => Box::new(flate2::read::MultiGzDecoder::new(bytes)),
        Some("xz") => Box::new(xz2::read::XzDecoder::new_multi_decoder(bytes)),
        _ => Box::new(bytes),
    };
    let mut text = Vec::new();
    reader.read_to_end(&mut text).ok().map(|_| text)
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Refused,
    OtherGraphs,
    SameCensus,
}

/// Changed copies of one file that has all graphs of 6 coatoms.
struct Trials {
    place: Place,
    name: &'static str,
    sound: Vec<u8>,
    whole: Census,
    /// The graph of each line that was read, and its key in the census. Most lines do not change.
    known: BTreeMap<Line, (Graph, [usize; 3])>,
}

impl Trials {
    fn of(name: &'static str) -> Self {
        let place = Place::new();
        let sound = place.bytes(&format!("fixtures/inputs/same/{name}"));
        let text = unpacked(name, &sound).unwrap();
        let mut trials =
            Self { place, name, sound, whole: Census::default(), known: BTreeMap::new() };
        trials.whole = trials.census(&text).unwrap();
        // From Kohonen, arXiv:1804.03679.
        assert_eq!(trials.whole.values().sum::<usize>(), 592);
        trials
    }

    /// The census of `text`, or the number of the first line that has no connection graph.
    fn census(&mut self, text: &[u8]) -> Result<Census, usize> {
        let mut census = Census::default();
        let mut before = None;
        for (number, line) in (1usize..).zip(text.split(|&byte| byte == b'\n')) {
            let line = line.trim_ascii();
            if line.is_empty() || line[0] == b'#' {
                continue;
            }
            let given = (line.to_vec(), before.filter(|_| line[0] == b';'));
            if !self.known.contains_key(&given) {
                let graph = graph(line, given.1.clone()).ok_or(number)?;
                let key = key_in_census(&connectors(&graph).ok_or(number)?);
                self.known.insert(given.clone(), (graph, key));
            }
            let (graph, key) = self.known[&given].clone();
            *census.entry(key).or_default() += 1;
            before = Some(graph);
        }
        Ok(census)
    }

    /// Holds the binary to our reading of the file with `byte` at `position`, or cut off there.
    fn check(&mut self, position: usize, byte: Option<u8>) -> Outcome {
        let mut bytes = self.sound.clone();
        match byte {
            Some(byte) => bytes[position] = byte,
            None => bytes.truncate(position),
        }
        // The name says in each failure what the change was.
        let file = format!(
            "{}-at-{position}-{}",
            byte.map_or("cut".into(), |byte| byte.to_string()),
            self.name
        );
        self.place.write(&file, &bytes);
        let command = format!("rank3 census -c {COATOMS} {file}");
        let census = match unpacked(self.name, &bytes).map(|text| self.census(&text)) {
            Some(Ok(census)) => census,
            fault => {
                let line = fault.and_then(Result::err).map(|line| format!("line {line}:"));
                self.place.refused(&command, &[&file, &line.unwrap_or_default()]);
                return Outcome::Refused;
            }
        };
        assert_eq!(printed_census(&self.place.ok(&command)), census, "{file}");
        let count = format!("rank3 count {file}");
        if census == self.whole {
            assert_published(COATOMS, &self.place.ok(&count));
            Outcome::SameCensus
        } else {
            self.place.refused(&count, &[]);
            Outcome::OtherGraphs
        }
    }
}

#[test]
fn a_cut_or_a_changed_byte_is_read_as_it_stands_or_refused_at_its_line() {
    let runner = &mut TestRunner::deterministic();
    for (name, cases) in [
        ("clean.g6", 30),
        ("incremental.s6", 40),
        ("directed.d6", 30),
        ("clean.g6.gz", 15),
        ("streams.g6.xz", 15),
    ] {
        let mut trials = Trials::of(name);
        assert_eq!(trials.check(0, Some(trials.sound[0])), Outcome::SameCensus);
        let byte = prop::option::weighted(0.8, prop_oneof![63..127u8, any::<u8>()]);
        let change = (0..trials.sound.len(), byte);
        let changes = (0..cases).map(|_| change.new_tree(runner).unwrap().current());
        let outcomes = BTreeSet::from_iter(changes.map(|(at, byte)| trials.check(at, byte)));
        assert!(outcomes.contains(&Outcome::Refused), "{name}");
    }
}

/// A random byte seldom comes so close to a sound line.
#[test]
fn every_bit_of_a_line_counts() {
    for (name, start) in [("clean.g6", "\nG"), ("incremental.s6", "\n;")] {
        let mut trials = Trials::of(name);
        let text = String::from_utf8(trials.sound.clone()).unwrap();
        let first = text.find(start).unwrap() + start.len();
        let data = text.bytes().enumerate().skip(first).take_while(|&(_, byte)| byte != b'\n');
        let mut outcomes = BTreeSet::new();
        for (at, byte) in data {
            let flipped = (0..6).map(|bit| 63 + ((byte - 63) ^ (1 << bit)));
            outcomes.extend(flipped.map(|byte| trials.check(at, Some(byte))));
        }
        assert!(outcomes.contains(&Outcome::Refused), "{name}");
        assert!(outcomes.contains(&Outcome::OtherGraphs), "{name}");
    }
}
