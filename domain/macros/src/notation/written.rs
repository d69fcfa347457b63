//! Parses the options of `#[written(…)]`, on a production (a variant) and on its category (the whole type).

use super::template::{self, Piece, fault_of_word};
use proc_macro2::Span;
use syn::{
    Attribute, Error, ExprClosure, Fields, Ident, LitInt, LitStr, Member, Token, ext::IdentExt, parenthesized,
    parse::ParseStream, punctuated::Punctuated,
};

/// A way to write a production: a single `#[written(…)]` that has templates.
#[derive(Default)]
pub struct WrittenForm {
    /// Each template's text and pieces. The templates differ only in spelling, and only the first is shown.
    pub templates: Vec<(LitStr, Vec<Piece>)>,
    /// The precedence. A higher level binds more tightly.
    pub level: Option<u8>,
    /// `Left` or `Right`.
    pub grouping: Option<Ident>,
    /// Where the option `nearest` is written, if the form has that option.
    pub nearest: Option<Span>,
    /// Fields, each with the least level that may stand there.
    pub operands: Vec<(usize, u8)>,
    /// The closure that builds the phrase which a derived form stands for.
    pub means: Option<ExprClosure>,
}

/// What a production says of its identifiers, with `binds`, `declares` and `names`.
#[derive(Default)]
pub struct BindingOptions {
    /// For each `binds`: the binding field, the fields in its scope, and whether the binder's later items are in scope.
    pub scopes: Vec<(usize, Vec<usize>, bool)>,
    /// The fields whose names are handed on, to the enclosing form that `binds` or `declares` them.
    pub declares: Vec<usize>,
    /// Fields, each with the name space that `as …` gives the field's identifiers.
    pub spaces: Vec<(usize, String)>,
}

/// What a category says of the whole language.
#[derive(Default)]
pub struct Conventions {
    pub brackets: Vec<Vec<Piece>>,
    /// For each kind of comment: the opening word, any closing word, and whether such comments nest.
    pub comments: Vec<(String, Option<String>, bool)>,
    /// Lists of words that are read as the same word.
    pub spellings: Vec<Vec<String>>,
    pub ignores_case: bool,
    /// The characters that a name may have after its first character, besides letters, digits and `_`.
    pub name_marks: String,
    /// Where any of these conventions is declared, for reporting a misplaced convention.
    pub span: Option<Span>,
}

/// All the `#[written(…)]`s of a variant, a struct or an enum.
#[derive(Default)]
pub struct WrittenOptions {
    /// The ways in which the production itself is written.
    pub forms: Vec<WrittenForm>,
    /// The forms with `means`, which stand for other phrases.
    pub derived: Vec<WrittenForm>,
    /// Where the option `extends` is written, if the production has that option.
    pub extends: Option<Span>,
    pub naming: BindingOptions,
    pub conventions: Conventions,
}

const OPTIONS: &str = "expected a template in quotes, or `left`, `right`, `level`, `nearest`, `operand`, `binds`, `declares`, \
    `names`, `extends`, `means`, `brackets`, `comment`, `nested_comment`, `spelling`, `ignore_case` or `name_marks`";

impl WrittenOptions {
    pub fn read(attributes: &[Attribute], fields: &Fields) -> syn::Result<Self> {
        let mut declared = Self::default();
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("written")) {
            let mut spelled = WrittenForm::default();
            attribute.parse_args_with(|input: ParseStream| declared.read_options(input, &mut spelled, fields))?;
            let has_options = spelled.level.is_some() || spelled.nearest.is_some() || spelled.means.is_some();
            match (spelled.templates.is_empty(), spelled.means.is_some()) {
                (true, _) if has_options => {
                    return Err(Error::new_spanned(attribute, "this needs a template, such as \"_ + _\""));
                }
                (true, _) => {}
                (false, true) => declared.derived.push(spelled),
                (false, false) => declared.forms.push(spelled),
            }
        }
        Ok(declared)
    }

    fn read_options(&mut self, input: ParseStream, spelled: &mut WrittenForm, fields: &Fields) -> syn::Result<()> {
        while !input.is_empty() {
            if let Some(text) = input.parse::<Option<LitStr>>()? {
                spelled.templates.push((text.clone(), template::read(&text)?));
            } else {
                let option = input.parse::<Ident>().map_err(|error| Error::new(error.span(), OPTIONS))?;
                let is_known = spelled.read_option(&option, input, fields)?
                    || self.naming.read_option(&option, input, fields)?
                    || self.conventions.read_option(&option, input)?;
                match &*option.to_string() {
                    "extends" => self.extends = Some(option.span()),
                    _ if is_known => {}
                    _ => return Err(Error::new(option.span(), OPTIONS)),
                }
            }
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(())
    }
}

/// Parses `= value`.
fn value<T: syn::parse::Parse>(input: ParseStream) -> syn::Result<T> {
    input.parse::<Token![=]>().and_then(|_| input.parse())
}

impl WrittenForm {
    /// Reads the rest of `option`, and returns false if that option is not about a form.
    fn read_option(&mut self, option: &Ident, input: ParseStream, fields: &Fields) -> syn::Result<bool> {
        match &*option.to_string() {
            "left" | "right" | "level" if self.level.is_some() => {
                return Err(Error::new(option.span(), "this form has a level already"));
            }
            name @ ("left" | "right" | "level") => {
                let needed =
                    |error: Error| Error::new(error.span(), format!("write a level from 0 to 255, as in `{name} = 5`"));
                self.level = Some(value::<LitInt>(input).and_then(|level| level.base10_parse()).map_err(needed)?);
                self.grouping =
                    (name != "level").then(|| Ident::new(if name == "left" { "Left" } else { "Right" }, option.span()));
            }
            "nearest" => self.nearest = Some(option.span()),
            "operand" => {
                let inside;
                parenthesized!(inside in input);
                let position = field(&inside, fields)?;
                let level = inside
                    .parse::<Token![,]>()
                    .and_then(|_| inside.parse::<Ident>())
                    .ok()
                    .filter(|word| word == "level");
                let level = level.ok_or_else(|| {
                    Error::new(option.span(), "write a field and a level, as in `operand(2, level = 5)`")
                });
                self.operands.push((position, level.and_then(|_| value::<LitInt>(&inside))?.base10_parse()?));
            }
            "means" => self.means = Some(value(input)?),
            _ => return Ok(false),
        }
        Ok(true)
    }
}

/// Parses a field's number or name, and returns the field's position.
fn field(input: ParseStream, fields: &Fields) -> syn::Result<usize> {
    let wanted: Member = input.parse()?;
    let position = match &wanted {
        Member::Unnamed(number) => Some(number.index as usize).filter(|position| *position < fields.len()),
        Member::Named(_) => fields.members().position(|member| member == wanted),
    };
    position.ok_or_else(|| {
        Error::new_spanned(wanted, format!("there is no such field: there are {}, counted from 0", fields.len()))
    })
}

impl BindingOptions {
    /// Reads the rest of `option`, and returns false if that option is not about names. `#[syntax(…)]` uses this too.
    pub fn read_option(&mut self, option: &Ident, input: ParseStream, fields: &Fields) -> syn::Result<bool> {
        if !["binds", "declares", "names"].iter().any(|name| option == name) {
            return Ok(false);
        }
        let inside;
        parenthesized!(inside in input);
        if option == "binds" {
            self.read_scope(&inside, fields)?;
        }
        while !inside.is_empty() {
            let position = field(&inside, fields)?;
            if option == "declares" {
                self.declares.push(position);
            }
            self.read_space(&inside, position)?;
            inside.parse::<Option<Token![,]>>()?;
        }
        Ok(true)
    }

    /// Reads `as label`, if that comes next.
    fn read_space(&mut self, input: ParseStream, position: usize) -> syn::Result<()> {
        if input.parse::<Option<Token![as]>>()?.is_some() {
            self.spaces.push((position, Ident::parse_any(input)?.to_string()));
        }
        Ok(())
    }

    fn read_scope(&mut self, input: ParseStream, fields: &Fields) -> syn::Result<()> {
        let (binder, mut scope, mut has_later_items) = (field(input, fields)?, Vec::new(), false);
        self.read_space(input, binder)?;
        input
            .parse::<Token![in]>()
            .map_err(|error| Error::new(error.span(), "say where it is bound, as in `binds(0 in 2)`"))?;
        while !input.is_empty() {
            if input.fork().parse::<Ident>().is_ok_and(|word| word == "later") {
                has_later_items = input.parse::<Ident>().is_ok();
            } else {
                scope.push(field(input, fields)?);
            }
            input.parse::<Option<Token![,]>>()?;
        }
        self.scopes.push((binder, scope, has_later_items));
        Ok(())
    }
}

/// Parses `= "word"` or `("word", …)`.
fn words(input: ParseStream) -> syn::Result<Vec<String>> {
    let texts: Vec<LitStr> = if input.peek(Token![=]) {
        vec![value(input)?]
    } else {
        let inside;
        parenthesized!(inside in input);
        Punctuated::<LitStr, Token![,]>::parse_terminated(&inside)?.into_iter().collect()
    };
    let word = |text: &LitStr| {
        fault_of_word(&text.value()).map_or(Ok(text.value()), |fault| Err(Error::new(text.span(), fault)))
    };
    texts.iter().map(word).collect()
}

impl Conventions {
    /// Reads the rest of `option`, and returns false if that option is no convention.
    fn read_option(&mut self, option: &Ident, input: ParseStream) -> syn::Result<bool> {
        let refuse = |message: &str| Err(Error::new(option.span(), message));
        match &*option.to_string() {
            "brackets" => match &template::read(&value(input)?)?[..] {
                pieces @ [Piece::Word(_), .., Piece::Word(_)] if pieces.iter().filter_map(Piece::place).eq([0]) => {
                    self.brackets.push(pieces.to_vec());
                }
                [] => self.brackets.push(Vec::new()),
                _ => return refuse("brackets are one `_` between words, as in \"begin _ end\", or \"\" for none"),
            },
            name @ ("comment" | "nested_comment") => match (&words(input)?[..], name == "nested_comment") {
                ([start], false) => self.comments.push((start.clone(), None, false)),
                ([start, end], nests) => self.comments.push((start.clone(), Some(end.clone()), nests)),
                _ => {
                    return refuse(
                        "write `comment = \"//\"`, `comment(\"/*\", \"*/\")` or `nested_comment(\"(*\", \"*)\")`",
                    );
                }
            },
            "spelling" => match words(input)? {
                words if words.len() > 1 => self.spellings.push(words),
                _ => return refuse("write the word and then its other spellings, as in `spelling(\"→\", \"->\")`"),
            },
            "ignore_case" => self.ignores_case = true,
            "name_marks" => self.name_marks = value::<LitStr>(input)?.value(),
            _ => return Ok(false),
        }
        self.span = Some(option.span());
        Ok(true)
    }
}
