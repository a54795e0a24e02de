//! `cgm draw`. The tests in `editors/vscode/test` use the pictures in a browser.

use cgm::model::{ScenarioId, Setting};
use cgm::reason::Outcome;
use cgm::report::Subject;
use cgm::report::diagram::{Diagram, Layout, Rectangle, View};

use crate::random::Spec;
use crate::support::{Folder, MEETING, checked, root, seeds};

/// Whether a place overlaps the box that two points span.
fn meets(place: Rectangle, (x0, y0): (f64, f64), (x1, y1): (f64, f64)) -> bool {
    x0.min(x1) < place.right()
        && place.left() < x0.max(x1)
        && y0.min(y1) < place.bottom() - 0.01
        && place.top() + 0.01 < y0.max(y1)
}

fn layout_of(text: &str) -> Layout {
    let files = checked(text);
    let setting = Setting::of(&files.model, ScenarioId::TOP_LEVEL, &[]);
    let subject = Subject { sources: &files.program.sources, setting: &setting };
    let layout = Layout::new(&Diagram::new(subject, &Outcome::default(), View::default()));
    assert_eq!(layout.places.len(), files.model.nodes.len());
    layout
}

#[test]
fn no_shape_meets_another_or_a_line_that_is_not_its_own() {
    let random = seeds(300).map(|seed| Spec::random(seed).text());
    for text in random.chain([MEETING.into(), String::new()]) {
        let layout = layout_of(&text);
        for (index, &place) in layout.places.iter().enumerate() {
            for other in &layout.places[..index] {
                let top_left = (other.left(), other.top());
                assert!(!meets(place, top_left, (other.right(), other.bottom())), "{text}");
            }
            let links = layout.links.iter().map(|(corners, _)| corners);
            for points in layout.edges.iter().chain(links) {
                let ends = [points[0], points[points.len() - 1]];
                let is_own = ends.iter().any(|&(x, y)| meets(place, (x, y - 1.0), (x, y + 1.0)));
                let is_crossed = points.windows(2).any(|step| meets(place, step[0], step[1]));
                assert!(is_own || !is_crossed, "{text}");
            }
        }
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
        "CollectTimetables ByPerson R10 R11 R12 EmailParticipants CallParticipants CollectionEffort"
    );
}

#[test]
fn a_large_model_is_collapsed_around_its_conflict_and_says_so() {
    let copies: String = (0..20).map(|n| format!("import \"meeting.cgm\" as m{n};\n")).collect();
    let folder = Folder::with(&[("meeting.cgm", MEETING), ("m.cgm", &copies)]);
    assert!(
        names(&folder, "").len() <= 300
            && folder.read("m.svg").contains("of 1,080 nodes shown: the rest is collapsed")
    );
    assert_eq!(
        names(&folder, "--deny m19.ManageMeeting"),
        ["m19.ScheduleMeeting", "m19.R1", "m19.ManageMeeting"]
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
