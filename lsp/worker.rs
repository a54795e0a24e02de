//! The child process that solves. It reads one job, and writes one update on each line.

use std::io::{self, Write};
use std::process::exit;
use std::time::Duration;

use cgm::ide::job::Job;

/// The exit code of a worker that took more memory than it may.
pub const OUT_OF_MEMORY: i32 = 75;

pub fn run(mebibytes: usize) {
    let mut line = String::new();
    let Some(job) =
        io::stdin().read_line(&mut line).ok().and_then(|_| serde_json::from_str::<Job>(&line).ok())
    else {
        exit(2)
    };
    // The input closes when the server ends, however it ends.
    std::thread::spawn(|| {
        _ = io::copy(&mut io::stdin(), &mut io::sink());
        exit(0);
    });
    std::thread::spawn(move || {
        loop {
            std::thread::sleep(Duration::from_millis(100));
            if memory_stats::memory_stats()
                .is_some_and(|usage| usage.physical_mem >> 20 >= mebibytes)
            {
                exit(OUT_OF_MEMORY);
            }
        }
    });
    job.run(&|update| {
        let line = serde_json::to_string(&update).expect("an update is plain data") + "\n";
        if io::stdout().write_all(line.as_bytes()).is_err() {
            exit(0);
        }
    });
}
