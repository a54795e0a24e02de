//! Reading within the size limit, and writing without loss.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Component, Path, PathBuf};

use super::Decoded;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;

/// Reads a file that the user named, which may be a pipe.
pub fn read(path: &Path) -> Result<Decoded, Diagnostic> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
    read_stream(&name, file)
}

/// Reads a file that a model named. A device or a pipe could block for ever, so it is refused.
pub fn read_regular(path: &Path) -> Result<Decoded, Diagnostic> {
    if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        let error = io::Error::other("it is not a regular file");
        return Err(unreadable(&path.display().to_string(), &error));
    }
    read(path)
}

/// Reads and decodes a stream, up to the size limit.
pub fn read_stream(name: &str, stream: impl Read) -> Result<Decoded, Diagnostic> {
    let mut bytes = Vec::with_capacity(1 << 20);
    let mut stream = stream.take(limits::FILE_BYTES as u64 + 1);
    stream.read_to_end(&mut bytes).map_err(|error| unreadable(name, &error))?;
    ensure_size(name, bytes.len())?;
    Decoded::new(&bytes).map_err(|reason| {
        Diagnostic::new(Code::NotText, format!("cannot read `{name}` as text: {reason}"))
            .help("save the file as UTF-8")
    })
}

pub fn ensure_size(name: &str, bytes: usize) -> Result<(), Diagnostic> {
    if bytes <= limits::FILE_BYTES {
        return Ok(());
    }
    let message =
        format!("`{name}` is over the limit of {} MiB for one file", limits::FILE_BYTES >> 20);
    Err(Diagnostic::new(Code::FileTooLarge, message))
}

fn unreadable(name: &str, error: &io::Error) -> Diagnostic {
    Diagnostic::new(Code::Unreadable, format!("cannot read `{name}`: {}", reason(error)))
}

fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_lowercase()
}

/// One path for all the ways to name a file, whether or not it exists yet.
pub fn identity(path: &Path) -> PathBuf {
    if let Ok(real) = dunce::canonicalize(path) {
        return real;
    }
    let mut resolved = PathBuf::new();
    for component in std::path::absolute(path).unwrap_or_else(|_| path.into()).components() {
        match component {
            Component::ParentDir => _ = resolved.pop(),
            other => resolved.push(other),
        }
        resolved = dunce::canonicalize(&resolved).unwrap_or(resolved);
    }
    resolved
}

/// A path without its detours: `lib/x.cgm` for `app/../lib/x.cgm`. One that leaves a linked folder
/// by `..` leads elsewhere than it reads, and so stays as it is.
pub fn tidy(path: &Path) -> PathBuf {
    let has_detour = path.components().any(|component| component == Component::ParentDir);
    let folder_of = |path: &Path| identity(&path.with_file_name("."));
    let short = path_clean::clean(path);
    if has_detour && folder_of(&short) == folder_of(path) { short } else { path.into() }
}

/// Replaces a file whole or not at all. Its permissions stay, and so does a link to it.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    replace(&identity(path), bytes).map_err(|error| {
        let message = format!("cannot write `{}`: {}", path.display(), reason(&error));
        Diagnostic::new(Code::Unwritable, message)
    })
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    match &old {
        Some(old) if !old.is_file() => return fs::write(path, bytes),
        Some(old) if old.permissions().readonly() => {
            return Err(io::Error::other("it is read-only"));
        }
        _ => {}
    }
    // Unlike a plain temporary file, one made this way has the permissions of any new file.
    let mut new = tempfile::Builder::new()
        .prefix(".cgm-")
        .make_in(path.parent().unwrap_or(Path::new(".")), |path| File::create_new(path))?;
    if let Some(old) = old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away; anyone else becomes its owner.
            _ = fchown(new.as_file(), Some(old.uid()), Some(old.gid()));
        }
        new.as_file().set_permissions(old.permissions())?;
    }
    new.as_file_mut().write_all(bytes)?;
    new.as_file().sync_all()?;
    new.persist(path).map(drop).map_err(|error| error.error)
}

pub fn is_model(path: &Path) -> bool {
    path.extension().is_some_and(|end| end.eq_ignore_ascii_case("cgm"))
}

/// The `.cgm` files under a folder, in order of name. It honours `.gitignore`, and follows no
/// link to a folder, so a loop of links does no harm.
pub fn models_in(folder: &Path) -> impl Iterator<Item = Result<PathBuf, Diagnostic>> + use<> {
    let walk =
        ignore::WalkBuilder::new(folder).require_git(false).sort_by_file_name(Ord::cmp).build();
    walk.filter_map(|entry| match entry.map(ignore::DirEntry::into_path) {
        Ok(path) => (is_model(&path) && path.is_file()).then_some(Ok(path)),
        Err(error) => error
            .is_io()
            .then(|| Err(Diagnostic::new(Code::Unreadable, format!("cannot read {error}")))),
    })
}

/// What a folder itself holds, in order of name, as far as it can be read.
pub fn entries_of(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}
