//! Reparsing after an edit, and parsing in halves, give exactly what a full parse gives.

use cgm::source::FileId;
use cgm::syntax::{Parsed, parse, parse_in_halves, reparse};
use fastrand::Rng;

use crate::support::{MEETING, seeds};

const MODELS: [&str; 6] = [
    MEETING,
    include_str!("../../examples/architecture.cgm"),
    include_str!("../../examples/first.cgm"),
    include_str!("../../examples/release.cgm"),
    include_str!("../data/cases.txt"),
    include_str!("../data/mistakes.txt"),
];

/// What may be typed, with `|` between.
const PIECES: &str = "a|e|1|_| |.|,|:|;|;|{|}|{|}|(|)|=|+|-|<|&&|!|/|*|\\|#|'|\"|`|//|/*|*/|\n|\r|\r\n\
    |é|è|🎉|“|”|；|≤|\u{200B}|\u{202E}|\u{2028}|task |Goal |not |1,000|A-1|var x: int;|{\"a\":";

const MOST_LINES: usize = 60;
const EDITS: usize = 60;

/// Some lines of a model, in a row.
fn excerpt(random: &mut Rng, most: usize) -> String {
    let lines = Vec::from_iter(random.choice(MODELS).unwrap().split_inclusive('\n'));
    let count = random.usize(1..=most).min(lines.len());
    lines[random.usize(..=lines.len() - count)..][..count].concat()
}

/// Makes one edit at the cursor, and returns the place after it.
fn edit(random: &mut Rng, text: &mut String, cursor: usize) -> usize {
    let start = text[..cursor].rfind('\n').map_or(0, |end| end + 1);
    let end = text[cursor..].find('\n').map_or(text.len(), |end| cursor + end + 1);
    let piece = random.choice(Vec::from_iter(PIECES.split('|'))).unwrap().to_owned();
    let (replaced, new) = match random.u8(..10) {
        0 => (start..end, String::new()),
        1 => (start..start, excerpt(random, 4)),
        2 => (cursor..text.ceil_char_boundary(cursor + random.usize(..80)), String::new()),
        3 | 4 => (text.floor_char_boundary(cursor.saturating_sub(1))..cursor, String::new()),
        5 => (cursor..text.ceil_char_boundary(cursor + 1), piece),
        _ => (cursor..cursor, piece),
    };
    text.replace_range(replaced.clone(), &new);
    replaced.start + new.len()
}

#[test]
fn a_chain_of_edits_gives_the_tree_of_a_full_parse() {
    for seed in seeds(150) {
        let mut random = Rng::with_seed(seed);
        let line_end = random.choice(["\n", "\n", "\r\n", "\r"]).unwrap();
        let mut text = excerpt(&mut random, MOST_LINES).replace('\n', line_end);
        let mut earlier = Parsed { text: text.as_str().into(), tree: parse(FileId::ROOT, &text).0 };
        let mut undone = text.clone();
        let mut cursor = 0;
        let mut most_statements = earlier.tree.statements.len();
        for _ in 0..EDITS {
            if random.u8(..3) == 0 {
                cursor = random.usize(..=text.len());
            }
            // Without undoing, the text would soon be nothing but errors.
            if random.u8(..4) == 0 {
                std::mem::swap(&mut text, &mut undone);
            } else {
                cursor = text.floor_char_boundary(cursor);
                cursor = edit(&mut random, &mut text, cursor);
            }
            let old = earlier.text.clone();
            let found = reparse(FileId::ROOT, &text, earlier);
            let expected = parse(FileId::ROOT, &text);
            // The debug form shows every field, even one that is added later.
            let expected = format!("{expected:?}");
            assert!(format!("{found:?}") == expected, "seed {seed}, from {old:?} to {text:?}");
            let in_halves = parse_in_halves(FileId::ROOT, &text, 0);
            assert!(format!("{in_halves:?}") == expected, "seed {seed}, in halves: {text:?}");

            let (tree, _) = found;
            most_statements = most_statements.max(tree.statements.len());
            assert!(tree.statements.capacity() <= 2 * most_statements + 4, "seed {seed}");
            earlier = Parsed { text: text.as_str().into(), tree };
        }
    }
}
