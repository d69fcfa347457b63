//! Parentheses in phrases. No precedence is known for a language's own operators, and in a syntax like Scheme's a
//! needless pair would make another phrase.

use super::{
    Layout::Row,
    Style,
    expression::Expression,
    formula::{Binding, Formula},
    setting::Setting,
};

/// Stands for the operator of a form such as `M N`.
const JUXTAPOSITION: &str = "·";

fn keyword(part: &Expression) -> Option<&str> {
    match part {
        Expression::Token(Style::Keyword, text) => Some(text),
        Expression::Token(Style::Symbol, space) if space == " " => Some(JUXTAPOSITION),
        _ => None,
    }
}

fn is_hole(part: &Expression) -> bool {
    keyword(part).is_none()
}

fn is_blank(part: &Expression) -> bool {
    keyword(part).is_some_and(|text| text.trim().is_empty())
}

/// Without one, a form is only phrases one after another.
fn has_operator(form: &[Expression]) -> bool {
    form.iter().any(|part| !is_hole(part) && !is_blank(part))
}

/// Whether what stands before the form could be taken for a part of its first hole.
fn is_open_at_start(form: &[Expression]) -> bool {
    form.first().is_some_and(is_hole) && has_operator(form)
}

/// Whether what stands after the form could be taken for a part of its last hole.
fn is_open_at_end(form: &[Expression]) -> bool {
    // A mark that touches its operand, as in 'Δ, holds it more tightly than anything else.
    let is_mark = matches!(form, [mark, _] if keyword(mark).is_some_and(|text| !text.ends_with(' ')));
    match form.last() {
        Some(last) if is_hole(last) && has_operator(form) && !is_mark => true,
        Some(Expression::Form(last)) => is_open_at_end(last) && !needs_brackets(form, form.len() - 1, last),
        _ => false,
    }
}

/// Whether `inner` needs parentheses at `position` in `outer`.
fn needs_brackets(outer: &[Expression], position: usize, inner: &[Expression]) -> bool {
    let before = outer[..position].iter().rfind(|part| !is_blank(part));
    let after = outer[position + 1..].iter().find(|part| !is_blank(part));
    let (meets_start, meets_end) = match (before, after) {
        (None, _) => (false, true),
        (_, None) => (true, false),
        (Some(before), Some(after)) => {
            // The `else` of `if a then if b then c else d` could be either's.
            let dangles = keyword(&outer[0]).is_some_and(|first| inner.first().and_then(keyword) == Some(first));
            (is_hole(before), is_hole(after) || (dangles && outer.last().is_some_and(is_hole)))
        }
    };
    (meets_start && is_open_at_start(inner)) || (meets_end && is_open_at_end(inner))
}

impl Setting<'_> {
    pub(super) fn form(&self, parts: &[Expression]) -> Formula {
        let layouts = parts.iter().enumerate().map(|(position, part)| match part {
            Expression::Form(inner) => self.formula(part).bracketed_if(needs_brackets(parts, position, inner)),
            // A negative number is one word of a phrase.
            Expression::Token(..) | Expression::Prefix(..) => self.formula(part).layout,
            _ => self.formula(part).within(Binding::Closed),
        });
        let is_open = is_open_at_start(parts) || is_open_at_end(parts);
        Formula::new(if is_open { Binding::Unranked } else { Binding::Closed }, Row(layouts.collect()))
    }
}
