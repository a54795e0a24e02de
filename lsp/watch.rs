//! Notices imports and tables that change on disk. A client may watch no files, or only those of its workspace.

use std::time::{Duration, Instant};

use crate::server::Server;

const SHORTEST_PAUSE: Duration = Duration::from_secs(1);
/// A pause is so many times as long as the look before it, so that large imports cost little.
const PAUSE_PER_LOOK: u32 = 50;

impl Server {
    /// Reads every import and table again, about once a second, for as long as the server runs.
    pub async fn watch_disk(self) {
        loop {
            let start = Instant::now();
            if self.state().outdate_stale(None) {
                self.changed.notify_one();
            }
            tokio::time::sleep(SHORTEST_PAUSE.max(start.elapsed() * PAUSE_PER_LOOK)).await;
        }
    }
}
