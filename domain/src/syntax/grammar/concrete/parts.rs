//! From templates to parts: each hole and group is matched with the sort of what it stands for.

use super::{Edge, Filler, Part, WrittenForm};
use crate::syntax::{
    grammar::{
        Category, Production, Sort,
        details::{Group, Piece, Repeat, Template},
    },
    scoping::can_export,
};

/// The forms of a category, with those of any that it extends.
pub(super) fn forms(category: &'static Category, all: &[&'static Category]) -> Result<Vec<WrittenForm>, String> {
    let (mut forms, matching) = (Vec::new(), Matching(all));
    matching.add_forms(category, &[], &mut forms)?;
    let position = all.iter().position(|known| known.key == category.key).unwrap_or_default();
    let extended = forms
        .iter()
        .filter_map(|form| form.through.last())
        .flat_map(|outer| outer.fields[0].categories().into_iter().next());
    let declared: Vec<_> = [category].into_iter().chain(extended).map(|each| each.conventions.brackets).collect();
    let brackets = declared.into_iter().find(|brackets| !brackets.is_empty()).unwrap_or_default();
    forms.extend(brackets.iter().filter(|pieces| !pieces.is_empty()).map(|pieces| bracket_form(pieces, position)));
    Ok(forms)
}

pub(super) fn bracket_form(pieces: &[Piece], category: usize) -> WrittenForm {
    let part = |piece: &Piece| match piece {
        Piece::Word(word) => Part::Word(word),
        Piece::Hole(_) => Part::Slot(0, Filler::Phrase(category, Edge::default())),
        _ => Part::Space,
    };
    plain_form(None, pieces.iter().map(part).collect())
}

fn plain_form(production: Option<&'static Production>, parts: Vec<Part>) -> WrittenForm {
    let (through, rank, grouping, is_open, is_nearest, yields_to) = Default::default();
    WrittenForm { production, through, parts, rank, grouping, is_open, is_nearest, operands: &[], yields_to }
}

/// The categories of the grammar, which a phrase knows by position.
struct Matching<'a>(&'a [&'static Category]);

impl Matching<'_> {
    fn add_forms(
        &self,
        category: &'static Category,
        through: &[&'static Production],
        forms: &mut Vec<WrittenForm>,
    ) -> Result<(), String> {
        for production in category.productions.iter().chain(category.conventions.derived) {
            let fault = |reason: String| format!("`{}` of `{}` {reason}", production.name, category.name);
            let start = forms.len();
            if let Some(scope) = production.scopes().iter().find(|scope| !can_export(production.fields[scope.binder])) {
                let advice = "add `declares(…)` to the forms that have them";
                return Err(fault(format!("binds field {}, which hands on no names: {advice}", scope.binder)));
            }
            match (production.details.filter(|details| details.extends), production.fields) {
                (Some(_), _) if through.iter().any(|outer| std::ptr::eq(*outer, production)) => {
                    return Err(fault("extends itself".to_owned()));
                }
                (Some(_), [only]) if let Some(inner) = only.category() => {
                    self.add_forms(inner, &[through, &[production]].concat(), forms)?;
                    continue;
                }
                (Some(_), _) => return Err(fault("can extend only a category".to_owned())),
                _ if production.templates().is_empty() => {
                    forms.push(plain_form(Some(production), self.as_list(production)))
                }
                _ => {
                    for template in production.templates() {
                        forms.push(self.form(production, template).map_err(fault)?);
                    }
                }
            }
            forms[start..].iter_mut().for_each(|form| form.through = through.to_vec());
        }
        Ok(())
    }

    fn form(&self, production: &'static Production, template: &Template) -> Result<WrittenForm, String> {
        let parts = self.parts(template.pieces, production.fields)?;
        let has_slot = |field| parts.iter().any(|part| matches!(part, Part::Slot(position, _) if *position == field));
        let is_needed = |sort: &Sort| !matches!(sort, Sort::Sequence(_) | Sort::Optional(_));
        if let Some(field) =
            (0..production.fields.len()).find(|field| !has_slot(*field) && is_needed(&production.fields[*field]))
        {
            return Err(format!("has no `_` for field {field}, which is neither a list nor an `Option`"));
        }
        // By convention a binder such as λ reaches as far right as it can.
        let is_binder = !production.scopes().is_empty() && matches!(parts.first(), Some(Part::Word(_)));
        let rank = template.level.map(|level| u16::from(level) + 2).or(is_binder.then_some(1));
        Ok(WrittenForm {
            rank,
            grouping: template.grouping,
            is_nearest: template.is_nearest,
            operands: template.operands,
            ..plain_form(Some(production), parts)
        })
    }

    /// A production with no template is written as its S-expression.
    fn as_list(&self, production: &Production) -> Vec<Part> {
        let slots = production.fields.iter().enumerate().map(|(position, sort)| {
            let is_last = position + 1 == production.fields.len();
            Part::Slot(
                position,
                if is_last && production.rest().is_some() {
                    self.filler(*sort, false)
                } else {
                    self.filler(*sort, true)
                },
            )
        });
        let parts = spaced(production.keyword.map(Part::Word).into_iter().chain(slots));
        if production.fields.is_empty() || production.transparent().is_some() { parts } else { parenthesised(parts) }
    }

    /// What a plain `_` means. In an S-expression a list or a tuple `has_parentheses`.
    fn filler(&self, sort: Sort, has_parentheses: bool) -> Filler {
        let items =
            |item: &Sort, repeat| Filler::Items { item: Box::new(self.filler(*item, true)), separator: None, repeat };
        let filler = match sort {
            _ if let Some(category) = sort.category() => {
                let position = self.0.iter().position(|known| known.key == category.key);
                return Filler::Phrase(position.unwrap_or_default(), Edge::default());
            }
            Sort::Sequence(item) => items(item, Repeat::AnyNumber),
            Sort::Optional(item) => items(item, Repeat::AtMostOnce),
            Sort::Tuple(sorts) => {
                let slots =
                    sorts.iter().enumerate().map(|(position, sort)| Part::Slot(position, self.filler(*sort, true)));
                Filler::Together { parts: spaced(slots), components: Some(sorts.len()) }
            }
            atom => return Filler::Atom(atom),
        };
        match has_parentheses {
            true => Filler::Together { parts: parenthesised(vec![Part::Slot(0, filler)]), components: None },
            false => filler,
        }
    }

    fn parts(&self, pieces: &[Piece], sorts: &[Sort]) -> Result<Vec<Part>, String> {
        let sort =
            |position: usize| sorts.get(position).copied().ok_or("has more holes than values for them".to_owned());
        let part = |piece: &Piece| {
            Ok(match *piece {
                Piece::Word(word) => Part::Word(word),
                Piece::Space => Part::Space,
                Piece::Hole(position) => Part::Slot(position, self.filler(sort(position)?, false)),
                Piece::Group(group @ Group { field: Some(position), .. }) => {
                    Part::Slot(*position, self.group(group, sort(*position)?)?)
                }
                Piece::Group(group) => Part::Punctuation(self.parts(group.pieces, &[])?),
            })
        };
        pieces.iter().map(part).collect()
    }

    fn group(&self, group: &Group, sort: Sort) -> Result<Filler, String> {
        let &Group { separator, repeat, .. } = group;
        match (sort, repeat) {
            (Sort::Sequence(_), Repeat::AtMostOnce) => {
                Ok(Filler::UnlessEmpty(Box::new(self.together(group.pieces, sort)?)))
            }
            (Sort::Optional(item), Repeat::AtMostOnce) | (Sort::Sequence(item), _) => {
                Ok(Filler::Items { item: Box::new(self.together(group.pieces, *item)?), separator, repeat })
            }
            (_, Repeat::AtMostOnce) => {
                Err(format!("has `$(…)?` for a {sort}, which is neither a list nor an `Option`"))
            }
            _ => Err(format!("repeats a {sort}, which is not a list")),
        }
    }

    /// The pieces of a group have either one place, for the whole value, or one for each component of a tuple.
    fn together(&self, pieces: &[Piece], sort: Sort) -> Result<Filler, String> {
        let is_place = |piece: &&Piece| matches!(piece, Piece::Hole(_) | Piece::Group(Group { field: Some(_), .. }));
        match (pieces.iter().filter(is_place).count(), sort) {
            (1, _) => Ok(Filler::Together { parts: self.parts(pieces, &[sort])?, components: None }),
            (places, Sort::Tuple(sorts)) if places == sorts.len() => {
                Ok(Filler::Together { parts: self.parts(pieces, sorts)?, components: Some(places) })
            }
            (places, _) => {
                Err(format!("has a group with {places} holes for a {sort}, which is not a tuple of that many"))
            }
        }
    }
}

fn spaced(parts: impl Iterator<Item = Part>) -> Vec<Part> {
    parts.flat_map(|part| [Part::Space, part]).skip(1).collect()
}

fn parenthesised(parts: Vec<Part>) -> Vec<Part> {
    [vec![Part::Word("(")], parts, vec![Part::Word(")")]].concat()
}
