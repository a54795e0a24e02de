//! The command line, the Rust API and the server give one answer, in every format.

use cgm::{Model, Options, Outcome, PictureFormat};
use serde_json::{Value, json};

use crate::lsp::client::Client;
use crate::support::{Folder, MEETING, strings};

/// One of its two limits binds, its numbers have thousands, and one scenario has no plan.
const BUDGETS: &str = "attribute cost; attribute value; let budget = 40_000;
    task A { cost = 25_000; value = 30_000; } task B { cost = 13_850; value = 8_850; }
    task C { cost = 20_000; value = 9_000; }
    constraint cost <= budget; constraint value <= 90_000; maximize value;
    scenario Poor { set budget = 10; assert A; }";

/// What every format must say of the top level, as the JSON of `solve` has it.
#[derive(Debug)]
struct Facts {
    status: String,
    is_numeric: bool,
    /// As people read them.
    values: Vec<String>,
    /// The satisfied elements.
    plan: Vec<String>,
    /// The captions of the limits that bind.
    binding: Vec<String>,
}

impl Facts {
    fn of(document: &Value) -> Self {
        let grouped = |value: String| match value.strip_prefix('-') {
            Some(digits) => format!("-{}", cgm::words::grouped(digits)),
            None => cgm::words::grouped(value),
        };
        let elements = document["elements"].as_array().unwrap();
        let mut plan = strings(&document["realizations"][0]["satisfied"]);
        plan.retain(|name| elements.iter().any(|element| element["name"] == *name));
        let limits = document["limits"].as_array().into_iter().flatten();
        let binding = limits.filter(|limit| limit["binds"] == true);
        Self {
            status: document["status"].as_str().unwrap().into(),
            is_numeric: document["proof"] == "numeric",
            values: strings(&document["realizations"][0]["objectives"])
                .into_iter()
                .map(grouped)
                .collect(),
            plan,
            binding: binding.map(|limit| limit["caption"].as_str().unwrap().into()).collect(),
        }
    }

    /// The status, the caveat on a numeric proof and the values.
    fn assert_stated(&self, format: &str, text: &str) {
        let has_caveat = text.contains("numeric proof") || text.contains("floating point");
        assert_eq!(has_caveat, self.is_numeric, "{format}: {text}");
        for words in self.values.iter().chain([&self.status]) {
            assert!(text.contains(words), "{format} lacks {words}: {text}");
        }
    }

    /// All of that, and a line for each limit that binds, but for no other.
    fn assert_shown(&self, format: &str, text: &str) {
        self.assert_stated(format, text);
        let text = text.replace("\\n", "\n").replace("&lt;", "<").replace('\\', "");
        let says_binds = |line: &&str| line.contains("<=") && line.contains("binds");
        let lines = Vec::from_iter(text.lines().filter(says_binds));
        let has_line = |caption: &String| lines.iter().any(|line| line.contains(caption));
        let has_caption = |line: &&str| self.binding.iter().any(|caption| line.contains(caption));
        assert!(self.binding.iter().all(has_line), "{format}: {:?} in {text}", self.binding);
        assert!(lines.iter().all(has_caption), "{format}: {lines:?}");
    }

    /// All of that, and the plan, in the first diagram of a text.
    fn assert_drawn(&self, format: &str, text: &str) {
        self.assert_shown(format, text);
        let nodes = text.split("</svg>").next().unwrap().split("<g class=\"node ").skip(1);
        let tags = nodes.map(|node| node.split('>').next().unwrap());
        let satisfied = tags.filter(|tag| tag.contains(" on\"") && !tag.starts_with("refinement"));
        let names = satisfied.map(|tag| between(tag, "data-name=\"", "\""));
        assert_eq!(Vec::from_iter(names), self.plan, "{format}");
    }
}

fn between<'t>(text: &'t str, start: &str, end: &str) -> &'t str {
    text.split_once(start).unwrap().1.split_once(end).unwrap().0
}

/// The cells of each row of a comparison in HTML, as they are in Markdown.
fn rows_of_html(html: &str) -> Vec<String> {
    let table = between(html, "<table class=\"comparison\">", "</table>");
    let text_of = |cell: &str| {
        String::from_iter(
            cell.split('<').map(|it| it.split_once('>').unwrap().1.trim_end_matches('\n')),
        )
    };
    let cells = |row: &str| {
        let texts = row.split("<t").filter(|it| it.contains("</t")).map(text_of);
        Vec::from_iter(texts).join("|").replace("&lt;", "<")
    };
    table.split("<tr>").skip(1).map(cells).collect()
}

fn rows_of_markdown(markdown: &str) -> Vec<String> {
    let rows = markdown.lines().filter(|line| line.starts_with("| "));
    rows.map(|row| row[2..row.len() - 2].replace(" | ", "|").replace('\\', "")).collect()
}

#[test]
fn every_shell_gives_the_same_answer_in_every_format() {
    let numeric = format!("{}scenario Same {{}}", include_str!("../data/many-limits.cgm"));
    let mut met = Vec::new();
    for text in [BUDGETS, MEETING, &numeric] {
        let folder = Folder::model(text);
        let solved = folder.cgm("solve m.cgm --json --full").json();
        let facts = Facts::of(&solved);
        met.push((facts.is_numeric, facts.binding.len()));

        facts.assert_shown("solve", &folder.cgm("solve m.cgm").out);
        let compared = folder.cgm("compare m.cgm --json").json();
        for field in ["status", "proof", "realizations", "limits"] {
            assert_eq!(compared["columns"][0][field], solved[field], "{field}");
        }
        for column in &compared["columns"].as_array().unwrap()[1..] {
            let alone =
                folder.cgm(&format!("solve m.cgm --json --scenario {}", column["name"])).json();
            for field in ["status", "proof", "conflict", "repairs"] {
                assert_eq!(column[field], alone[field], "{field} of {}", column["name"]);
            }
        }
        facts.assert_shown("compare", &folder.cgm("compare m.cgm ''").out);
        facts.assert_shown("Markdown", &folder.cgm("compare m.cgm '' --format markdown").out);
        let sheet = folder.cgm("solve m.cgm --csv");
        let chosen = sheet.out.lines().filter(|row| row.ends_with(",yes"));
        assert_eq!(Vec::from_iter(chosen.map(|row| row.split(',').next().unwrap())), facts.plan);
        assert_eq!(sheet.err.contains("numeric proof"), facts.is_numeric);
        folder.write("old.cgm", format!("{text}\ntask Spare;"));
        let diff = folder.cgm("diff old.cgm m.cgm").out;
        facts.assert_stated("diff", &diff.replace("Optimum", "optimal"));

        let model = Model::from_text("m.cgm", text);
        let options = &Options::default();
        assert_eq!(json!(model.solve(&options.clone().full())), solved);
        assert_eq!(json!(model.compare(&[], options)), compared);
        let picture = |name: &str, format| {
            assert_eq!(folder.cgm(&format!("draw m.cgm -o {name}")).code, 0);
            let Outcome { picture, .. } = model.draw(format, options);
            // A text in memory has another provenance than a file.
            let content = |text: &str| text.split("id=\"provenance").next().map(String::from);
            assert_eq!(content(&picture.unwrap()), content(&folder.read(name)));
            folder.read(name)
        };
        facts.assert_shown("DOT", &picture("m.dot", PictureFormat::Dot));
        facts.assert_drawn("SVG", &picture("m.svg", PictureFormat::Svg));
        let report = picture("m.html", PictureFormat::Html);
        facts.assert_drawn("the report", between(&report, "<div class=\"picture\"", "</svg>"));
        let card = between(&report, "<div class=\"decision\"", "</section>");
        facts.assert_stated(
            "its card",
            &card.replace("best", "optimal").replace("is better than", "optimal"),
        );
        let table = rows_of_markdown(&folder.cgm("compare m.cgm --format markdown").out);
        // A report takes the time to settle limits that may bind.
        let is_settled = |(_, row): &(String, &String)| !row.contains("may bind");
        assert_eq!(rows_of_html(&report).len(), table.len());
        for (shown, row) in rows_of_html(&report).into_iter().zip(&table).filter(is_settled) {
            assert_eq!(shown, *row);
        }

        let mut client = Client::with(text);
        client.execute("cgm.watchDiagram", &[json!({})]);
        client.execute("cgm.watchComparison", &[json!(true)]);
        facts.assert_stated("the lens", client.settled()["summary"].as_str().unwrap());
        client.until(|client| client.latest("cgm/comparison")["html"].is_string());
        facts.assert_drawn("the preview", client.latest("cgm/diagram")["svg"].as_str().unwrap());
        assert_eq!(rows_of_html(client.latest("cgm/comparison")["html"].as_str().unwrap()), table);
    }
    assert!(met.contains(&(false, 1)), "{met:?}");
    assert_eq!(met.iter().any(|(is_numeric, _)| *is_numeric), cfg!(feature = "highs"));
}
