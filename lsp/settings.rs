//! The user's settings.

use std::time::Duration;

use serde_json::Value;

/// How to solve.
#[derive(Clone, PartialEq)]
pub struct Settings {
    /// For each question to the solver.
    pub timeout: Duration,
    /// How near to the optimum a plan is good enough, such as `1%`; or empty.
    pub gap: String,
    /// In MiB, for each solver process.
    pub memory: usize,
    /// The path of a saved `solve --json`, or empty.
    pub since: String,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            timeout: Duration::from_secs(10),
            gap: String::new(),
            memory: 2048,
            since: String::new(),
        }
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
            gap: match settings["gap"].as_f64() {
                Some(percent) if percent > 0.0 => format!("{percent}%"),
                Some(0.0) => String::new(),
                _ => self.gap.clone(),
            },
            memory: positive("memory").map_or(self.memory, |memory| memory as usize),
            since: settings["since"].as_str().unwrap_or(&self.since).into(),
        }
    }
}
