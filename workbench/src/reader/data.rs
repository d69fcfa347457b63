//! From text to S-expressions that know their places, before any grammar is applied.

use crate::{Input, SyntaxError};
use denota_domain::{Ide, Shared, Span, grammar::Tree};

/// The deepest nesting of lists.
pub(super) const DEEPEST: usize = 10_000;

pub(super) struct Datum {
    pub(super) shape: Shape,
    pub(super) span: Span,
}

pub(super) enum Shape {
    /// An integer, a boolean, a string, or a word, which is an identifier until the grammar says otherwise.
    Atom(Tree),
    List(Shared<Vec<Datum>>),
}

impl Datum {
    pub(super) fn word(&self) -> Option<&'static str> {
        if let Shape::Atom(Tree::Identifier(name)) = self.shape { Some(name.name()) } else { None }
    }

    pub(super) fn items(&self) -> Option<&[Self]> {
        if let Shape::List(items) = &self.shape { Some(items) } else { None }
    }
}

/// A list that has begun, or the whole text.
#[derive(Default)]
struct Open {
    start: usize,
    closer: Option<char>,
    items: Vec<Datum>,
    /// Each `#;` that still waits for its datum.
    comments: Vec<Span>,
}

impl Open {
    fn push(&mut self, datum: Datum) {
        if self.comments.pop().is_none() {
            self.items.push(datum);
        }
    }

    fn finish(self) -> Result<Vec<Datum>, SyntaxError> {
        let lonely = |mark: &Span| Err(SyntaxError::new(*mark, "this `#;` has nothing to comment out"));
        self.comments.last().map_or(Ok(self.items), lonely)
    }
}

struct Scanner<'a> {
    input: Input<'a>,
    position: usize,
}

/// All the S-expressions of a text.
pub(super) fn data(input: Input<'_>) -> Result<Vec<Datum>, SyntaxError> {
    let (mut scanner, mut current, mut outer) = (Scanner { input, position: 0 }, Open::default(), Vec::new());
    scanner.eat("\u{feff}");
    if scanner.eat("#!") {
        scanner.take_while(|letter| !is_line_end(letter));
    }
    while let Some(first) = scanner.skip_blanks()? {
        let start = scanner.position;
        if scanner.eat("#;") {
            current.comments.push(scanner.since(start));
        } else if scanner.eat("(") || scanner.eat("[") {
            if outer.len() == DEEPEST {
                return Err(too_deep(scanner.since(start)));
            }
            let closer = Some(if first == '(' { ')' } else { ']' });
            outer.push(std::mem::replace(&mut current, Open { start, closer, ..Open::default() }));
        } else if scanner.eat(")") || scanner.eat("]") {
            let Some(parent) = outer.pop().filter(|_| current.closer == Some(first)) else {
                let expected = |closer| format!("expected `{closer}` to close the list, and found `{first}`");
                let message = current.closer.map_or_else(|| format!("this `{first}` closes nothing"), expected);
                return Err(SyntaxError::new(scanner.since(start), message));
            };
            let list = std::mem::replace(&mut current, parent);
            current.push(Datum { span: scanner.since(list.start), shape: Shape::List(Shared::new(list.finish()?)) });
        } else {
            let atom = if scanner.eat("\"") { scanner.string(start)? } else { scanner.word(start)? };
            current.push(Datum { shape: Shape::Atom(atom), span: scanner.since(start) });
        }
    }
    let Some(closer) = current.closer else { return current.finish() };
    let message = format!("this list is never closed: a `{closer}` is missing");
    Err(SyntaxError::new(input.span(current.start..current.start + 1), message).unfinished())
}

pub(super) fn too_deep(span: Span) -> SyntaxError {
    SyntaxError::new(span, format!("the nesting here is deeper than the limit of {DEEPEST}"))
}

fn is_line_end(letter: char) -> bool {
    matches!(letter, '\n' | '\r')
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a str {
        &self.input.text()[self.position..]
    }

    fn since(&self, start: usize) -> Span {
        self.input.span(start..self.position)
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.position += if found { prefix.len() } else { 0 };
        found
    }

    fn next(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|letter| self.position += letter.len_utf8())
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.len() - rest.trim_start_matches(wanted).len()];
        self.position += taken.len();
        taken
    }

    /// Passes over white space and comments, and gives the character that follows.
    fn skip_blanks(&mut self) -> Result<Option<char>, SyntaxError> {
        loop {
            // Joining files leaves byte-order marks in the middle.
            self.take_while(|letter| letter.is_whitespace() || letter == '\u{feff}');
            if self.eat(";") {
                self.take_while(|letter| !is_line_end(letter));
            } else if self.eat("#|") {
                self.block_comment()?;
            } else {
                return Ok(self.rest().chars().next());
            }
        }
    }

    fn block_comment(&mut self) -> Result<(), SyntaxError> {
        let (opening, mut depth) = (self.since(self.position - 2), 1_usize);
        while depth > 0 {
            if self.eat("|#") {
                depth -= 1;
            } else if self.eat("#|") {
                depth += 1;
            } else if self.next().is_none() {
                return Err(SyntaxError::new(opening, "this comment is never closed: a `|#` is missing").unfinished());
            }
        }
        Ok(())
    }

    fn string(&mut self, start: usize) -> Result<Tree, SyntaxError> {
        let (opening, mut text) = (self.since(start), String::new());
        let unclosed = || SyntaxError::new(opening, "this string is never closed: a `\"` is missing").unfinished();
        loop {
            let position = self.position;
            text.push(match self.next().ok_or_else(unclosed)? {
                '"' => return Ok(Tree::Text(text)),
                char::REPLACEMENT_CHARACTER => return Err(undecodable(self.since(position))),
                '\\' => match self.next().ok_or_else(unclosed)? {
                    'n' => '\n',
                    'r' => '\r',
                    't' => '\t',
                    itself @ ('\\' | '"') => itself,
                    _ => {
                        return Err(SyntaxError::new(self.since(position), r#"the escapes are \n, \r, \t, \\ and \""#));
                    }
                },
                letter => letter,
            });
        }
    }

    fn word(&mut self, start: usize) -> Result<Tree, SyntaxError> {
        let word = self.take_while(|letter| !letter.is_whitespace() && !"()[];\"\u{feff}".contains(letter));
        let (span, digits) = (self.since(start), word.strip_prefix(['+', '-']).unwrap_or(word));
        let is_invisible =
            |letter: &char| letter.is_control() || matches!(letter, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}');
        if word.contains([char::REPLACEMENT_CHARACTER, '\0']) {
            return Err(undecodable(span));
        }
        if let Some(letter) = word.chars().find(is_invisible) {
            return Err(SyntaxError::new(
                span,
                format!("there is an invisible character here, U+{:04X}", letter as u32),
            ));
        }
        match word {
            "#t" | "#true" => Ok(Tree::Boolean(true)),
            "#f" | "#false" => Ok(Tree::Boolean(false)),
            _ if word.starts_with('#') => {
                Err(SyntaxError::new(span, "`#` starts only `#t`, `#f` and the comments `#|` and `#;`"))
            }
            _ if digits.starts_with(|first: char| first.is_ascii_digit()) => {
                let number = word.parse().ok().filter(|_| digits.bytes().all(|digit| digit.is_ascii_digit()));
                number.map(Tree::Integer).ok_or_else(|| SyntaxError::new(span, "this is neither an integer nor a name"))
            }
            _ => Ok(Tree::Identifier(Ide::new(word))),
        }
    }
}

fn undecodable(span: Span) -> SyntaxError {
    SyntaxError::new(span, "the text here is not UTF-8").help("save the file as UTF-8")
}
