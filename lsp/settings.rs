//! The user's settings.

use std::time::Duration;

use serde_json::Value;

/// How to solve.
#[derive(Clone, PartialEq)]
pub struct Settings {
    /// For each question to the solver.
    pub timeout: Duration,
    /// In MiB, for each solver process.
    pub memory: usize,
    /// The path of a saved `solve --json`, or empty.
    pub since: String,
}

impl Default for Settings {
    fn default() -> Self {
        Self { timeout: Duration::from_secs(10), memory: 2048, since: String::new() }
    }
}

impl Settings {
    /// Takes each by its name, under `cgm` or bare. A value that makes no sense changes nothing.
    pub fn updated(&self, settings: &Value) -> Self {
        let settings = settings.get("cgm").unwrap_or(settings);
        let positive = |name: &str| settings[name].as_f64().filter(|number| *number > 0.0);
        let timeout = positive("timeout")
            .and_then(|seconds| Duration::try_from_secs_f64(seconds.min(1e6)).ok());
        Self {
            timeout: timeout.unwrap_or(self.timeout),
            memory: positive("memory").map_or(self.memory, |memory| memory as usize),
            since: settings["since"].as_str().unwrap_or(&self.since).into(),
        }
    }
}
