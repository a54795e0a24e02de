//! What the `csv` crate does not tell about quotes: where they close, and whether they should.

use std::borrow::Cow;

use super::cell::is_padding;

/// The quote that closes the one at `open`, past any that are doubled.
pub fn closing(bytes: &[u8], open: usize) -> Option<usize> {
    let mut from = open + 1;
    loop {
        let at = from + memchr::memchr(b'"', &bytes[from..])?;
        if bytes.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        from = at + 2;
    }
}

/// The end of the cell that goes on at `from`, outside quotes.
pub fn cell_end(bytes: &[u8], from: usize, delimiter: u8) -> usize {
    let rest = &bytes[from..];
    from + rest.iter().position(|&byte| ends_cell(byte, delimiter)).unwrap_or(rest.len())
}

/// Whether a byte outside quotes ends a cell.
pub fn ends_cell(byte: u8, delimiter: u8) -> bool {
    byte == delimiter || byte == b'\n' || byte == b'\r'
}

/// The text with each opening quote moved before the spaces that lead to it, since CSV knows a
/// quote only at the very start of a cell, and people type `a, "b, c"`. No cell moves.
pub fn without_leading_spaces(text: &str, delimiter: u8) -> Cow<'_, [u8]> {
    let bytes = text.as_bytes();
    let is_space = |c: char| is_padding(c) && !(c.is_ascii() && ends_cell(c as u8, delimiter));
    let mut moved = Cow::Borrowed(bytes);
    let mut from = 0;
    while let Some(found) = memchr::memchr(b'"', &bytes[from..]) {
        let open = from + found;
        from = open + 1;
        let start = text[..open].trim_end_matches(is_space).len();
        if start > 0 && !ends_cell(bytes[start - 1], delimiter) {
            continue;
        }
        let Some(close) = closing(bytes, open) else { break };
        if start == open {
            from = close + 1;
            continue;
        }
        let next = text[close + 1..].trim_start_matches(is_space).bytes().next();
        if next.is_none_or(|byte| ends_cell(byte, delimiter)) {
            moved.to_mut()[start..=open].rotate_right(1);
            from = close + 1;
        }
    }
    moved
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_quote_around_a_whole_cell_moves() {
        let moved = |text| String::from_utf8(without_leading_spaces(text, b',').into()).unwrap();
        assert_eq!(moved(r#"a,  "b, c" ,d"#), r#"a,"  b, c" ,d"#);
        for text in [r#"a, "b" c"#, r#""a, ""b"",c""#, r#"5" disk, 3" disk"#, r#"a, "b"#] {
            assert_eq!(moved(text), text);
        }
    }
}
