//! Shows forms that have a template: in a grammar, and with a clause's variables in the holes.

use super::{forms, terms::TermBuilder};
use crate::{
    notation::{
        constructors::{ConstructorSyntax, atom},
        template::{Group, Piece},
        types::parts,
        written::WrittenForm,
    },
    sources::FoundItem,
};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::BTreeSet;
use syn::Type;

/// What stands in a field of a phrase.
#[derive(Clone)]
pub enum Field {
    /// One phrase, or a variable for a whole list or `Option`.
    Whole(TokenStream),
    /// The items of a list or an `Option`, each separately.
    Items(Vec<TokenStream>),
}

/// A form that is being put together. Adjacent words are gathered in `text`, and become a single keyword.
#[derive(Default)]
struct FormBuilder {
    parts: Vec<TokenStream>,
    text: String,
    has_words: bool,
}

impl FormBuilder {
    fn word(&mut self, word: &str) {
        self.has_words = true;
        self.text += word;
    }

    fn space(&mut self) {
        if !self.text.ends_with(' ') && (self.has_words || !self.parts.is_empty()) {
            self.text.push(' ');
        }
    }

    fn separator(&mut self, separator: Option<&str>) {
        if separator.is_none_or(|word| word != "," && word != ";") {
            self.space();
        }
        separator.into_iter().for_each(|word| self.word(word));
        self.space();
    }

    fn part(&mut self, part: TokenStream) {
        let text = std::mem::take(&mut self.text);
        self.parts.extend((!text.is_empty()).then(|| quote!(Keyword(#text))));
        self.parts.push(part);
    }

    /// Adds `⟨…⟩` and a mark such as `*`, as symbols of the metalanguage.
    fn marked(&mut self, mark: &str, inside: impl FnOnce(&mut Self)) {
        self.part(quote!(Symbol("⟨")));
        inside(self);
        self.part(quote!(Symbol(#mark)));
    }

    fn finish(mut self) -> TokenStream {
        let text = self.text.trim_end();
        self.parts.extend((!text.is_empty()).then(|| quote!(Keyword(#text))));
        if self.parts.is_empty() {
            return quote!(Symbol("ε"));
        }
        let space = quote!(Keyword(" ")).to_string();
        // The space in `M N` is an operator, unlike the space between the phrases of a sequence.
        let is_operator = |part: &TokenStream| !self.has_words && part.to_string() == space;
        let parts = self.parts.iter().map(|part| if is_operator(part) { quote!(Symbol(" ")) } else { part.clone() });
        quote!(Form(&[#(#parts),*]))
    }

    fn fill(&mut self, pieces: &[Piece], fields: &[Field]) {
        for piece in pieces {
            match (piece, piece.place().and_then(|position| fields.get(position))) {
                (Piece::Word(word), _) => self.word(word),
                (Piece::Space, _) => self.space(),
                (_, Some(Field::Items(items))) if items.is_empty() => self.text.truncate(self.text.trim_end().len()),
                (Piece::Group(group), Some(field)) if places(&group.pieces) == 1 => self.fill_group(group, field),
                (_, Some(Field::Whole(term))) => self.part(term.clone()),
                (_, Some(Field::Items(items))) => self.part(forms::spaced(items.clone())),
                (_, None) => {}
            }
        }
    }

    fn fill_group(&mut self, group: &Group, field: &Field) {
        let is_around_list = group.pieces.iter().any(|piece| matches!(piece, Piece::Group(_)));
        match (group.repeat, field) {
            ('?', Field::Whole(_)) => self.marked("⟩?", |row| row.fill(&group.pieces, std::slice::from_ref(field))),
            ('?', _) if is_around_list => self.fill(&group.pieces, std::slice::from_ref(field)),
            (_, Field::Whole(list)) => self.part(list.clone()),
            (_, Field::Items(items)) => {
                for (position, item) in items.iter().enumerate() {
                    if position > 0 {
                        self.separator(group.separator.as_deref());
                    }
                    self.fill(&group.pieces, &[Field::Whole(item.clone())]);
                }
            }
        }
    }
}

/// How many fields the pieces stand for.
fn places(pieces: &[Piece]) -> usize {
    pieces.iter().filter_map(Piece::place).count()
}

/// The templates of a form, except for those that only respell an earlier template.
pub fn shapes(form: &WrittenForm) -> impl DoubleEndedIterator<Item = &Vec<Piece>> + Clone {
    let fields = |pieces: &[Piece]| pieces.iter().filter_map(Piece::place).collect::<BTreeSet<_>>();
    let is_new = move |(position, (_, pieces)): &(usize, &(_, Vec<Piece>))| {
        form.templates[..*position].iter().all(|(_, earlier)| fields(earlier) != fields(pieces))
    };
    form.templates.iter().enumerate().filter(is_new).map(|(_, (_, pieces))| pieces)
}

/// The ways in which a constructor is written. The list is empty if there are no templates.
pub fn forms_of(found: &FoundItem) -> Vec<WrittenForm> {
    let written =
        forms::constructor(found).and_then(|(attributes, fields)| ConstructorSyntax::read("", fields, attributes).ok());
    written.map(|written| written.declared.forms).unwrap_or_default()
}

/// The term for a phrase, written by the first of `forms` that has a place for everything in `fields`.
pub fn filled(forms: &[WrittenForm], fields: &[Field]) -> Option<TokenStream> {
    let is_empty = |field: &Field| matches!(field, Field::Items(items) if items.is_empty());
    let fits = |pieces: &&Vec<Piece>| {
        let has_place = |field: usize| pieces.iter().any(|piece| piece.place() == Some(field));
        fields.iter().enumerate().all(|(position, field)| has_place(position) || is_empty(field))
    };
    let mut templates = forms.iter().flat_map(shapes);
    let (pieces, mut row) = (templates.clone().find(fits).or_else(|| templates.next_back())?, FormBuilder::default());
    row.fill(pieces, fields);
    Some(row.finish())
}

/// A description of the levels, such as `+ - (left)`, from the loosest level to the tightest.
pub fn precedence<'a>(forms: impl Iterator<Item = &'a WrittenForm>, has_numbers: bool) -> Option<String> {
    let mut ranked: Vec<_> = forms.filter(|form| form.level.is_some()).collect();
    ranked.sort_by_key(|form| form.level);
    let levels = ranked.chunk_by(|first, second| first.level == second.level).map(|level| {
        let names = level.iter().map(|form| short_name(&form.templates[0].1));
        let grouping = level.iter().find_map(|form| form.grouping.as_ref());
        let number = level[0].level.filter(|_| has_numbers).map(|number| format!("level {number}"));
        let notes: Vec<_> = number.into_iter().chain(grouping.map(|side| side.to_string().to_lowercase())).collect();
        let names = names.collect::<Vec<_>>().join(" ");
        if notes.is_empty() { names } else { format!("{names} ({})", notes.join(", ")) }
    });
    (!ranked.is_empty()).then(|| format!("loosest first: {}", levels.collect::<Vec<_>>().join(", then ")))
}

/// Names a form by its first word. A sign may be an infix operator too, so "prefix" or "postfix" is added.
fn short_name(pieces: &[Piece]) -> String {
    let first = pieces.iter().find_map(|piece| if let Piece::Word(word) = piece { Some(word) } else { None });
    match (first, pieces) {
        (None, _) if places(pieces) == 3 => "an operator between two".to_owned(),
        (None, _) => "juxtaposition".to_owned(),
        (Some(word), _) if word.starts_with(char::is_alphabetic) => word.clone(),
        (Some(sign), [Piece::Word(_), ..]) => format!("prefix {sign}"),
        (Some(sign), [.., Piece::Word(_)]) => format!("postfix {sign}"),
        (Some(sign), _) => sign.clone(),
    }
}

impl TermBuilder {
    /// An alternative of a grammar. A hole is shown by its metavariable in `names`, or else by its sort.
    pub fn alternative(&self, pieces: &[Piece], types: &[&Type], names: &[TokenStream]) -> TokenStream {
        let mut row = FormBuilder::default();
        self.sorts(pieces, types, names, &mut row);
        row.finish()
    }

    fn sorts(&self, pieces: &[Piece], types: &[&Type], names: &[TokenStream], row: &mut FormBuilder) {
        for piece in pieces {
            match (piece, piece.place().and_then(|position| types.get(position))) {
                (Piece::Word(word), _) => row.word(word),
                (Piece::Space, _) => row.space(),
                (Piece::Hole(position), _) if let Some(name) = names.get(*position) => row.part(name.clone()),
                (Piece::Hole(_), Some(rust_type)) => row.part(self.sort(rust_type)),
                (Piece::Group(group), Some(rust_type)) => self.group_of_sorts(group, rust_type, row),
                (Piece::Group(group), None) => row.marked("⟩?", |row| self.sorts(&group.pieces, &[], &[], row)),
                (Piece::Hole(_), None) => {}
            }
        }
    }

    /// What a grammar calls a type.
    pub fn sort(&self, rust_type: &Type) -> TokenStream {
        atom(rust_type).map_or_else(|| self.domain(rust_type), |atom| quote!(Constant(#atom)))
    }

    fn group_of_sorts(&self, group: &Group, rust_type: &Type, row: &mut FormBuilder) {
        let (name, arguments) = parts(rust_type).unwrap_or_default();
        let item = if group.repeat == '?' && name != "Option" {
            rust_type
        } else {
            arguments.first().copied().unwrap_or(rust_type)
        };
        let types = match item {
            Type::Tuple(tuple) if places(&group.pieces) > 1 => tuple.elems.iter().collect(),
            _ => vec![item],
        };
        let single_item = |row: &mut FormBuilder| self.sorts(&group.pieces, &types, &[], row);
        let several = |row: &mut FormBuilder| {
            single_item(row);
            row.separator(group.separator.as_deref());
            row.part(quote!(Symbol("…")));
            row.separator(group.separator.as_deref());
            single_item(row);
        };
        match (group.repeat, &group.separator) {
            ('?', _) => row.marked("⟩?", single_item),
            ('*', None) => row.marked("⟩*", single_item),
            (_, None) => row.marked("⟩⁺", single_item),
            ('*', _) => row.marked("⟩?", several),
            _ => several(row),
        }
    }
}
