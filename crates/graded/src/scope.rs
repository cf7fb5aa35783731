//! Which storeys, or lower parts of them, are wanted. Top and bottom count neither as elements nor as levels.

/// Those within some bounds. The *excess* is the number of elements less that of the levels.
///
/// Invariant: there is a bound on the elements or on the excess, and not on both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Scope {
    most_elements: usize,
    most_excess: usize,
    most_levels: usize,
    /// Whether none with fewer levels is wanted.
    is_exact: bool,
}

/// No bound.
const ANY: usize = usize::MAX / 2;

impl Scope {
    /// All with at most so many `elements`.
    pub fn up_to(elements: usize) -> Self {
        Self { most_elements: elements, most_excess: ANY, most_levels: ANY, is_exact: false }
    }

    /// All with at most this `excess`.
    pub fn of_excess(excess: usize) -> Self {
        Self { most_excess: excess, ..Self::up_to(ANY) }
    }

    /// Those of them with at most so many `levels`, or with just so many.
    pub fn with_levels(self, levels: usize, is_exact: bool) -> Self {
        Self { most_levels: levels, is_exact, ..self }
    }

    pub fn has(self, elements: usize, levels: usize) -> bool {
        levels >= self.fewest_levels() && self.has_room_for(elements, levels)
    }

    /// Whether so many `elements` in so many `levels` pass none of its upper bounds.
    pub(crate) fn has_room_for(self, elements: usize, levels: usize) -> bool {
        levels <= self.most_levels && elements <= self.most_elements.min(levels + self.most_excess)
    }

    pub(crate) fn fewest_levels(self) -> usize {
        if self.is_exact { self.most_levels.max(1) } else { 1 }
    }

    /// The most levels. Each has two elements or more, and so adds to the excess.
    pub fn levels(self) -> usize {
        self.most_levels.min(self.most_excess).min(self.most_elements / 2)
    }

    /// The most elements.
    pub fn elements(self) -> usize {
        self.most_elements.min(self.most_excess + self.levels())
    }

    /// The most elements of one level.
    pub(crate) fn widest(self) -> usize {
        self.most_elements.min(self.most_excess + 1)
    }

    /// What it leaves below so many `elements` in so many `levels`. If it has no room for those, it leaves none.
    pub(crate) fn below(self, elements: usize, levels: usize) -> Self {
        let less = |bound: usize, used| if bound == ANY { ANY } else { bound.saturating_sub(used) };
        Self {
            most_elements: less(self.most_elements, elements),
            most_excess: less(self.most_excess, elements - levels),
            most_levels: less(self.most_levels, levels),
            ..self
        }
    }

    /// The least that holds both, which are left of the same.
    pub(crate) fn or(self, other: Self) -> Self {
        assert!(!self.is_exact || self.most_levels == other.most_levels);
        Self {
            most_elements: self.most_elements.max(other.most_elements),
            most_excess: self.most_excess.max(other.most_excess),
            most_levels: self.most_levels.max(other.most_levels),
            ..self
        }
    }
}
