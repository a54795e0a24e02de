//! Small helpers for the wording of messages.

use std::fmt::Display;

use unicode_bidi::{BidiClass, Direction, bidi_class, get_base_direction};

/// "1 task", "2 tasks".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// A whole number with thousands separators; past 15 digits, its order of magnitude.
pub fn grouped(number: impl Display) -> String {
    let digits = number.to_string();
    if digits.len() > 15 {
        return format!("about {}.{}e{}", &digits[..1], &digits[1..2], digits.len() - 1);
    }
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// "a, b or c", with `last` as the last joint.
pub fn listed(items: &[impl AsRef<str>], last: &str) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((tail, head)) if !head.is_empty() => format!("{} {last} {tail}", head.join(", ")),
        _ => items.concat(),
    }
}

/// "a, b, and 3 more": the first `most` items, then a count.
pub fn abridged(items: impl IntoIterator<Item = impl Display>, most: usize) -> String {
    first_few(items, most).join(", ")
}

/// The first `most` items, and then one that counts the rest.
pub fn first_few(items: impl IntoIterator<Item = impl Display>, most: usize) -> Vec<String> {
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(most).map(|item| item.to_string()).collect();
    match items.count() {
        0 => {}
        rest => shown.push(format!("and {} more", grouped(rest))),
    }
    shown
}

/// Greedy line breaking: each line takes items for as long as they fit, and one at least.
pub fn wrapped<T>(items: &[T], fits: impl Fn(&[T]) -> bool) -> Vec<&[T]> {
    let mut lines = Vec::new();
    let mut rest = items;
    while !rest.is_empty() {
        let more = (2..=rest.len()).take_while(|&count| fits(&rest[..count])).count();
        let (line, after) = rest.split_at(1 + more);
        lines.push(line);
        rest = after;
    }
    lines
}

/// The text cut to `most` characters.
pub fn clipped(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// Like [`clipped`], but cut between words if that keeps most of it.
pub fn shortened(text: &str, most: usize) -> String {
    let Some((end, next)) = text.char_indices().nth(most) else { return text.to_owned() };
    let space = text[..end + next.len_utf8()].rfind(' ').filter(|&space| space > end / 2);
    format!("{}…", text[..space.unwrap_or(end)].trim_end_matches([' ', ',']))
}

/// The text on one line, with single spaces.
pub fn single_spaced(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Whether a text has a letter of a script such as Arabic or Hebrew.
pub fn has_right_to_left(text: &str) -> bool {
    !text.is_ascii() && text.chars().any(|c| matches!(bidi_class(c), BidiClass::R | BidiClass::AL))
}

/// It ends a title in such a script, which would otherwise draw the numbers after it into its own direction.
pub const LEFT_TO_RIGHT_MARK: &str = "\u{200E}";

/// "Budget: 21 of 25", with the figures in that order after a title in any script.
pub fn with_figures(title: &str, figures: &str) -> String {
    let mark = if has_right_to_left(title) { LEFT_TO_RIGHT_MARK } else { "" };
    format!("{title}{mark}: {figures}")
}

/// Whether a text starts in such a script, and so runs from the right as a whole.
pub fn runs_from_right(text: &str) -> bool {
    !text.is_ascii() && get_base_direction(text) == Direction::Rtl
}

/// The text with its first letter in upper case.
pub fn capitalized(text: &str) -> String {
    let mut chars = text.chars();
    chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
}

/// A clause as a sentence of its own.
pub fn sentence(clause: &str) -> String {
    capitalized(clause) + "."
}

/// The candidate that `word` is most likely a misspelling of.
///
/// The measure is the optimal string alignment distance, ignoring case: a swap of two neighbours is
/// one slip. A word may have a slip for every three letters, and three at most.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 100;
    let allowed = (word.chars().count() / 3).min(3);
    let word = word.to_lowercase();
    let own = letters(&word);
    // Each letter that only one of the two has takes a slip, and that is far quicker to see.
    let may_be_close = |other: u64| {
        (own & !other).count_ones().max((other & !own).count_ones()) as usize <= allowed
    };
    candidates
        .into_iter()
        .filter(|other| word.len() <= LONGEST && other.len().abs_diff(word.len()) <= 2 * allowed)
        .map(|other| (other.to_lowercase(), other))
        .filter(|(lower, _)| may_be_close(letters(lower)))
        .map(|(lower, other)| (strsim::osa_distance(&word, &lower), other))
        .filter(|(distance, _)| *distance <= allowed)
        .min()
        .map(|(_, other)| other)
}

/// The set of a word's characters, as bits. Some share a bit, which only makes words seem closer.
fn letters(word: &str) -> u64 {
    word.chars().fold(0, |set, c| set | 1 << (u32::from(c) % 64))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_is_cut_between_words_where_it_has_some() {
        assert_eq!(shortened("Book a room, and a beamer", 15), "Book a room…");
        assert_eq!(shortened("Book a room now", 11), "Book a room…");
        assert_eq!(shortened("A Raumbuchungssystem", 10), "A Raumbuch…");
        assert_eq!(shortened("Book", 4), "Book");
    }

    #[test]
    fn a_longer_word_may_have_more_slips() {
        let candidates = ["or", "task", "constraint"];
        assert_eq!(closest("Tsak", candidates), Some("task"));
        assert_eq!(closest("konstrant", candidates), Some("constraint"));
        assert_eq!(closest("kumstraint", candidates), Some("constraint"));
        assert_eq!(closest("of", candidates), None);
    }
}
