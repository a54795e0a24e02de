//! `cgm import`.

use serde_json::{Value, json};

use crate::support::{Folder, checked, seeds};

fn element(id: &str, kind: &str, text: &str) -> Value {
    json!({ "id": id, "type": format!("istar.{kind}"), "text": text })
}

fn link(kind: &str, source: &str, target: &str, label: &str) -> Value {
    json!({ "type": format!("istar.{kind}Link"), "source": source, "target": target, "label": label })
}

#[test]
fn each_kind_of_link_is_mapped_or_counted() {
    let nodes = [
        element("eat", "Goal", "Dinner\n\"served\" at 7 p.m."),
        element("cook", "Task", "Cook"),
        element("order", "Task", "Order"),
        element("chop", "Task", "Chop"),
        element("fry", "Task", "Fry"),
        element("pan", "Resource", "Pan"),
        element("cheap", "Quality", "Cheap"),
        json!({ "id": "quick", "type": "istar.Quality", "text": "Quick", "customProperties": { "Description": "Under\nan hour", "Owner": "" } }),
    ];
    let links = [
        link("OrRefinement", "cook", "eat", ""),
        link("OrRefinement", "order", "eat", ""),
        link("AndRefinement", "chop", "cook", ""),
        link("AndRefinement", "fry", "cook", ""),
        link("AndRefinement", "cook", "fry", ""),
        link("NeededBy", "pan", "fry", ""),
        link("Contribution", "cook", "cheap", "help"),
        link("Contribution", "order", "cheap", "hurt"),
        link("Contribution", "order", "quick", "make"),
        link("Contribution", "chop", "quick", "break"),
        link("Qualification", "quick", "eat", ""),
        link("IsA", "shop", "host", ""),
        link("Dependency", "order", "gone", ""),
    ];
    let saved = json!({
        "actors": [
            { "id": "host", "type": "istar.Role", "text": "Host", "nodes": nodes },
            { "id": "shop", "type": "istar.Agent", "text": "Shop", "nodes": [element("cook2", "Task", "Cook")] },
        ],
        "dependencies": [{ "id": "meal", "type": "istar.Resource", "text": "Meal", "source": "order", "target": "cook2" }],
        "links": links,
    });
    let folder = Folder::with(&[("saved.txt", &saved.to_string())]);
    let ran = folder.cgm("import saved.txt");
    insta::assert_snapshot!(format!("{}-----\n{}", ran.out, ran.err));
    let solved = folder.piped("solve - --json", ran.out.as_bytes());
    assert_eq!((solved.scores().join(" "), &*solved.err), ("1 1 3".into(), ""));
}

#[test]
fn any_graph_with_any_names_imports_without_errors() {
    let texts = [
        "",
        "task",
        "Weight",
        "a.b",
        "3 ways",
        "`",
        "\"\\",
        "*/ //",
        "目标",
        "e\u{301}",
        "É",
        "\u{202E}x\u{200D}",
        "for",
        "support",
        "\r\u{2028}",
        "_",
        "\u{301}",
    ];
    let kinds = [
        "AndRefinement",
        "OrRefinement",
        "NeededBy",
        "Dependency",
        "Contribution",
        "Contribution",
        "Qualification",
        "Other",
    ];
    for seed in seeds(500) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut pick = |choices: &[&'static str]| choices[random.usize(..choices.len())];
        let ids = ["0", "1", "2", "3", "4", "5", "6"];
        let nodes = Vec::from_iter((0..8).map(|_| {
            element(
                pick(&ids),
                pick(&["Goal", "Task", "Quality", "Resource", "Belief"]),
                pick(&texts),
            )
        }));
        let links = Vec::from_iter((0..14).map(|_| {
            link(
                pick(&kinds),
                pick(&ids),
                pick(&ids),
                pick(&["help", "hurt", "make", "break", "Help", ""]),
            )
        }));
        let saved = json!({ "actors": [{ "id": "6", "text": pick(&texts), "nodes": nodes[..6] }], "dependencies": nodes[6..], "links": links, "orphans": null });
        let text = cgm::exchange::pistar::import(&cgm::source::Source::new(
            "saved",
            None,
            &*saved.to_string(),
        ))
        .unwrap()
        .text;
        let model = checked(&text);
        assert_eq!(
            model.valid().map(|model| model.elements().count()),
            Some(8),
            "seed {seed}: {:?}\n{text}",
            model.diagnostics
        );
        assert_eq!(cgm::syntax::format(0, &text).unwrap(), text);
    }
}
