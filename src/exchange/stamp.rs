//! The last line of a model that `import` writes, which tells later whether anyone has edited that file.

use std::hash::Hasher;

use fnv::FnvHasher;

const STAMP: &str = "// `cgm import` replaces this file only until it is edited. Checksum: ";
/// What the opening remarks of each importer have always said.
const OPENINGS: [&str; 3] =
    ["// A first model of a table,", "// Imported from piStar.", "// Imported from UVL."];

/// Who wrote the file that an import is to replace.
#[derive(Debug, PartialEq, Eq)]
pub enum Author {
    /// `import` alone, or nobody.
    Import,
    /// `import` began it, but it has no stamp, as earlier releases wrote none.
    Unknown,
    Person,
}

/// A model with its stamp.
pub fn stamped(model: &str) -> String {
    format!("{model}\n{STAMP}{:016x}\n", checksum(model))
}

/// The author of an old text, given the model that is to take its place.
pub fn author(old: &str, model: &str) -> Author {
    // git and editors change line ends by themselves.
    let old = old.replace("\r\n", "\n");
    if old.trim().is_empty() || old == model {
        return Author::Import;
    }
    match old.rsplit_once(&format!("\n{STAMP}")) {
        Some((body, _)) if stamped(body).trim_end() == old.trim_end() => Author::Import,
        None if OPENINGS.iter().any(|opening| old.contains(opening)) => Author::Unknown,
        _ => Author::Person,
    }
}

/// FNV-1a, which is the same in every release and on every system.
fn checksum(text: &str) -> u64 {
    let mut hasher = FnvHasher::default();
    hasher.write(text.as_bytes());
    hasher.finish()
}
