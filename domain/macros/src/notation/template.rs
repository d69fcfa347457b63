//! Parses a template, the text of a `#[written("…")]`: words, holes `_`, and groups `$(…)?`, `$(…)*` and `$(…)+`.

use syn::{Error, LitStr};

/// A part of a template.
#[derive(Clone, PartialEq)]
pub enum Piece {
    Word(String),
    Space,
    /// A field, or in a group a component of the item.
    Hole(usize),
    Group(Group),
}

/// An optional or repeated part of a template, such as `$(_),*`.
#[derive(Clone, PartialEq)]
pub struct Group {
    /// The position of the field that the group stands for. Optional punctuation has no field.
    pub field: Option<usize>,
    pub pieces: Vec<Piece>,
    pub separator: Option<String>,
    /// `?`, `*` or `+`.
    pub repeat: char,
}

/// The characters that are each a whole word, whatever follows.
const SINGLE: &str = "()[]{},;";

impl Piece {
    /// The position of the field that the piece stands for.
    pub fn place(&self) -> Option<usize> {
        match self {
            Self::Hole(position) => Some(*position),
            Self::Group(group) => group.field,
            _ => None,
        }
    }
}

/// The pieces of a template.
pub fn read(text: &LitStr) -> syn::Result<Vec<Piece>> {
    let whole = text.value();
    Reader { rest: whole.trim() }.pieces(false).map_err(|message| Error::new(text.span(), message))
}

/// Why `word` cannot be a word of a language, or `None` if the word is allowed.
pub fn fault_of_word(word: &str) -> Option<String> {
    let is_digit = |letter: char| letter.is_ascii_digit();
    let is_atom = (word.starts_with(is_digit) && !word.chars().all(is_digit)) || word.contains('"');
    let is_broken = word.is_empty() || word.contains(char::is_whitespace);
    (is_atom || is_broken).then(|| {
        format!(
            "`{word}` cannot be a word: it may not start with a digit unless it is a numeral, or have `\"` or a space"
        )
    })
}

struct Reader<'a> {
    rest: &'a str,
}

impl Reader<'_> {
    /// Skips `prefix` if the text starts with that, and returns whether the text did.
    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).inspect(|rest| self.rest = rest).is_some()
    }

    /// Reads pieces up to the end of the text, or in a group up to and including the closing `)`.
    fn pieces(&mut self, is_in_group: bool) -> Result<Vec<Piece>, String> {
        let (mut pieces, mut depth, mut next) = (Vec::new(), 0, 0);
        while let Some(first) = self.rest.chars().next() {
            let piece = match first {
                ')' if is_in_group && depth == 0 => return self.eat(")").then_some(pieces).ok_or_else(String::new),
                '_' => self.hole(next),
                '$' if self.eat("$(") => Piece::Group(self.group(next)?),
                _ if first.is_whitespace() => {
                    self.rest = self.rest.trim_start();
                    Piece::Space
                }
                _ => Piece::Word(self.word(first)?),
            };
            depth += i32::from(first == '(') - i32::from(first == ')');
            if let Some(position) = piece.place() {
                if pieces.iter().any(|earlier: &Piece| earlier.place() == Some(position)) {
                    return Err(format!("field {position} has two holes"));
                }
                next = position + 1;
            }
            pieces.push(piece);
        }
        if is_in_group { Err("a `$(` is never closed".to_owned()) } else { Ok(pieces) }
    }

    /// `_` is the next field, and `_2` is field 2.
    fn hole(&mut self, next: usize) -> Piece {
        let after = self.rest[1..].trim_start_matches(|digit: char| digit.is_ascii_digit());
        let number = &std::mem::replace(&mut self.rest, after)[1..];
        Piece::Hole(number[..number.len() - after.len()].parse().unwrap_or(next))
    }

    fn group(&mut self, next: usize) -> Result<Group, String> {
        let pieces = self.pieces(true)?;
        let (separator, repeat) = match self.rest.chars().next() {
            Some(repeat @ ('?' | '*' | '+')) => (None, repeat),
            _ => {
                let text = self.rest.trim_start();
                let mut marks = text.char_indices().skip(1).filter(|(_, mark)| matches!(mark, '*' | '+'));
                let (end, repeat) =
                    marks.next().ok_or("after `$(…)` comes `?`, or `*` or `+` with any separator before it")?;
                self.rest = &text[end..];
                (Some(text[..end].trim_end().to_owned()), repeat)
            }
        };
        self.rest = &self.rest[1..];
        separator.as_deref().and_then(fault_of_word).map_or(Ok(()), Err)?;
        let field = pieces.iter().any(|piece| piece.place().is_some()).then_some(next);
        if field.is_none() && repeat != '?' {
            return Err("a group that repeats needs a `_`".to_owned());
        }
        Ok(Group { field, pieces, separator, repeat })
    }

    fn word(&mut self, first: char) -> Result<String, String> {
        if self.eat("$_") {
            return Ok("_".to_owned());
        }
        let ends_before = |(position, letter): &(usize, char)| {
            let (before, after) = self.rest.split_at(*position);
            let is_after_letter = before.ends_with(|last: char| last.is_ascii_alphanumeric());
            match letter {
                '_' => !(is_after_letter && after[1..].starts_with(char::is_alphabetic)),
                '$' => after.starts_with("$(") || after.starts_with("$_"),
                '.' | ':' => is_after_letter,
                _ => letter.is_whitespace() || SINGLE.contains(*letter),
            }
        };
        let ends_before = |next: &(usize, char)| SINGLE.contains(first) || ends_before(next);
        let length =
            self.rest.char_indices().skip(1).find(ends_before).map_or(self.rest.len(), |(position, _)| position);
        let (word, rest) = self.rest.split_at(length);
        self.rest = rest;
        fault_of_word(word).map_or(Ok(word.to_owned()), Err)
    }
}
