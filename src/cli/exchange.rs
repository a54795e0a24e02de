use super::run::{Exit, Run};
pub fn export(_: &mut Run, _: &super::args::Export) -> Result<Exit, Exit> {
    Err(Exit::Usage)
}
pub fn import(_: &mut Run, _: &std::path::Path) -> Result<Exit, Exit> {
    Err(Exit::Usage)
}
