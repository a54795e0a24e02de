//! Back-pointers: which variables a label made true. Labels share what they have in common.

use crate::lower::Var;

/// A set of variables, as a position in [`Trails`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Trail(u32);

/// The first positions each stand for one variable, and the later ones for the union of two trails.
pub struct Trails {
    vars: usize,
    unions: Vec<[Trail; 2]>,
}

impl Trail {
    /// The trail of the constant, which no label chooses.
    pub const EMPTY: Self = Self(0);

    /// The trail of one variable alone.
    pub fn of(var: Var) -> Self {
        Self(var as u32)
    }
}

impl Trails {
    /// For a problem with so many variables.
    pub fn new(vars: usize) -> Self {
        Self { vars, unions: Vec::new() }
    }

    /// The memory that the trails take.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.unions[..])
    }

    /// The union of two trails that share no variable.
    pub fn join(&mut self, trails: [Trail; 2]) -> Trail {
        match trails {
            [Trail::EMPTY, only] | [only, Trail::EMPTY] => only,
            _ => {
                self.unions.push(trails);
                Trail((self.vars + self.unions.len() - 1) as u32)
            }
        }
    }

    /// Each variable's state: true if the trail has it.
    pub fn states(&self, trail: Trail) -> Vec<bool> {
        let mut states = vec![false; self.vars];
        states[0] = true;
        let mut waiting = vec![trail];
        while let Some(Trail(position)) = waiting.pop() {
            match (position as usize).checked_sub(self.vars) {
                Some(union) => waiting.extend(self.unions[union]),
                None => states[position as usize] = true,
            }
        }
        states
    }
}
