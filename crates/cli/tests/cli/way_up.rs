//! Random graded lattices of any rank, renumbered and renamed, in every form and both ways up. What is read
//! must have the covers that were written, between the same names.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use proptest::prelude::*;
use proptest::sample::subsequence;
use proptest::test_runner::{Config, RngSeed};
use rank3::{GradedLattice, Pipeline, Selection, Settings};
use rank3_formats::{Arcs, Given, read_lattices};

/// Names that look like keys, headers, sums, graphs or numbers.
const NAMES: &str = "top|bottom|Total|sum|sum0|lower|upper|source|target|from|to|covers|meet|join|up|data|id|\
    elements|graph|graph6|x|y|0|1|01|1e3|None|null|Ca|Cb|Dog|A_|Co 1|the top|atom #1|a, b|a;b|x < y|⊥|Köln|一|--|it's";
const COMMENTS: [&str; 6] = [
    "lower covers",
    "x covers y",
    "arcs point down",
    "top: 0",
    "from upper to lower",
    "the dual; \"meet\" [(",
];

/// A relation on 0, 1, ..., whose arcs point either way.
struct Written<'a> {
    names: &'a [String],
    arcs: Vec<(usize, usize)>,
    top: usize,
    is_down: bool,
}

/// What a text says of its direction.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Says {
    Nothing,
    Clearly,
    /// By a key or a header that is not known.
    Perhaps,
}

impl Written<'_> {
    /// `pattern` with @ for the name of `element`, % for its position, and & for that from 1.
    fn spelt(&self, pattern: &str, element: usize) -> String {
        let spell = |c| match c {
            '@' => self.names[element].clone(),
            '%' => element.to_string(),
            '&' => (element + 1).to_string(),
            c => c.to_string(),
        };
        pattern.chars().map(spell).collect()
    }

    fn each(&self, pattern: &str) -> String {
        Vec::from_iter((0..self.names.len()).map(|x| self.spelt(pattern, x))).join(", ")
    }

    /// Each arc in `pattern`, which has its start before the $ and its end after it.
    fn pairs(&self, pattern: &str, separator: &str) -> String {
        let (start, end) = pattern.split_once('$').unwrap();
        Vec::from_iter(self.arcs.iter().map(|&(x, y)| self.spelt(start, x) + &self.spelt(end, y)))
            .join(separator)
    }

    /// Each element in `pattern`, with $ for its list, in which each is a `member`.
    fn lists(&self, pattern: &str, member: &str) -> String {
        let (before, after) = pattern.split_once('$').unwrap();
        let list = |x: usize| {
            let members =
                self.arcs.iter().filter(|arc| arc.0 == x).map(|arc| self.spelt(member, arc.1));
            self.spelt(before, x) + &Vec::from_iter(members).join(", ") + after
        };
        Vec::from_iter((0..self.names.len()).map(list)).join(", ")
    }

    /// By the definition: the table of the first elements to which paths lead from both.
    fn table(&self, entry: &str) -> String {
        let all = || 0..self.names.len();
        let mut reached = Vec::from_iter(all().map(|x| BTreeSet::from([x])));
        for &(x, y) in all().flat_map(|_| &self.arcs) {
            reached[x] = &reached[x] | &reached[y];
        }
        let first =
            |x: usize, y: usize| all().find(|&z| reached[z] == &reached[x] & &reached[y]).unwrap();
        let row = |x| Vec::from_iter(all().map(|y| self.spelt(entry, first(x, y)))).join(", ");
        format!("[({})]", Vec::from_iter(all().map(row)).join("), ("))
    }

    fn digraph6(&self) -> String {
        let n = self.names.len();
        let mut data = vec![63u8; (n * n).div_ceil(6)];
        for bit in self.arcs.iter().map(|(x, y)| x * n + y) {
            data[bit / 6] += 32 >> (bit % 6);
        }
        format!("{}{}", char::from(63 + n as u8), String::from_utf8(data).unwrap())
    }

    fn reversed(&self) -> Self {
        Self {
            arcs: self.arcs.iter().map(|&(x, y)| (y, x)).collect(),
            is_down: !self.is_down,
            ..*self
        }
    }

    /// Each with what it says, and how it spells an element.
    fn texts(&self, comment: &str) -> Vec<(Says, &'static str, String)> {
        use Says::{Clearly, Nothing, Perhaps};
        let way = |up: &'static str, down: &'static str| if self.is_down { down } else { up };
        let (from, to) = (way("lower", "upper"), way("upper", "lower"));
        let (n, top, digraph6) =
            (self.names.len(), self.spelt(r#""@""#, self.top), self.digraph6());
        let names = self.each(r#""@""#);
        let nodes = self.each(r#"{"id": "@", "rank": 0}"#);
        let pairs = format!("[{}]", self.pairs(r#"["@", $"@"]"#, ", "));
        let numbers = format!("[{}]", self.pairs("(%, $%)", ", "));
        let links = self.pairs(r#"{"source": "@", $"target": "@", "type": "covers"}"#, ", ");
        let map = format!("{{{}}}", self.lists(r#""@": [$]"#, r#""@""#));
        let by_position = format!("[{}]", self.lists("[$]", "%"));
        let adjacency = |member| {
            format!(r#"{{"nodes": [{nodes}], "adjacency": [{}]}}"#, self.lists("[$]", member))
        };
        let rows = self.pairs(r#""@",$"@""#, "\n");
        let note = format!("{comment:?}");
        vec![
            (Nothing, "%", format!("&{digraph6}")),
            (Nothing, "%", format!("name,digraph6\n\"{from}\",{digraph6}")),
            (Nothing, "@", pairs.clone()),
            (Nothing, "@", map.clone()),
            (Nothing, "@", format!("{{{}}}", self.lists(r#""@": {$}"#, r#""@": {"w": 1}"#))),
            (Nothing, "%", by_position.clone()),
            (Nothing, "&", format!("[ {} ];", self.lists("[ $ ]", "&"))),
            (Nothing, "x^%*y", format!("{{{}}}", self.pairs("{x^%*y, $x^%*y}", ", "))),
            (Nothing, "[e, %]", format!("{{{}}}", self.lists("(e, %): {$}", "(e, %)"))),
            (Nothing, "{%, e}", format!("{{{}}}", self.lists("{e, %}: [$]", "frozenset({%, e})"))),
            (Nothing, "%", format!("[{}]", self.pairs("(np.int64(%), $np.int64(%), None)", ", "))),
            (Nothing, "%", format!("[{}]", self.pairs("[%. $%.]", &format!(" // {comment}\n")))),
            (Nothing, "%", format!("```\n[({numbers}, {n})]\n```")),
            (Nothing, "@", format!("([{names}], {pairs})")),
            (
                Nothing,
                "@",
                format!(
                    r#"{{"note": {note}, "dual": true, "children": {map}, "covers": {pairs}}}"#
                ),
            ),
            (
                Nothing,
                "@",
                format!(r#"{{"mine": [{{"elements": [{names}], "relations": {pairs}}}]}}"#),
            ),
            (
                Nothing,
                "@",
                format!(
                    r#"{{"directed": true, "graph": {{}}, "nodes": [{nodes}], "links": [{links}]}}"#
                ),
            ),
            (Nothing, "@", adjacency(r#"{"id": "@"}"#)),
            (Nothing, "@", adjacency(r#"{"weight": 1, "id": "@"}"#)),
            (Nothing, "@", adjacency(r#"{"id": "@", "key": 0}, {"id": "@", "key": 1}"#)),
            (
                Nothing,
                "%",
                format!(r#"{{"_ns": {{"polymake": ["a", "4.6"]}}, "data": {by_position}}}"#),
            ),
            (Nothing, "e%", self.pairs("e% $e% {}", "\n")),
            (Nothing, "e%", self.pairs("e% -> $e%", "\n")),
            (Nothing, "Co %", self.pairs("Co %,$Co %", "\n")),
            (Nothing, "@", format!("Source;Target\r\n{}", self.pairs(r#""@";$"@""#, "\r\n;\r\n"))),
            (Nothing, "@", format!("target\tsource\n{}", self.reversed().pairs("@\t$@", "\n"))),
            (Clearly, "@", format!(r#"{{"{to}_covers": {map}, "covers": {pairs}}}"#)),
            (Clearly, "%", format!(r#"{{"{to}Neighbours": {by_position}}}"#)),
            (
                Clearly,
                "@",
                format!(r#"{{"elements": [{names}], "{}": {by_position}}}"#, way("up", "down")),
            ),
            (Clearly, "@", format!(r#"{{"top": {top}, "unknown": {pairs}}}"#)),
            (Clearly, "@", format!(r#"{{"graph": {{"top": {top}}}, "links": [{links}]}}"#)),
            (Clearly, "%", format!(r#"{{"ADJACENCY": {by_position}, "TOP_NODE": {}}}"#, self.top)),
            (
                Clearly,
                "@",
                format!(r#"{{"direction": "{}", "covers": {pairs}}}"#, way("up", "down")),
            ),
            (Clearly, "@", format!(r#"{{"columns": ["{from}", "{to}"], "data": {pairs}}}"#)),
            (
                Clearly,
                "@",
                format!("[{}]", self.pairs(&format!(r#"{{"{from}": "@", $"{to}": "@"}}"#), ", ")),
            ),
            (Clearly, "@", format!("{from},{to}\n{rows}")),
            (
                Clearly,
                "@",
                format!("A title\n\n{from}\t{to}\tnote\n{}", self.pairs("@\t$@\tsee %", "\n")),
            ),
            (
                Clearly,
                "@",
                format!("| {from} | {to} |\n|---|---|\n{}", self.pairs("| @ | $@ |", "\n")),
            ),
            (Perhaps, "@", format!(r#"{{"{}": {map}}}"#, way("parents", "children"))),
            (Perhaps, "@", format!(r#"{{"direction": "{}", "covers": {pairs}}}"#, way("BT", "TB"))),
            (Perhaps, "%", format!("[{}]", self.pairs(r#"{"child": %, $"parent": %}"#, ", "))),
            (
                Perhaps,
                "%",
                format!("{}\n{}", way("unten,oben", "oben,unten"), self.pairs("%,$%", "\n")),
            ),
            (Perhaps, "%", self.pairs(way("% vor $%", "% > $%"), "\n")),
        ]
    }

    fn named(&self, covers: &[(usize, usize)], spelling: &str) -> Covers {
        covers.iter().map(|&(x, y)| [x, y].map(|element| self.spelt(spelling, element))).collect()
    }
}

type Covers = BTreeSet<[String; 2]>;

fn read(text: &str, arcs: Option<Arcs>) -> Result<Covers, String> {
    let mut all = Vec::new();
    let each = &mut |_, found| {
        all.push(found);
        ControlFlow::<()>::Continue(())
    };
    read_lattices(
        &mut text.as_bytes(),
        Given { arcs, coatoms_last: false },
        Default::default(),
        each,
    )
    .map_err(|error| error.to_string())?;
    assert_eq!(all.len(), 1, "{text}");
    let found = all.remove(0).map_err(|error| error.to_string())?.named;
    let name = |element| found.name(element).trim_matches('"').to_owned();
    Ok(found.lattice.hasse_diagram().map(|(x, y)| [x, y].map(name)).collect())
}

fn drawn(elements: usize, seed: u64) -> GradedLattice {
    let mut settings = Settings::default();
    settings.cache = false;
    let first = |lattice: &GradedLattice| ControlFlow::Break(lattice.clone());
    let pipeline = Pipeline::new(settings, &());
    rank3::each_lattice_by_elements(&pipeline, elements, None, Selection::Random(seed), first)
        .unwrap()
        .unwrap()
}

/// New numbers for some elements, and their names.
fn elements() -> impl Strategy<Value = (Vec<usize>, Vec<String>)> {
    (6..=12usize).prop_flat_map(|n| {
        let odd = subsequence(Vec::from_iter(NAMES.split('|').map(String::from)), n);
        // Without a point or a plus, since `1.0` is read back as `1`, or what begins a comment.
        let random =
            prop::collection::btree_set("[!$-*0-:<-{}~-]([ !$-*,0-{}~-]{0,4}[!$-*,0-{}~-])?", n);
        let random =
            random.prop_map(|names| names.iter().map(|name| name.replace('\\', "|.")).collect());
        (Just(Vec::from_iter(0..n)).prop_shuffle(), prop_oneof![odd, random].prop_shuffle())
    })
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(23), failure_persistence: None, ..Config::with_cases(200) })]

    #[test]
    fn every_form_reads_back_the_same_way_up(
        (numbers, names) in elements(),
        seed: u64,
        loops: bool,
        comment in prop::sample::select(&COMMENTS),
    ) {
        let lattice = drawn(names.len(), seed);
        let covers = Vec::from_iter(lattice.hasse_diagram().map(|(x, y)| (numbers[x], numbers[y])));
        let [.., bottom, top] = numbers[..] else { unreachable!() };
        let implied = numbers.iter().map(|&x| (x, x)).chain([(bottom, top)]).filter(|_| loops);
        let arcs = BTreeSet::from_iter(covers.iter().copied().chain(implied));
        let up = Written { names: &names, arcs: arcs.into_iter().collect(), top, is_down: false };
        let down = up.reversed();
        let is_refused = |text: &str, arcs, words| read(text, arcs).is_err_and(|error| error.contains(words));

        for (written, true_way, other_way) in [(&up, Arcs::Up, Arcs::Down), (&down, Arcs::Down, Arcs::Up)] {
            for (says, spelling, text) in written.texts(comment) {
                let text = format!("# {comment}\n{text}\n# {comment}\n");
                // Lists by position are now and then a lattice both from 0 and from 1.
                if is_refused(&text, None, "positions from 0, and another") {
                    continue;
                }
                let expected = Ok(up.named(&covers, spelling));
                prop_assert_eq!(&read(&text, Some(true_way)), &expected, "{}", text);
                match says {
                    Says::Clearly => {
                        prop_assert_eq!(&read(&text, None), &expected, "{}", text);
                        prop_assert!(is_refused(&text, Some(other_way), "Leave out"), "{text}");
                    }
                    Says::Nothing => prop_assert_eq!(read(&text, None), read(&text, Some(Arcs::Up)), "{}", text),
                    Says::Perhaps => prop_assert!(is_refused(&text, None, "from its dual"), "{text}"),
                }
            }
        }
        for (spelling, entry) in [("%", "%"), ("&", "&"), ("@", r#""@""#)] {
            let (join, meet) = (up.table(entry), down.table(entry));
            let beside = format!(r#""covers": [{}], "leq": [[true]]"#, down.pairs("[%, $%]", ", "));
            for entries in [
                format!(r#""meet": {meet}"#),
                format!(r#""join": {join}"#),
                format!(r#"{beside}, "meet": {meet}, "join": {join}"#),
            ] {
                let text = format!("{{{entries}}}");
                prop_assert_eq!(read(&text, None), Ok(up.named(&covers, spelling)), "{}", text);
                prop_assert_eq!(read(&text, Some(Arcs::Up)), read(&text, None));
                prop_assert!(is_refused(&text, Some(Arcs::Down), "Leave out"));
            }
            prop_assert!(is_refused(&meet, None, "meets or joins") && is_refused(&join, None, "meets or joins"));
        }
    }
}
