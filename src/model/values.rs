//! A number for each term, in little memory: a front has thousands of realizations.

use super::TermId;
use super::term::ONE;
use crate::number::Number;

/// Most values are 0 or 1, as every formula's is, and those take only two bits.
#[derive(Clone, Debug, Default)]
pub struct Values {
    blocks: Vec<Block>,
    /// The other values, in the order of their terms.
    others: Vec<Number>,
    count: usize,
}

/// A bit for each of 64 terms in a row.
#[derive(Clone, Debug, Default)]
struct Block {
    is_one: u64,
    is_other: u64,
    /// How many other values the earlier blocks have.
    others_before: usize,
}

impl Values {
    /// Gives the next term its value.
    pub fn push(&mut self, value: Number) {
        let bit = 1 << (self.count % 64);
        if bit == 1 {
            self.blocks.push(Block { others_before: self.others.len(), ..Block::default() });
        }
        let block = &mut self.blocks[self.count / 64];
        if value == Number::ONE {
            block.is_one |= bit;
        } else if !value.is_zero() {
            block.is_other |= bit;
            self.others.push(value);
        }
        self.count += 1;
    }

    /// A term's value, unless that is zero.
    pub fn get(&self, term: TermId) -> Option<&Number> {
        let block = &self.blocks[term.index() / 64];
        let bit = 1 << (term.index() % 64);
        if block.is_other & bit == 0 {
            return (block.is_one & bit != 0).then_some(&ONE);
        }
        Some(&self.others[block.others_before + (block.is_other & (bit - 1)).count_ones() as usize])
    }

    /// Gives back the room for more values.
    pub fn shrink_to_fit(&mut self) {
        self.blocks.shrink_to_fit();
        self.others.shrink_to_fit();
    }

    /// About how much memory the values take.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.blocks[..]) + self.others.iter().map(Number::bytes).sum::<usize>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_term_keeps_its_value() {
        let numbers = Vec::from_iter((0..200).map(|term| Number::from(term * term % 7 - 1)));
        let mut values = Values::default();
        for number in &numbers {
            values.push(number.clone());
        }
        let read =
            (0..200usize).map(|term| values.get(TermId::new(term)).cloned().unwrap_or_default());
        assert_eq!(Vec::from_iter(read), numbers);
    }
}
