//! The commands, and the options that are their own.

use std::path::PathBuf;

use clap::{Arg, Args, Parser, Subcommand};

use super::options::{Format, Nearness, Solving, Which, margin};
use super::{over, workbook};
use crate::driver::{ExportFormat, Over};
use crate::reason::stress::Margin;

const EXAMPLES: &str = "\
Examples:
  cgm init trip.cgm                     write a first model
  cgm solve trip.cgm                    its best realization
  cgm solve trip.cgm --deny Train       the same, without one task
  cgm explain trip.cgm Fly              why one element is in or out
  cgm compare trip.cgm                  its scenarios, side by side
  cgm stress trip.cgm --vary cost=30%   whether it survives wrong estimates
  cgm test models/                      run every `expect` in a folder
  cgm draw trip.cgm -o trip.html        a report to share

Exit codes:
  0 success   1 errors in the model   2 wrong usage   3 unrealizable, or a test failed
  4 stopped before a proof   5 no optimum exists";

/// Constrained Goal Models: the best way to meet your goals, or the few lines that make it impossible
#[derive(Parser)]
#[command(name = "cgm", version, after_help = EXAMPLES, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Report errors and warnings, then whether there is a realization
    #[command(after_help = "Example:\n  cgm check models/ --deny-warnings")]
    Check(Check),
    /// Find the best realization
    #[command(
        after_help = "Examples:\n  cgm solve trip.cgm --scenario Strike --tree\n  cgm solve trip.cgm --minimize 'pareto(cost, hours)'\n  cgm solve roadmap.cgm --by team --set pace=1.1\n  cgm solve roadmap.cgm -o plan.xlsx\n  cgm solve trip.cgm --since built.json --minimize numChanged"
    )]
    Solve(Solve),
    /// Run every `expect`, each in the scenario that states it
    #[command(after_help = "Example:\n  cgm test models/ --junit results.xml")]
    Test(Test),
    /// Say why an element is in or out: forced, a matter of cost, or a tie
    #[command(after_help = "Example:\n  cgm explain trip.cgm Fly")]
    Explain(Explain),
    /// Find core and dead elements, redundant rules, and each attribute's range
    #[command(after_help = "Example:\n  cgm analyze products.cgm --timeout 30")]
    Analyze(Analyze),
    /// Say what a change does to the optimum and the plan
    #[command(
        override_usage = "cgm diff [OPTIONS] <OLD> <NEW>\n       cgm diff [OPTIONS] --against <REV> <FILE>",
        after_help = "Examples:\n  cgm diff before.cgm trip.cgm\n  cgm diff --against main trip.cgm --fail-if-worse --format markdown"
    )]
    Diff(Diff),
    /// Put scenarios, or the values of a constant, side by side
    #[command(
        after_help = "Examples:\n  cgm compare trip.cgm\n  cgm compare shop.cgm --over budget=300..900:50\n  cgm compare shop.cgm --over pace=0.8,1,1.2 --csv > plans.csv"
    )]
    Compare(Compare),
    /// Say whether the best realization survives wrong estimates
    #[command(after_help = "Example:\n  cgm stress shop.cgm --vary cost=30% --vary value=50%")]
    Stress(Stress),
    /// Format files in place
    #[command(after_help = "Example:\n  cgm fmt --check .")]
    Fmt(Fmt),
    /// Draw the diagram with its realization, or write a report
    #[command(
        after_help = "Examples:\n  cgm draw trip.cgm -o trip.svg\n  cgm draw shop.cgm --over budget=300..900:50 -o shop.html\n  cgm draw big.cgm --focus Payment --depth 2 -o payment.html"
    )]
    Draw(Draw),
    /// Write the problem for another solver
    #[command(after_help = "Example:\n  cgm export trip.cgm --to smt2 -o trip.smt2")]
    Export(Export),
    /// Write a first `.cgm` for a CSV table or a workbook, or convert a piStar (iStar 2.0) model
    #[command(
        after_help = "Examples:\n  cgm import backlog.csv -o plan.cgm\n  cgm import plan.xlsx#Backlog -o plan.cgm"
    )]
    Import(Import),
    /// Write a first model
    Init {
        /// Where to write it; an existing file is never replaced
        #[arg(default_value = "model.cgm")]
        file: PathBuf,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Man {
        /// Write a page for every command into this folder instead
        #[arg(long, value_name = "FOLDER")]
        into: Option<PathBuf>,
    },
}

/// Adds to the help of `--format` what only some commands have.
fn offer_markdown(format: Arg) -> Arg {
    format.help("How to show diagnostics; or `markdown`, for the result in a pull request")
}

#[derive(Args)]
pub struct Check {
    /// Files or folders; `-` reads standard input
    #[arg(required_unless_present = "with_importers")]
    pub paths: Vec<PathBuf>,
    /// Also check the models under the current folder that import or read one of these, or a file that is gone
    #[arg(long)]
    pub with_importers: bool,
    /// Stop after the errors and warnings
    #[arg(long)]
    pub no_solve: bool,
    /// Fail on warnings too
    #[arg(long)]
    pub deny_warnings: bool,
    #[command(flatten)]
    pub solving: Solving,
}

#[derive(Args)]
pub struct Solve {
    /// The model; `-` reads standard input
    pub file: PathBuf,
    /// Show the refinement tree, marked
    #[arg(long)]
    pub tree: bool,
    /// Group the tasks by a text attribute, with subtotals
    #[arg(long, value_name = "TEXT_ATTRIBUTE", conflicts_with = "tree")]
    pub by: Option<String>,
    /// Print a table for a spreadsheet: a row for each element, a column for each realization
    #[arg(long, conflicts_with_all = ["json", "format", "tree", "by"])]
    pub csv: bool,
    /// Write a workbook with that table, the limits and the changes
    #[arg(short, long, value_name = "FILE.xlsx", value_parser = workbook::path, conflicts_with_all = ["csv", "tree", "by"])]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub which: Which,
    #[command(flatten)]
    pub nearness: Nearness,
    #[command(flatten)]
    pub solving: Solving,
}

#[derive(Args)]
pub struct Test {
    /// Files or folders; `-` reads standard input
    #[arg(required = true)]
    pub paths: Vec<PathBuf>,
    /// Also write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    #[command(flatten)]
    pub solving: Solving,
}

#[derive(Args)]
pub struct Explain {
    /// The model; `-` reads standard input
    pub file: PathBuf,
    /// An element, or a labelled refinement
    pub name: String,
    #[command(flatten)]
    pub nearness: Nearness,
    #[command(flatten)]
    pub solving: Solving,
}

#[derive(Args)]
pub struct Analyze {
    /// The model; `-` reads standard input
    pub file: PathBuf,
    /// Find only the core and dead elements, among the optimal realizations
    #[arg(long)]
    pub optimal: bool,
    #[command(flatten)]
    pub solving: Solving,
}

#[derive(Args)]
#[command(mut_arg("format", offer_markdown))]
pub struct Diff {
    /// The version before the change; with --against, the model as it is now
    pub old: PathBuf,
    /// The version after it
    #[arg(required_unless_present = "against", conflicts_with = "against")]
    pub new: Option<PathBuf>,
    /// Take the old version, with its imports and tables, from this revision in git
    #[arg(long, value_name = "REV")]
    pub against: Option<String>,
    /// Exit with 3 if the new version is unrealizable, or worse by the new objective
    #[arg(long)]
    pub fail_if_worse: bool,
    /// Exit with 3 if a requirement is no longer met or mandatory, or a scenario became unrealizable
    #[arg(long)]
    pub fail_if_lost: bool,
    #[command(flatten)]
    pub solving: Solving,
}

#[derive(Args)]
#[command(mut_arg("format", offer_markdown))]
pub struct Compare {
    /// The model; `-` reads standard input
    pub file: PathBuf,
    /// The scenarios, with '' for the top level; by default, the top level and all of them
    #[arg(value_name = "SCENARIO")]
    pub scenarios: Vec<String>,
    /// Give a constant each of some values: `FROM..TO:STEP`, with TO included, or `A,B,C`
    #[arg(long, value_name = "NAME=VALUES", value_parser = over::parse)]
    pub over: Option<Over>,
    /// Print a table for a spreadsheet: a row for each element, a column for each realization
    #[arg(long, conflicts_with_all = ["json", "format"])]
    pub csv: bool,
    /// Write a workbook with that table, the limits and the changes
    #[arg(short, long, value_name = "FILE.xlsx", value_parser = workbook::path, conflicts_with = "csv")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub nearness: Nearness,
    #[command(flatten)]
    pub solving: Solving,
}

#[derive(Args)]
pub struct Stress {
    /// The model; `-` reads standard input
    pub file: PathBuf,
    /// Let each node's value of an attribute be off by up to this share of itself; repeatable
    #[arg(long, value_name = "ATTR=30%", required = true, value_parser = margin)]
    pub vary: Vec<Margin>,
    #[command(flatten)]
    pub nearness: Nearness,
    #[command(flatten)]
    pub solving: Solving,
}

#[derive(Args)]
pub struct Fmt {
    /// Files or folders; `-` reads standard input and prints
    #[arg(required = true)]
    pub paths: Vec<PathBuf>,
    /// Change nothing; fail if a file would change
    #[arg(long)]
    pub check: bool,
    /// How to show diagnostics
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

#[derive(Args)]
pub struct Draw {
    /// The model; `-` reads standard input
    pub file: PathBuf,
    /// The file to write: a diagram as `.svg` or `.dot`, or a report as `.html` or `.md`
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// In a report, show what each of some values of a constant gives: `FROM..TO:STEP` or `A,B,C`
    #[arg(long, value_name = "NAME=VALUES", value_parser = over::parse)]
    pub over: Option<Over>,
    /// Draw only this element, what it is refined into, and what it serves
    #[arg(long, value_name = "NAME")]
    pub focus: Option<String>,
    /// Draw this many levels of refinement
    #[arg(long, value_name = "N")]
    pub depth: Option<usize>,
    /// Draw only what is satisfied
    #[arg(long)]
    pub plan: bool,
    /// Draw only the elements with these texts, and the goals that they serve: `team=Web`, or a condition as in `sum`
    #[arg(long = "where", value_name = "CONDITION")]
    pub condition: Option<String>,
    /// Put the elements into a box for each text of this attribute; a report adds subtotals
    #[arg(long, value_name = "TEXT_ATTRIBUTE")]
    pub by: Option<String>,
    /// Accepted as for `solve`; a diagram is a tree already
    #[arg(long, hide = true)]
    pub tree: bool,
    #[command(flatten)]
    pub which: Which,
    #[command(flatten)]
    pub nearness: Nearness,
    #[command(flatten)]
    pub solving: Solving,
}

#[derive(Args)]
pub struct Export {
    /// The model; `-` reads standard input
    pub file: PathBuf,
    /// The format
    #[arg(long, value_enum)]
    pub to: ExportFormat,
    /// Write this file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub solving: Solving,
}

#[derive(Args)]
pub struct Import {
    /// A table, a workbook, a piStar model, a UVL feature model, or `-` for standard input
    pub file: PathBuf,
    /// Write this file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
}
