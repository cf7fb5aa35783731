//! Sorting graphs by the cycle index of their group, without working out that index each time.

use rank3_core::{ConnectionGraph, CycleIndex, MAX_COATOMS};
use rank3_symmetry::Group;
use rustc_hash::FxHashMap;

use crate::shape::{Shape, cycle_index, shapes_of};

/// Gives each graph a class. Graphs of one class have one cycle index.
#[derive(Debug, Default)]
pub struct Classifier {
    group: Group,
    shapes: Vec<Shape>,
    /// The map compares whole keys, so no count rests on a hash.
    classes: FxHashMap<Vec<Shape>, usize>,
    /// The class of the trivial group, by degree, once it has one.
    trivial: [Option<usize>; MAX_COATOMS + 1],
    /// The same for the groups that a quick proof finds.
    by_proof: [Vec<Option<usize>>; MAX_COATOMS + 1],
    cycle_indices: Vec<CycleIndex>,
}

impl Classifier {
    /// The class of `graph`. Classes count from 0 as they are met.
    #[inline]
    pub fn class_of(&mut self, graph: &ConnectionGraph) -> usize {
        self.group.assign(graph);
        match self.trivial[graph.coatoms()] {
            Some(class) if self.group.is_trivial() => class,
            _ => self.class_of_group(graph.coatoms()),
        }
    }

    /// The class of a graph whose `group` a quick proof has found, as that numbers it.
    #[inline]
    pub(crate) fn class_of_proved(&mut self, graph: &ConnectionGraph, group: u16) -> usize {
        let coatoms = graph.coatoms();
        let group = usize::from(group);
        if let Some(&Some(class)) = self.by_proof[coatoms].get(group) {
            return class;
        }
        let class = self.class_of(graph);
        let known = &mut self.by_proof[coatoms];
        known.resize(known.len().max(group + 1), None);
        known[group] = Some(class);
        class
    }

    fn class_of_group(&mut self, coatoms: usize) -> usize {
        shapes_of(&self.group, &mut self.shapes);
        if let Some(&class) = self.classes.get(&self.shapes) {
            return class;
        }
        let class = self.cycle_indices.len();
        self.cycle_indices.push(cycle_index(&self.shapes));
        self.classes.insert(self.shapes.clone(), class);
        if self.group.is_trivial() {
            self.trivial[coatoms] = Some(class);
        }
        class
    }

    /// The cycle index of each class so far.
    pub fn cycle_indices(&self) -> &[CycleIndex] {
        &self.cycle_indices
    }
}
