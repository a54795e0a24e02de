//! Tells whether a growing set has a vector that is nowhere above a given one.
//!
//! The set is a few k-d trees whose sizes are powers of two (Bentley and Saxe's logarithmic method).
//! Each node knows the least of every coordinate below it, which rules most branches out.

use super::dominance::{Vectors, is_at_most};

/// The vectors in a leaf.
const LEAF: usize = 8;

/// A set of vectors of one length.
pub struct Forest {
    length: usize,
    /// The latest vectors, too few for a leaf.
    loose: Vec<i64>,
    /// From the oldest and largest to the smallest.
    trees: Vec<Tree>,
    /// What refused the last vector, as it often refuses the next one too.
    last_refusal: Vec<i64>,
}

/// A complete binary tree, in which node `n` has the children `2n` and `2n + 1`.
struct Tree {
    /// Leaf by leaf.
    amounts: Vec<i64>,
    /// For each node, the least of each coordinate.
    corners: Vec<i64>,
    leaves: usize,
}

impl Forest {
    /// An empty set, for vectors of this length.
    pub fn new(length: usize) -> Self {
        Self { length, loose: Vec::new(), trees: Vec::new(), last_refusal: vec![i64::MAX; length] }
    }

    /// Adds a vector, unless one that is there is nowhere above it.
    pub fn admit(&mut self, vector: &[i64]) -> bool {
        if is_at_most(&self.last_refusal, vector) {
            return false;
        }
        let in_trees = || self.trees.iter().rev().find_map(|tree| tree.find(1, vector));
        if let Some(refusal) = find_among(&self.loose, vector).or_else(in_trees) {
            self.last_refusal.copy_from_slice(refusal);
            return false;
        }
        self.loose.extend_from_slice(vector);
        if self.loose.len() == LEAF * self.length {
            let mut amounts = std::mem::take(&mut self.loose);
            while let Some(tree) = self.trees.pop_if(|tree| tree.amounts.len() == amounts.len()) {
                amounts.extend(tree.amounts);
            }
            self.trees.push(Tree::new(Vectors { amounts: &amounts, length: self.length }));
        }
        true
    }
}

impl Tree {
    fn new(vectors: Vectors) -> Self {
        let length = vectors.length;
        let mut order = Vec::from_iter(0..(vectors.amounts.len() / length) as u32);
        arrange(vectors, &mut order, 0);
        let mut amounts = Vec::with_capacity(vectors.amounts.len());
        let leaves = order.len() / LEAF;
        let mut corners = vec![i64::MAX; 2 * leaves * length];
        for (rank, &position) in order.iter().enumerate() {
            amounts.extend_from_slice(vectors.at(position));
            lower(&mut corners[(leaves + rank / LEAF) * length..], vectors.at(position));
        }
        for node in (2..2 * leaves).rev() {
            let (above, own) = corners.split_at_mut(node * length);
            lower(&mut above[node / 2 * length..], &own[..length]);
        }
        Self { amounts, corners, leaves }
    }

    /// A vector below a node that is nowhere above this one.
    fn find(&self, node: usize, vector: &[i64]) -> Option<&[i64]> {
        let length = vector.len();
        if !is_at_most(&self.corners[node * length..][..length], vector) {
            return None;
        }
        match node.checked_sub(self.leaves) {
            Some(leaf) => {
                find_among(&self.amounts[leaf * LEAF * length..][..LEAF * length], vector)
            }
            None => self.find(2 * node, vector).or_else(|| self.find(2 * node + 1, vector)),
        }
    }
}

/// Halves the vectors at the median of each coordinate in turn.
fn arrange(vectors: Vectors, order: &mut [u32], depth: usize) {
    if order.len() > LEAF {
        let middle = order.len() / 2;
        let axis = depth % vectors.length;
        order.select_nth_unstable_by_key(middle, |&position| vectors.at(position)[axis]);
        arrange(vectors, &mut order[..middle], depth + 1);
        arrange(vectors, &mut order[middle..], depth + 1);
    }
}

fn find_among<'a>(amounts: &'a [i64], vector: &[i64]) -> Option<&'a [i64]> {
    amounts.chunks_exact(vector.len()).find(|other| is_at_most(other, vector))
}

fn lower(corner: &mut [i64], vector: &[i64]) {
    for (least, &amount) in corner.iter_mut().zip(vector) {
        *least = amount.min(*least);
    }
}
