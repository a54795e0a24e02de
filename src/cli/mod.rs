//! The `cgm` program: a thin shell around the driver. Arguments come in; a rendering and an exit code go out.

mod args;
mod check;
mod compare;
mod console;
mod diff;
mod draw;
mod exchange;
mod exit;
mod fmt;
mod options;
mod over;
mod paths;
mod questions;
mod run;
mod setup;
mod solve;
mod test;
mod watch;
mod workbook;

use std::io::Write;

use clap::{CommandFactory, FromArgMatches};

use self::args::{Cli, Command};
use self::exit::Exit;
use self::options::{Output, Solving};
use self::run::Run;
use self::watch::Form;
use crate::diagnostic::{Code, Diagnostic};
use crate::fault::guarded;
use crate::render::diagnostics;
use crate::source::Sources;
use crate::words::single_spaced;

/// What a command does. An error is an early end.
type Work<'a> = dyn Fn(&mut Run) -> Result<Exit, Exit> + 'a;

/// Runs the command that the arguments name, and ends the process.
pub fn main() -> ! {
    // Windows' shells leave it to the program to expand `*.cgm`.
    let matches = command().try_get_matches_from(wild::args_os());
    let parsed = matches.and_then(|matches| Cli::from_arg_matches(&matches));
    let exit = match parsed {
        Ok(cli) => {
            guarded(|| crate::on_own_thread(|| dispatch(&cli.command))).unwrap_or_else(|fault| {
                let error = Diagnostic::new(Code::Internal, fault);
                console::err(&diagnostics::render(
                    &Sources::default(),
                    std::slice::from_ref(&error),
                ));
                refuse(Exit::Crash, error)
            })
        }
        Err(message) => {
            _ = message.print();
            if message.use_stderr() {
                refuse(Exit::Usage, usage_error(&message))
            } else {
                Exit::Success
            }
        }
    };
    _ = std::io::stdout().flush();
    crate::exit_now(exit.code().into())
}

/// Ends a command that never had a `Run`, or lost it. Even then, `--json` gets its document.
fn refuse(exit: Exit, error: Diagnostic) -> Exit {
    let json = std::env::args_os().any(|argument| argument == "--json");
    let mut run =
        Run::new(&Solving { output: Output { json, ..Output::default() }, ..Solving::default() });
    run.document.add_diagnostics(&Sources::default(), "", &[error]);
    run.finish(Err(exit))
}

/// The first paragraph of what the argument parser says.
fn usage_error(message: &clap::Error) -> Diagnostic {
    let text = message.to_string();
    let first = text.split("\n\n").next().unwrap_or_default();
    Diagnostic::new(Code::Usage, single_spaced(first.trim_start_matches("error: ")))
}

fn command() -> clap::Command {
    let version: &str =
        format!("{} ({})", env!("CARGO_PKG_VERSION"), crate::engine::versions()).leak();
    Cli::command().version(version)
}

fn dispatch(command: &Command) -> Exit {
    let is_csv = match command {
        Command::Solve(args) => args.csv,
        Command::Compare(args) => args.csv,
        _ => false,
    };
    let has_markdown = matches!(command, Command::Diff(_) | Command::Compare(_));
    let perform = |mut run: Run, work: &Work| {
        let exit = if !run.options.output.format.is_terminal() && !has_markdown {
            let message = "only `diff` and `compare` have `--format markdown`";
            Err(run.refuse(Diagnostic::new(Code::Usage, message)))
        } else {
            work(&mut run)
        };
        run.finish(exit)
    };
    let solving = |options: &Solving, work: &Work| {
        let run = Run::new(options);
        let form = if options.output.json {
            Form::Json
        } else if is_csv {
            Form::Csv
        } else {
            Form::Text
        };
        watch::start(&run.solver.budget, form);
        perform(run, work)
    };
    let plain = |format, work: &Work| {
        let output = Output { format, ..Output::default() };
        perform(Run::new(&Solving { output, ..Solving::default() }), work)
    };
    match command {
        Command::Check(args) => solving(&args.solving, &|run| check::run(run, args)),

        Command::Solve(args) => solving(&args.solving, &|run| solve::run(run, args)),
        Command::Test(args) => solving(&args.solving, &|run| test::run(run, args)),
        Command::Explain(args) => solving(&args.solving, &|run| questions::explain(run, args)),
        Command::Analyze(args) => solving(&args.solving, &|run| questions::analyze(run, args)),
        Command::Diff(args) => solving(&args.solving, &|run| diff::run(run, args)),
        Command::Compare(args) => solving(&args.solving, &|run| compare::run(run, args)),
        Command::Stress(args) => solving(&args.solving, &|run| questions::stress(run, args)),
        Command::Draw(args) => solving(&args.solving, &|run| draw::run(run, args)),
        Command::Export(args) => solving(&args.solving, &|run| exchange::export(run, args)),
        Command::Fmt(args) => plain(args.format, &|run| fmt::run(run, args)),
        Command::Import(args) => plain(Default::default(), &|run| exchange::import(run, args)),
        Command::Init { file } => plain(Default::default(), &|run| setup::init(run, file)),
        Command::Completions { shell } => {
            plain(Default::default(), &|_| Ok(setup::completions(*shell)))
        }
        Command::Man { into } => plain(Default::default(), &|run| setup::man(run, into.as_deref())),
    }
}
