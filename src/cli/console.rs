//! Standard output and standard error, shared with the line that shows progress.

use std::borrow::Cow;
use std::io::{self, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::render::github;

/// What has been written so far. There is one for the process.
pub struct Console {
    /// Whether a progress line is on the terminal.
    has_progress: bool,
    /// Whether the command has ended, so that nothing would clear a further one.
    is_over: bool,
    /// Whether any result has been printed.
    pub has_output: bool,
    /// Why standard output takes no more.
    pub failure: Option<io::ErrorKind>,
    /// Whether GitHub reads both streams for workflow commands.
    pub is_workflow_log: bool,
}

static CONSOLE: Mutex<Console> = Mutex::new(Console {
    has_progress: false,
    is_over: false,
    has_output: false,
    failure: None,
    is_workflow_log: false,
});

/// Keeps other threads from writing until the guard is dropped.
pub fn lock() -> MutexGuard<'static, Console> {
    CONSOLE.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Console {
    /// Shows a line of progress in place of the last; an empty one clears it.
    pub fn progress(&mut self, text: &str) {
        if self.is_over {
            return;
        }
        if self.has_progress || !text.is_empty() {
            _ = write!(io::stderr(), "\r{:79}\r{text}", "");
        }
        self.has_progress = !text.is_empty();
    }

    /// Clears the progress line for good.
    pub fn end_progress(&mut self) {
        self.progress("");
        self.is_over = true;
    }

    /// Clears the progress line, and writes a result. False once nobody reads.
    pub fn write(&mut self, mut stream: impl Write, bytes: &[u8]) -> bool {
        self.progress("");
        self.has_output = true;
        if self.failure.is_none() {
            self.failure = stream
                .write_all(bytes)
                .and_then(|()| stream.flush())
                .err()
                .map(|error| error.kind());
        }
        self.failure.is_none()
    }
}

/// Prints text with colour codes, which only a terminal gets. False once nobody reads.
pub fn out(text: &str) -> bool {
    let text = &*inert(text);
    match anstream::AutoStream::choice(&io::stdout()) {
        anstream::ColorChoice::Never => {
            raw(anstream::adapter::strip_str(text).to_string().as_bytes())
        }
        _ => lock().write(anstream::stdout(), text.as_bytes()),
    }
}

/// Prints bytes as they are. False once nobody reads.
pub fn raw(bytes: &[u8]) -> bool {
    lock().write(io::stdout(), bytes)
}

/// Prints to standard error, with colour only on a terminal.
pub fn err(text: &str) {
    lock().progress("");
    _ = anstream::stderr().write_all(inert(text).as_bytes());
}

fn inert(text: &str) -> Cow<'_, str> {
    if lock().is_workflow_log { github::without_commands(text).into() } else { text.into() }
}
