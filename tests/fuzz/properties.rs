//! What must hold for any bytes. The fuzz targets search for a breach, and the tests replay `found/`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use cgm::check::{Checked, Program};
use cgm::diagnostic::{Code, Diagnostic};
use cgm::exchange::importer::Imported;
use cgm::model::ScenarioId;
use cgm::render::diagnostics::render;
use cgm::source::{Decoded, FileId, Files, Source, Sources, Span, Workbook};
use cgm::syntax::{self, Lexer};
use cgm::table::{Table, Wanted, headings};

/// What a fuzzed model reads, whichever table it names.
const TABLE: &str = include_str!("seeds/table.csv");
/// What a fuzzed model imports, whichever file it names.
const LIBRARY: &str = "attribute cost; attribute team: text; let budget = 5; requirement G;
    refines G { A; B; } task A { cost = 1; team = \"Web\"; } task B { cost = budget; }";
/// What reads a fuzzed table. It has a cell in every place that takes one.
const READER: &str = include_str!("seeds/reader.cgm");

/// A file system with one table and one library, since the fuzzer has no business on the disk.
struct Memory {
    table: Decoded,
}

impl Files for Memory {
    fn identity(&self, path: &Path) -> PathBuf {
        path.into()
    }

    fn is_file(&self, path: &Path) -> bool {
        self.read(path).is_ok()
    }

    fn entries(&self, _: &Path) -> Vec<PathBuf> {
        Vec::new()
    }

    fn read(&self, path: &Path) -> Result<Decoded, Diagnostic> {
        match path.extension().and_then(|end| end.to_str()) {
            Some("csv") => Ok(self.table.clone()),
            Some("cgm") => Ok(LIBRARY.into()),
            _ => Err(missing()),
        }
    }

    fn workbook(&self, _: &Path) -> Result<Arc<Workbook>, Diagnostic> {
        Err(missing())
    }
}

fn missing() -> Diagnostic {
    Diagnostic::new(Code::Unreadable, "there is no such file")
}

fn source(name: &str, bytes: &[u8]) -> Option<Source> {
    Some(Source::new(name, None, Decoded::new(bytes).ok()?))
}

fn load(model: &str, table: Decoded) -> Program {
    Program::load(Source::new("fuzz.cgm", None, model), &Memory { table })
}

/// Every syntax error can be shown, and every fix lies in the text.
pub fn parse(bytes: &[u8]) {
    let Some(sources) = source("fuzz.cgm", bytes).map(Sources::from) else { return };
    let (_, errors) = syntax::parse(FileId::ROOT, &sources.root().text);
    assert_eq!(render(&sources, &errors).is_empty(), errors.is_empty());
    let mut edits = errors.iter().flat_map(|error| &error.fixes).flat_map(|fix| &fix.edits);
    assert!(edits.all(|edit| sources.root().text.get(edit.span.range()).is_some()));
}

/// Every diagnostic can be shown, the editor can read the model, and a valid one can be exported.
pub fn check(bytes: &[u8]) {
    let Some(source) = source("fuzz.cgm", bytes) else { return };
    let analysis = cgm::ide::Analysis::from(load(&source.text, TABLE.into()));
    for word in analysis.highlights().iter().rev().take(4) {
        analysis.hover(
            &Default::default(),
            &Default::default(),
            word.span.start,
            Default::default(),
        );
        analysis.complete(word.span.end);
    }
    show_and_export(&analysis.checked);
}

fn show_and_export(checked: &Checked) {
    let sources = &checked.program.sources;
    let diagnostics = &checked.diagnostics;
    assert_eq!(render(sources, diagnostics).is_empty(), diagnostics.is_empty());
    for label in diagnostics.iter().flat_map(|diagnostic| &diagnostic.labels) {
        assert!(sources[label.span.file].text.get(label.span.range()).is_some());
    }
    if let Some(model) = checked.valid() {
        let setting = &cgm::model::Setting::of(model, ScenarioId::TOP_LEVEL, &[]);
        assert!(cgm::exchange::smt2::write(setting).contains("(check-sat)"));
        _ = cgm::exchange::lp::write(setting);
    }
}

/// Formatting is stable, and keeps every word and comment.
pub fn format(bytes: &[u8]) {
    let Some(source) = source("fuzz.cgm", bytes) else { return };
    let Ok(formatted) = syntax::format(FileId::ROOT, &source.text) else { return };
    assert_eq!(syntax::format(FileId::ROOT, &formatted).unwrap(), formatted);
    let content = |text: &str| {
        let mut lexer = Lexer::new(FileId::ROOT, text);
        let words: Vec<String> = lexer
            .by_ref()
            .map(|token| text[token.span.range()].into())
            .filter(|word| word != ",")
            .collect();
        (
            words,
            Vec::from_iter(
                lexer.comments.iter().map(|span| cgm::words::single_spaced(&text[span.range()])),
            ),
        )
    };
    assert_eq!(content(&formatted), content(&source.text));
}

/// A piStar model is refused with a place, or checks without errors.
pub fn import(bytes: &[u8]) {
    converts(bytes, cgm::exchange::pistar::import);
}

/// So is a feature model.
pub fn uvl(bytes: &[u8]) {
    converts(bytes, cgm::exchange::uvl::import);
}

fn converts(bytes: &[u8], import: fn(&Source) -> Result<Imported, Diagnostic>) {
    let Some(sources) = source("fuzz.txt", bytes).map(Sources::from) else { return };
    match import(sources.root()) {
        Ok(Imported { text, .. }) => {
            let found = cgm::Model::from_text("fuzz.cgm", &text).check();
            assert!(found.iter().all(|found| found.severity == "warning"), "{text}\n{found:?}");
        }
        Err(error) => assert!(render(&sources, &[error]).contains("fuzz.txt:")),
    }
}

/// A model can read any table, or say what is wrong with it. So can `cgm import`.
pub fn table(bytes: &[u8]) {
    let Ok(table) = Decoded::new(bytes) else { return };
    show_and_export(&cgm::check::check(load(READER, table.clone())));
    cells_are_where_they_say(&Source::new("fuzz.csv", None, table.clone()));

    let sources = Sources::from(Source::new("fuzz.csv", None, table.clone()));
    match cgm::exchange::table::import(sources.root(), &[], "fuzz.csv") {
        Ok(imported) => {
            let checked = cgm::check::check(load(&imported.text, table));
            let shown = render(&checked.program.sources, &checked.diagnostics);
            assert!(checked.valid().is_some(), "{}\n{shown}", imported.text);
        }
        Err(errors) => assert!(render(&sources, &errors).contains("fuzz.csv:")),
    }
}

/// The file has each cell's text at its span, but for doubled quotes.
fn cells_are_where_they_say(source: &Source) {
    let span = Span::default();
    let wanted: Vec<Wanted> =
        headings(source).into_iter().map(|name| Wanted { name, span }).collect();
    let Ok(table) =
        Table::read(FileId::ROOT, source, span, &wanted, cgm::table::OtherColumns::Kept)
    else {
        return;
    };
    for record in table.records() {
        for cell in table.columns().flat_map(|column| table.cells(record, column)) {
            let written = &source.text[cell.span.range()];
            assert!(written == cell.text || written == cell.text.replace('"', "\"\""));
            assert_eq!(table.locate(cell.span).map(|position| position.record), Some(record));
        }
    }
}
