//! `cgm draw`.

use std::path::Path;

use super::args::Draw;
use super::exit::Exit;
use super::run::Run;
use crate::diagnostic::{Code, Diagnostic};
use crate::driver::{Part, PictureFormat};
use crate::render::Text;
use crate::render::status::TOP_LEVEL;
use crate::source::{shown, write_atomically};

/// Solves, and writes the picture or the report.
pub fn run(run: &mut Run, args: &Draw) -> Result<Exit, Exit> {
    let format = format_of(&args.output).map_err(|error| run.refuse(error))?;
    if args.over.is_some() && matches!(format, PictureFormat::Svg | PictureFormat::Dot) {
        let error =
            Diagnostic::new(Code::Usage, "`--over` is for a report, and a diagram has one plan");
        return Err(run.refuse(error.help("write a `.html` or a `.md`")));
    }
    run.overrides.selection.clone_from(&args.condition);
    run.overrides.over.clone_from(&args.over);
    let checked = run.load(&args.file)?;
    run.ensure_no_input(&args.output)?;
    let driver = run.driver_within(&checked, &args.nearness)?;
    let part = Part {
        focus: args.focus.clone(),
        depth: args.depth,
        is_plan: args.plan,
        by: args.by.clone(),
        condition: args.condition.clone(),
        since: run.options.since.as_deref().map(shown),
        timeout: run.options.timeout,
    };
    let drawn = run.record(driver.draw(format, &part, args.which.into()))?;
    write_atomically(&args.output, drawn.text.as_bytes()).map_err(|error| run.refuse(error))?;
    let mut blocks = drawn.solved.status_blocks();
    let mut exit = Exit::of(&drawn.solved);
    for other in drawn.others.iter().filter(|other| other.stopped) {
        let name = other.setting.name().unwrap_or(TOP_LEVEL);
        blocks.detail(Text::from(format!("{name}: ")) + other.verdict());
        exit = exit.max(Exit::Stopped);
    }
    let hint = |omission| format!("{omission}; --plan, --where, --focus and --depth choose a part");
    blocks.line(format!("wrote {}", shown(&args.output))).remarks(drawn.omission.map(hint));
    run.print(|| blocks);
    Ok(exit)
}

fn format_of(output: &Path) -> Result<PictureFormat, Diagnostic> {
    match &*output.extension().unwrap_or_default().to_string_lossy().to_lowercase() {
        "svg" => Ok(PictureFormat::Svg),
        "dot" => Ok(PictureFormat::Dot),
        "html" => Ok(PictureFormat::Html),
        "md" => Ok(PictureFormat::Markdown),
        _ => {
            let message = format!("cannot tell the format of `{}`", shown(output));
            Err(Diagnostic::new(Code::Usage, message)
                .help("end its name with `.svg`, `.dot`, `.html` or `.md`"))
        }
    }
}
