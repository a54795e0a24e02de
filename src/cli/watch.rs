//! Beside a command that solves: Ctrl-C, progress on a terminal, and a last resort if a solver overruns.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use super::console;
use super::exit::Exit;
use crate::answer::document;
use crate::engine::{Budget, Progress, Standing};
use crate::figures;
use crate::render::json;
use crate::words::{clipped, counted};

const TICK: Duration = Duration::from_millis(200);
/// How long work is left in silence.
const QUIET: Duration = Duration::from_secs(1);
/// How long a solver may overrun before the command ends without it.
const GRACE: Duration = Duration::from_secs(3);

/// What standard output is to hold.
#[derive(Clone, Copy)]
pub enum Form {
    Text,
    Json,
    Csv,
}

/// Starts watching, for the rest of the process.
pub fn start(budget: &Budget, form: Form) {
    let interrupted = budget.clone();
    let budget = budget.clone();
    let start = Instant::now();
    let mut presses = 0;
    // Without a handler, Ctrl-C just ends the program.
    _ = ctrlc::set_handler(move || {
        interrupted.cancel();
        presses += 1;
        if presses > 1 {
            give_up(form);
        }
    });
    std::thread::spawn(move || {
        while !budget.is_spent() {
            std::thread::sleep(TICK);
            if start.elapsed() > QUIET && io::stderr().is_terminal() {
                console::lock().progress(&progress(&budget, start.elapsed()));
            }
        }
        std::thread::sleep(GRACE);
        // A result that is being printed is left to finish.
        if !console::lock().has_output {
            give_up(form);
        }
    });
}

fn progress(budget: &Budget, elapsed: Duration) -> String {
    let seconds = elapsed.as_secs();
    if let Some(Standing { item, value, gap }) = budget.standing() {
        let gap = gap.map_or(String::new(), |gap| format!(", {}", figures::gap(&gap)));
        let plan = format!("{} {}{gap}", clipped(&item, 16), figures::amount(&value));
        return format!("solving, {seconds} s: {plan} (Ctrl-C keeps this plan)");
    }
    let state = match budget.progress() {
        Some(Progress::Gap { level, gap }) if gap.is_finite() => {
            format!(", objective {} within {gap:.1} of its bound", level + 1)
        }
        Some(Progress::Front { points, settled }) => {
            let percent = (100.0 * settled).floor();
            format!(", {} found, {percent}% of the space settled", counted(points, "point"))
        }
        Some(Progress::Gap { .. }) | None => String::new(),
    };
    format!("solving, {seconds} s{state} (Ctrl-C stops)")
}

fn give_up(form: Form) {
    let mut console = console::lock();
    let line = "unknown (stopped before the solver answered)\n";
    if !console.has_output {
        match form {
            Form::Text => console.write(io::stdout(), line.as_bytes()),
            Form::Csv => console.write(io::stderr(), line.as_bytes()),
            Form::Json => {
                let text = json::Writer::default().finish(&document::Outcome::default());
                console.write(io::stdout(), text.as_bytes())
            }
        };
    }
    crate::exit_now(Exit::Stopped.code().into());
}
