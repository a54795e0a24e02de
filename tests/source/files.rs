//! Files as people really save them, and files that must not be lost.

use crate::support::Folder;

const MODEL: &str =
    "requirement Café { Reward = 2; }\nrefines Café { Thé; }\ntask Thé;\ntask Été;\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{FEFF}{text}").encode_utf16().flat_map(bytes).collect()
}

/// The same text in other bytes.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let lines = ["\r\n", "\r"].map(|end| text.replace('\n', end).into_bytes());
    let latin = text.chars().map(|c| c as u8).collect();
    [
        format!("\u{FEFF}{text}").into_bytes(),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        latin,
    ]
    .into_iter()
    .chain(lines)
    .collect()
}

#[test]
fn every_variant_gives_the_same_result_at_the_same_places() {
    let folder = Folder::with(&[]);
    let path = "模型 é/m.cgm";
    let solve = |bytes: &[u8]| {
        folder.write(path, bytes);
        let mut document = folder.cgm(&format!("solve '{path}' --json")).json();
        document["diagnostics"].as_array_mut().unwrap().retain(|found| found["code"] != "W0001");
        document
    };
    let clean = solve(MODEL.as_bytes());
    assert_eq!(
        (&clean["diagnostics"][0]["line"], &clean["diagnostics"][0]["column"]),
        (&4.into(), &6.into())
    );
    let spellings = [
        MODEL.replace(' ', "\t"),
        MODEL.replace(' ', "\u{A0}"),
        MODEL.replacen('é', "e\u{301}", 3),
        MODEL.trim_end().into(),
    ];
    for bytes in encodings(MODEL).into_iter().chain(spellings.map(String::into_bytes)) {
        assert_eq!(solve(&bytes), clean, "{bytes:?}");
    }
}

#[test]
fn saved_results_and_pistar_files_may_be_in_any_encoding() {
    let folder = Folder::model(MODEL);
    let pistar = "{\"actors\": [],\n\"orphans\": [{\"id\": \"1\", \"text\": \"Café\", \"type\": \"istar.Goal\"}]}";
    for (saved, pistar) in
        encodings(&folder.cgm("solve m.cgm --json").out).into_iter().zip(encodings(pistar))
    {
        assert_eq!(
            folder
                .piped("solve m.cgm --since - --minimize 'lex(numChanged, Reward)' --json", &saved)
                .scores(),
            ["0", "2"]
        );
        assert!(folder.piped("import -", &pistar).out.contains("requirement Café;"));
    }
}

#[test]
fn json_files_get_the_care_of_models() {
    let folder = Folder::model(MODEL);
    let saved = "{ \"format\": 1, \"realizations\": [{ \"satisfied\": [\"Thé\"] }] }";
    let pistar = "{ \"actors\": [], \"diagram\": { \"name\": \"Thé\" } }";
    for (command, text) in [("solve m.cgm --since -", saved), ("import -", pistar)] {
        assert_eq!(folder.piped(command, text.replace(' ', "\u{A0}").as_bytes()).code, 0);
        assert!(folder.piped(command, &encodings(text)[3]).err.contains("Windows-1252"));
        for (stray, words) in [
            ("“", ["LEFT DOUBLE QUOTATION MARK", "write `\"`"]),
            ("\u{200B}\"", ["ZERO WIDTH SPACE", "remove it"]),
        ] {
            let ran = folder.piped(command, text.replacen('"', stray, 1).as_bytes());
            assert!(
                ran.code != 0
                    && ran.err.contains("<stdin>:1:3")
                    && words.iter().all(|word| ran.err.contains(word)),
                "{ran:?}"
            );
        }
    }
}

#[test]
fn what_cannot_be_seen_is_named_or_makes_no_difference() {
    let check = |text: &str| Folder::model(text).cgm("check m.cgm --deny-warnings");
    for c in ['\u{34F}', '\u{200B}', '\u{3164}', '\u{FE0F}', '\u{E0041}'] {
        for text in [
            format!("requirement Pay{c};"),
            format!("requirement `Pay{c}`;"),
            format!("requirement {c}Pay;"),
        ] {
            let ran = check(&text);
            assert!(
                ran.code == 1 && ran.err.contains(&format!("U+{:04X}", u32::from(c))),
                "{ran:?}"
            );
        }
    }
    for c in ['\u{C}', '\u{85}', '\u{2028}'] {
        assert!(
            check(&format!("requirement R; // note{c}deny R;")).err.contains("the comment goes on")
        );
    }
    assert_eq!(check("task `❤\u{FE0F}` { Penalty = 1; } task `a\u{A0}b`; assert `a b`;").code, 0);
    let folder =
        Folder::model("requirement `a\u{A0}b`; scenario `x\u{200B}y` { expect realizable; }");
    assert_eq!(folder.cgm("test m.cgm --deny 'a\u{A0}b'").code, 0);
}

#[test]
fn results_hold_no_character_that_acts_or_breaks_xml() {
    let name = "a\u{9B}\u{202E}\u{FFFF}";
    let acts = ['\u{9B}', '\u{202E}', '\u{FFFF}'];
    let folder = Folder::model(&format!("mandatory requirement `{name}`; expect `{name}`;"));
    for command in ["solve m.cgm --json", "solve m.cgm --json --all"] {
        let ran = folder.cgm(command);
        assert!(!ran.out.contains(acts) && ran.json()["realizations"][0]["satisfied"][0] == name);
    }
    for (command, file) in [("test --junit", "r.xml"), ("draw -o", "r.dot"), ("draw -o", "r.svg")] {
        folder.cgm(&format!("{command} {file} m.cgm"));
        assert!(!folder.read(file).contains(acts), "{file}");
    }
}

#[test]
fn fmt_keeps_the_encoding_and_the_line_ends() {
    let folder = Folder::with(&[]);
    let messy = "task   Thé ;\ntask Été;\n";
    let tidy = "task Thé;\ntask Été;\n";
    for (messy, tidy) in encodings(messy).into_iter().zip(encodings(tidy)) {
        folder.write("m.cgm", messy);
        assert_eq!(
            (folder.cgm("fmt m.cgm").code, std::fs::read(folder.path("m.cgm")).unwrap()),
            (0, tidy)
        );
    }
}

#[cfg(unix)]
mod unix {
    use super::*;
    use crate::support::MEETING;

    #[test]
    fn fmt_keeps_permissions_and_links() {
        let ran = Folder::model("task   A;").shell("chmod 750 m.cgm && ln -s m.cgm link.cgm && cgm fmt link.cgm >&2 && test -L link.cgm && ls -l m.cgm && cat m.cgm");
        assert!(ran.out.starts_with("-rwxr-x---") && ran.out.ends_with("task A;\n"), "{ran:?}");
    }

    #[test]
    fn a_write_that_fails_or_is_killed_leaves_the_original() {
        let messy = MEETING.replace("task ", "task   ");
        // Past the limit on a file's size, a write fails as on a full disk if the signal is ignored, and else kills.
        for (trap, message) in [("trap '' XFSZ;", "error[E0004]"), ("", "")] {
            let folder = Folder::model(&messy);
            let ran = folder.shell(&format!("{trap} ulimit -f 1; ulimit -c 0; cgm fmt m.cgm"));
            assert!(ran.code != 0 && ran.err.contains(message), "{ran:?}");
            assert_eq!(folder.read("m.cgm"), messy);
        }
    }

    #[test]
    fn test_results_replace_no_model_and_no_log() {
        let folder = Folder::with(&[("a.cgm", MEETING), ("b.cgm", MEETING)]);
        assert_eq!(
            (folder.shell("cgm test --junit *.cgm").code, &*folder.read("a.cgm")),
            (2, MEETING)
        );
        for stream in ["-", "/dev/stdout", "/dev/stderr"] {
            let ran = folder.shell(&format!(
                "(echo before; cgm test a.cgm --junit {stream}; echo after) &> log; cat log"
            ));
            assert!(
                ran.out.starts_with("before\n") && ran.out.ends_with("</testsuites>\nafter\n"),
                "{ran:?}"
            );
        }
        assert_eq!(folder.shell("cgm init - | cgm check - && test ! -e ./-").code, 0);
    }

    #[test]
    fn a_closed_pipe_is_no_panic() {
        let ran = Folder::model(
            &(0..40).map(|n| format!("task T{n} {{ Penalty = 1; }}")).collect::<String>(),
        )
        .shell("cgm solve m.cgm --any --all | head -1");
        assert_eq!((ran.code, &*ran.err), (0, ""));
    }

    #[test]
    fn a_walk_honours_gitignore_and_survives_a_loop() {
        let folder = Folder::with(&[
            ("a/m.cgm", MEETING),
            ("old/bad.cgm", "task;"),
            (".gitignore", "old/\n"),
        ]);
        let ran = folder.shell("ln -s .. a/up && ln -s self.cgm self.cgm && cgm check .");
        assert_eq!((ran.code, &*ran.out), (0, "./a/m.cgm: realizable\n"));
    }

    #[test]
    fn an_import_of_a_pipe_or_a_device_is_refused() {
        let ran = Folder::model("import \"pipe\"; import \"/dev/zero\";")
            .shell("mkfifo pipe && cgm check m.cgm");
        assert_eq!((ran.code, ran.err.matches("it is not a regular file").count()), (1, 2));
    }
}

#[test]
fn a_legacy_encoding_is_detected_and_a_western_one_reads_as_ever() {
    use encoding_rs::{SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
    let cases = [
        (WINDOWS_1251, "Вход через единую учётную запись"),
        (SHIFT_JIS, "会議室の予約とカレンダーの同期"),
        (WINDOWS_1252, "£5"),
        (WINDOWS_1252, "€10 ••• £££"),
        (WINDOWS_1252, "20\u{A0}°C\u{A0}±\u{A0}2"),
        (WINDOWS_1252, "§§\u{A0}12"),
        (WINDOWS_1252, "¡¡¡Hola!!! ™×¼"),
        (WINDOWS_1252, "è"),
        (WINDOWS_1252, "Größe, Maße: ¾ × 5 €"),
        (WINDOWS_1252, "Il a dit «\u{A0}Été\u{A0}» à côté"),
        (WINDOWS_1252, "Päättää… ———"),
    ];
    for (encoding, title) in cases {
        let folder = Folder::with(&[]);
        let model = format!("task A \"{title}\";\n");
        folder.write("m.cgm", encoding.encode(&model.replace("task", "task  ")).0);
        let document = folder.cgm("solve m.cgm --json --full").json();
        assert_eq!(document["elements"][0]["title"], title);
        assert!(document["diagnostics"].to_string().contains("W0001"));
        folder.cgm("fmt m.cgm");
        assert_eq!(std::fs::read(folder.path("m.cgm")).unwrap(), *encoding.encode(&model).0);
    }
}

#[test]
fn formatting_keeps_the_bytes_that_a_guessed_encoding_could_not_write() {
    // Hong Kong's additions to Big5 can be read, but not written.
    let title =
        [&encoding_rs::BIG5.encode("我在香港的公司需要一個新的網站系統").0[..], b"\x9D\xEF"]
            .concat();
    let model = |start: &str| [start.as_bytes(), b" A \"", &title, b"\";\n"].concat();
    let folder = Folder::with(&[]);
    folder.write("m.cgm", model("task  "));
    folder.cgm("fmt m.cgm");
    assert_eq!(std::fs::read(folder.path("m.cgm")).unwrap(), model("task"));
}
