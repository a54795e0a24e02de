use super::run::{Exit, Run};
pub fn run(_: &mut Run, _: &super::args::Draw) -> Result<Exit, Exit> {
    Err(Exit::Usage)
}
