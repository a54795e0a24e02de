//! From bytes as people save them to text, and back.

use std::collections::BTreeSet;
use std::sync::Arc;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{FileId, Source, Span};
use crate::diagnostic::{Code, Diagnostic};
use crate::words::capitalized;

/// How a file's text is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    standard: &'static encoding_rs::Encoding,
    /// Whether the file starts with a byte order mark.
    has_mark: bool,
}

/// A text, with the encoding that it came in.
#[derive(Clone, Debug)]
pub struct Decoded {
    pub text: Arc<str>,
    pub encoding: Encoding,
}

impl From<Arc<str>> for Decoded {
    fn from(text: Arc<str>) -> Self {
        Self { text, encoding: Encoding { standard: UTF_8, has_mark: false } }
    }
}

impl From<&str> for Decoded {
    fn from(text: &str) -> Self {
        Arc::<str>::from(text).into()
    }
}

impl Decoded {
    /// Detects the encoding and decodes. The error says why the bytes are not text.
    pub fn new(bytes: &[u8]) -> Result<Self, String> {
        if let [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] = bytes {
            return Err("it is UTF-32".into());
        }
        let (standard, mark) =
            encoding_rs::Encoding::for_bom(bytes).unwrap_or_else(|| (detected(bytes), 0));
        let text = standard.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
        match text.ok_or_else(|| format!("it is damaged {}", standard.name()))? {
            text if text.contains('\0') => Err("it holds NUL bytes".into()),
            text => {
                Ok(Self { text: text.into(), encoding: Encoding { standard, has_mark: mark > 0 } })
            }
        }
    }
}

/// The encoding of bytes without a mark.
fn detected(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    match bytes {
        // The detector knows no UTF-16.
        [1..=0x7F, 0, ..] => UTF_16LE,
        [0, 1..=0x7F, ..] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => {
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            detector.feed(bytes, true);
            let guess = detector.guess(None, Utf8Detection::Deny);
            // The detector takes a few Western signs for another script, and stored files must read as they did.
            if spells_foreign_word(guess, bytes) { guess } else { WINDOWS_1252 }
        }
    }
}

/// Whether an encoding reads a word in some bytes that is not in Latin letters, and could write them back.
fn spells_foreign_word(guess: &'static encoding_rs::Encoding, bytes: &[u8]) -> bool {
    let (text, _) = guess.decode_without_bom_handling(bytes);
    let is_foreign = |c: char| c.is_alphabetic() && c >= '\u{370}';
    let mut words = text.split(|c| !is_foreign(c));
    words.any(|word| BTreeSet::from_iter(word.chars()).len() >= 4)
        && *guess.encode(&text).0 == *bytes
}

impl Encoding {
    /// Whether it is none of Unicode's, and so was guessed.
    pub fn is_legacy(self) -> bool {
        self.standard.output_encoding() != UTF_8
    }

    /// The bytes of a text whose characters all came from a file in this encoding.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let text = if self.has_mark { format!("\u{FEFF}{text}") } else { text.into() };
        // The library writes no UTF-16.
        match self.standard {
            standard if standard == UTF_16LE => {
                text.encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
            standard if standard == UTF_16BE => {
                text.encode_utf16().flat_map(u16::to_be_bytes).collect()
            }
            standard => standard.encode(&text).0.into_owned(),
        }
    }
}

impl Source {
    /// A warning if the encoding is a guess, at the first character that depends on it.
    pub fn encoding_warning(&self, file: FileId) -> Option<Diagnostic> {
        let guess = self.encoding.is_legacy().then_some(self.encoding.standard)?;
        let (at, first) = self.text.char_indices().find(|(_, c)| !c.is_ascii())?;
        let message =
            format!("this file is not UTF-8, so it was read as {}", capitalized(guess.name()));
        let warning = Diagnostic::new(Code::LegacyEncoding, message)
            .label(Span::new(file, at..at + first.len_utf8()), "check that this reads right");
        Some(warning.help("save the file as UTF-8"))
    }
}
