//! The exit codes.

use crate::diagnostic::{Code, Diagnostic};
use crate::reason::{Outcome, Status};
use crate::source::{Source, Sources, Span};

/// How a command ended. Of several files' ends, the latest variant is the command's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Success,
    NoOptimum,
    Stopped,
    /// Unrealizable, or an expectation failed.
    Failed,
    Invalid,
    Usage,
    Crash,
}

impl Exit {
    /// The number that scripts rely on.
    pub fn code(self) -> u8 {
        match self {
            Self::Success => 0,
            Self::Invalid => 1,
            Self::Usage => 2,
            Self::Failed => 3,
            Self::Stopped => 4,
            Self::NoOptimum => 5,
            Self::Crash => 70,
        }
    }

    /// The end that goes with the errors among some diagnostics: wrong usage if all are in options.
    pub fn of_errors(sources: &Sources, diagnostics: &[Diagnostic]) -> Self {
        let is_option = |span: Span| sources[span.file].name == Source::COMMAND_LINE;
        let is_usage =
            |error: &Diagnostic| error.code == Code::Usage || error.span().is_some_and(is_option);
        let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        errors
            .map(|it| if is_usage(it) { Self::Usage } else { Self::Invalid })
            .min()
            .unwrap_or(Self::Success)
    }

    /// The end that goes with an outcome.
    pub fn of(outcome: &Outcome) -> Self {
        match outcome.status {
            Status::Unrealizable => Self::Failed,
            Status::Unbounded | Status::Unattained => Self::NoOptimum,
            Status::Unknown => Self::Stopped,
            _ if outcome.stopped => Self::Stopped,
            _ => Self::Success,
        }
    }
}
