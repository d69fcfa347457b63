//! How a constructor of abstract syntax is written. The derived reader and the typeset equations both go by this.

use super::{spelling, template::Piece, types::is_written, written::WrittenOptions};
use syn::{Attribute, Error, Fields, Ident, LitStr, Token, Type, parse::ParseStream};

/// What a constructor's name, its `#[syntax(…)]` and its `#[written(…)]` say.
pub struct ConstructorSyntax {
    /// The word that begins the S-expression. With no keyword, a single field stands for the whole phrase.
    pub keyword: Option<String>,
    /// `Left` or `Right`, if `(+ a b c)` may stand for nested forms.
    pub grouping: Option<Ident>,
    /// The constructor's `#[written(…)]` options.
    pub declared: WrittenOptions,
}

impl ConstructorSyntax {
    pub fn read(name: &str, fields: &Fields, attributes: &[Attribute]) -> syn::Result<Self> {
        let declared = WrittenOptions::read(attributes, fields)?;
        let is_bare = match declared.forms.first() {
            Some(form) => matches!(form.templates[0].1[..], [Piece::Hole(_)]),
            None => declared.extends.is_some() || only_field(fields).and_then(atom).is_some(),
        };
        let mut written = Self { keyword: (!is_bare).then(|| spelling::constant(name)), grouping: None, declared };
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("syntax")) {
            attribute.parse_args_with(|input: ParseStream| written.read_options(input, fields))?;
        }
        Ok(written)
    }

    fn read_options(&mut self, input: ParseStream, fields: &Fields) -> syn::Result<()> {
        while !input.is_empty() {
            let span = input.span();
            let option = input.parse::<Option<Ident>>()?;
            match option.as_ref().map(Ident::to_string).as_deref() {
                None if input.peek(LitStr) => self.keyword = Some(keyword(&input.parse()?)?),
                Some("bare") if !fields.is_empty() => self.keyword = None,
                Some("bare") => return Err(Error::new(span, "a form with no fields needs its keyword")),
                Some("left") => self.grouping = Some(Ident::new("Left", span)),
                Some("right") => self.grouping = Some(Ident::new("Right", span)),
                _ if let Some(option) = &option
                    && self.declared.naming.read_option(option, input, fields)? => {}
                _ => {
                    let message =
                        "expected a keyword in quotes, `bare`, `left`, `right`, `binds`, `declares` or `names`";
                    return Err(Error::new(span, message));
                }
            }
            input.parse::<Option<Token![,]>>()?;
        }
        Ok(())
    }
}

/// The text of a keyword, if the reader of S-expressions would take that text for a single word.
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

/// The type of the field, if there is exactly one field.
pub fn only_field(fields: &Fields) -> Option<&Type> {
    fields.iter().next().filter(|_| fields.len() == 1).map(|field| &field.ty)
}

/// Whether a type is written `Phrases<…>` or `Vec<…>`.
pub fn is_sequence(rust_type: &Type) -> bool {
    is_written(rust_type, "Phrases") || is_written(rust_type, "Vec")
}

/// What a grammar calls a type whose values are written as one token.
pub fn atom(rust_type: &Type) -> Option<&'static str> {
    let Type::Path(path) = rust_type else { return None };
    match &*path.path.segments.last()?.ident.to_string() {
        "Int" | "i8" | "i16" | "i32" | "i64" | "isize" | "u8" | "u16" | "u32" | "u64" | "usize" => Some("integer"),
        "bool" => Some("boolean"),
        "Ide" => Some("identifier"),
        "String" => Some("string"),
        _ => None,
    }
}

/// Whether two of `variants` hold just the types of `fields`, so that only the tags tell the two apart.
pub fn shares_field_types<'a>(fields: &Fields, variants: impl IntoIterator<Item = &'a syn::Variant>) -> bool {
    let types = |fields: &Fields| fields.iter().map(|field| crate::tokens::text(&field.ty)).collect::<Vec<_>>();
    !fields.is_empty() && variants.into_iter().filter(|other| types(&other.fields) == types(fields)).count() > 1
}
