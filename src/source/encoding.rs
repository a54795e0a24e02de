//! From bytes as people save them to text, and back.

use std::sync::Arc;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{FileId, Source, Span};
use crate::diagnostic::{Code, Diagnostic};

/// How a file's text is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8 { mark: bool },
    Utf16 { big_endian: bool, mark: bool },
    Windows1252,
}

/// A text, with the encoding that it came in.
#[derive(Clone, Debug)]
pub struct Decoded {
    pub text: Arc<str>,
    pub encoding: Encoding,
}

impl From<Arc<str>> for Decoded {
    fn from(text: Arc<str>) -> Self {
        Self { text, encoding: Encoding::Utf8 { mark: false } }
    }
}

impl From<&str> for Decoded {
    fn from(text: &str) -> Self {
        Arc::<str>::from(text).into()
    }
}

impl Decoded {
    /// Detects the encoding and decodes. The error says why the bytes are not text.
    pub fn new(bytes: &[u8]) -> Result<Self, &'static str> {
        let utf16 = |bytes, big_endian, mark| {
            let decoder = if big_endian { UTF_16BE } else { UTF_16LE };
            let text = decoder.decode_without_bom_handling_and_without_replacement(bytes);
            text.map(|text| (text, Encoding::Utf16 { big_endian, mark }))
                .ok_or("it is damaged UTF-16")
        };
        let (text, encoding) = match bytes {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Err("it is UTF-32"),
            [0xEF, 0xBB, 0xBF, rest @ ..] => {
                let text = str::from_utf8(rest).map_err(|_| "it is damaged UTF-8")?;
                (text.into(), Encoding::Utf8 { mark: true })
            }
            [0xFF, 0xFE, rest @ ..] => utf16(rest, false, true)?,
            [0xFE, 0xFF, rest @ ..] => utf16(rest, true, true)?,
            [1..=0x7F, 0, ..] => utf16(bytes, false, false)?,
            [0, 1..=0x7F, ..] => utf16(bytes, true, false)?,
            _ => match str::from_utf8(bytes) {
                Ok(text) => (text.into(), Encoding::Utf8 { mark: false }),
                Err(_) => {
                    (WINDOWS_1252.decode_without_bom_handling(bytes).0, Encoding::Windows1252)
                }
            },
        };
        if text.contains('\0') {
            return Err("it holds NUL bytes");
        }
        Ok(Self { text: text.into(), encoding })
    }
}

impl Encoding {
    /// The bytes of a text whose characters all came from a file in this encoding.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let marked = |mark| if mark { format!("\u{FEFF}{text}") } else { text.to_owned() };
        match self {
            Self::Utf8 { mark } => marked(mark).into_bytes(),
            Self::Utf16 { big_endian, mark } => {
                let bytes = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                marked(mark).encode_utf16().flat_map(bytes).collect()
            }
            Self::Windows1252 => WINDOWS_1252.encode(text).0.into_owned(),
        }
    }
}

impl Source {
    /// A warning if the encoding is a guess, at the first character that depends on it.
    pub fn encoding_warning(&self, file: FileId) -> Option<Diagnostic> {
        if self.encoding != Encoding::Windows1252 {
            return None;
        }
        let (at, first) = self.text.char_indices().find(|(_, c)| !c.is_ascii())?;
        let message = "this file is not UTF-8, so it was read as Windows-1252";
        let warning = Diagnostic::new(Code::LegacyEncoding, message)
            .label(Span::new(file, at..at + first.len_utf8()), "check that this reads right");
        Some(warning.help("save the file as UTF-8"))
    }
}
