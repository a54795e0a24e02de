//! The solver's process ends when it should, and the server outlives it.

use std::time::Duration;

use serde_json::{Value, json};
use sysinfo::{Pid, ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, System};

use super::TRIP;
use super::client::Client;
use crate::support::{Folder, endless};

/// Looks at all processes until it finds something. Only a hang takes as many looks as it makes.
fn look_for<T>(find: impl Fn(&System) -> Option<T>) -> Option<T> {
    (0..3000).find_map(|_| {
        std::thread::sleep(Duration::from_millis(20));
        let mut system = System::new();
        let without_threads = ProcessRefreshKind::nothing().without_tasks();
        system.refresh_processes_specifics(ProcessesToUpdate::All, true, without_threads);
        find(&system)
    })
}

/// A server with a model that is never solved, and its worker.
fn solving() -> (Client, Pid) {
    let mut client = Client::start(Folder::with(&[]), json!({}), json!({ "timeout": 1000 }));
    client.open("m.cgm", &endless());
    let server = Pid::from_u32(client.server.id());
    let worker = look_for(|system| {
        let mut children =
            system.processes().values().filter(|found| found.parent() == Some(server));
        // On Windows the console's host is a child too.
        children.find(|child| child.name() != "conhost.exe").map(|child| child.pid())
    });
    (client, worker.expect("a solver starts"))
}

#[test]
fn a_killed_solver_costs_one_result() {
    let (mut client, worker) = solving();
    assert_eq!(look_for(|system| Some(system.process(worker)?.kill())), Some(true));
    assert_eq!(client.settled()["summary"], "the solver crashed");
    client.replace(&endless(), TRIP);
    assert_eq!(client.settled()["summary"], "optimal: cost 200");
}

#[test]
fn a_solver_ends_with_its_text_and_with_its_server() {
    let ends: [fn(&mut Client); 4] = [
        |client| client.edit(0..0, "error"),
        |client| _ = client.request("shutdown", Value::Null),
        |client| _ = client.server.stdin.take(),
        |client| client.server.kill().unwrap(),
    ];
    for end in ends {
        let (mut client, worker) = solving();
        end(&mut client);
        let has_ended = |system: &System| {
            system.process(worker).is_none_or(|found| found.status() == ProcessStatus::Zombie)
        };
        assert!(
            look_for(|system| has_ended(system).then_some(())).is_some(),
            "the solver lives on"
        );
    }
}
