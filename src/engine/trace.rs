//! The record behind `--verbose` and the server's log: which method did what to each part.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

/// One line of the record. Work that a method hands on comes before that method's own line.
#[derive(Clone, Debug)]
pub struct Entry {
    /// How deep it lies in work that was handed on.
    pub depth: usize,
    /// What was worked on, such as "part 2, 340 variables".
    pub subject: String,
    pub method: &'static str,
    /// What came of it, in words.
    pub result: String,
    /// Whether the method settled the subject.
    pub is_proof: bool,
    pub time: Duration,
}

/// Where entries go; by default, nowhere.
#[derive(Clone, Default)]
pub struct Trace(Option<Arc<dyn Fn(Entry) + Send + Sync>>);

impl Trace {
    /// A trace that gives each entry to `sink` as soon as it is known.
    pub fn to(sink: impl Fn(Entry) + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(sink)))
    }

    /// The same trace, with a name before each subject, for work that runs beside other work.
    pub fn about(&self, name: &str) -> Self {
        let Some(sink) = self.0.clone() else { return Self::default() };
        let name = name.to_owned();
        Self::to(move |entry| {
            sink(Entry { subject: format!("{name}: {}", entry.subject), ..entry })
        })
    }

    /// The entry is made only if somebody reads it.
    pub(crate) fn record(&self, entry: impl FnOnce() -> Entry) {
        if let Some(sink) = &self.0 {
            sink(entry());
        }
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { subject, method, result, .. } = self;
        let indent = "  ".repeat(self.depth);
        let milliseconds = self.time.as_secs_f64() * 1000.0;
        write!(out, "{indent}{subject}: {method} {result} ({milliseconds:.1} ms)")
    }
}
