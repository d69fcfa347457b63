//! How a constructor of abstract syntax is written as an S-expression. The derived reader and the typeset
//! equations both go by this.

use super::{spelling, types::is_written};
use syn::{Attribute, Error, Fields, Ident, LitStr, Token, Type, parse::ParseStream};

/// What a constructor's name and its `#[syntax(…)]` say.
pub struct Written {
    pub keyword: Option<String>,
    /// `Left` or `Right`.
    pub grouping: Option<Ident>,
}

impl Written {
    pub fn read(name: &str, fields: &Fields, attributes: &[Attribute]) -> syn::Result<Self> {
        let keyword = only_field(fields).and_then(atom).is_none().then(|| spelling::constant(name));
        let mut written = Self { keyword, grouping: None };
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("syntax")) {
            attribute.parse_args_with(|input: ParseStream| written.read_options(input, fields))?;
        }
        Ok(written)
    }

    fn read_options(&mut self, input: ParseStream, fields: &Fields) -> syn::Result<()> {
        while !input.is_empty() {
            let span = input.span();
            match input.parse::<Option<Ident>>()?.map(|option| option.to_string()).as_deref() {
                None if input.peek(LitStr) => self.keyword = Some(keyword(&input.parse()?)?),
                Some("bare") if !fields.is_empty() => self.keyword = None,
                Some("bare") => return Err(Error::new(span, "a form with no fields needs its keyword")),
                Some("left") => self.grouping = Some(Ident::new("Left", span)),
                Some("right") => self.grouping = Some(Ident::new("Right", span)),
                _ => return Err(Error::new(span, "expected a keyword in quotes, `bare`, `left` or `right`")),
            }
            input.parse::<Option<Token![,]>>()?;
        }
        Ok(())
    }
}

fn keyword(text: &LitStr) -> syn::Result<String> {
    let word = text.value();
    let is_number = word.strip_prefix(['+', '-']).unwrap_or(&word).starts_with(|first: char| first.is_ascii_digit());
    let is_broken = word.contains(|letter: char| letter.is_whitespace() || "()[];\"".contains(letter));
    if word.is_empty() || word.starts_with('#') || is_number || is_broken {
        let message = "a keyword is one word with no brackets, `;` or `\"`, and does not start with `#` or a number";
        return Err(Error::new(text.span(), message));
    }
    Ok(word)
}

pub fn only_field(fields: &Fields) -> Option<&Type> {
    fields.iter().next().filter(|_| fields.len() == 1).map(|field| &field.ty)
}

pub fn is_sequence(kind: &Type) -> bool {
    is_written(kind, "Phrases") || is_written(kind, "Vec")
}

/// What a grammar calls a type whose values are written as one token.
pub fn atom(kind: &Type) -> Option<&'static str> {
    let Type::Path(path) = kind else { return None };
    match &*path.path.segments.last()?.ident.to_string() {
        "Int" | "i8" | "i16" | "i32" | "i64" | "isize" | "u8" | "u16" | "u32" | "u64" | "usize" => Some("integer"),
        "bool" => Some("boolean"),
        "Ide" => Some("identifier"),
        "String" => Some("string"),
        _ => None,
    }
}
