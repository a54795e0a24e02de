//! The language server, as an editor sees it.

mod choices;
pub mod client;
mod comparison;
mod disk;
mod editing;
mod encodings;
mod imports;
mod life;
mod loops;
mod moves;
mod processes;
mod protocol;
mod results;
mod rows;
mod tables;
mod time;
mod workbooks;

const TRIP: &str = "\
attribute cost \"Cost in euros\";
mandatory requirement Arrive;
refines Arrive {
    Air: Fly;
    Train, Hotel;
}
/// Quick, but *dear*.
task Fly \"Take the plane\" { cost = 320; }
task Train { cost = 90; }
task Hotel { cost = 110; }
let perDay = cost / 3;
minimize cost;
scenario Strike {
    deny Train;
    expect perDay > 100;
}
";
