//! Runs jobs in child processes, so that a solver can be stopped at once, and its crash costs one result.

use std::process::Stdio;
use std::time::Duration;

use cgm::ide::job::{Job, Task};
use cgm::ide::results::{Flip, Update};
use cgm::model::NodeId;
use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::process::Command;
use tower_lsp::lsp_types::{MessageType, Url};

use crate::revision::{Progress, Revision, RunningJob};
use crate::server::Server;
use crate::settings::Settings;
use crate::worker::OUT_OF_MEMORY;
use cgm::source::Disk;

/// How long a solver may overrun its time before it is killed.
const GRACE: Duration = Duration::from_secs(3);
/// Else, under a server that has no console, each worker would open one.
#[cfg(windows)]
const CREATE_NO_WINDOW: u32 = 0x0800_0000;

impl Server {
    /// Starts a job on a document's current revision, in place of the last one of its kind.
    pub fn start_job(&self, uri: &Url, task: Task) {
        let mut state = self.state();
        let Settings { timeout, memory, .. } = state.settings;
        let gap = state.settings.gap.clone();
        let since = state.saved_plan(uri);
        let Some(document) = state.documents.get_mut(uri) else { return };
        let Some(revision) = &mut document.revision else { return };
        let explained = if let Task::Explain(node) = task { Some(node) } else { None };
        if explained.is_none() {
            revision.since = since;
        }
        let mut job = Job::new(&revision.analysis, &document.choices, timeout, task);
        job.since.clone_from(&revision.since);
        job.last_plan.clone_from(&document.last_plan);
        job.gap = gap;
        let following = self.clone().follow(uri.clone(), job, memory, explained);
        let running = RunningJob(tokio::spawn(following));
        match explained {
            Some(node) => revision.explaining = Some((node, running)),
            None => revision.surveying = Some(running),
        }
    }

    /// Runs a job, and puts its results in the revision as they come.
    async fn follow(self, uri: Url, job: Job, memory: usize, explained: Option<NodeId>) {
        let apply = |update| match update {
            Update::Log(lines) => self.log(lines),
            Update::LastPlan(plan) => {
                if let Some(document) = self.state().documents.get_mut(&uri) {
                    document.last_plan = Some(plan);
                }
            }
            _ => self.update_revision(&uri, |revision| revision.apply(update)),
        };
        let progress = match run(&job, memory, apply).await {
            Ok(()) => Progress::Done,
            Err(why) => Progress::Failed(why),
        };
        self.update_revision(&uri, |revision| match explained {
            Some(node) => _ = revision.results.explained.entry(node).or_insert(Flip::Unknown),
            None => {
                revision.progress = progress;
                revision.unpublished.status = true;
            }
        });
    }

    fn log(&self, lines: String) {
        let client = self.client.clone();
        tokio::spawn(async move { client.log_message(MessageType::LOG, lines).await });
    }

    /// The server has one thread, so a job that was dropped with its revision never gets here again.
    fn update_revision(&self, uri: &Url, change: impl FnOnce(&mut Revision)) {
        if let Some(revision) = self.state().revision_mut(uri) {
            change(revision);
            self.changed.notify_one();
        }
    }
}

/// Passes on a job's updates. The error says why they ended early.
async fn run(job: &Job, memory: usize, mut take: impl FnMut(Update)) -> Result<(), String> {
    let not_started = |error: std::io::Error| format!("the solver could not be started: {error}");
    let mut command = Command::new(program().map_err(not_started)?);
    #[cfg(windows)]
    command.creation_flags(CREATE_NO_WINDOW);
    let mut child = command
        .arg(format!("--worker={memory}"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .kill_on_drop(true)
        .spawn()
        .map_err(not_started)?;
    let mut input = child.stdin.take().expect("it is piped");
    let output = child.stdout.take().expect("it is piped");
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
            Some(Ok(Update::Fault(fault))) => return Err(fault),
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

/// Puts the server, and so each worker, in a job object that ends them together. Windows creates a process
/// paused. If the server were killed just then, that worker would never run to find its input closed.
#[cfg(windows)]
pub fn tie_workers_to_this_process() -> Result<(), win32job::JobError> {
    let mut limits = win32job::ExtendedLimitInfo::new();
    let group = win32job::Job::create_with_limit_info(limits.limit_kill_on_job_close())?;
    group.assign_current_process()?;
    // It must stay open until the process ends.
    std::mem::forget(group);
    Ok(())
}

/// This program. On Linux the path holds even if an upgrade has replaced its file.
fn program() -> std::io::Result<std::path::PathBuf> {
    let own = std::path::Path::new("/proc/self/exe");
    if cfg!(target_os = "linux") && Disk.is_taken(own) {
        Ok(own.into())
    } else {
        std::env::current_exe()
    }
}
