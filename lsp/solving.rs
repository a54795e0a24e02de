//! Runs jobs in child processes, so that a solver can be stopped at once, and its crash costs one result.

use std::process::Stdio;
use std::time::Duration;

use cgm::ide::job::{Job, Task};
use cgm::ide::results::{Flip, Update};
use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::process::Command;
use tower_lsp::lsp_types::Url;

use crate::documents::{Progress, Revision, State};
use crate::server::Shared;
use crate::worker::OUT_OF_MEMORY;

/// How long a solver may overrun its time before it is killed.
const GRACE: Duration = Duration::from_secs(3);

/// A job that is under way. Dropping it kills its process.
pub struct Running(tokio::task::JoinHandle<()>);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.abort();
    }
}

impl State {
    /// Starts a job on a document's current revision, in place of the last one of its kind.
    pub fn start(&mut self, shared: &Shared, uri: &Url, task: Task) {
        let (timeout, memory) = (self.settings.timeout, self.settings.memory);
        let Some((wish, revision)) = self
            .documents
            .get_mut(uri)
            .and_then(|document| Some((&document.wish, document.revision.as_mut()?)))
        else {
            return;
        };
        let explained = if let Task::Explain(node) = task { Some(node) } else { None };
        let (job, shared, uri) =
            (Job::new(&revision.analysis, wish, timeout, task), shared.clone(), uri.clone());
        let running = Running(tokio::spawn(async move {
            let ended = run(&job, memory, |update| {
                change(&shared, &uri, |revision| revision.apply(update))
            });
            let progress = ended.await.map_or_else(Progress::Failed, |()| Progress::Done);
            change(&shared, &uri, |revision| match explained {
                Some(node) => _ = revision.results.explained.entry(node).or_insert(Flip::Unknown),
                None => (revision.progress, revision.news.status) = (progress, true),
            });
        }));
        match explained {
            Some(node) => revision.explaining = Some((node, running)),
            None => revision.surveying = Some(running),
        }
    }
}

/// The server has one thread, so a job that was dropped with its revision never gets here again.
fn change(shared: &Shared, uri: &Url, change: impl FnOnce(&mut Revision)) {
    if let Some(revision) =
        shared.lock().documents.get_mut(uri).and_then(|document| document.revision.as_mut())
    {
        change(revision);
        shared.changed.notify_one();
    }
}

/// Passes on a job's updates. The error says why they ended early.
async fn run(job: &Job, memory: usize, mut take: impl FnMut(Update)) -> Result<(), String> {
    let not_started = |error: std::io::Error| format!("the solver could not be started: {error}");
    let mut command = Command::new(program().map_err(not_started)?);
    let mut child = command
        .arg(format!("--worker={memory}"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .kill_on_drop(true)
        .spawn()
        .map_err(not_started)?;
    let (mut input, output) = child.stdin.take().zip(child.stdout.take()).expect("both are piped");
    let line = serde_json::to_string(job).map_err(|error| not_started(error.into()))? + "\n";
    // If this fails the worker is gone, which its output shows.
    _ = input.write_all(line.as_bytes()).await;
    let mut lines = BufReader::new(output).lines();
    loop {
        let line = tokio::time::timeout(job.timeout.saturating_add(GRACE), lines.next_line())
            .await
            .map_err(|_| "the solver overran its time")?;
        match line.ok().flatten().map(|line| serde_json::from_str(&line)) {
            Some(Ok(Update::Done)) => return Ok(()),
            // A solver's library may print lines of its own.
            Some(Ok(Update::Busy) | Err(_)) => {}
            Some(Ok(update)) => take(update),
            None if child.wait().await.is_ok_and(|status| status.code() == Some(OUT_OF_MEMORY)) => {
                return Err(format!("the solver needed more than {memory} MiB"));
            }
            None => return Err("the solver crashed".into()),
        }
    }
}

/// This program. On Linux the path holds even if an upgrade has replaced its file.
fn program() -> std::io::Result<std::path::PathBuf> {
    let own = std::path::Path::new("/proc/self/exe");
    if cfg!(target_os = "linux") && own.exists() { Ok(own.into()) } else { std::env::current_exe() }
}
