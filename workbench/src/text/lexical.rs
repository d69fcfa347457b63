//! What every reader must know about text as people save it.

use super::{
    input::{Input, SyntaxError},
    readings,
};
use denota_domain::{Int, Remark, Span};
use std::ops::Range;
use unicode_ident::{is_xid_continue, is_xid_start};

/// The longest numeral or identifier, in bytes. Reading a numeral takes quadratic time.
const LONGEST_WORD: usize = 100_000;

/// What is said of bytes that could not be decoded.
pub const NOT_UTF8: &str = "these bytes are not UTF-8: save the file as UTF-8";
const TYPOGRAPHIC_MINUS: &str = "this minus sign is a typographic one: write the ASCII `-`";

/// Where a program starts: after its first line, if that starts with `#!`.
pub fn after_script_line(text: &str) -> usize {
    if text.starts_with("#!") { text.find(['\n', '\r']).unwrap_or(text.len()) } else { 0 }
}

/// The name after a `#lang` that only comments come before, and the bytes from that word to the end of the name.
pub fn lang_line(text: &str) -> Option<(&str, Range<usize>)> {
    let mut start = after_script_line(text);
    skip_blanks(text.into(), &mut start).ok()?;
    let rest = text[start..].strip_prefix("#lang").filter(|rest| rest.starts_with([' ', '\t']))?;
    let line = rest[..rest.find(['\n', '\r', ';', '(', '#']).unwrap_or(rest.len())].trim_end();
    Some((line.trim_start(), start..start + "#lang".len() + line.len()))
}

/// A byte-order mark can turn up anywhere once files have been joined.
#[inline]
pub fn is_space(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}

/// Passes over white space, `; …` and `#| … |#`. After an error, `position` is before the comment at fault.
#[inline]
pub(super) fn skip_blanks(input: Input<'_>, position: &mut usize) -> Result<(), SyntaxError> {
    loop {
        // What lies between most tokens needs no decoding.
        match input.text().as_bytes().get(*position..).unwrap_or_default() {
            [b'(' | b')' | b'*'..=b':' | b'<'..=b'z', ..] => return Ok(()),
            [b' ', b'(' | b')' | b'*'..=b':' | b'<'..=b'z', ..] => {
                *position += 1;
                return Ok(());
            }
            _ => {}
        }
        let rest = &input.text()[*position..];
        *position += match rest.chars().next() {
            Some(space) if is_space(space) => space.len_utf8(),
            Some(';') => rest.find(['\n', '\r']).unwrap_or(rest.len()),
            Some('#') if rest.starts_with("#|") => block_comment_length(rest).ok_or_else(|| {
                let opening = input.span(*position..*position + 2);
                SyntaxError::new(opening, "this comment is never closed: a `|#` is missing").unfinished()
            })?,
            _ => return Ok(()),
        };
    }
}

/// The length of the comment at the start of `text`. Such comments nest.
fn block_comment_length(text: &str) -> Option<usize> {
    let (mut depth, mut length) = (0_usize, 0);
    loop {
        match text.as_bytes().get(length..length + 2)? {
            b"#|" => (depth, length) = (depth + 1, length + 2),
            b"|#" if depth == 1 => return Some(length + 2),
            b"|#" => (depth, length) = (depth - 1, length + 2),
            _ => length += 1,
        }
    }
}

/// The truth value that `word` stands for, in either case.
pub fn boolean(word: &str) -> Option<bool> {
    let spellings = [("#t", true), ("#true", true), ("#f", false), ("#false", false)];
    spellings.iter().find(|(spelling, _)| spelling.eq_ignore_ascii_case(word)).map(|(_, truth)| *truth)
}

/// Refuses the word in these bytes if it is too long, or is not what it looks like.
#[inline]
pub fn check_word(input: Input<'_>, bytes: Range<usize>) -> Result<(), SyntaxError> {
    let word = &input.text()[bytes.clone()];
    if word.len() > LONGEST_WORD {
        let message = format!("this numeral or identifier is longer than the limit of {LONGEST_WORD} bytes");
        return Err(SyntaxError::new(input.span(bytes), message));
    }
    if word.bytes().all(|byte| byte.is_ascii_graphic()) {
        return Ok(());
    }
    let found = word.char_indices().find_map(|(offset, character)| {
        Some((offset, character, stray(character, input.is_undecoded(bytes.start + offset))?))
    });
    if let Some((offset, character, cause)) = found {
        let start = bytes.start + offset;
        return Err(SyntaxError::new(input.span(start..start + character.len_utf8()), cause));
    }
    match word.strip_prefix(is_dash).map(|rest| rest.trim_start_matches('.').as_bytes()) {
        Some([b'0'..=b'9', ..]) => Err(SyntaxError::new(input.span(bytes), TYPOGRAPHIC_MINUS)),
        _ => Ok(()),
    }
}

/// Warns of a name that UAX #31 would refuse for how it begins, or for a character that cannot be seen.
///
/// It is no error, since such names have always been read. Symbols such as `+` and `≤` are names in S-expressions.
#[inline]
pub(super) fn warn_of_misleading_name(name: &str, span: Span) {
    if !name.is_ascii()
        && let Some((fault, help)) = misleading_part(name)
    {
        let message = format!("`{}` is read as a name, but {fault}", readings::shortened(&visible(name)));
        readings::remark(&Remark::new("misleading-name", message).at(Some(span)).help(help));
    }
}

/// What is wrong with `name`, and what to do about it.
fn misleading_part(name: &str) -> Option<(String, &'static str)> {
    let code = |character: char| format!("U+{:04X}", u32::from(character));
    if let Some(unseen) = first_unseen(name) {
        let help = "remove it: a name with it and a name without it look the same, and are different";
        return Some((format!("has the invisible character {}", code(unseen)), help));
    }
    match name.trim_start_matches(['+', '-', '.']).chars().next()? {
        first if first.is_ascii() || is_xid_start(first) => None,
        first if first.is_numeric() => {
            let help = "for a number write the ASCII digits, and for a name begin with a letter";
            Some((format!("begins with the numeral {}", code(first)), help))
        }
        first if is_xid_continue(first) => {
            Some((format!("begins with {}, which can only continue one", code(first)), "begin it with a letter"))
        }
        _ => None,
    }
}

fn first_unseen(word: &str) -> Option<char> {
    let is_unseen = |(offset, character): &(usize, char)| is_ignorable(*character) && !joins_letters(word, *offset);
    word.char_indices().find(is_unseen).map(|(_, character)| character)
}

/// Whether the character at `offset` is a joiner after a letter or a mark of a script that may need one.
fn joins_letters(name: &str, offset: usize) -> bool {
    // From Arabic to Khmer and Mongolian lie the cursive and the Indic scripts.
    let may_need_one = |before: char| is_xid_continue(before) && matches!(before, '\u{600}'..='\u{18af}');
    name[offset..].starts_with(['\u{200c}', '\u{200d}']) && name[..offset].ends_with(may_need_one)
}

/// Unicode's property Default_Ignorable_Code_Point: the characters that have no glyph.
fn is_ignorable(character: char) -> bool {
    matches!(
        u32::from(character),
        0xad | 0x34f | 0x61c | 0x115f..=0x1160 | 0x17b4..=0x17b5 | 0x180b..=0x180f | 0x200b..=0x200f | 0x202a..=0x202e
            | 0x2060..=0x206f | 0x3164 | 0xfe00..=0xfe0f | 0xfeff | 0xffa0 | 0xfff0..=0xfff8 | 0x1bca0..=0x1bca3
            | 0x1d173..=0x1d17a | 0xe0000..=0xe0fff
    )
}

/// `text` with an escape for each character that has no glyph.
fn visible(text: &str) -> String {
    let shown = |own: char| if is_ignorable(own) { own.escape_unicode().to_string() } else { own.to_string() };
    text.chars().map(shown).collect()
}

/// Refuses an integer that its field cannot hold.
pub(super) fn check_range(number: &Int, (least, most): (i128, i128), span: Span) -> Result<(), SyntaxError> {
    match i128::try_from(&*number.to_big()) {
        Ok(number) if (least..=most).contains(&number) => Ok(()),
        _ => Err(SyntaxError::new(span, format!("expected an integer from {least} to {most}"))),
    }
}

/// How far `word` is from `keyword`, if it is near enough to have been meant for it.
pub(crate) fn misspelling(word: &str, keyword: &str) -> Option<usize> {
    let distance = strsim::osa_distance(&keyword.to_lowercase(), &word.to_lowercase());
    (distance <= (word.chars().count() + 1) / 4).then_some(distance)
}

/// Why a parser of any language may have stopped at `position`, if that is hard to see.
pub(crate) fn hidden_cause(input: Input<'_>, position: usize) -> Option<String> {
    let character = input.text()[position..].chars().next()?;
    if is_dash(character) {
        return Some(TYPOGRAPHIC_MINUS.to_owned());
    }
    // A keyword or a numeral with such a character in it is taken for another word.
    let word = input.text()[position..].split(|next| !is_xid_continue(next) && !is_ignorable(next)).next()?;
    stray(character, input.is_undecoded(position)).or_else(|| first_unseen(word).map(invisible))
}

fn invisible(character: char) -> String {
    format!("there is an invisible character here, U+{:04X}", u32::from(character))
}

fn is_dash(character: char) -> bool {
    matches!(character, '−' | '–')
}

/// Why a character cannot be part of a word. The joiners U+200C and U+200D can, as some scripts need them.
fn stray(character: char, is_undecoded: bool) -> Option<String> {
    let curly =
        |plain: char| format!("this is a curly quote mark, as word processors make them: write the ASCII `{plain}`");
    Some(match character {
        '‘' | '’' | '‚' | '´' => curly('\''),
        '“' | '”' | '„' => curly('"'),
        _ if is_undecoded => NOT_UTF8.to_owned(),
        '\u{1b}' => "this is a terminal's escape code, as in copied coloured text: remove it".to_owned(),
        '\0' => "this is a NUL byte: if the file is UTF-16, save it as UTF-8 or with a byte-order mark".to_owned(),
        '\u{ad}' | '\u{200b}' | '\u{2060}' | '\u{feff}' => invisible(character),
        // Marks of the direction of writing.
        '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => invisible(character),
        _ if character.is_control() && !character.is_whitespace() => invisible(character),
        _ => return None,
    })
}
