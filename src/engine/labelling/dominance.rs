//! The minima of a set of vectors (Kung, Luccio and Preparata, *On finding the maxima of a set of vectors*).
//!
//! In lexicographic order no vector is dominated by a later one. So each is compared only with those
//! that were kept before it, and not on the first coordinate.

use std::collections::BTreeMap;

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::forest::Forest;

/// Vectors of one length, laid end to end.
#[derive(Clone, Copy)]
pub struct Vectors<'a> {
    pub amounts: &'a [i64],
    pub length: usize,
}

impl<'a> Vectors<'a> {
    /// The vector at a position.
    pub fn at(self, position: u32) -> &'a [i64] {
        &self.amounts[position as usize * self.length..][..self.length]
    }

    /// The coordinates in which they are not all alike.
    pub fn varying(self) -> SmallVec<[usize; 8]> {
        let varies = |&axis: &usize| {
            let mut amounts = self.amounts.iter().skip(axis).step_by(self.length);
            amounts.next().is_some_and(|first| amounts.any(|other| other != first))
        };
        (0..self.length).filter(varies).collect()
    }

    /// The positions of those that no other dominates, in lexicographic order. Of equals, the first is kept.
    pub fn minima(self) -> Vec<u32> {
        let mut order = Vec::from_iter(0..(self.amounts.len() / self.length) as u32);
        // The vectors come in sorted runs, which a stable sort only merges.
        order.sort_by_key(|&position| self.at(position));
        match self.varying()[..] {
            [] | [_] => order.truncate(1),
            [_, second] => {
                order.dedup_by(|next, kept| self.at(*next)[second] >= self.at(*kept)[second])
            }
            [_, second, third] => {
                let mut stairs = Staircase::default();
                order.retain(|&next| stairs.admit(self.at(next)[second], self.at(next)[third]));
            }
            [_, ref others @ ..] => {
                let mut forest = Forest::new(others.len());
                let mut rest = Vec::new();
                order.retain(|&next| {
                    rest.clear();
                    rest.extend(others.iter().map(|&axis| self.at(next)[axis]));
                    forest.admit(&rest)
                });
            }
        }
        order
    }

    /// Like `minima`, in no order, and comparing only those that agree from a coordinate on. It keeps
    /// some that are dominated, and is many times quicker where there are many coordinates.
    pub fn minima_among_alike(self, first_alike: usize) -> Vec<u32> {
        let key = |position: u32| {
            let vector = self.at(position);
            (FxBuildHasher.hash_one(&vector[first_alike..]), vector[0], position)
        };
        let mut keys = Vec::from_iter((0..(self.amounts.len() / self.length) as u32).map(key));
        keys.sort_unstable();
        let mut kept: Vec<u32> = Vec::new();
        for alike in keys.chunk_by(|a, b| a.0 == b.0) {
            let start = kept.len();
            for &(.., position) in alike {
                let is_beaten = |&other: &u32| is_at_most(self.at(other), self.at(position));
                if kept.len() > start && kept.last().is_some_and(is_beaten) {
                    continue;
                }
                while kept.len() > start
                    && kept.pop_if(|last| is_at_most(self.at(position), self.at(*last))).is_some()
                {
                }
                kept.push(position);
            }
        }
        kept
    }
}

/// Whether a vector is nowhere above another.
pub fn is_at_most<T: Ord>(vector: &[T], other: &[T]) -> bool {
    vector.iter().zip(other).all(|(own, theirs)| own <= theirs)
}

/// The minima of some pairs: as the first of a pair rises, the second falls.
#[derive(Default)]
struct Staircase(BTreeMap<i64, i64>);

impl Staircase {
    /// Adds a pair, unless one that is there is nowhere above it.
    fn admit(&mut self, first: i64, second: i64) -> bool {
        if self.0.range(..=first).next_back().is_some_and(|(_, &lowest)| lowest <= second) {
            return false;
        }
        while let Some((&step, &height)) = self.0.range(first..).next()
            && height >= second
        {
            self.0.remove(&step);
        }
        self.0.insert(first, second);
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_minima_are_those_that_comparing_all_pairs_leaves() {
        let mut dice = fastrand::Rng::with_seed(1);
        for length in 1..=6 {
            // Near a plane, many are minima, and small amounts make ties.
            let mut amounts = Vec::new();
            for _ in 0..900 {
                let others = Vec::from_iter((1..length).map(|_| dice.i64(0..25)));
                amounts.push(dice.i64(0..6) - others.iter().sum::<i64>());
                amounts.extend(others);
            }
            let vectors = Vectors { amounts: &amounts, length };
            let mut expected = Vec::from_iter(amounts.chunks(length));
            expected.sort();
            expected.dedup();
            let all = expected.clone();
            expected.retain(|own| !all.iter().any(|other| other != own && is_at_most(other, own)));
            let found = vectors.minima().into_iter().map(|position| vectors.at(position));
            assert_eq!(Vec::from_iter(found), expected);
        }
    }
}
