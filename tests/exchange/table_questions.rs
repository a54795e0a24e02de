//! `cgm import` of tables: what it takes from the cells' evidence, and what it asks.

use crate::support::{Folder, strings};
use crate::workbook::xlsx;

/// A first model, which gets no warning.
struct Draft {
    folder: Folder,
    said: String,
}

impl Draft {
    fn of(table: &str) -> Self {
        Self::of_file("t.csv", table.into())
    }

    fn of_file(name: &str, bytes: Vec<u8>) -> Self {
        let folder = Folder::with(&[]);
        folder.write(name, bytes);
        let ran = folder.cgm(&format!("import {name} -o m.cgm"));
        assert_eq!(ran.code, 0, "{ran:?}");
        Self { folder, said: ran.err }
    }

    /// Answers a question by switching on its line.
    fn yes(self, line: &str) -> Self {
        let model = self.folder.read("m.cgm");
        let switched_off = format!("// {line}");
        assert!(self.said.contains(line) && model.contains(&switched_off), "{model}");
        self.folder.write("m.cgm", model.replace(&switched_off, line));
        self
    }

    fn plan(&self) -> serde_json::Value {
        let ran = self.folder.cgm("solve m.cgm --json");
        assert_eq!((ran.code, &*ran.err), (0, ""), "{}", self.folder.read("m.cgm"));
        ran.json()["realizations"][0].clone()
    }

    fn chosen(&self) -> Vec<String> {
        strings(&self.plan()["satisfied"])
    }

    fn has(&self, text: &str) -> bool {
        self.folder.read("m.cgm").contains(text)
    }
}

#[test]
fn columns_that_mirror_each_other_are_one_link_whose_direction_is_asked() {
    let draft = Draft::of("Key,Cost,Value,Före,Efter\nA,3,1,,B\nB,2,9,A,\nC,3,2,,\n");
    assert!(draft.said.contains("`Efter`, which mirrors another column"));
    assert_eq!(draft.chosen(), ["B"]);
    assert_eq!(draft.yes("item.Key requires item.Före;").chosen(), ["C"]);
}

#[test]
fn the_key_is_what_other_columns_refer_to() {
    let draft = Draft::of("Name,Tag,Cost,Value,Needs\nPump,P1,6,1,\nTap,P2,2,9,P1\nHose,P3,2,2,\n");
    assert_eq!(draft.chosen(), ["P3"]);
    let repeating = Draft::of("ID,Crew,Cost\n1,North,1\n2,South,1\n3,South,9\n");
    assert!(!repeating.said.contains("cannot name"), "{}", repeating.said);
}

#[test]
fn several_columns_can_be_the_key() {
    let draft = Draft::of("Site,Work,Cost,Value\nN,Roof,4,1\nN,Door,2,5\nS,Roof,2,4\nS,Door,3,1\n");
    assert_eq!(draft.chosen(), ["Item[N, Door]", "Item[S, Roof]"]);
}

#[test]
fn an_unknown_status_is_asked_about() {
    let draft = Draft::of("Key,Status,Cost,Needs\nA,Klar,1,\nB,Öppen,2,A\nC,Öppen,9,\n");
    assert_eq!(draft.chosen(), ["A", "B"]);
    assert_eq!(draft.yes("and item.Status != \"Klar\"").chosen(), ["B"]);
    let all_done = Draft::of("Key,Status,Cost\nA,Done,1\nB,Done,2\n");
    assert!(all_done.said.contains("and item.Status != \"Done\""));
}

#[test]
fn a_column_is_a_cost_only_if_that_is_sure() {
    let zeros = Draft::of("Key,Points\nA,0\nB,0\n");
    assert!(zeros.said.contains("no budget") && !zeros.has("constraint"));
    assert_eq!(zeros.chosen(), ["A", "B"]);
    let unsure = Draft::of("Key,Value,Legs,Weeks\nA,5,1,15\nB,6,2,49\nC,1,1,9\n");
    assert_eq!(unsure.chosen(), ["A", "B", "C"]);
    assert_eq!(unsure.yes("constraint weeks <= 37;").chosen(), ["A", "C"]);
    assert_eq!(Draft::of("Key,Cost,Cost\nA,5,5\nB,1,1\n").chosen(), ["B"]);
}

#[test]
fn a_column_that_could_be_the_value_is_asked_about() {
    let draft = Draft::of("code;cost;likes\nL1;4;50\nL2;1;1\nL3;2;2\n");
    assert_eq!(draft.chosen(), ["L2", "L3"]);
    assert_eq!(draft.yes("likes,").chosen(), ["L1"]);
}

#[test]
fn an_outline_gives_titles_and_a_question() {
    let levels = "ID,Title 1,Title 2,Cost\n1,House,,3\n2,,Attic,1\n3,,Porch,2\n4,Shed,,9\n";
    let numbers = "ID,Name,Cost,Level\n1,House,3,1\n2,Attic,1,1.1\n3,Porch,2,1.2\n4,Shed,9,2\n";
    for table in [levels, numbers] {
        let draft = Draft::of(table).yes("and item.ID != \"1\"");
        assert_eq!(draft.chosen(), ["2", "3"]);
        assert!(draft.folder.cgm("solve m.cgm").out.contains("Attic"));
    }
}

#[test]
fn a_blank_corner_heads_the_names() {
    assert_eq!(Draft::of(",Cost,Value\nOak,1,3\nElm,1,5\nAsh,8,1\n").chosen(), ["Oak", "Elm"]);
}

#[test]
fn a_sheet_of_capacities_gives_stages() {
    let capacity = ("Capacity", "Team,May,June,Both\nWeb,4,4,8\nData,2,3,5\nTotal,6,7,13");
    let by_label = "ID,Value,Team,Effort,By\nA,9,Web,4,\nB,2,Web,4,May\nC,1,Data,3,\nD,1,Data,9,";
    let by_columns = "ID,Value,Web,Data,By\nA,9,4,,\nB,2,4,,May\nC,1,,3,\nD,1,,9,";
    for backlog in [by_label, by_columns] {
        let book = xlsx(&[capacity, ("Backlog", backlog), ("Notes", "Read me")]);
        let draft = Draft::of_file("t.xlsx", book);
        assert!(draft.has("stages May, June;") && draft.said.contains("Not read: `Notes`"));
        assert_eq!(draft.chosen(), ["A", "B", "C"]);
        let draft = draft.yes("constraint item.By == \"\" or item.ID@item.By;");
        let stages = serde_json::json!({ "A": "June", "B": "May", "C": "June" });
        assert_eq!(draft.plan()["stage"], stages);
    }
}

#[test]
fn an_effort_that_is_not_sure_is_asked_about() {
    let backlog = "ID,Value,Team,Veckor\nA,9,Web,4\nB,2,Web,9\nC,1,Data,3";
    let book = xlsx(&[("Backlog", backlog), ("Capacity", "Team,May,June\nWeb,4,4\nData,3,1")]);
    let draft = Draft::of_file("t.xlsx", book);
    assert!(draft.said.contains("the capacities do not count yet"));
    let line = "constraint sum(veckor in q where team == unit.Team) <= unit[q];";
    assert_eq!(draft.yes(line).chosen(), ["A", "C"]);
}

#[test]
fn only_periods_become_stages_and_only_teams_have_capacities() {
    let backlog = (
        "Backlog",
        "ID,Title of the item,Value,Team,Effort\nA,The first of all,9,Web,4\nB,And then the second,2,Data,3\nC,A third for good measure,1,Web,1",
    );
    for (capacity, stages) in [
        ("Team,FTE,Q1,Q2,Q3\nWeb,2,4,4,8\nData,1,3,1,4", "Q1, Q2, Q3"),
        ("Team,Jan,Feb,Both,Mar,All\nWeb,4,4,8,1,9\nData,3,1,4,1,5", "Jan, Feb, Mar"),
        ("Team,Q1,Q2,Q3\nWeb,4,,5\nData,3,1,tbd", "Q1, Q2, Q3"),
        ("Team,Q1,Q2\nWeb,4,4\nData,3,1\n\nAs agreed in June", "Q1, Q2"),
    ] {
        let draft = Draft::of_file("t.xlsx", xlsx(&[backlog, ("Room", capacity)]));
        assert!(draft.has(&format!("stages {stages};")), "{}", draft.said);
        assert!(draft.said.contains("Read as capacities: `Room`"));
        let code = draft.folder.cgm("check m.cgm --deny-warnings").code;
        assert_eq!(code, i32::from(capacity.contains("tbd")), "{capacity}");
    }
}

#[test]
fn a_deadline_that_is_no_stage_is_never_passed_over() {
    let backlog = "ID,Team,Effort,By\nA,Web,4,Q1\nB,Web,4,Q2 or so\nC,Web,1,";
    let book = xlsx(&[("Backlog", backlog), ("Room", "Team,Q1,Q2\nWeb,4,5")]);
    let draft =
        Draft::of_file("t.xlsx", book).yes("constraint item.By == \"\" or item.ID@item.By;");
    let ran = draft.folder.cgm("check m.cgm");
    assert!(ran.code == 1 && ran.err.contains("t.xlsx#Backlog!D3"), "{ran:?}");
}

#[test]
fn a_note_under_the_table_is_no_item() {
    let draft = Draft::of("Key,Cost,Value\nA,1,5\nB,1,3\nC,9,1\nAs of June,,\n");
    assert!(draft.said.contains("Left out: `As of June`, with nothing but a name"));
    assert_eq!(draft.chosen(), ["A", "B"]);
}
