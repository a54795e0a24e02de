//! The options that several commands share.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};

use crate::driver::{Aim, Constant, Overrides};
use crate::engine::Engine;
use crate::number::Number;
use crate::reason::stress::Margin;
use crate::syntax::spelling::find_unquoted;
use crate::syntax::tree::Sense;
use crate::{driver, reason};

/// The options wherever a model is solved.
#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Solving")]
pub struct Solving {
    /// Use this scenario
    #[arg(long, value_name = "NAME")]
    pub scenario: Option<String>,
    /// Mark a node satisfied
    #[arg(long, value_name = "NAME")]
    pub assert: Vec<String>,
    /// Mark a node denied
    #[arg(long, value_name = "NAME")]
    pub deny: Vec<String>,
    /// Take away a node's mark
    #[arg(long, value_name = "NAME")]
    pub free: Vec<String>,
    /// Replace a constant, as `set` does
    #[arg(long, value_name = "NAME=VALUE", value_parser = constant)]
    pub set: Vec<Constant>,
    /// Replace the objective; `lex(...)`, `pareto(...)` and `each(...)` too
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true, conflicts_with = "maximize")]
    pub minimize: Option<String>,
    /// Replace the objective with one to maximize
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    pub maximize: Option<String>,
    /// The earlier realization, as `solve --json` saved it
    #[arg(long, value_name = "FILE.json")]
    pub since: Option<PathBuf>,
    /// Stop after this long, with the best so far and its bound
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Which engines may answer
    #[arg(long, value_enum, default_value_t)]
    pub engine: Engine,
    /// Tell which method solved each part, and why others declined
    #[arg(long)]
    pub verbose: bool,
    #[command(flatten)]
    pub output: Output,
}

impl Solving {
    /// What the options add to a model's text.
    pub fn overrides(&self) -> Overrides {
        let aim = |sense, expression: &Option<String>| {
            Some(Aim { sense, expression: expression.clone()? })
        };
        let objective =
            aim(Sense::Minimize, &self.minimize).or(aim(Sense::Maximize, &self.maximize));
        Overrides { objective, constants: self.set.clone(), ..Overrides::default() }
    }
}

/// Splits at the first `=` outside backticks.
pub fn constant(text: &str) -> Result<Constant, String> {
    let sides = find_unquoted(text, '=').map(|at| (&text[..at], &text[at + 1..]));
    match sides {
        Some((name, value)) if !name.trim().is_empty() && !value.trim().is_empty() => {
            Ok(Constant { name: name.into(), value: value.into() })
        }
        _ => Err("give a name and a value, as in `budget=500`".into()),
    }
}

#[derive(Args, Clone, Copy, Default)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// Print one JSON document, whatever the outcome
    #[arg(long)]
    pub json: bool,
    /// How to show diagnostics
    #[arg(long, value_enum, default_value_t, conflicts_with = "json")]
    pub format: Format,
    /// Show long lists whole; with --json, add the elements
    #[arg(long)]
    pub full: bool,
}

#[derive(ValueEnum, Clone, Copy, Default, PartialEq)]
pub enum Format {
    /// With the source lines
    #[default]
    Text,
    /// Also as annotations for GitHub Actions
    Github,
    #[value(hide = true)]
    Markdown,
}

impl Format {
    /// Whether a result is for a terminal, and not a document that `diff` and `compare` write.
    pub fn is_terminal(self) -> bool {
        match self {
            Self::Text | Self::Github => true,
            Self::Markdown => false,
        }
    }
}

/// The option of the commands that ask for the best plan.
#[derive(Args)]
#[command(next_help_heading = "Solving")]
pub struct Nearness {
    /// Stop once the plan is proved to be this near the optimum
    #[arg(long, value_name = "1%", value_parser = driver::gap)]
    pub gap: Option<Number>,
}

/// Which realizations to find.
#[derive(Args, Clone, Copy)]
pub struct Which {
    /// Ignore the objective
    #[arg(long)]
    pub any: bool,
    /// List every optimal realization; with --any, every realization
    #[arg(long, conflicts_with = "gap")]
    pub all: bool,
    /// With --all: only those whose satisfied set contains no other's
    #[arg(long, requires = "all")]
    pub minimal: bool,
    /// List at most this many; of a front, spread over all of it
    #[arg(long, value_name = "N")]
    pub limit: Option<std::num::NonZeroUsize>,
}

impl From<Which> for reason::Which {
    fn from(Which { any, all, minimal, limit }: Which) -> Self {
        Self { any, all, minimal, limit: limit.map(usize::from) }
    }
}

/// Reads `ATTR=30%`.
pub fn margin(text: &str) -> Result<Margin, &'static str> {
    let (attribute, share) = constant(text).map(|it| (it.name, it.value)).unwrap_or_default();
    driver::margin(&attribute, &share)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds")
}
