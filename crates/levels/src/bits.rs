//! Sets of connectors, by their numbers.

use std::hash::{Hash, Hasher};
use std::hint::select_unpredictable;
use std::ops::{BitAnd, BitOr, Sub};

/// A set of numbers below 64 `W`. As an iterator, it gives them up from the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bits<const W: usize>(pub(crate) [u64; W]);

impl<const W: usize> Bits<W> {
    pub const EMPTY: Self = Self([0; W]);

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    #[inline(always)]
    pub fn size(self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    #[inline(always)]
    pub fn contains(&self, member: usize) -> bool {
        self.0[member / 64] >> (member % 64) & 1 == 1
    }

    #[inline(always)]
    pub fn insert(&mut self, member: usize) {
        self.insert_if(true, member);
    }

    /// Takes out the least member and gives it, for few words without a branch. An empty set gives 0.
    #[inline(always)]
    pub(crate) fn take_least(&mut self) -> usize {
        // To work on many words takes longer than a mispredicted branch.
        if W > 4 {
            return self.next().unwrap_or(0);
        }
        let mut least = 0;
        for (i, word) in self.0.into_iter().enumerate().rev() {
            least = select_unpredictable(word == 0, least, 64 * i + word.trailing_zeros() as usize);
        }
        // This is n & (n - 1), for a number n of W words.
        let mut borrow = true;
        for word in &mut self.0 {
            let less = word.wrapping_sub(borrow.into());
            borrow &= *word == 0;
            *word &= less;
        }
        least
    }

    /// Takes out `member` if `condition` holds, without a branch.
    #[inline(always)]
    pub fn remove_if(&mut self, condition: bool, member: usize) {
        self.0[member / 64] &= !(u64::from(condition) << (member % 64));
    }

    /// Adds `member` if `condition` holds, without a branch.
    #[inline(always)]
    pub fn insert_if(&mut self, condition: bool, member: usize) {
        self.0[member / 64] |= u64::from(condition) << (member % 64);
    }
}

/// Word by word. An array would be hashed as bytes with their length, which takes longer.
impl<const W: usize> Hash for Bits<W> {
    #[inline(always)]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.iter().for_each(|&word| state.write_u64(word));
    }
}

impl<const W: usize> Default for Bits<W> {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl<const W: usize> Iterator for Bits<W> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let (i, word) = self.0.iter_mut().enumerate().find(|(_, word)| **word != 0)?;
        let bit = word.trailing_zeros() as usize;
        *word &= *word - 1;
        Some(64 * i + bit)
    }

    /// Word by word, so that no word is searched twice.
    #[inline(always)]
    fn fold<B, F: FnMut(B, usize) -> B>(self, mut result: B, mut step: F) -> B {
        for (i, mut word) in self.0.into_iter().enumerate() {
            while word != 0 {
                result = step(result, 64 * i + word.trailing_zeros() as usize);
                word &= word - 1;
            }
        }
        result
    }
}

impl<const W: usize> FromIterator<usize> for Bits<W> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = usize>>(members: I) -> Self {
        let mut set = Self::EMPTY;
        members.into_iter().for_each(|member| set.insert(member));
        set
    }
}

macro_rules! word_wise {
    ($($operation:ident::$name:ident: |$a:ident, $b:ident| $word:expr;)*) => {$(
        impl<const W: usize> $operation for Bits<W> {
            type Output = Self;

            #[inline(always)]
            fn $name(self, other: Self) -> Self {
                Self(std::array::from_fn(|i| {
                    let $a = self.0[i];
                    let $b = other.0[i];
                    $word
                }))
            }
        }
    )*};
}

word_wise! {
    BitAnd::bitand: |a, b| a & b;
    BitOr::bitor: |a, b| a | b;
    Sub::sub: |a, b| a & !b;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_members_are_taken_across_empty_words() {
        let mut set: Bits<4> = [255, 3, 192, 63].into_iter().collect();
        assert_eq!([(); 5].map(|()| set.take_least()), [3, 63, 192, 255, 0]);
        assert!(set.is_empty());
    }
}
