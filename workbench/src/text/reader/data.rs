//! From text to S-expressions that know their places, before any grammar is applied.

use crate::text::{
    input::{Input, SyntaxError},
    lexical,
};
use denota_domain::{Ide, Shared, Span, grammar::Tree};

/// The deepest nesting of lists. It leaves room on the stack for users' own recursion over their syntax.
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
    scanner.position += lexical::after_script_line(scanner.rest());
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
        lexical::skip_blanks(self.input, &mut self.position).map(|()| self.rest().chars().next())
    }

    fn string(&mut self, start: usize) -> Result<Tree, SyntaxError> {
        let (opening, mut text) = (self.since(start), String::new());
        let unclosed = || SyntaxError::new(opening, "this string is never closed: a `\"` is missing").unfinished();
        loop {
            let position = self.position;
            text.push(match self.next().ok_or_else(unclosed)? {
                '"' => return Ok(Tree::Text(text)),
                char::REPLACEMENT_CHARACTER => return Err(SyntaxError::new(self.since(position), lexical::NOT_UTF8)),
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
        let word = self.take_while(|letter| !lexical::is_space(letter) && !"()[];\"".contains(letter));
        lexical::check_word(self.input, start..self.position)?;
        let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
        let refuse = |message: &str| Err(SyntaxError::new(self.since(start), message));
        let is_digits = |text: &str| text.bytes().all(|digit| digit.is_ascii_digit());
        match unsigned.as_bytes() {
            _ if word.starts_with('#') => lexical::boolean(word).map_or_else(
                || refuse("`#` starts only `#t`, `#f` and the comments `#|` and `#;`"),
                |truth| Ok(Tree::Boolean(truth)),
            ),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => match word.parse() {
                Ok(number) if is_digits(unsigned) => Ok(Tree::Integer(number)),
                _ if unsigned.parse::<f64>().is_ok() || is_digits(&unsigned.replacen('/', "", 1)) => {
                    refuse("this language has only integers in plain digits: no decimals or fractions")
                }
                _ => refuse("this is neither an integer nor a name"),
            },
            _ => Ok(Tree::Identifier(Ide::new(word))),
        }
    }
}
