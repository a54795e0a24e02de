//! Reading within the size limit, and writing without loss.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use super::Decoded;
use super::paths::identity;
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

/// Fails if a file of so many bytes is over the limit.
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
