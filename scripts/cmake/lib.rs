//! Stands in for the `cmake` crate, to build HiGHS in a fraction of the usual time.
//!
//! `highs-sys` has no way to pass options to CMake. A toolchain file in `.cargo/config.toml` would
//! do, but `cargo install --git` does not read that, and it does honour a `[patch]`. So this has
//! the few methods that `highs-sys` calls. CMake itself reads `CC`, `CXX` and, to cross-compile,
//! `CMAKE_TOOLCHAIN_FILE` from the environment.

use std::env;
use std::path::PathBuf;
use std::process::Command;

const OPTIONS: [&str; 5] = [
    // Most of the time goes into the same headers, so 64 files at a time are compiled as one.
    "-DCMAKE_UNITY_BUILD=ON",
    "-DCMAKE_UNITY_BUILD_BATCH_SIZE=64",
    concat!("-DCMAKE_PROJECT_HIGHS_INCLUDE=", env!("CARGO_MANIFEST_DIR"), "/batches.cmake"),
    "-DCMAKE_POSITION_INDEPENDENT_CODE=ON",
    "-DCMAKE_INSTALL_LIBDIR=lib",
];

/// For GCC and Clang. CMake's own choice is `-O3`.
const RELEASE_FLAGS: &str = "-O2 -DNDEBUG -w -ffunction-sections -fdata-sections";

/// A CMake project, and the options to build it with.
pub struct Config {
    source: PathBuf,
    profile: String,
    options: Vec<String>,
}

impl Config {
    pub fn new(source: &str) -> Self {
        Self {
            source: source.into(),
            profile: "Release".into(),
            options: OPTIONS.map(String::from).into(),
        }
    }

    pub fn define(&mut self, name: &str, value: &str) -> &mut Self {
        self.options.push(format!("-D{name}={value}"));
        self
    }

    pub fn generator(&mut self, name: &str) -> &mut Self {
        self.options.push(format!("-G{name}"));
        self
    }

    pub fn profile(&mut self, name: &str) -> &mut Self {
        self.profile = name.into();
        self
    }

    pub fn cxxflag(&mut self, flag: &str) -> &mut Self {
        self.define("CMAKE_CXX_FLAGS", flag)
    }

    /// There are no default flags to turn off.
    pub fn no_default_flags(&mut self, _: bool) -> &mut Self {
        self
    }

    /// Configures, builds and installs the project, and gives the folder that it is installed in.
    pub fn build(&mut self) -> PathBuf {
        let prefix = from_cargo("OUT_DIR");
        let folder = PathBuf::from(&prefix).join("build");
        self.define("CMAKE_INSTALL_PREFIX", &prefix);
        self.define("CMAKE_BUILD_TYPE", &self.profile.clone());
        if !from_cargo("TARGET").ends_with("msvc") {
            self.define("CMAKE_C_FLAGS_RELEASE", RELEASE_FLAGS);
            self.define("CMAKE_CXX_FLAGS_RELEASE", RELEASE_FLAGS);
        }
        run(Command::new("cmake")
            .arg("-S")
            .arg(&self.source)
            .arg("-B")
            .arg(&folder)
            .args(&self.options));

        let mut build = Command::new("cmake");
        build.arg("--build").arg(&folder).args(["--target", "install", "--config", &self.profile]);
        if cfg!(target_os = "linux") && folder.join("Makefile").exists() {
            // GNU Make then shares the cores with Cargo's other jobs.
            build.env("MAKEFLAGS", from_cargo("CARGO_MAKEFLAGS"));
        } else {
            build.args(["--parallel", &from_cargo("NUM_JOBS")]);
        }
        run(&mut build);
        prefix.into()
    }
}

fn from_cargo(variable: &str) -> String {
    env::var(variable).unwrap_or_else(|error| panic!("{variable}: {error}"))
}

fn run(command: &mut Command) {
    match command.status() {
        Ok(status) => assert!(status.success(), "{command:?} ended with {status}"),
        Err(error) => panic!("building HiGHS needs `cmake`, which could not be started: {error}"),
    }
}
