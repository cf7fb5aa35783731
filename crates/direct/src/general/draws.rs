//! Uniform draws of lattices of rank 3, with no graph listed (J. D. Dixon and H. S. Wilf, 1983).
//!
//! A *structure* is a set of lines on c numbered points, with some loners under each point. Take all pairs of a
//! permutation g and a structure with a atoms that g fixes. Each isomorphism class has c! of them, so if a pair is
//! uniform, then so is the class of its structure. Burnside's sum counts the pairs, and we follow its terms:
//!
//! 1. Draw the cycle type of g and the number of lines, by their numbers of pairs.
//! 2. Peel K_c, and take each term of the recurrence by its coefficient for the lines that are still to come.
//! 3. Draw the loners, equally many along each cycle.
//! 4. Start again if a point is bare, since that structure is no lattice.

use num_bigint::BigUint;
use rank3_core::{
    Adjacency, Cancellation, Cancelled, Chance, Change, CycleType, Error, GradedLattice,
    Permutation, PointSet, Weighted, all_points, clique, difference, factorial, points, size,
};
use rank3_symmetry::Automorphism;

use super::engine::{Engine, Frame, Rule, outside_triangles};
use crate::rule::{Counted, PeelingOrder};
use crate::twins::Twins;

/// With more, a coefficient passes 128 bits.
pub const MOST_POINTS_OF_DRAWS: usize = 14;

const ORDER: PeelingOrder = PeelingOrder::Fastest;

/// Finds N(H) for any graphs and automorphisms, with one table for all.
pub struct Peeling(Engine<2>);

/// The pairs for some numbers of points and atoms.
pub struct FixedStructures {
    points: usize,
    /// One permutation of each cycle type, its cycles, and the ways to put loners on those.
    types: Vec<(Permutation, Vec<PointSet>, Change)>,
    /// By that type, and by the number of lines.
    pairs: Weighted<(usize, usize)>,
}

impl FixedStructures {
    /// The number of isomorphism classes of structures, by Burnside's lemma.
    pub fn classes(&self) -> BigUint {
        self.pairs.total() / factorial(self.points)
    }
}

impl Peeling {
    /// Its table takes about `room` bytes at most. What it forgets is only worked out again.
    pub fn new(room: u64, cancellation: Cancellation) -> Self {
        let rule = Rule { counted: Counted::ConnectionGraphs, order: ORDER, cancellation };
        Self(Engine::new(&rule, room))
    }

    /// The sets of lines within `graph` that its automorphism `g` fixes, by their size. Gives `None`
    /// if a number passes 128 bits, which takes 15 points.
    pub fn count(
        &mut self,
        graph: &Adjacency,
        g: &Permutation,
    ) -> Result<Option<Vec<BigUint>>, Cancelled> {
        let polynomial = self.0.count(graph, g);
        self.0.rule.cancellation.check().map(|()| polynomial)
    }

    /// For so many `points` as coatoms, and at least as many `atoms`.
    pub fn structures(&mut self, points: usize, atoms: usize) -> Result<FixedStructures, Error> {
        let structures = self.fixed_by(CycleType::all(points), atoms)?;
        match structures.pairs.total() % factorial(points) == BigUint::ZERO {
            true => Ok(structures),
            false => Err(Error::self_check("Burnside's sum is not divisible by c!")),
        }
    }

    /// Only the pairs of these `cycle_types`, of which there are some. The draws are uniform only with all.
    pub fn fixed_by(
        &mut self,
        cycle_types: Vec<CycleType>,
        atoms: usize,
    ) -> Result<FixedStructures, Error> {
        let points = cycle_types[0].degree();
        assert!(points <= MOST_POINTS_OF_DRAWS.min(atoms), "the points are the smaller side");
        let mut types = Vec::new();
        let mut pairs = Vec::new();
        for cycle_type in cycle_types {
            let g = cycle_type.representative();
            let cycles = Vec::from_iter(g.cycles(all_points(points)));
            let loners = Change::new(cycles.iter().map(|&cycle| size(cycle)).collect(), atoms);
            let graphs =
                self.0.count(&clique(all_points(points)), &g).ok_or_else(|| self.failure())?;
            for (lines, (graphs, placements)) in graphs.iter().zip(loners.ways()).enumerate() {
                pairs.push(((types.len(), lines), graphs * placements * cycle_type.class_size()));
            }
            types.push((g, cycles, loners));
        }
        Ok(FixedStructures { points, types, pairs: pairs.into_iter().collect() })
    }

    /// The lattice of a uniform pair.
    pub fn draw(
        &mut self,
        of: &FixedStructures,
        chance: &mut Chance,
    ) -> Result<GradedLattice, Error> {
        loop {
            self.0.rule.cancellation.check()?;
            let &(position, lines) = of.pairs.draw(chance);
            let (g, cycles, loners) = &of.types[position];
            let mut atoms =
                self.lines(of.points, g, lines, chance).ok_or_else(|| self.failure())?;
            for (&cycle, each) in cycles.iter().zip(loners.draw(lines, chance)) {
                atoms.extend(points(cycle).flat_map(|v| std::iter::repeat_n(1 << v, each)));
            }
            if atoms.iter().fold(0, |covered, atom| covered | atom) == all_points(of.points) {
                let covers = |(atom, &above)| points(above).map(move |v| (atom, v));
                let covers = (of.points..).zip(&atoms).flat_map(covers).collect();
                return Ok(GradedLattice::new(vec![of.points, atoms.len()], covers));
            }
        }
    }

    fn failure(&self) -> Error {
        self.0.rule.failure("the terms of a peeling do not add up")
    }

    /// A uniform set of so many `lines` that `g` fixes. Gives `None` if the engine does, or a sum is wrong.
    fn lines(
        &mut self,
        points: usize,
        g: &Permutation,
        lines: usize,
        chance: &mut Chance,
    ) -> Option<Vec<PointSet>> {
        let mut peeled = Peeled {
            engine: &mut self.0,
            frame: Frame::new(Automorphism::new(*g)),
            graph: clique(all_points(points)),
            to_come: lines,
            sets: 0,
            lines: Vec::new(),
        };
        peeled.sets = peeled.engine.coefficient(&mut peeled.frame, peeled.graph, lines)?;
        while peeled.to_come > 0 {
            peeled.decide_next_pair(chance)?;
        }
        (peeled.sets == 1).then_some(peeled.lines)
    }
}

/// A set of lines in the making.
struct Peeled<'a> {
    engine: &'a mut Engine<2>,
    frame: Frame<2>,
    /// The pairs that are not decided yet. So many lines are to come within it, in one of so many `sets`.
    graph: Adjacency,
    to_come: usize,
    sets: u128,
    lines: Vec<PointSet>,
}

impl Peeled<'_> {
    /// Any pair would do. That which the engine takes leads to graphs that it knows.
    fn next_pair(&self) -> Option<[usize; 2]> {
        let core = difference(&self.graph, &outside_triangles(&self.graph));
        let graph = if core == Adjacency::default() { &self.graph } else { &core };
        let v = self.frame.point_to_peel(ORDER, graph)?;
        Some([ORDER.neighbour(graph, graph[v], graph[v])?, v])
    }

    /// What is left without the orbit of `line`, and the length of that, unless it covers a pair twice.
    fn without(&self, line: PointSet) -> Option<(Adjacency, usize)> {
        self.frame.remove_orbit(&self.graph, [line, self.frame.automorphism.g.image_of_set(line)])
    }

    /// Takes one term of the recurrence, in proportion to its sets.
    fn decide_next_pair(&mut self, chance: &mut Chance) -> Option<()> {
        let [u, v] = self.next_pair()?;
        let pair = 1 << u | 1 << v;
        let mut number = chance.below(self.sets);

        let (rest, _) = self.without(pair)?;
        let uncovered = self.engine.coefficient(&mut self.frame, rest, self.to_come)?;
        if number < uncovered {
            (self.graph, self.sets) = (rest, uncovered);
            return Some(());
        }
        number -= uncovered;

        // The lines through the pair, the shortest first, since those have the most sets. Each comes with the
        // points that may be added to it, and the number of lines that differ from it only in twins.
        let candidates = self.graph[u] & self.graph[v];
        let twins = Twins::new(&self.graph, candidates & self.frame.automorphism.fixed);
        let mut lines = std::collections::VecDeque::from([(pair, candidates, 1)]);
        loop {
            let (line, mut candidates, ways) = lines.pop_front()?;
            if let Some((rest, images)) =
                self.without(line).filter(|&(_, images)| images <= self.to_come)
            {
                let sets = self.engine.coefficient(&mut self.frame, rest, self.to_come - images)?;
                if number / u128::from(ways) < sets {
                    return self.take(twins.shuffled(line, chance), sets);
                }
                number -= sets * u128::from(ways);
            }
            while let Some((w, later, ways)) = twins.choose(&mut candidates, line, ways) {
                lines.push_back((line | 1 << w, later & self.graph[w], ways));
            }
        }
    }

    /// Takes the orbit of `line`, which leaves so many `sets`.
    fn take(&mut self, line: PointSet, sets: u128) -> Option<()> {
        let (rest, images) = self.without(line)?;
        let g = self.frame.automorphism.g;
        self.lines.extend(
            std::iter::successors(Some(line), |&line| Some(g.image_of_set(line))).take(images),
        );
        (self.graph, self.sets) = (rest, sets);
        self.to_come -= images;
        Some(())
    }
}
