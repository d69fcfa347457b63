//! Tokens: the words of a grammar, identifiers, integers and strings. The longest that fits is taken.

use crate::text::{
    input::{Input, SyntaxError},
    lexical::{after_script_line, check_word, is_space, warn_of_misleading_name},
    scanner::Rest,
};
use denota_domain::{
    Ide,
    grammar::{
        Sort, Tree,
        concrete::{Concrete, is_letter_symbol},
        details::Comment,
    },
};
use std::{cmp::Reverse, ops::Range, rc::Rc};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Terminal {
    /// By its position among the grammar's words.
    Word(u32),
    Identifier,
    Integer,
    Text,
    End,
    /// A character with which no token begins.
    Stray,
}

#[derive(Clone, Copy)]
pub(super) struct Token {
    pub(super) terminal: Terminal,
    start: usize,
    end: usize,
}

impl Token {
    pub(super) fn bytes(self) -> Range<usize> {
        self.start..self.end
    }
}

/// What a grammar says of its tokens.
pub(super) struct Vocabulary {
    grammar: Rc<Concrete>,
    /// Each way to spell a word, longest first.
    spellings: Vec<(&'static str, Terminal)>,
    comments: Vec<&'static Comment>,
    ignores_case: bool,
    name_marks: String,
    /// Keywords such as λ, which are no part of any name.
    letter_symbols: String,
    /// If there are no integers, `101` may be three words.
    has_integers: bool,
    /// The signs that a numeral may have, since no form has them as a prefix.
    signs: Vec<&'static str>,
}

impl Vocabulary {
    pub(super) fn new(grammar: &Rc<Concrete>) -> Result<Self, String> {
        let words = grammar.words.iter().zip(0..).map(|(word, position)| (*word, Terminal::Word(position)));
        let mut spellings: Vec<_> = words.collect();
        for declared in grammar.conventions().flat_map(|conventions| conventions.spellings) {
            let meaning =
                |wanted: &str| spellings.iter().find(|(word, _)| *word == wanted).map(|(_, terminal)| *terminal);
            let terminal = meaning(declared[0]).ok_or(format!("no template has `{}`, to be spelt", declared[0]))?;
            if let Some(taken) = declared.iter().find(|other| meaning(other).is_some_and(|meant| meant != terminal)) {
                return Err(format!("`{taken}` is a word already, and so cannot be a spelling of `{}`", declared[0]));
            }
            spellings.extend(declared[1..].iter().map(|other| (*other, terminal)));
        }
        spellings.sort_by_key(|(word, _)| Reverse(word.len()));
        let mut comments: Vec<_> = grammar.conventions().flat_map(|conventions| conventions.comments).collect();
        comments.sort_by_key(|comment| Reverse(comment.start.len()));
        if let Some(comment) = comments.iter().find(|comment| spellings.iter().any(|(word, _)| *word == comment.start))
        {
            return Err(format!("`{}` is a word, and starts a comment too", comment.start));
        }
        Ok(Self {
            grammar: Rc::clone(grammar),
            letter_symbols: spellings.iter().map(|(word, _)| *word).filter(|word| is_letter_symbol(word)).collect(),
            has_integers: grammar.has_integers(),
            spellings,
            comments,
            ignores_case: grammar.conventions().any(|conventions| conventions.ignores_case),
            name_marks: grammar.conventions().map(|conventions| conventions.name_marks).collect(),
            signs: ["+", "-"].into_iter().filter(|sign| !grammar.has_prefix(sign)).collect(),
        })
    }

    /// The terminal, as the object of "expected".
    pub(super) fn describe(&self, terminal: Terminal) -> String {
        match terminal {
            Terminal::Word(position) => format!("`{}`", self.grammar.words[position as usize]),
            Terminal::Identifier => format!("an {}", Sort::Identifier),
            Terminal::Integer => format!("an {}", Sort::Integer(None)),
            Terminal::Text => format!("a {}", Sort::Text),
            Terminal::End | Terminal::Stray => "the end of the text".to_owned(),
        }
    }

    fn is_letter(&self, character: char) -> bool {
        unicode_ident::is_xid_continue(character) && (character.is_ascii() || !self.letter_symbols.contains(character))
    }

    /// The length of the name or the numeral that `text` begins with.
    fn name_length(&self, text: &str) -> usize {
        let is_part =
            |(offset, next): &(usize, char)| self.is_letter(*next) || (*offset > 0 && self.name_marks.contains(*next));
        text.char_indices().find(|next| !is_part(next)).map_or(text.len(), |(offset, _)| offset)
    }

    /// Whether `text` begins with `word`, and not with a longer name.
    fn begins(&self, text: &str, word: &str) -> bool {
        let Some((start, rest)) = text.split_at_checked(word.len()) else { return false };
        let is_letter = |character| self.is_letter(character);
        (start == word || (self.ignores_case && start.eq_ignore_ascii_case(word)))
            && (self.is_digit_word(word) || !(word.ends_with(is_letter) && rest.starts_with(is_letter)))
    }

    fn is_digit_word(&self, word: &str) -> bool {
        !self.has_integers && starts_with_digit(word)
    }

    fn word(&self, text: &str) -> Option<(Terminal, usize)> {
        let (word, terminal) = self.spellings.iter().find(|(word, _)| self.begins(text, word))?;
        Some((*terminal, word.len()))
    }
}

/// The length of the comment that `text` begins with, unless it is never closed.
fn comment_length(comment: &Comment, text: &str) -> Option<usize> {
    let Some(end) = comment.end else { return Some(text.find(['\n', '\r']).unwrap_or(text.len())) };
    let (mut depth, mut rest) = (1_usize, &text[comment.start.len()..]);
    while depth > 0 {
        (depth, rest) = match (rest.strip_prefix(end), rest.strip_prefix(comment.start)) {
            (Some(after), _) => (depth - 1, after),
            (_, Some(after)) if comment.nests => (depth + 1, after),
            _ => (depth, &rest[rest.chars().next()?.len_utf8()..]),
        };
    }
    Some(text.len() - rest.len())
}

pub(super) struct Lexer<'a> {
    vocabulary: &'a Vocabulary,
    pub(super) input: Input<'a>,
    position: usize,
    /// All the tokens so far.
    pub(super) tokens: Vec<Token>,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(vocabulary: &'a Vocabulary, input: Input<'a>) -> Self {
        let text = input.text().strip_prefix('\u{feff}').unwrap_or(input.text());
        let position = input.text().len() - text.len() + after_script_line(text);
        Self { vocabulary, input, position, tokens: Vec::new() }
    }

    fn rest(&self) -> Rest<'a> {
        Rest { input: self.input, position: self.position }
    }

    pub(super) fn next(&mut self) -> Result<Token, SyntaxError> {
        self.skip_blanks()?;
        let (terminal, length) = self.measure()?;
        let token = Token { terminal, start: self.position, end: self.position + length };
        self.position = token.end;
        self.tokens.push(token);
        Ok(token)
    }

    fn skip_blanks(&mut self) -> Result<(), SyntaxError> {
        loop {
            let text = self.rest().text().trim_start_matches(is_space);
            self.position = self.input.text().len() - text.len();
            let comment = self.vocabulary.comments.iter().find(|comment| self.vocabulary.begins(text, comment.start));
            let is_longest =
                |comment: &&&Comment| self.vocabulary.word(text).is_none_or(|(_, length)| length < comment.start.len());
            let Some(comment) = comment.filter(is_longest) else { return Ok(()) };
            self.position += comment_length(comment, text).ok_or_else(|| {
                let message =
                    format!("this comment is never closed: a `{}` is missing", comment.end.unwrap_or_default());
                SyntaxError::new(self.rest().span(0..comment.start.len()), message).unfinished()
            })?;
        }
    }

    /// The length of the sign that comes next, if it belongs to a numeral. In `x-1` it does not.
    fn sign_length(&self) -> usize {
        let (text, grammar) = (self.rest().text(), &self.vocabulary.grammar);
        let has_digit = |sign: &&&str| text.strip_prefix(**sign).is_some_and(starts_with_digit);
        let is_after_phrase = || match self.tokens.last().map(|token| token.terminal) {
            Some(Terminal::Word(position)) => grammar.ends_phrases(grammar.words[position as usize]),
            other => other.is_some(),
        };
        let sign = self.vocabulary.signs.iter().find(has_digit);
        usize::from(sign.is_some_and(|sign| !(grammar.words.contains(sign) && is_after_phrase())))
    }

    /// The kind and the length of the token that comes next.
    fn measure(&self) -> Result<(Terminal, usize), SyntaxError> {
        let (rest, sign) = (self.rest(), self.sign_length());
        let (text, word) = (rest.text(), self.vocabulary.word(rest.text()));
        let length = sign + self.vocabulary.name_length(&text[sign..]);
        match (word, text.chars().next()) {
            (_, None) => return Ok((Terminal::End, 0)),
            (Some(word @ (_, word_length)), _) if word_length >= length || self.vocabulary.is_digit_word(text) => {
                return Ok(word);
            }
            (_, Some('"')) => return Ok((Terminal::Text, rest.plain_string()?.1)),
            (_, Some(stray)) if length == 0 => return Ok((Terminal::Stray, stray.len_utf8())),
            _ => check_word(self.input, self.position..self.position + length)?,
        }
        if !starts_with_digit(&text[sign..]) {
            warn_of_misleading_name(&text[..length], rest.span(0..length));
            return Ok((Terminal::Identifier, length));
        }
        match text[sign..length].bytes().all(|digit| digit.is_ascii_digit()) {
            true => Ok((Terminal::Integer, length)),
            false => Err(SyntaxError::new(rest.span(0..length), "this is neither an integer nor a name")),
        }
    }

    pub(super) fn text(&self, token: Token) -> &'a str {
        &self.input.text()[token.bytes()]
    }

    /// What a token stands for, unless it is a word.
    pub(super) fn value(&self, token: Token) -> Option<Tree> {
        let text = self.text(token);
        Some(match token.terminal {
            Terminal::Identifier if self.vocabulary.ignores_case => {
                Tree::Identifier(Ide::new(&text.to_ascii_lowercase()))
            }
            Terminal::Identifier => Tree::Identifier(Ide::new(text)),
            Terminal::Integer => Tree::Integer(text.parse().ok()?),
            Terminal::Text => Tree::Text(Rest { input: self.input, position: token.start }.plain_string().ok()?.0),
            _ => return None,
        })
    }
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|digit: char| digit.is_ascii_digit())
}
