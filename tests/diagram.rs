//! `cgm draw`. The tests in `editors/vscode/test` use the pictures in a browser.

use cgm::answer::Solved;
use cgm::diagram::{Diagram, Layout, Placed, Point, Rectangle, View};
use cgm::model::{ScenarioId, Setting};
use cgm::reason::Outcome;

use crate::random::Spec;
use crate::support::{Folder, MEETING, checked, root, seeds};

fn layout_of(text: &str) -> Layout {
    let files = checked(text);
    let setting = Setting::of(&files.model, ScenarioId::TOP_LEVEL, &[]);

    Diagram::new(&Solved::new(&setting, Outcome::default()), View::FILE).layout()
}

/// Whether the box that two points span reaches into a place.
fn meets(place: Rectangle, a: Point, b: Point) -> bool {
    a.x.min(b.x) < place.right
        && place.left < a.x.max(b.x)
        && a.y.min(b.y) < place.bottom
        && place.top < a.y.max(b.y)
}

#[test]
fn no_shape_meets_another_or_a_line_that_is_not_its_own() {
    let random = seeds(300).map(|seed| Spec::random(seed).text());
    for text in random.chain([MEETING.into(), String::new(), backlog(60)]) {
        let layout = layout_of(&text);
        let items = Vec::from_iter(layout.items.iter().flatten());
        let branches = items.iter().map(|item| &item.line);
        let lines = Vec::from_iter(branches.chain(layout.routes.iter().map(|it| &it.corners)));
        for (index, &&Placed { card, .. }) in items.iter().enumerate() {
            let Rectangle { left, top, right, bottom } = card;
            assert!(
                left > 0 && top > 0 && right < layout.size.width && bottom < layout.size.height
            );
            let corners = [Point { x: left, y: top }, Point { x: right, y: bottom }];
            assert!(
                !items[..index].iter().any(|it| meets(it.card, corners[0], corners[1])),
                "{text}"
            );
            for points in lines.iter().filter(|points| !points.is_empty()) {
                let ends = [points[0], points[points.len() - 1]];
                let is_own = ends.iter().any(|&end| card.distance(end) == 0);
                let is_crossed = points.windows(2).any(|step| meets(card, step[0], step[1]));
                assert!(is_own || !is_crossed, "{text}");
            }
        }
    }
}

fn repeated(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

/// Items with titles, of which every third needs an earlier one.
fn backlog(count: usize) -> String {
    repeated(count, |n| {
        let needs = if n % 3 == 2 { format!("requires T{};", n / 2) } else { String::new() };
        format!("task T{n} \"{}\" {{ Penalty = {n}; {needs} }}\n", "some words ".repeat(n % 4))
    })
}

#[test]
fn an_ordinary_model_is_no_hairline_and_fills_its_picture() {
    for count in [20, 45, 150, 600] {
        let flat = repeated(count, |n| format!("task T{n};"));
        let ways = repeated(count, |n| format!("T{n};"));
        let trees = repeated(count / 2, |n| {
            format!("requirement G{n}; refines G{n} {{ T{}; T{}; }}", 2 * n, 2 * n + 1)
        });
        let binary = repeated(count / 2, |n| {
            format!("goal G{n}; refines G{n} {{ G{}, G{}; }}", 2 * n + 1, 2 * n + 2)
        }) + &repeated(count / 2 + 1, |n| format!("task G{};", count / 2 + n));
        let one_goal = format!("{flat} requirement G; refines G {{ {ways} }}");
        for text in [flat.clone(), backlog(count), one_goal, flat + &trees, binary] {
            let layout = layout_of(&text);
            let shape = f64::from(layout.size.width) / f64::from(layout.size.height);
            let filled: i64 = layout.items.iter().flatten().map(|it| it.card.size().area()).sum();
            assert!((1.0 / 3.0..=3.0).contains(&shape), "{:?}\n{text}", layout.size);
            assert!(filled * 10 > layout.size.area(), "{:?}\n{text}", layout.size);
        }
    }
}

/// The number in an attribute of the whole picture.
fn extent(svg: &str, name: &str) -> f64 {
    svg.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap().parse().unwrap()
}

#[test]
fn the_examples_can_be_read_on_a_slide() {
    const NAME_PIXELS: f64 = 14.0;
    let folder = Folder::with(&[]);
    for name in ["meeting", "architecture", "controls/controls", "bikes/offer"] {
        folder.cgm(&format!("draw '{}/examples/{name}.cgm' -o m.svg", root().display()));
        let svg = folder.read("m.svg");
        let scale = (1400.0 / extent(&svg, "width")).min(900.0 / extent(&svg, "height"));
        assert!(NAME_PIXELS * scale >= 10.0, "{name}: {scale}");
    }
}

fn names(folder: &Folder, options: &str) -> Vec<String> {
    folder.cgm(&format!("draw m.cgm -o m.svg {options}"));
    folder
        .read("m.svg")
        .split("data-name=\"")
        .skip(1)
        .map(|rest| rest.split('"').next().unwrap().to_owned())
        .filter(|name| !name.is_empty())
        .collect()
}

#[test]
fn focus_and_depth_choose_the_part() {
    let folder = Folder::model(MEETING);
    assert_eq!(names(&folder, "--depth 0").len(), 5);
    assert_eq!(
        names(&folder, "--focus ByPerson --depth 1").join(" "),
        "CollectTimetables ByPerson BySystem R10 R11 R12 EmailParticipants CallParticipants CollectionEffort"
    );
}

#[test]
fn a_large_model_is_cut_or_shows_its_conflict_alone_and_says_so() {
    let copies = repeated(40, |n| format!("import \"meeting.cgm\" as m{n};\n"));
    let folder = Folder::with(&[("meeting.cgm", MEETING), ("m.cgm", &copies)]);
    assert!(folder.cgm("draw m.cgm -o m.svg").out.contains("2,000 of 2,160 nodes shown"));
    assert!(folder.read("m.svg").contains("2,000 of 2,160 nodes shown"));
    assert_eq!(
        names(&folder, "--deny m19.ManageMeeting"),
        ["m19.ScheduleMeeting", "m19.R1", "m19.ManageMeeting"]
    );
}

const TEAMS: &str = r#"attribute cost; attribute team: text;
    mandatory requirement Sell; refines Sell { Shop; Kiosk; }
    task Shop { cost = 2; team = "Web"; }
    task Kiosk { cost = 5; team = "Field work"; }
    task Blog { cost = 1; team = "web"; }
    task Audit { cost = 1; }
    /// The budget
    constraint cost <= 4;
    constraint Blog implies Audit;
    minimize cost;"#;

/// The text of each element of the picture that has some markup before it.
fn texts(folder: &Folder, start: &str) -> Vec<String> {
    let text = |rest: &str| {
        let line = rest.split("</text>").next().unwrap();
        line.rsplit('>').next().unwrap().to_owned()
    };
    folder.read("m.svg").split(start).skip(1).map(text).collect()
}

#[test]
fn plan_and_where_filter_and_keep_the_goals_above() {
    let folder = Folder::model(TEAMS);
    assert_eq!(names(&folder, "--plan"), ["Sell", "Shop"]);
    assert_eq!(names(&folder, "--where team=web"), ["Sell", "Shop", "Blog"]);
    assert_eq!(names(&folder, "--where 'team = Field work'"), ["Sell", "Kiosk"]);
    assert_eq!(names(&folder, r#"--where 'team != "Web"'"#), ["Sell", "Kiosk", "Audit"]);
    assert_eq!(names(&folder, "--plan --where team=web"), ["Sell", "Shop"]);
    insta::assert_snapshot!(folder.transcript(&[
        "draw m.cgm -o m.svg --where team=Wep",
        "draw m.cgm -o m.svg --where taem=Web",
        "draw m.cgm -o m.svg --where 'cost > 1'",
        "draw m.cgm -o m.svg --where Web",
    ]));
}

#[test]
fn groups_and_stages_are_labelled_boxes() {
    let folder = Folder::model(TEAMS);
    assert_eq!(names(&folder, "--by team").len(), 5);
    assert_eq!(texts(&folder, "class=\"panel"), ["Field work", "Web", "(no team)"]);

    let staged = "import \"part.cgm\" as r1; import \"part.cgm\" as r2; stages r1, r2;
        assert r1.A, r2.B; deny r1.B, r2.C;";
    let folder = Folder::with(&[("part.cgm", "task A; task B; task C;"), ("m.cgm", staged)]);
    assert_eq!(names(&folder, "").len(), 3);
    assert_eq!(texts(&folder, "class=\"panel"), ["r1", "r2", "Not planned"]);
    assert_eq!(names(&folder, "--plan").len(), 2);
    assert_eq!(texts(&folder, "class=\"panel"), ["r1", "r2"]);
}

#[test]
fn the_caption_has_the_objective_and_the_limits_with_their_use() {
    let folder = Folder::model(TEAMS);
    folder.cgm("draw m.cgm -o m.svg");
    assert_eq!(texts(&folder, "class=\"scores"), ["minimize cost = 2"]);
    assert_eq!(texts(&folder, "class=\"rules"), ["The budget: 2 of 4"]);
    assert_eq!(texts(&folder, "class=\"notes"), ["1 constraint not drawn"]);
}

#[test]
fn a_score_is_shown_with_signed_links_from_what_feeds_it() {
    let folder = Folder::model(
        "attribute ease; attribute risk;
        task A { ease = 3; risk = 1; } task B { ease = -1; } task C { risk = 2; }
        let felt = min(100, 2 * ease);
        requirement Easy { requires felt >= 4; }
        requirement Safe { requires risk <= 1; }
        assert A, B; deny C; minimize numUnsatRequirements;",
    );
    folder.cgm("draw m.cgm -o m.svg");
    let links = |kind| {
        let mut labels = texts(&folder, &format!("class=\"link {kind}"));
        labels.sort();
        labels.join(" ")
    };
    assert_eq!(links("helps"), "+6 n");
    assert_eq!(links("hurts"), "+1 +2 n −2");
    assert_eq!(texts(&folder, "class=\"score\""), ["felt = 4 (needs ≥ 4)", "risk = 1 (needs ≤ 1)"]);
}

#[test]
fn a_range_is_one_score_and_two_varying_sides_are_their_difference() {
    let picture = |condition: &str| {
        let folder = Folder::model(&format!(
            "attribute u; attribute w; task A {{ u = 10; w = 3; }} assert A;
            mandatory requirement G {{ requires {condition}; }}"
        ));
        folder.cgm("draw m.cgm -o m.svg");
        folder
    };
    let range = picture("u >= 5 and u <= 20");
    assert_eq!(texts(&range, "class=\"score\""), ["u = 10"]);
    assert_eq!(texts(&range, "class=\"link feeds")[0], "+10");
    let difference = picture("u >= w");
    assert_eq!(texts(&difference, "class=\"score\""), ["u − w = 7"]);
    assert_eq!(texts(&difference, "class=\"link helps")[0], "+7");
}

#[test]
fn a_column_has_its_stages_numbers_and_a_link_names_the_stages_that_have_it() {
    let part =
        "attribute cost; let price = 10; task A { cost = price; } task B; task C; C requires A;";
    let staged = "import \"part.cgm\" as r1; import \"part.cgm\" as `<r2>`; stages r1, `<r2>`;
        set `<r2>`.price = 99; assert r1.A, `<r2>`.B; r1.A conflicts r1.B; `<r2>`.B requires r1.A;";
    let folder = Folder::with(&[("part.cgm", part), ("m.cgm", staged)]);
    folder.cgm("draw m.cgm -o m.svg");
    folder.cgm("draw m.cgm -o m.html");
    let mut labels = texts(&folder, "class=\"label\"");
    labels.sort();
    assert_eq!(labels, ["conflicts", "conflicts in r1", "in &lt;r2&gt; → r1"]);
    assert!(folder.read("m.svg").contains("cost\u{A0}10"));
    assert!(!folder.read("m.html").contains("<r2>"));
}

#[test]
fn a_caption_says_what_is_left_out_and_a_cut_keeps_the_plan() {
    let tasks = repeated(2_100, |n| format!("task T{n};"));
    let folder = Folder::model(&format!("{tasks} assert T2099; prefer T0 over T1;"));
    assert!(names(&folder, "").contains(&"T2099".into()));
    assert_eq!(names(&folder, "--focus T0"), ["T0", "T1"]);
    assert_eq!(names(&folder, "--focus T5 --plan"), ["T5"]);
    assert_eq!(texts(&folder, "class=\"notes"), ["1 of 2,100 nodes shown"]);

    let folder = Folder::model(TEAMS);
    assert_eq!(names(&folder, "--plan --deny Shop"), ["Sell", "Shop", "Kiosk"]);
    folder.cgm("draw m.cgm -o m.svg --minimize 'pareto(cost, maximize numSatTasks)'");
    assert!(texts(&folder, "class=\"notes")[0].starts_with("one point of a trade-off"));
}

#[test]
fn a_prerequisite_in_a_body_is_the_same_arrow_as_the_statement() {
    let picture = |text| {
        let folder = Folder::model(text);
        folder.cgm("draw m.cgm -o m.svg");
        folder.read("m.svg")
    };
    let in_body = picture("task A { requires B and C; } task B; task C; assert A;");
    assert_eq!(in_body, picture("task A; task B; task C; A requires B; A requires C; assert A;"));
    assert!(in_body.contains("link requires"));
}

#[test]
fn a_report_has_the_warnings_that_bear_on_its_results() {
    let report = |text: &str| {
        let folder = Folder::model(&format!(
            "attribute lab: text; attribute idle; task A {{ lab = \"TÜV\"; Reward = 1; }}
             constraint sum(Reward where lab == \"{text}\") <= 0;"
        ));
        assert!(folder.cgm("draw m.cgm -o m.html").err.contains("W0202"));
        folder.read("m.html")
    };
    assert!(!report("TÜV").contains("The model has"));
    let page = report("<TUV>");
    assert!(
        page.contains("The model has 1 warning")
            && page.contains("(m.cgm:2)")
            && !page.contains("<TUV>")
    );
}

#[test]
fn dot_keeps_text_as_text() {
    let folder = Folder::model(
        "requirement `a\"]; \\N &amp;` \"two\\nlines\"; task T; T conflicts `a\"]; \\N &amp;`;",
    );
    folder.cgm("draw m.cgm -o m.dot");
    insta::assert_snapshot!(folder.read("m.dot"));
}

#[test]
fn the_readme_shows_the_meeting_as_it_is_drawn() {
    let folder = Folder::with(&[("meeting.cgm", MEETING)]);
    folder.cgm("draw meeting.cgm -o meeting.svg");
    crate::docs::keep_current(&root().join("docs/images/meeting.svg"), &folder.read("meeting.svg"));
}

#[test]
fn the_manual_shows_the_roadmap_as_it_is_drawn() {
    let folder = Folder::with(&[]);
    let model = root().join("examples/roadmap/roadmap.cgm");
    folder.cgm(&format!("draw '{}' --plan --by team -o roadmap.svg", model.display()));
    crate::docs::keep_current(&root().join("docs/images/roadmap.svg"), &folder.read("roadmap.svg"));
}
