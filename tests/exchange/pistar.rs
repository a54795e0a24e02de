//! `cgm import`.

use cgm::source::FileId;
use serde_json::{Value, json};

use crate::support::{Folder, checked, seeds, strings};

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
    assert_eq!((solved.scores().join(" "), &*solved.err), ("0 1 3 1".into(), ""));
}

fn imported(nodes: &[Value], dependencies: &[Value], links: &[Value]) -> String {
    let actors =
        [json!({ "id": "actor", "type": "istar.Actor", "text": "Clinic", "nodes": nodes })];
    let saved = json!({ "actors": actors, "dependencies": dependencies, "links": links });
    Folder::with(&[]).piped("import -", saved.to_string().as_bytes()).out
}

fn satisfied(model: &str) -> Vec<String> {
    strings(&Folder::model(model).cgm("solve m.cgm --json").json()["realizations"][0]["satisfied"])
}

#[test]
fn a_goal_is_kept_at_the_cost_of_any_number_of_qualities() {
    let nodes = [
        element("goal", "Goal", "Remind"),
        element("text", "Task", "Text"),
        element("cheap", "Quality", "Cheap"),
        element("quiet", "Quality", "Quiet"),
        element("poster", "Task", "Poster"),
    ];
    for harm in ["hurt", "break"] {
        let links = [
            link("OrRefinement", "text", "goal", ""),
            link("Contribution", "text", "cheap", harm),
            link("Contribution", "text", "quiet", harm),
        ];
        let model = imported(&nodes, &[], &links);
        assert_eq!(satisfied(&model), ["Remind", "Text"], "{model}");
        assert!(model.contains("\ntask Poster;"), "{model}");
    }
}

#[test]
fn no_task_is_done_for_a_quality_that_is_met_already() {
    let nodes =
        [element("good", "Quality", "Good"), element("a", "Task", "A"), element("b", "Task", "B")];
    let links = ["a", "b"].map(|task| link("Contribution", task, "good", "help"));
    let satisfied = satisfied(&imported(&nodes, &[], &links));
    assert!(satisfied.len() == 2 && satisfied[0] == "Good", "{satisfied:?}");
}

#[test]
fn a_quality_that_is_depended_on_is_no_task() {
    let nodes = [element("goal", "Goal", "Heal")];
    let dependum = json!({ "id": "trust", "type": "istar.Quality", "text": "Trust", "source": "goal", "target": "actor" });
    let model = imported(&nodes, &[dependum], &[]);
    let ran = Folder::model(&model).cgm("solve m.cgm");
    assert!(ran.out.contains("✓ Trust") && ran.out.contains("No task to do"), "{model}{}", ran.out);
}

#[test]
fn missing_ids_match_nothing_and_a_links_name_is_kept() {
    let nodes = [
        json!({ "type": "istar.Task", "text": "Nameless" }),
        element("goal", "Goal", "Heal"),
        element("task", "Task", "Treat"),
    ];
    let links = [
        json!({ "type": "istar.OrRefinementLink", "target": "goal" }),
        json!({ "type": "istar.OrRefinementLink", "source": "task", "target": "goal", "name": "the usual way" }),
    ];
    let model = imported(&nodes, &[], &links);
    assert!(model.contains("refines Heal {\n    Treat;\n}"), "{model}");
    assert!(
        model.lines().any(|line| line.starts_with("//") && line.contains("the usual way")),
        "{model}"
    );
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
        assert_eq!(cgm::syntax::format(FileId::ROOT, &text).unwrap(), text);
    }
}
