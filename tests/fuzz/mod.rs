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
        properties::table(&bytes);
        properties::uvl(&bytes);
    }
}

/// A seed with an error would keep the fuzzer from all that comes after the checker.
#[test]
fn the_seeds_are_valid() {
    let reader = crate::support::root().join("tests/fuzz/seeds/reader.cgm");
    let ran = crate::support::Folder::with(&[]).cgm(&format!("check '{}'", reader.display()));
    assert_eq!(ran.code, 0, "{ran:?}");
}
