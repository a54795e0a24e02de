//! A set of labels. A label is what a partial solution adds to each dimension.
//!
//! Most steps only shift a whole set, so a set is shared, and its shift is kept beside it.

use std::cell::Cell;
use std::rc::Rc;

use super::Vector;
use super::trails::Trail;

/// A set that is not empty.
#[derive(Clone)]
pub struct Labels {
    pub shift: Vector,
    pub trail: Trail,
    /// `None` if the shift is the one label.
    pub set: Option<Rc<Set>>,
}

/// Two labels or more, each with its trail.
pub struct Set {
    pub amounts: Vec<i64>,
    pub trails: Vec<Trail>,
    /// The memory of all the sets that are still in use.
    bytes_in_use: Rc<Cell<usize>>,
}

impl Labels {
    /// The set of one label.
    pub fn only(shift: Vector, trail: Trail) -> Self {
        Self { shift, trail, set: None }
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.set.as_ref().map_or(1, |set| set.trails.len())
    }

    /// Each label's amounts, in order.
    pub fn vectors(&self) -> impl Iterator<Item = Vector> {
        (0..self.count()).map(|position| match &self.set {
            Some(set) => plus(set.at(position), &self.shift),
            None => self.shift.clone(),
        })
    }

    /// The two trails that make a label's own.
    pub fn origin(&self, position: usize) -> [Trail; 2] {
        [self.set.as_ref().map_or(Trail::EMPTY, |set| set.trails[position]), self.trail]
    }

    /// Whether the two differ only in their shifts.
    pub fn is_shifted(&self, other: &Self) -> bool {
        self.set.as_ref().map(Rc::as_ptr) == other.set.as_ref().map(Rc::as_ptr)
    }
}

impl Set {
    /// It counts among the bytes in use until it is dropped.
    pub fn new(amounts: Vec<i64>, trails: Vec<Trail>, bytes_in_use: &Rc<Cell<usize>>) -> Self {
        let set = Self { amounts, trails, bytes_in_use: Rc::clone(bytes_in_use) };
        bytes_in_use.update(|bytes| bytes + set.bytes());
        set
    }

    /// The label at a position.
    pub fn at(&self, position: usize) -> &[i64] {
        let length = self.amounts.len() / self.trails.len();
        &self.amounts[position * length..][..length]
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.amounts[..]) + size_of_val(&self.trails[..])
    }
}

impl Drop for Set {
    fn drop(&mut self) {
        self.bytes_in_use.update(|bytes| bytes - self.bytes());
    }
}

/// The sum of two vectors.
pub fn plus(a: &[i64], b: &[i64]) -> Vector {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}
