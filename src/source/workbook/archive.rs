//! The ZIP archive of a workbook, for what the library does not tell of it.

use std::io::{BufReader, Read};

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;
use zip::result::ZipError;

use super::{Bytes, Fault};
use crate::limits;

pub struct Archive(ZipArchive<Bytes>);

pub enum Node<'e> {
    Element(Element<'e>),
    Text(&'e str),
}

/// The start of an XML element.
pub struct Element<'e>(BytesStart<'e>);

impl Archive {
    /// Fails if the files in it claim more than the limit, or unpack to more than they claim.
    pub fn new(bytes: Bytes) -> Result<Self, Fault> {
        let mut zip = ZipArchive::new(bytes).map_err(fault)?;
        if zip.decompressed_size().is_some_and(|size| size > limits::UNPACKED_BYTES as u128) {
            return Err(Fault::UnpacksTooFar);
        }
        let mut room = limits::UNPACKED_BYTES as u64;
        for index in 0..zip.len() {
            let file = zip.by_index(index).map_err(fault)?;
            let claimed = file.size();
            room = room.checked_sub(claimed).ok_or(Fault::UnpacksTooFar)?;
            let unpacked = std::io::copy(&mut file.take(claimed + 1), &mut std::io::sink());
            if unpacked.map_err(Fault::damaged)? > claimed {
                return Err(Fault::damaged("a part of it is longer than it claims"));
            }
        }
        Ok(Self(zip))
    }

    /// Whether it has a file of exactly this name.
    pub fn has(&self, name: &str) -> bool {
        self.0.index_for_name(name).is_some()
    }

    /// The names of its files that pass a test, which gets them in small letters.
    pub fn names(&self, is_wanted: impl Fn(&str) -> bool) -> Vec<String> {
        let names = self.0.file_names().flatten();
        names.filter(|name| is_wanted(&name.to_lowercase())).map(String::from).collect()
    }

    /// Visits each element and each text of an XML file, in order.
    pub fn visit(&mut self, name: &str, mut visit: impl FnMut(Node)) -> Result<(), Fault> {
        let file = self.0.by_name(name).map_err(fault)?;
        let mut reader = quick_xml::Reader::from_reader(BufReader::new(file));
        let mut buffer = Vec::new();
        loop {
            buffer.clear();
            match reader.read_event_into(&mut buffer).map_err(Fault::damaged)? {
                Event::Start(start) | Event::Empty(start) => visit(Node::Element(Element(start))),
                Event::Text(text) => visit(Node::Text(text.as_ref())),
                Event::Eof => return Ok(()),
                _ => {}
            }
        }
    }
}

impl Element<'_> {
    /// Whether it has this name, whatever its prefix.
    pub fn is(&self, name: &str) -> bool {
        self.0.local_name().as_ref() == name
    }

    /// The value of an attribute, whatever its prefix.
    pub fn get(&self, name: &str) -> Option<String> {
        // Most cells lack most attributes, and searching is quicker than parsing.
        if !self.0.attributes_raw().contains(name) {
            return None;
        }
        let mut attributes = self.0.attributes();
        let found = attributes
            .with_checks(false)
            .flatten()
            .find(|it| it.key.local_name().as_ref() == name)?;
        Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
    }

    /// The value of an attribute that counts something.
    pub fn count(&self, name: &str) -> Option<u32> {
        self.get(name)?.parse().ok()
    }
}

fn fault(error: ZipError) -> Fault {
    match error {
        ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => Fault::Encrypted,
        other => Fault::damaged(other),
    }
}
