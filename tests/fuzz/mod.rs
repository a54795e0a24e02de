//! Replays what fuzzing has found.

mod properties;

#[test]
fn what_fuzzing_found_stays_mended() {
    for entry in std::fs::read_dir(crate::support::root().join("tests/fuzz/found")).unwrap() {
        let bytes = std::fs::read(entry.unwrap().path()).unwrap();
        properties::parse(&bytes);
        properties::check(&bytes);
        properties::format(&bytes);
        properties::import(&bytes);
    }
}
