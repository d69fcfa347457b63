//! The written forms of characters and strings, in both directions.

use std::fmt::Write;

/// The report has only the first two. A character is written with the first of its names.
const NAMES: [(&str, char); 14] = [
    ("space", ' '),
    ("newline", '\n'),
    ("tab", '\t'),
    ("return", '\r'),
    ("nul", '\0'),
    ("alarm", '\u{7}'),
    ("backspace", '\u{8}'),
    ("page", '\u{c}'),
    ("escape", '\u{1b}'),
    ("delete", '\u{7f}'),
    ("linefeed", '\n'),
    ("null", '\0'),
    ("altmode", '\u{1b}'),
    ("rubout", '\u{7f}'),
];

/// The report has only the first two.
const ESCAPES: [(char, char); 7] =
    [('"', '"'), ('\\', '\\'), ('n', '\n'), ('t', '\t'), ('r', '\r'), ('a', '\u{7}'), ('b', '\u{8}')];

fn from_hexadecimal(digits: &str) -> Option<char> {
    digits
        .bytes()
        .all(|digit| digit.is_ascii_hexdigit())
        .then(|| char::from_u32(u32::from_str_radix(digits, 16).ok()?))?
}

/// The character that `#\name` stands for.
pub(super) fn named_character(name: &str) -> Option<char> {
    let named = || NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, character)| *character);
    name.parse().ok().or_else(named).or_else(|| from_hexadecimal(name.strip_prefix('x')?))
}

/// A character as `write` gives it.
pub(crate) fn written_character(character: char) -> String {
    match NAMES.iter().find(|(_, known)| *known == character) {
        Some((name, _)) => format!("#\\{name}"),
        None if character.is_control() || character.is_whitespace() => format!("#\\x{:x}", u32::from(character)),
        None => format!("#\\{character}"),
    }
}

/// What the text after a backslash stands for, and the text after that.
pub(super) fn escape(text: &str) -> Option<(Option<char>, &str)> {
    if let Some(next_line) = text.trim_start_matches([' ', '\t']).strip_prefix('\n') {
        return Some((None, next_line.trim_start_matches([' ', '\t'])));
    }
    if let Some((digits, after)) = text.strip_prefix('x').and_then(|code| code.split_once(';')) {
        return Some((Some(from_hexadecimal(digits)?), after));
    }
    ESCAPES.iter().find_map(|(letter, meant)| Some((Some(*meant), text.strip_prefix(*letter)?)))
}

/// A string as `write` gives it.
pub(crate) fn written_string(characters: impl Iterator<Item = char>) -> String {
    let mut text = String::from('"');
    for character in characters {
        match ESCAPES.iter().find(|(_, meant)| *meant == character) {
            Some((letter, _)) => text.extend(['\\', *letter]),
            None if character.is_control() => {
                let _ = write!(text, "\\x{:x};", u32::from(character));
            }
            None => text.push(character),
        }
    }
    text + "\""
}
