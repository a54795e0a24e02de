//! Running the real program in a folder of its own.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use cgm::check::{Checked, Program, check};
use cgm::source::{Disk, Source};
use serde_json::Value;

/// The example that uses most of the language.
pub const MEETING: &str = include_str!("../examples/meeting.cgm");

/// The repository's folder.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Checks a text in this process, as the file `m.cgm`.
pub fn checked(text: &str) -> Checked {
    check(Program::load(Source::new("m.cgm", None, text), &Disk))
}

/// The seeds of a property test. `CGM_SEEDS=from..to` replaces the quick default.
pub fn seeds(default: u64) -> std::ops::Range<u64> {
    let Ok(range) = std::env::var("CGM_SEEDS") else { return 0..default };
    let (from, to) = range.split_once("..").unwrap();
    from.parse().unwrap()..to.parse().unwrap()
}

/// A test's own seeds must reach its rare cases. Those of `CGM_SEEDS` may be too few.
pub fn assert_reached<T: PartialEq + std::fmt::Debug>(met: &[T], cases: &[T]) {
    if std::env::var_os("CGM_SEEDS").is_none() {
        for case in cases {
            assert!(met.contains(case), "no seed gives {case:?}");
        }
    }
}

/// A temporary folder to run the program in.
pub struct Folder(tempfile::TempDir);

/// How a run ended, and what it printed. A signal gives the code -1.
#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    /// The standard output, which must be JSON.
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    /// The objectives' values in the first realization.
    pub fn scores(&self) -> Vec<String> {
        strings(&self.json()["realizations"][0]["objectives"])
    }
}

/// The items of a JSON list of strings; none for any other value.
pub fn strings(list: &Value) -> Vec<String> {
    list.as_array().into_iter().flatten().map(|item| item.as_str().unwrap().to_owned()).collect()
}

impl Folder {
    /// A folder that holds these files, each given by name and text.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    /// A folder that holds `m.cgm`.
    pub fn model(text: &str) -> Self {
        Self::with(&[("m.cgm", text)])
    }

    /// The full path of a name in the folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Saves a file, and makes the folders on its way.
    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    /// The text of a file, which must exist.
    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs `cgm` with arguments as a shell would split them.
    pub fn cgm(&self, line: &str) -> Ran {
        self.piped(line, b"")
    }

    /// Several commands, each with all that it prints and its exit code.
    pub fn transcript(&self, lines: &[&str]) -> String {
        let shown = |line: &&str| {
            let Ran { code, out, err } = self.cgm(line);
            format!("$ cgm {line}\n{err}{out}[exit {code}]\n")
        };
        Vec::from_iter(lines.iter().map(shown)).join("\n")
    }

    /// Like [`Self::cgm`], with bytes for its standard input.
    pub fn piped(&self, line: &str, input: &[u8]) -> Ran {
        run(&mut self.command(line), input)
    }

    /// Like [`Self::cgm`], after a change to how it is started.
    pub fn cgm_with(&self, line: &str, change: impl FnOnce(&mut Command) -> &mut Command) -> Ran {
        run(change(&mut self.command(line)), b"")
    }

    /// Runs a shell script in which `cgm` is the program under test.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Ran {
        let programs = Path::new(env!("CARGO_BIN_EXE_cgm")).parent().unwrap().to_owned();
        let path = std::env::var_os("PATH").unwrap();
        let path = std::env::join_paths([programs].into_iter().chain(std::env::split_paths(&path)))
            .unwrap();
        run(self.program("bash").args(["-c", script]).env("PATH", path), b"")
    }

    fn command(&self, line: &str) -> Command {
        let mut command = self.program(env!("CARGO_BIN_EXE_cgm"));
        command.args(shlex::split(line).unwrap());
        command
    }

    fn program(&self, name: &str) -> Command {
        let mut command = Command::new(name);
        command.current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command
    }
}

fn run(command: &mut Command, input: &[u8]) -> Ran {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Ran {
        code: output.status.code().unwrap_or(-1),
        out: text(&output.stdout),
        err: text(&output.stderr),
    }
}

/// A model that no engine finishes: a market split, with 6 sums over 60 tasks to be halved at once.
pub fn endless() -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let weights: Vec<[u32; 6]> = (0..60).map(|_| [0; 6].map(|_| random.u32(1..1000))).collect();
    let tasks = weights.iter().enumerate().map(|(task, row)| {
        format!(
            "task Part{task} {{ {}}}\n",
            (0..6).map(|sum| format!("w{sum} = {}; ", row[sum])).collect::<String>()
        )
    });
    let sums = (0..6).map(|sum| {
        format!(
            "attribute w{sum}; constraint w{sum} == {};\n",
            weights.iter().map(|row| row[sum]).sum::<u32>() / 2
        )
    });
    tasks.chain(sums).collect()
}

/// A portfolio under 15 budgets. Good plans are easy to find, and no solver proves the best.
pub fn hard_portfolio() -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut text = "let room = 15000;\nattribute value;\nmaximize value;\n".to_owned();
    for year in 0..15 {
        text += &format!("attribute cost{year}; constraint cost{year} <= room;\n");
    }
    for project in 0..150 {
        let costs = (0..15).map(|year| format!("cost{year} = {}; ", rng.u32(1..1000)));
        let costs = String::from_iter(costs);
        text += &format!("task P{project} {{ {costs}value = {}; }}\n", rng.u32(500..1000));
    }
    text
}
