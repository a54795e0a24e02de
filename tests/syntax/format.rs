//! The formatter: its style, and that it is stable and loses nothing.

use cgm::source::FileId;
use cgm::syntax::token::Kind;
use cgm::syntax::{Lexer, format, parse};

use crate::random::Spec;
use crate::support::{Folder, MEETING, root, seeds};

fn formatted(text: &str) -> String {
    format(FileId::ROOT, text).unwrap_or_else(|errors| panic!("{errors:?}\n{text}"))
}

#[test]
fn the_examples_are_in_the_one_style() {
    assert_eq!(formatted(MEETING), MEETING);
    assert_eq!(
        Folder::with(&[]).cgm(&format!("fmt --check '{}'", root().join("examples").display())).code,
        0
    );
}

#[test]
fn long_lines_break_and_comments_stay() {
    let names =
        |joint: &str| (0..9).map(|n| format!("ALongerName{n}")).collect::<Vec<_>>().join(joint);
    let list = names(", ");
    let sum = names(".cost + ");
    let all = names(" and ");
    insta::assert_snapshot!(formatted(&format!(
        "\n\n// top\n\n\n/// doc\ntask   A{{cost=-1*-x;requires(a or b);}} // why\nrefines G{{\n\n R:A,B,;/* in */ C{{}}\n\n// last\n}}\n\
         refines G {{ R: {list}; {list} {{ cost = 1; }} }} assert {list}; oneof({list}); constraint {sum}.cost <= 100;\n\
         task T \"A title that takes up a good part of the line\" {{ cost = 100 otherwise 200; requires not (A and B) or C; }}\n\
         let x = if {all} then max(1, // one\n 2) else 0; scenario S extends T \"t\" {{ deny A; }} scenario U {{ }}\n// end"
    )));
}

#[test]
fn loops_indices_and_percents_have_one_style() {
    insta::assert_snapshot!(formatted(
        "//! Title\nfor i in - 1 .. 3{for s in[\"a\",\"b\",]where i>0{task T [ i , s ]s+\"!\"{cost=15%*r [s];}\n\
         var x[i-1,s]:int;oneof(T[ * ,s]);}}\nconstraint sum(T[*,*].cost)*2<=count( task  where true);\n\
         scenario S{for i in 1..2{deny T[i,*];}}"
    ));
}

#[test]
fn tables_and_subtotals_break_at_their_clauses() {
    let long = "row.`A long header of a column`";
    insta::assert_snapshot!(formatted(&format!(
        "attribute team:text\"Who\"; stages a,b,; set a . x=-1; with A{{c=1;}} let where=by -for(in);\n\
         for row in\"t.csv\"where(row.A==\"x\")by B{{task row . A row.B;}} for row in \"t.csv\" {{ }}\n\
         for row in \"t.csv\" where {long} != \"Done\" and {long} > 0 by `Epic link` {{\n\
         refines row.A exclusively{{row.L:known({long}),known({long}),{long};}} }}\n\
         constraint sum(points under TheWholeOfTheStorageSubsystem where team == \"Platform\" or team == \"Infrastructure\") <= 5;"
    )));
}

#[test]
fn line_ends_are_kept_and_broken_files_are_not_touched() {
    assert_eq!(formatted("task  A; // a\r\n\r\n\r\ntask B;"), "task A; // a\r\n\r\ntask B;\r\n");
    assert_eq!(formatted("task  A; // a\rtask B;"), "task A; // a\rtask B;\r");
    let folder = Folder::model("task  A\n");
    assert_eq!((folder.cgm("fmt m.cgm").code, folder.read("m.cgm")), (1, "task  A\n".into()));
}

/// The tokens but for trailing commas, and the comments.
fn essence(text: &str) -> (Vec<&str>, Vec<&str>) {
    let mut tokens: Vec<&str> = Vec::new();
    for token in Lexer::new(FileId::ROOT, text) {
        tokens.pop_if(|last| {
            *last == ","
                && matches!(token.kind, Kind::CloseParen | Kind::Semicolon | Kind::OpenBrace)
        });
        tokens.push(&text[token.span.range()]);
    }
    (
        tokens,
        parse(FileId::ROOT, text)
            .0
            .comments
            .iter()
            .map(|comment| text[comment.range()].trim_end())
            .collect(),
    )
}

#[test]
fn formatting_is_stable_and_keeps_the_meaning_and_every_comment() {
    for seed in seeds(1500) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let plain = Spec::random(seed).text().replace('N', &"N".repeat(rng.usize(1..25)))
            + &MEETING[MEETING.find("R2 binds").unwrap()..];
        let mut text = String::new();
        let rarity = rng.u32(8..200);
        for (index, token) in Lexer::new(FileId::ROOT, &plain).enumerate() {
            text += &plain[token.span.range()];
            for _ in 0..rng.u32(1..3) {
                text += &match rng.u32(0..rarity) {
                    0 => format!(" // line {index}  \n"),
                    1 => format!("\n/// own line {index}\n"),
                    2 => format!(" /* block, {index} */"),
                    3 => format!(" /* two\n lines {index} */ "),
                    4 => "\n\n\n".into(),
                    5 => "\n".into(),
                    _ => " ".into(),
                };
            }
        }
        let once = formatted(&text);
        assert_eq!(essence(&once), essence(&text), "seed {seed}");
        let twice = formatted(&once);
        assert_eq!(
            once.lines().zip(twice.lines()).find(|(a, b)| a != b),
            None,
            "seed {seed}\n{once}"
        );
        assert_eq!(once, twice, "seed {seed}");
    }
}

#[test]
fn a_short_body_with_a_comment_stays_on_its_line() {
    for line in ["task B { /* note */ }\n", "task B { Penalty = 1; /* a guess */ }\n"] {
        assert_eq!(formatted(line), line);
    }
}
