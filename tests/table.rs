//! A table as people and programs save it gives the clean result, or a message that names the cause.

use encoding_rs::WINDOWS_1252;

use crate::support::{Folder, Ran};

const MODEL: &str = r#"
attribute cost;
attribute value;
attribute team: text;
for row in "t.csv" {
    task row.Key row.Title {
        cost = row.Cost;
        value = row.`Net value`;
        team = row.Team;
        requires row.Needs;
    }
}
constraint sum(cost where team == "Café") <= 1300;
maximize lex(value, minimize cost);
"#;

const CLEAN: &str = "\
Key,Title,Cost,Net value,Team,Needs
A,Menu,1200.5,8,Café,
B,\"Pay, by card\",90,5,Café,A
C,Tips,20,3,Café,\"A;B\"
D,Stock,7,1,Store,
";

fn solve(table: impl AsRef<[u8]>) -> Ran {
    let folder = Folder::model(MODEL);
    folder.write("t.csv", table);
    folder.cgm("solve m.cgm")
}

/// The clean table with another delimiter.
fn delimited(delimiter: &str) -> String {
    CLEAN.replace(',', delimiter).replace(&format!("Pay{delimiter} by"), "Pay, by")
}

fn assert_clean(forms: &[(&str, Vec<u8>)]) {
    let clean = solve(CLEAN);
    assert!(clean.out.contains("1,297.5") && clean.err.is_empty(), "{clean:?}");
    for (form, bytes) in forms {
        let ran = solve(bytes);
        assert_eq!((&ran.out, ran.err.as_str()), (&clean.out, ""), "{form}");
    }
}

#[test]
fn every_delimiter_and_layout_gives_the_clean_result() {
    let forms = [
        ("semicolons", delimited(";")),
        ("tabs", delimited("\t")),
        ("bars", delimited("|")),
        ("spaces after commas", delimited(", ")),
        ("sep line", format!("sep=;\r\n{}", delimited(";"))),
        ("CRLF", CLEAN.replace('\n', "\r\n")),
        ("CR", CLEAN.replace('\n', "\r")),
        ("no last line end", CLEAN.trim_end().into()),
        ("title rows", format!("\"Plan\" for May; draft\nAs of,1 May\n\n{CLEAN}")),
        ("empty rows", CLEAN.replace("\nB", "\n\n  \n,,,,,\nB") + ",,\n\n"),
        ("empty first column", format!(",{}", CLEAN.replace('\n', "\n,"))),
        ("empty last column", CLEAN.replace('\n', ",\n")),
        ("short rows", CLEAN.replace(",\n", "\n")),
        ("spelling of headings", CLEAN.replace("Cost,Net value", " COST\u{A0},\"net\nvalue\"")),
        ("repeated heading", CLEAN.replace("Needs", "Needs,Needs").replace("\"A;B\"", "A,B")),
        ("list on lines", CLEAN.replace("A;B", "A\r\nB")),
        ("hidden padding", CLEAN.replace("\nB,", "\n\u{FEFF}B\u{200B},")),
        ("decomposed accent", CLEAN.replace("8,Café", "8,CAFE\u{301}")),
        ("formulas", CLEAN.replace("\nB,", "\n=\"B\",").replace(",90,", ",\"=\"\"90\"\"\",")),
        ("code fence", format!("```csv\n{CLEAN}```\n")),
    ];
    assert_clean(&forms.map(|(form, text)| (form, text.into_bytes())));
}

#[test]
fn every_encoding_gives_the_clean_result() {
    let marked = format!("\u{FEFF}{}", delimited("\t"));
    assert_clean(&[
        ("UTF-8 with a mark", marked.clone().into_bytes()),
        ("UTF-16LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("Windows-1252", WINDOWS_1252.encode(CLEAN).0.into_owned()),
    ]);
}

#[test]
fn every_notation_gives_the_clean_result() {
    let notations =
        ["1200,5", "1.200,50 €", "$1,200.50", "1\u{202F}200,5", "CHF 1'200.50", "1,2005E+03"];
    let table = |notation| delimited(";").replace("1200.5", notation).into_bytes();
    assert_clean(&notations.map(|notation| (notation, table(notation))));
}

#[test]
fn what_cannot_be_read_is_one_error_that_names_the_cause() {
    let cost = |text: &str| CLEAN.replace(",90,", &format!(",{text},"));
    for (table, code, words) in [
        (String::new(), "E0802", "is empty"),
        (CLEAN.replace("\"Pay, by card\"", "Pay, by card"), "E0802", "row 3 has 7 cells"),
        (CLEAN.replace("1200.5", "1200,5"), "E0802", "row 2 has 7 cells"),
        (CLEAN.replace("Menu", "\"Menu"), "E0802", "a quote in row 2 does not close"),
        (CLEAN.replace("Stock", "\"Stock"), "E0802", "a quote in row 5 never closes"),
        (CLEAN.replace("Cost", "Cost (EUR)"), "E0803", "did you mean `Cost (EUR)`?"),
        (CLEAN.replace("Net value", "Value"), "E0803", "did you mean `Value`?"),
        (CLEAN.split_once('\n').unwrap().1.into(), "E0803", "needs a header row"),
        (delimited("  "), "E0803", "none of the columns"),
        (cost("90-"), "E0805", "put the minus sign before"),
        (cost("９０"), "E0805", "plain digits"),
        (cost(""), "E0804", "t.csv:3:"),
        (cost("#REF!"), "E0805", "`#REF!` is not a number"),
        (cost("01.02.2026"), "E0805", "`01.02.2026` is not a number"),
        (cost("\"1,234\"").replace("1200.5", "12"), "E0806", "1234 or 1.234"),
        (cost("$90").replace(",20,", ",€20,"), "E0807", "beside an amount in $"),
        (cost("90%"), "E0807", "`90%` is a percentage"),
    ] {
        let ran = solve(&table);
        assert_eq!((ran.code, ran.err.matches("error[").count()), (1, 1), "{table}\n{}", ran.err);
        assert!(ran.err.contains(code) && ran.err.contains(words), "{table}\n{}", ran.err);
    }
}

#[test]
fn a_line_break_in_a_text_is_the_same_with_any_line_end() {
    let model = r#"for row in "t.csv" where row.Title == "a\nb" { task row.Key row.Title; }"#;
    for line_end in ["\n", "\r\n", "\r"] {
        let table = "Key,Title\nA,\"a\nb\"\n".replace('\n', line_end);
        let ran =
            Folder::with(&[("m.cgm", model), ("t.csv", &table)]).cgm("solve m.cgm --assert A");
        assert_eq!(ran.code, 0, "{ran:?}");
    }
}

#[test]
fn a_total_line_is_pointed_out() {
    let ran = solve(format!("{CLEAN}Total,,1317.5,17,,\n"));
    assert!(ran.err.contains("warning[") && ran.err.contains("t.csv:6:"), "{ran:?}");
}

/// The first row's cost and the code of any diagnostic, where only `Cost` is read.
fn cost_in(table: &str) -> String {
    let model =
        "for r in \"t.csv\" { task r.Key { Penalty = r.Cost; } } assert A; minimize A.Penalty;";
    let ran = Folder::with(&[("m.cgm", model), ("t.csv", table)]).cgm("solve m.cgm --json");
    let document = ran.json();
    let codes = document["diagnostics"].as_array().unwrap().iter();
    let codes = codes.map(|found| found["code"].as_str().unwrap().to_owned());
    Vec::from_iter(ran.scores().into_iter().chain(codes)).join(" ")
}

#[test]
fn the_whole_file_settles_a_number_and_a_guess_has_a_warning() {
    for (rows, expected) in [
        ("A,12.000 €,1\nB,900 €,2", "12 W0807"),
        ("A,1.250,1", "1.25 W0807"),
        ("A,1.250,2.5", "1.25"),
        ("A,12.000 €,\"8,50 €\"", "12000"),
        ("A,12.000 €,\"1,5\"", "12000"),
        ("A,12.000 €,1.2", "12 W0807"),
        ("A,12.000 €,12.5%", "12 W0807"),
        ("A,1.250,\"5,5 %\"", "1250 W0807"),
        ("A,12.000,\"1,5\"", "12000 W0807"),
        ("A,1.250,\"1,2\"\nB,3,\"1,2,3\"", "1.25 W0807"),
        ("A,\"$12,000\",$8.50", "12000"),
        ("A,\"$12,000\",1\nB,$900,2.5", "12000"),
        ("A,\"$12,000\",1", "E0806"),
        ("A,\"$12,000\",1.5\nB,$900,\"2,5\"", "E0806"),
    ] {
        assert_eq!(cost_in(&format!("Key,Cost,Other\n{rows}\n")), expected, "{rows}");
    }
    assert_eq!(cost_in("Key;Cost;Other\nA;12.000;1,5\n"), "12000");
    assert_eq!(cost_in("Key\tCost\tOther\nA\t12,000\t1,2\n"), "12 W0807");
    assert_eq!(cost_in("Key;Cost;Other\nA;12.000;1.2\n"), "12 W0807");
}

#[test]
fn a_quoted_name_in_a_list_keeps_its_comma() {
    let table = r#"Name,Cost,Value,Depends on
"Login, SSO",8,1,
"""Pro""",3,2,
Checkout,2,50,"""Login, SSO"",""Pro"""
Audit,1,40,"""Login, SSO"""
"#;
    for needs in ["r.`Depends on`", "known(r.`Depends on`)"] {
        let model = format!(
            "for r in \"t.csv\" {{ task r.Name {{ Penalty = r.Cost; Reward = r.Value; requires {needs}; }} }}
            constraint Penalty <= 11; maximize Reward;"
        );
        let folder = Folder::with(&[("m.cgm", &model), ("t.csv", table)]);
        let ran = folder.cgm("solve m.cgm --json");
        assert_eq!((ran.scores(), &*ran.err), (vec!["41".to_owned()], ""));
        assert!(folder.cgm("import t.csv").out.contains("requires item.`Depends on`;"));
    }
}
