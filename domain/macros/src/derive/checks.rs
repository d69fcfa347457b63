//! Reports the faults in a declaration of syntax that can be seen in a single category.

use super::productions::Production;
use crate::{
    notation::{
        constructors::{atom, is_sequence, only_field},
        template::{Group, Piece},
        types::{is_written, parts},
        written::WrittenForm,
    },
    tokens::text,
};
use syn::{Error, Ident, Type};

/// Reports the first fault among the productions of a category.
pub fn check(category: &Ident, productions: &[Production]) -> syn::Result<()> {
    let is_written = productions.iter().any(|production| !production.forms.is_empty() || production.extends.is_some());
    for (position, production) in productions.iter().enumerate() {
        check_grouping(production, category)?;
        check_binders(production)?;
        let needs_template = !production.fields.is_empty() && only_field(&production.fields).and_then(atom).is_none();
        if is_written
            && needs_template
            && production.forms.is_empty()
            && production.extends.is_none()
            && !production.is_list
        {
            let holes = " _".repeat(production.fields.len());
            let message = format!("say how this is written, as in `#[written(\"word{holes}\")]`");
            return Err(Error::new(production.span, message));
        }
        if let Some(span) = production.extends.filter(|_| production.fields.len() != 1 || !production.forms.is_empty())
        {
            return Err(Error::new(
                span,
                "`extends` goes on a variant with one field, the other syntax, and no template",
            ));
        }
        for form in &production.forms {
            check_form(form, production, productions)?;
        }
        check_distinct(production, &productions[..position])?;
    }
    Ok(())
}

/// Whether `rust_type` is `Phrase<category>`.
fn is_phrase_of(rust_type: &Type, category: &Ident) -> bool {
    let is_category = |inner: &&Type| is_written(inner, "Self") || is_written(inner, &category.to_string());
    parts(rust_type).is_some_and(|(name, inner)| name == "Phrase" && inner.first().is_some_and(is_category))
}

/// Checks that a form with `#[syntax(left)]` or `right` can nest on that side.
fn check_grouping(production: &Production, category: &Ident) -> syn::Result<()> {
    let Some(grouping) = &production.grouping else { return Ok(()) };
    let types = production.types();
    let (nested, side) = if grouping == "Left" { (0, "first") } else { (1, "second") };
    if types.len() == 2 && is_phrase_of(types[nested], category) && !is_sequence(types[1]) {
        return Ok(());
    }
    let message = format!("to group like this, a form needs two operands, the {side} a `Phrase<{category}>`");
    Err(Error::new(grouping.span(), message))
}

/// Checks that each field in a `binds` can bind names.
fn check_binders(production: &Production) -> syn::Result<()> {
    let types = production.types();
    for (binder, _, has_later_items) in &production.naming.scopes {
        let fault = match atom(types[*binder]) {
            Some(atom) if atom != "identifier" => format!("field {binder} cannot bind: it has no names"),
            _ if *has_later_items && is_single(types[*binder]) => {
                format!("field {binder} has no later items: it is not a list")
            }
            _ => continue,
        };
        return Err(Error::new(production.span, fault));
    }
    Ok(())
}

/// Whether a type is seen to be neither a list nor an `Option`. An alias may be either.
fn is_single(rust_type: &Type) -> bool {
    atom(rust_type).is_some() || is_written(rust_type, "Phrase")
}

/// Checks that a form's templates fit its fields, and that the forms of its level all group the same way.
fn check_form(form: &WrittenForm, production: &Production, all: &[Production]) -> syn::Result<()> {
    let types = production.types();
    for (written, pieces) in &form.templates {
        let refuse = |message: String| Err(Error::new(written.span(), message));
        let places: Vec<_> = pieces.iter().filter_map(Piece::place).collect();
        if places.iter().any(|place| *place >= types.len()) {
            return refuse(format!("this has more holes than the {} fields of its form", types.len()));
        }
        if let Some(field) = (0..types.len()).find(|field| !places.contains(field) && is_single(types[*field])) {
            return refuse(format!("this has no `_` for field {field}: only a list or an `Option` may be left out"));
        }
        for piece in pieces {
            match piece {
                Piece::Group(Group { field: Some(field), repeat, .. }) if is_single(types[*field]) => {
                    let needed = if *repeat == '?' { "an `Option`" } else { "a `Vec` or `Phrases`" };
                    return refuse(format!("`$(…){repeat}` stands for field {field}, which must then be {needed}"));
                }
                _ => {}
            }
        }
        let is_closed = matches!(&pieces[..], [Piece::Word(_)] | [Piece::Word(_), .., Piece::Word(_)]);
        if is_closed && form.level.is_some() {
            return refuse("a form that begins and ends with a word needs no level".to_owned());
        }
    }
    let others = all.iter().flat_map(|other| other.forms.iter().map(move |form| (other, form)));
    for (other, other_form) in others.filter(|(_, other)| other.level == form.level) {
        if let Some((grouping, _)) = form
            .grouping
            .as_ref()
            .zip(other_form.grouping.as_ref())
            .filter(|(grouping, other_grouping)| grouping != other_grouping)
        {
            let message = format!("`{}` groups the other way at this level: give one of them another", other.name);
            return Err(Error::new(grouping.span(), message));
        }
    }
    Ok(())
}

/// Checks that a reader can tell a production from each `earlier` production.
fn check_distinct(production: &Production, earlier: &[Production]) -> syn::Result<()> {
    for (mark, span) in marks(production) {
        if let Some(other) = earlier.iter().find(|other| marks(other).iter().any(|(other_mark, _)| *other_mark == mark))
        {
            let advice = match production.forms.is_empty() {
                true => "give this one a keyword, with `#[syntax(\"…\")]`",
                false => "give this one another word",
            };
            return Err(Error::new(span, format!("`{}` is already written as {mark}: {advice}", other.name)));
        }
    }
    Ok(())
}

/// What a reader recognises a production by. No other production of the category may have the same mark.
fn marks(production: &Production) -> Vec<(String, proc_macro2::Span)> {
    let (fields, types) = (&production.fields, production.types());
    let lone_field = |rust_type: &Type| match atom(rust_type) {
        Some(atom) => format!("{} {atom}", if atom.starts_with('i') { "an" } else { "a" }),
        None => format!("a `{}`", text(rust_type).replace(' ', "")),
    };
    let templates = production.forms.iter().flat_map(|form| &form.templates);
    let mut marks: Vec<_> = templates
        .map(|(written, pieces)| match &pieces[..] {
            [Piece::Hole(field)] if *field < types.len() => (lone_field(types[*field]), written.span()),
            _ => (format!("`{}`", outline(pieces, &types)), written.span()),
        })
        .collect();
    if marks.is_empty() {
        let has_rest = types.last().is_some_and(|last| is_sequence(last));
        let mark = match (&production.keyword, only_field(fields)) {
            (Some(keyword), _) if fields.is_empty() => format!("`{keyword}`"),
            (Some(keyword), _) => format!("`({keyword} …)` with {} operands", fields.len()),
            (None, Some(only)) if !has_rest => lone_field(only),
            _ => format!("a list of {} with no keyword", fields.len()),
        };
        marks.push((mark, production.span));
    }
    marks
}

/// A template with the types of its fields in its holes.
fn outline(pieces: &[Piece], types: &[&Type]) -> String {
    let rust_type =
        |field: &usize| types.get(*field).map_or_else(|| "_".to_owned(), |rust_type| text(rust_type).replace(' ', ""));
    let words = pieces.iter().filter_map(|piece| match piece {
        Piece::Word(word) => Some(word.clone()),
        Piece::Space => None,
        Piece::Hole(field) => Some(rust_type(field)),
        Piece::Group(Group { field, pieces, separator, repeat }) => {
            let (separator, field) =
                (separator.as_deref().unwrap_or_default(), field.as_ref().map(rust_type).unwrap_or_default());
            Some(format!("{field}$({}){separator}{repeat}", outline(pieces, &[])))
        }
    });
    words.collect::<Vec<_>>().join(" ")
}
