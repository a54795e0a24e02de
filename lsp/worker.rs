//! The child process that solves. It reads one job, and writes one update on each line.

use std::io::{self, Write};
use std::time::Duration;

use cgm::exit_now;
use cgm::ide::job::Job;

/// The exit code of a worker that took more memory than it may.
pub const OUT_OF_MEMORY: i32 = 75;

/// Does the job on standard input, within so much memory.
pub fn run(mebibytes: usize) {
    let Some(job) = read_job() else { exit_now(2) };
    std::thread::spawn(exit_with_the_server);
    std::thread::spawn(move || exit_past(mebibytes));
    job.run(&|update| {
        let line = serde_json::to_string(&update).expect("an update is plain data") + "\n";
        if io::stdout().write_all(line.as_bytes()).is_err() {
            exit_now(0);
        }
    });
    exit_now(0);
}

fn read_job() -> Option<Job> {
    let mut line = String::new();
    io::stdin().read_line(&mut line).ok()?;
    serde_json::from_str(&line).ok()
}

/// The input closes when the server ends, however it ends.
fn exit_with_the_server() {
    _ = io::copy(&mut io::stdin(), &mut io::sink());
    exit_now(0);
}

fn exit_past(mebibytes: usize) {
    loop {
        std::thread::sleep(Duration::from_millis(100));
        if bytes_in_use() >> 20 >= mebibytes {
            exit_now(OUT_OF_MEMORY);
        }
    }
}

/// Windows pages a process out when memory is short, so there what it has committed counts too.
fn bytes_in_use() -> usize {
    let Some(usage) = memory_stats::memory_stats() else { return 0 };
    if cfg!(windows) { usage.physical_mem.max(usage.virtual_mem) } else { usage.physical_mem }
}
