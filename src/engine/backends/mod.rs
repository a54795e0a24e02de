//! The solvers that cgm stands on. This is the only code that names their libraries.

#[cfg(feature = "highs")]
pub mod highs;
pub mod sat;
pub mod z3;

/// The names and versions of the solvers that may differ from build to build.
pub fn versions() -> String {
    #[cfg(feature = "highs")]
    let highs = highs::version();
    #[cfg(not(feature = "highs"))]
    let highs = "no HiGHS";
    format!("{}, {highs}", z3::version())
}
