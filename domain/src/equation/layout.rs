//! A formula ready to be set in any medium: its tokens, and where its lines may break.

use std::{collections::HashSet, fmt};

/// What a token is, which decides its font.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// ρ, ε₁, E*.
    Variable,
    /// A semantic function.
    Semantic,
    /// An auxiliary function.
    Function,
    /// A constant or a number.
    Constant,
    /// A domain or a syntactic category.
    Domain,
    /// Concrete syntax: any keywords, with the punctuation and spaces around them.
    Keyword,
    /// A string, or Rust that has no other form.
    Code,
    /// A word of the metalanguage, such as `let`.
    Word,
    /// Punctuation or an operator.
    Symbol,
}

/// A formula. It displays on one line, with quotes around a keyword that is spelled like one of its variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Layout {
    /// A token.
    Token(Style, String),
    /// A space.
    Space,
    /// A space, or a new line if the group around it does not fit on one.
    Break,
    /// Parts side by side.
    Row(Vec<Layout>),
    /// Parts whose own breaks are all taken, or none.
    Group(Vec<Layout>),
    /// Parts whose new lines are indented.
    Indent(Vec<Layout>),
    /// Parts whose new lines start under the first.
    Align(Vec<Layout>),
}

impl Layout {
    /// A token.
    pub fn token(style: Style, text: impl Into<String>) -> Self {
        Self::Token(style, text.into())
    }

    /// Punctuation or an operator, which is a word if it is made of letters.
    pub fn symbol(text: &str) -> Self {
        let is_word = text.starts_with(|first: char| first.is_ascii_alphabetic());
        Self::token(if is_word { Style::Word } else { Style::Symbol }, text)
    }

    /// `left symbol right`, with `right` on a new line if need be.
    pub fn relation(left: Self, symbol: &str, right: Self) -> Self {
        Self::Group(vec![left, Self::Space, Self::symbol(symbol), Self::Indent(vec![Self::Break, right])])
    }

    /// `items`, with `separator` between each and the next, and as many on a line as fit.
    pub fn filled(items: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        let (mut items, mut row) = (items.into_iter(), Vec::new());
        row.extend(items.next());
        for item in items {
            row.extend(match separator {
                "," => [Self::symbol(separator), Self::Group(vec![Self::Break, item])],
                _ => [Self::Row(vec![]), Self::Group(vec![Self::Break, Self::symbol(separator), Self::Space, item])],
            });
        }
        Self::Row(row)
    }

    /// This between two symbols.
    #[must_use]
    pub fn between(self, open: &str, close: &str) -> Self {
        Self::Row(vec![Self::symbol(open), self, Self::symbol(close)])
    }

    /// Its tokens, in order.
    pub fn tokens(&self) -> Vec<(Style, &str)> {
        match self {
            Self::Token(style, text) => vec![(*style, text)],
            Self::Space | Self::Break => Vec::new(),
            Self::Row(parts) | Self::Group(parts) | Self::Indent(parts) | Self::Align(parts) => {
                parts.iter().flat_map(Self::tokens).collect()
            }
        }
    }

    /// This with quotes around each keyword that `clashes`, for a medium in which it has no font of its own.
    #[must_use]
    pub fn quoting(&self, clashes: &dyn Fn(&str) -> bool) -> Self {
        let all = |parts: &[Self]| parts.iter().map(|part| part.quoting(clashes)).collect();
        match self {
            Self::Token(Style::Keyword, text) => Self::Token(Style::Keyword, quoted(text, clashes)),
            Self::Token(..) | Self::Space | Self::Break => self.clone(),
            Self::Row(parts) => Self::Row(all(parts)),
            Self::Group(parts) => Self::Group(all(parts)),
            Self::Indent(parts) => Self::Indent(all(parts)),
            Self::Align(parts) => Self::Align(all(parts)),
        }
    }

    fn write(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Token(_, text) => formatter.write_str(text),
            Self::Space | Self::Break => formatter.write_str(" "),
            Self::Row(parts) | Self::Group(parts) | Self::Indent(parts) | Self::Align(parts) => {
                parts.iter().try_for_each(|part| part.write(formatter))
            }
        }
    }
}

fn quoted(syntax: &str, clashes: &dyn Fn(&str) -> bool) -> String {
    let ends_word = |letter: char| letter.is_whitespace() || "()[]{},;.:".contains(letter);
    let pieces = syntax.split_inclusive(ends_word).map(|piece| {
        let word = piece.trim_end_matches(ends_word);
        if !word.is_empty() && clashes(word) {
            format!("‘{word}’{}", &piece[word.len()..])
        } else {
            piece.to_owned()
        }
    });
    pieces.collect()
}

impl fmt::Display for Layout {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let variables = self.tokens().into_iter().filter(|(style, _)| *style == Style::Variable);
        let variables: HashSet<_> = variables.map(|(_, name)| name).collect();
        self.quoting(&|keyword| variables.contains(keyword)).write(formatter)
    }
}
