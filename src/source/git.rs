//! The files as a commit has them, read by running `git`.
//!
//! A path is followed through the commit's trees one name at a time. So `git` is given no path, only
//! the ids of objects, and a link leads where it led then. `git cat-file --follow-symlinks` cannot do
//! this: it enters no submodule, and does not tell the path that it reached, which is a file's identity.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};
use std::process::{Command, Stdio};
use std::rc::Rc;
use std::sync::Arc;

use super::{
    Decoded, Disk, Files, Source, Standing, Workbook, disk, ensure_size, identity,
    is_same_but_for_case, shown,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::words::single_spaced;

/// More links than this on one path are taken for a loop.
const MOST_LINKS: usize = 40;
/// How a file starts that only points to its content.
const LFS_POINTER: &[u8] = b"version https://git-lfs.";
const NOT_COMMITTED: &str = "it was not committed";

/// One commit of a repository. What lies outside the repository comes from the disk.
pub struct Commit {
    /// As the user named it.
    revision: String,
    /// The identity of the working tree's folder.
    top: PathBuf,
    id: String,
    /// The trees that were listed, by their ids.
    listings: RefCell<HashMap<String, Rc<Listing>>>,
}

/// What a folder holds, by name.
type Listing = HashMap<Vec<u8>, Object>;

/// Something that git stores.
#[derive(Clone)]
struct Object {
    kind: Kind,
    id: String,
    /// The folder of the repository or the submodule that has it.
    store: PathBuf,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    File,
    Link,
    Folder,
}

/// Why `git` gave no answer.
enum Failure {
    NotRun(std::io::Error),
    /// With the first line of what it said.
    Refused(String),
}

impl Commit {
    /// Finds a revision in the repository that holds a file.
    pub fn find(revision: &str, file: &Path) -> Result<Self, Diagnostic> {
        let real = identity(file);
        let folder = real.parent().unwrap_or(&real);
        let way_up = git(folder, &["rev-parse", "--show-cdup"]).map_err(|failure| {
            let message = match failure {
                Failure::NotRun(_) => "`--against` needs the program `git`".into(),
                Failure::Refused(_) => format!("`{}` is in no git repository", shown(file)),
            };
            Diagnostic::new(Code::Unreadable, message).note(failure.reason())
        })?;
        let top = identity(&folder.join(line(&way_up)));
        // A commit of the project around a submodule has that submodule's files too.
        let mut tops = std::iter::successors(Some(top.clone()), |inner| superproject(inner));
        let found = tops.find_map(|top| Self::in_tree(&top, revision));
        found.ok_or_else(|| unknown_revision(&top, revision))
    }

    /// The commit that a revision names in the repository of a working tree.
    fn in_tree(top: &Path, revision: &str) -> Option<Self> {
        let id = commit_id(top, revision)?;
        Some(Self { revision: revision.into(), top: top.into(), id, listings: RefCell::default() })
    }

    /// The error if a file that the commit's models name is missing through no fault of theirs.
    pub fn failure_to_supply(&self, path: &Path) -> Option<Diagnostic> {
        let is_untracked = || {
            let head = Self::in_tree(&self.top, "HEAD");
            Disk.is_file(path) && !head.is_some_and(|head| head.is_file(path))
        };
        let help = match self.bytes_if_there(path) {
            Err(error) if error.code == Code::Unreadable => {
                "fetch the history of any submodule, and keep tables out of Git LFS"
            }
            Ok(None) if is_untracked() => {
                "commit it, since a change to it cannot be seen otherwise"
            }
            _ => return None,
        };
        let message =
            format!("git cannot supply `{}` as it was in `{}`", shown(path), self.revision);
        Some(Diagnostic::new(Code::NotInGit, message).help(help))
    }

    /// Its full id.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// Whether a source that was read from a path is as the commit has it. git may have changed its line ends.
    pub fn standing_of(&self, source: &Source, path: &Path) -> Standing {
        let is_inside = !self.is_outside(&identity(path));
        let committed = self.bytes_if_there(path).ok().flatten().filter(|_| is_inside);
        let Some(committed) = committed else { return Standing::Missing };
        let is_same = match source.sheet {
            Some(_) => disk::read_regular(path).is_ok_and(|own| own == committed),
            None => {
                Decoded::new(&committed).is_ok_and(|it| it.text.lines().eq(source.text.lines()))
            }
        };
        if is_same { Standing::Same } else { Standing::Changed }
    }

    /// Whether a file, given by its identity, is outside the repository.
    pub fn is_outside(&self, identity: &Path) -> bool {
        !identity.starts_with(&self.top)
    }

    /// Like [`Files::read`], but a file that the commit does not have is no error.
    pub fn read_if_there(&self, path: &Path) -> Result<Option<Decoded>, Diagnostic> {
        let name = format!("{}:{}", self.revision, shown(path));
        self.bytes_if_there(path)?.map(|bytes| disk::decode(&name, &bytes)).transpose()
    }

    fn bytes_if_there(&self, path: &Path) -> Result<Option<Vec<u8>>, Diagnostic> {
        let unreadable = |reason: String| self.unreadable(path, &reason);
        let real = self.resolve(path).map_err(unreadable)?;
        if self.is_outside(&real) {
            return disk::read_regular(&real).map(Some);
        }
        let Some(object) = self.object_at(&real).map_err(unreadable)? else { return Ok(None) };
        if object.kind != Kind::File {
            return Err(unreadable("it is not a regular file".into()));
        }
        let name = format!("{}:{}", self.revision, shown(path));
        let size = object.ask(&["cat-file", "-s"]).map_err(unreadable)?;
        ensure_size(&name, line(&size).parse().unwrap_or(usize::MAX))?;
        let bytes = object.ask(&["cat-file", "blob"]).map_err(unreadable)?;
        if bytes.starts_with(LFS_POINTER) {
            return Err(unreadable("it is kept in Git LFS".into()));
        }
        Ok(Some(bytes))
    }

    fn unreadable(&self, path: &Path, reason: &str) -> Diagnostic {
        let message = format!("cannot read `{}` in `{}`: {reason}", shown(path), self.revision);
        Diagnostic::new(Code::Unreadable, message)
    }

    /// A path without links or detours: the commit's links within the repository, and the disk's outside.
    fn resolve(&self, path: &Path) -> Result<PathBuf, String> {
        let mut path = std::path::absolute(path).map_err(|error| error.to_string())?;
        'path: for _ in 0..MOST_LINKS {
            let mut resolved = PathBuf::new();
            let mut components = path.components();
            while let Some(component) = components.next() {
                match component {
                    Component::ParentDir => _ = resolved.pop(),
                    other => resolved.push(other),
                }
                if let Some(target) = self.link_at(&resolved)? {
                    resolved.pop();
                    path = resolved.join(target).join(components.as_path());
                    continue 'path;
                }
                if self.is_outside(&resolved) && resolved.has_root() {
                    resolved = identity(&resolved);
                }
            }
            return Ok(resolved);
        }
        Err("its links make a loop".into())
    }

    fn link_at(&self, path: &Path) -> Result<Option<PathBuf>, String> {
        if self.is_outside(path) {
            return Ok(path.read_link().ok());
        }
        let link = self.object_at(path)?.filter(|object| object.kind == Kind::Link);
        let target = link.map(|link| link.ask(&["cat-file", "blob"])).transpose()?;
        Ok(target.map(|target| String::from_utf8_lossy(&target).into_owned().into()))
    }

    /// What the commit has at a path within the repository that has no link on its way.
    fn object_at(&self, path: &Path) -> Result<Option<Object>, String> {
        let mut folder = self.top.clone();
        let mut object = Object { kind: Kind::Folder, id: self.id.clone(), store: folder.clone() };
        for name in path.strip_prefix(&self.top).unwrap_or(path) {
            if object.kind != Kind::Folder {
                return Ok(None);
            }
            let listing = self.listing(&object, &folder)?;
            let Some(inner) = look_up(&listing, name) else { return Ok(None) };
            object = inner.clone();
            folder.push(name);
        }
        Ok(Some(object))
    }

    fn listing(&self, tree: &Object, folder: &Path) -> Result<Rc<Listing>, String> {
        if let Some(known) = self.listings.borrow().get(&tree.id) {
            return Ok(known.clone());
        }
        let listed = tree.ask(&["ls-tree", "-z", "--full-tree"]).map_err(|reason| {
            let is_submodule = tree.store != self.top;
            if is_submodule {
                format!("its submodule lacks that commit ({reason})")
            } else {
                reason
            }
        })?;
        let entries = listed.split(|&byte| byte == 0);
        let listing = Rc::new(entries.filter_map(|entry| tree.entry(folder, entry)).collect());
        self.listings.borrow_mut().insert(tree.id.clone(), Rc::clone(&listing));
        Ok(listing)
    }
}

impl Files for Commit {
    fn identity(&self, path: &Path) -> PathBuf {
        self.resolve(path).unwrap_or_else(|_| path.into())
    }

    fn is_file(&self, path: &Path) -> bool {
        matches!(self.bytes_if_there(path), Ok(Some(_)))
    }

    fn read(&self, path: &Path) -> Result<Decoded, Diagnostic> {
        self.read_if_there(path)?.ok_or_else(|| self.unreadable(path, NOT_COMMITTED))
    }

    fn workbook(&self, path: &Path) -> Result<Arc<Workbook>, Diagnostic> {
        let bytes =
            self.bytes_if_there(path)?.ok_or_else(|| self.unreadable(path, NOT_COMMITTED))?;
        Ok(Workbook::new(bytes).into())
    }

    /// Only advice on paths needs these, and nobody can mend a commit.
    fn entries(&self, _: &Path) -> Vec<PathBuf> {
        Vec::new()
    }
}

impl Object {
    /// Runs a command on it. The error is the reason in words.
    fn ask(&self, command: &[&str]) -> Result<Vec<u8>, String> {
        git(&self.store, &[command, &[&self.id]].concat()).map_err(|failure| failure.reason())
    }

    /// Reads one line of this tree's listing: "MODE TYPE ID", a tab, and the name.
    fn entry(&self, folder: &Path, line: &[u8]) -> Option<(Vec<u8>, Self)> {
        let tab = line.iter().position(|&byte| byte == b'\t')?;
        let name = &line[tab + 1..];
        let fields = Vec::from_iter(str::from_utf8(&line[..tab]).ok()?.split(' '));
        let [mode, object_type, id] = fields[..] else { return None };
        let kind = match object_type {
            "blob" if mode == "120000" => Kind::Link,
            "blob" => Kind::File,
            _ => Kind::Folder,
        };
        let store = match object_type {
            "commit" => folder.join(&*String::from_utf8_lossy(name)),
            _ => self.store.clone(),
        };
        Some((name.to_vec(), Self { kind, id: id.into(), store }))
    }
}

impl Failure {
    fn reason(&self) -> String {
        match self {
            Self::NotRun(error) => format!("git could not be run: {}", error.kind()),
            Self::Refused(line) => format!("git says \"{line}\""),
        }
    }
}

/// Where the disk takes a name in any case, so does a commit, or it would lack files that it has.
fn look_up<'a>(listing: &'a Listing, name: &OsStr) -> Option<&'a Object> {
    let exact = listing.get(name.as_encoded_bytes());
    if exact.is_some() || !cfg!(any(windows, target_os = "macos")) {
        return exact;
    }
    let name = name.to_string_lossy();
    let is_alike = |other: &&Vec<u8>| is_same_but_for_case(&name, &String::from_utf8_lossy(other));
    listing.get(listing.keys().filter(is_alike).min()?)
}

/// The id of the commit that a revision names. No suffix is put on the user's text, as that could
/// change its meaning; and no revision starts with `-`, so none is read as an option.
fn commit_id(top: &Path, revision: &str) -> Option<String> {
    let verified = |name: &str| {
        let id = line(&git(top, &["rev-parse", "--verify", "--quiet", name]).ok()?);
        id.bytes().all(|byte| byte.is_ascii_hexdigit()).then_some(id)
    };
    if revision.starts_with('-') {
        return None;
    }
    verified(&format!("{}^{{commit}}", verified(revision)?))
}

/// The working tree that has this one as a submodule.
fn superproject(top: &Path) -> Option<PathBuf> {
    let folder = line(&git(top, &["rev-parse", "--show-superproject-working-tree"]).ok()?);
    (!folder.is_empty()).then(|| identity(folder.as_ref()))
}

fn unknown_revision(top: &Path, revision: &str) -> Diagnostic {
    let message = format!("the repository `{}` has no commit `{revision}`", shown(top));
    let error = Diagnostic::new(Code::Usage, message);
    let remote = format!("origin/{revision}");
    let shallow = git(top, &["rev-parse", "--is-shallow-repository"]);
    if commit_id(top, &remote).is_some() {
        error.help_with_guess(&remote)
    } else if shallow.is_ok_and(|answer| line(&answer) == "true") {
        error.help("this clone is shallow: fetch more of its history, as with `fetch-depth: 0`")
    } else {
        error
    }
}

/// What `git` prints in a folder. A hook's variables must not lead it to another repository.
fn git(folder: &Path, arguments: &[&str]) -> Result<Vec<u8>, Failure> {
    let output = Command::new("git")
        .arg("-C")
        .arg(folder)
        .args(arguments)
        .env_remove("GIT_DIR")
        .env_remove("GIT_WORK_TREE")
        .stdin(Stdio::null())
        .output()
        .map_err(Failure::NotRun)?;
    if !output.status.success() {
        return Err(Failure::Refused(single_spaced(&line(&output.stderr))));
    }
    Ok(output.stdout)
}

fn line(output: &[u8]) -> String {
    String::from_utf8_lossy(output).lines().next().unwrap_or_default().to_owned()
}
