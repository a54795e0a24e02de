//! What must hold for any bytes. The fuzz targets search for a breach, and the tests replay `found/`.

use cgm::check::Program;
use cgm::model::ScenarioId;
use cgm::report::terminal::render;
use cgm::source::{Decoded, Disk, FileId, Source, Sources};
use cgm::syntax::{self, Lexer};

/// Text that could import a file is left out: the fuzzer has no business on the disk.
fn source(bytes: &[u8]) -> Option<Source> {
    let decoded =
        Decoded::new(bytes).ok().filter(|decoded| !decoded.text.to_lowercase().contains("port"))?;
    Some(Source::new("fuzz.cgm", None, decoded))
}

/// Every syntax error can be shown, and every fix lies in the text.
pub fn parse(bytes: &[u8]) {
    let Some(sources) = source(bytes).map(Sources::from) else { return };
    let (_, errors) = syntax::parse(FileId::ROOT, &sources.root().text);
    assert_eq!(render(&sources, &errors).is_empty(), errors.is_empty());
    let mut edits = errors.iter().flat_map(|error| &error.fixes).flat_map(|fix| &fix.edits);
    assert!(edits.all(|edit| sources.root().text.get(edit.span.range()).is_some()));
}

/// Every diagnostic can be shown, the editor can read the model, and a valid one can be exported.
pub fn check(bytes: &[u8]) {
    let Some(source) = source(bytes) else { return };
    let analysis = cgm::ide::Analysis::from(Program::load(source, &Disk));
    let sources = analysis.sources();
    let diagnostics = &analysis.checked.diagnostics;
    assert_eq!(render(sources, diagnostics).is_empty(), diagnostics.is_empty());
    for word in analysis.highlights().iter().rev().take(4) {
        analysis.hover(&Default::default(), word.span.start, Default::default());
        analysis.complete(word.span.end);
    }
    if let Some(model) = analysis.checked.valid() {
        let subject = cgm::report::Subject {
            sources,
            setting: &cgm::model::Setting::of(model, ScenarioId::TOP_LEVEL, &[]),
        };
        assert!(cgm::exchange::smt2::write(subject).contains("(check-sat)"));
        _ = cgm::exchange::lp::write(subject);
    }
}

/// Formatting is stable, and keeps every word and comment.
pub fn format(bytes: &[u8]) {
    let Some(source) = source(bytes) else { return };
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

/// An import is refused with a place, or checks without errors.
pub fn import(bytes: &[u8]) {
    let Ok(sources) =
        Decoded::new(bytes).map(|text| Sources::from(Source::new("fuzz.json", None, text)))
    else {
        return;
    };
    match cgm::exchange::pistar::import(sources.root()) {
        Ok(imported) => assert!(
            cgm::Model::from_text("fuzz.cgm", &imported.text)
                .check()
                .iter()
                .all(|found| found.severity == "warning")
        ),
        Err(error) => assert!(render(&sources, &[error]).contains("fuzz.json:")),
    }
}
