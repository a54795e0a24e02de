//! Reading within the size limit, and writing without loss.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::Decoded;
use super::paths::{identity, shown};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;

/// Windows' codes for a file that another program keeps to itself, whole or in part.
const HELD: [i32; 2] = [32, 33];
/// The milliseconds between tries at a file that is held. They are few, since an editor waits too.
const PAUSES: [u64; 4] = [10, 20, 40, 80];

/// Reads a file that the user named, which may be a pipe.
pub fn read(path: &Path) -> Result<Decoded, Diagnostic> {
    let name = shown(path);
    let file = open(path).map_err(|error| unreadable(&name, &error))?;
    read_stream(&name, file)
}

fn open(path: &Path) -> io::Result<File> {
    // Of a folder, Windows would only say that access is denied.
    if path.is_dir() {
        return Err(ErrorKind::IsADirectory.into());
    }
    patiently(is_held, || File::open(path))
}

/// The bytes of a file that a model named. A device or a pipe could block for ever, so it is refused.
pub fn read_regular(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let name = shown(path);
    if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        return Err(unreadable(&name, &io::Error::other("it is not a regular file")));
    }
    read_bytes(&name, open(path).map_err(|error| unreadable(&name, &error))?)
}

fn read_bytes(name: &str, stream: impl Read) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::with_capacity(1 << 20);
    let mut stream = stream.take(limits::FILE_BYTES as u64 + 1);
    stream.read_to_end(&mut bytes).map_err(|error| unreadable(name, &error))?;
    ensure_size(name, bytes.len()).map(|()| bytes)
}

/// Reads and decodes a stream, up to the size limit.
pub fn read_stream(name: &str, stream: impl Read) -> Result<Decoded, Diagnostic> {
    decode(name, &read_bytes(name, stream)?)
}

/// The text that the bytes of a file are.
pub fn decode(name: &str, bytes: &[u8]) -> Result<Decoded, Diagnostic> {
    Decoded::new(bytes).map_err(|reason| {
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

/// The usual reasons have the same words on every system, and in whatever language it speaks.
fn reason(error: &io::Error) -> String {
    match error.kind() {
        _ if is_held(error) => "another program has it open".into(),
        ErrorKind::NotFound => "no such file or directory".into(),
        ErrorKind::PermissionDenied => "permission denied".into(),
        ErrorKind::InvalidFilename if cfg!(windows) => "Windows allows no such name".into(),
        _ => {
            let text = error.to_string();
            let words = text.split(" (os error").next().unwrap_or_default();
            words.trim_end_matches('.').to_lowercase()
        }
    }
}

fn is_held(error: &io::Error) -> bool {
    cfg!(windows) && error.raw_os_error().is_some_and(|code| HELD.contains(&code))
}

/// Tries again after an error that may pass, as while Excel saves a file or a virus scanner reads it.
fn patiently<T>(
    may_pass: fn(&io::Error) -> bool,
    attempt: impl Fn() -> io::Result<T>,
) -> io::Result<T> {
    for pause in PAUSES {
        match attempt() {
            Err(error) if may_pass(&error) => std::thread::sleep(Duration::from_millis(pause)),
            result => return result,
        }
    }
    attempt()
}

/// Replaces a file whole or not at all. Its permissions stay, and so does a link to it.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    let written = if is_windows_device(path) {
        write_into(path, bytes)
    } else {
        replace(&identity(path), bytes)
    };
    written.map_err(|error| {
        let message = format!("cannot write `{}`: {}", shown(path), reason(&error));
        Diagnostic::new(Code::Unwritable, message)
    })
}

/// A device such as `NUL` has no metadata, so only its full name tells it from a file.
fn is_windows_device(path: &Path) -> bool {
    let names_device = |full: PathBuf| full.to_string_lossy().starts_with(r"\\.\");
    // `\\.\C:\m.cgm` starts as a device does, but is a file.
    cfg!(windows) && std::path::absolute(path).is_ok_and(names_device) && !path.is_file()
}

/// Writes to a device or a pipe, which can be neither replaced nor emptied.
fn write_into(path: &Path, bytes: &[u8]) -> io::Result<()> {
    File::options().write(true).open(path)?.write_all(bytes)
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    match &old {
        Some(old) if !old.is_file() => return write_into(path, bytes),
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
    let mut new = new.into_temp_path();
    rename_over(&new, path)?;
    new.disable_cleanup(true);
    Ok(())
}

/// Windows denies this while another program has the old file open, unless that program allows it.
fn rename_over(new: &Path, old: &Path) -> io::Result<()> {
    let is_refused: fn(&io::Error) -> bool =
        |error| is_held(error) || cfg!(windows) && error.kind() == ErrorKind::PermissionDenied;
    patiently(is_refused, || fs::rename(new, old)).map_err(|error| {
        if is_refused(&error) {
            io::Error::other("another program has it open, or you may not replace it")
        } else {
            error
        }
    })
}
