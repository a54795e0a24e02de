//! `cgm-lsp`: the language server, a thin shell around `cgm::ide`.
//!
//! A message comes through `input` to `handlers`. An edit changes the `state`, whose every `document`
//! has one `revision`. A request is answered from a `view` of that. `publish` sends what has changed,
//! and `solving` runs each job in a `worker`.

mod abilities;
mod capabilities;
mod categories;
mod code_actions;
mod commands;
mod diagnostics;
mod document;
mod features;
mod handlers;
mod input;
mod navigation;
mod notifications;
mod places;
mod positions;
mod publish;
mod revision;
mod server;
mod settings;
mod setup;
mod solving;
mod state;
mod tables;
mod view;
mod watch;
mod worker;

use std::time::Duration;

use clap::Parser;
use tower::ServiceExt;
use tower_lsp::LspService;
use tower_lsp::jsonrpc::Request;

/// Requests for hints may wait for the solver, and must not hold up the others.
const MOST_OPEN_REQUESTS: usize = 100;

/// The language server for Constrained Goal Models. An editor starts it, and speaks to it on standard input and output
#[derive(Parser)]
#[command(name = "cgm-lsp", version)]
struct Arguments {
    /// Use standard input and output, as without it
    #[arg(long)]
    stdio: bool,
    /// Accepted, since some editors pass it
    #[arg(long = "clientProcessId", hide = true)]
    client_process_id: Option<String>,
    /// Solve one job for a server, within so many MiB
    #[arg(long, hide = true)]
    worker: Option<usize>,
}

fn main() {
    let arguments = Arguments::parse();
    cgm::on_own_thread(|| match arguments.worker {
        Some(memory) => worker::run(memory),
        None => tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .max_blocking_threads(3)
            .build()
            .expect("a runtime can be started")
            .block_on(serve()),
    });
}

/// Ends the process itself, since a read of standard input would keep the runtime alive. Its workers
/// end when their input closes.
async fn serve() {
    #[cfg(windows)]
    if let Err(error) = solving::tie_workers_to_this_process() {
        eprintln!("a solver may outlive this server if it is killed: {error}");
    }
    let (service, socket) = LspService::new(server::Server::new);
    let mut is_shut_down = false;
    let service =
        service.map_request(move |request: Request| match (request.method(), request.id()) {
            // tower-lsp refuses a `shutdown` that has `"params": null`.
            ("shutdown", Some(id)) => {
                is_shut_down = true;
                Request::build("shutdown").id(id.clone()).finish()
            }
            ("initialize", Some(id)) => {
                let params = setup::tolerant(request.params().cloned().unwrap_or_default());
                Request::build("initialize").id(id.clone()).params(params).finish()
            }
            // tower-lsp gives no answer to an unknown request of this kind, though it does to any other.
            (method, Some(id)) if method.starts_with("$/") => {
                Request::build(format!("unknown {method}")).id(id.clone()).finish()
            }
            ("exit", _) => {
                tokio::spawn(async move {
                    // Answers that are on their way go out first.
                    tokio::time::sleep(Duration::from_millis(50)).await;
                    cgm::exit_now(i32::from(!is_shut_down));
                });
                request
            }
            _ => request,
        });
    tower_lsp::Server::new(input::readable(tokio::io::stdin()), tokio::io::stdout(), socket)
        .concurrency_level(MOST_OPEN_REQUESTS)
        .serve(service)
        .await;
    tokio::time::sleep(Duration::from_millis(100)).await;
    cgm::exit_now(0);
}
