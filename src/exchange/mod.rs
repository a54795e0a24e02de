//! Other tools' formats: SMT-LIB and LP out; piStar, UVL and tables in.

pub mod import;
pub mod importer;
pub mod lp;
pub mod pistar;
pub mod smt2;
pub mod stamp;
pub mod table;
pub mod uvl;

use rustc_hash::{FxHashMap, FxHashSet};

/// Gives out names, each once.
#[derive(Default)]
struct Names {
    taken: FxHashSet<String>,
    /// The last suffix that each wanted name got, so that many repeats stay cheap.
    suffixes: FxHashMap<String, usize>,
}

impl Names {
    fn without(reserved: impl IntoIterator<Item = &'static str>) -> Self {
        Self { taken: reserved.into_iter().map(String::from).collect(), ..Self::default() }
    }

    /// The wanted name if it is free, else that name with a number.
    fn unique(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while !self.taken.insert(name.clone()) {
            let suffix = self.suffixes.entry(wanted.into()).or_insert(1);
            *suffix += 1;
            name = format!("{wanted}_{suffix}");
        }
        name
    }
}

/// Each sentence as comment lines that fit the formatter's width.
fn comment<'a>(sign: &str, sentences: impl Iterator<Item = &'a str>) -> String {
    let mut text = String::new();
    for sentence in sentences {
        let mut line = sign.to_owned();
        for word in sentence.split(' ') {
            if line != sign && line.chars().count() + word.chars().count() >= 100 {
                text += &(std::mem::replace(&mut line, sign.into()) + "\n");
            }
            line += &format!(" {word}");
        }
        text += &(line + "\n");
    }
    text
}
