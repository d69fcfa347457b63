//! A layout that knows how tightly it holds together, and so when it needs parentheses.

use super::{
    Layout::{self, Break, Group, Indent, Row, Space},
    Style,
};

/// How tightly a formula holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Binding {
    /// It reaches as far right as it can, as λ does.
    Open,
    Arrow,
    /// No convention says how its operator ranks, as for `<<` and `in`.
    Unranked,
    Logic,
    Negation,
    Relation,
    Sum,
    Product,
    Selection,
    Application,
    Closed,
}

pub(super) struct Formula {
    pub(super) layout: Layout,
    pub(super) binding: Binding,
    /// Whether it may follow ⟧, λ or another like it with no space between, as in ℰ⟦E⟧ρκ.
    is_greek: bool,
    /// Whether it ends in such a run of letters.
    invites_greek: bool,
}

impl Formula {
    pub(super) fn new(binding: Binding, layout: Layout) -> Self {
        Self { layout, binding, is_greek: false, invites_greek: false }
    }

    pub(super) fn token(style: Style, text: &str) -> Self {
        let mut letters = text.chars().filter(|letter| letter.is_alphabetic());
        let is_greek = style == Style::Variable && matches!((letters.next(), letters.next()), (Some('α'..='ω'), None));
        let is_negative = style == Style::Constant && text.starts_with(['-', '−']);
        let binding = match style {
            _ if is_negative => Binding::Selection,
            // A symbol such as `_ ∥ _` that lacks its arguments.
            Style::Function if text.contains(' ') => Binding::Unranked,
            _ => Binding::Closed,
        };
        Self { is_greek, ..Self::new(binding, Layout::token(style, text)) }
    }

    pub(super) fn inviting_greek(self, invites_greek: bool) -> Self {
        Self { invites_greek, ..self }
    }

    pub(super) fn bracketed_if(self, is_needed: bool) -> Layout {
        if is_needed { self.layout.between("(", ")") } else { self.layout }
    }

    /// In parentheses, unless it binds at least as tightly as `needed`.
    pub(super) fn within(self, needed: Binding) -> Layout {
        let is_loose = self.binding < needed;
        self.bracketed_if(is_loose)
    }

    pub(super) fn applied_to(self, argument: Self) -> Self {
        let is_tight = self.invites_greek && argument.is_greek;
        let (is_long, argument) = (argument.binding == Binding::Open, argument.within(Binding::Closed));
        let rest = match (is_tight, is_long) {
            (true, _) => argument,
            // A λ breaks after its dot, so that a chain of continuations reads downwards.
            (_, true) => Row(vec![Space, argument]),
            _ => Group(vec![Indent(vec![Break, argument])]),
        };
        let layout = Row(vec![self.within(Binding::Application), rest]);
        Self::new(Binding::Application, layout).inviting_greek(is_tight)
    }

    pub(super) fn lambda(parameters: Vec<Self>, body: Self) -> Self {
        let is_tight = parameters.iter().all(|parameter| parameter.is_greek);
        let mut row = vec![Layout::symbol("λ")];
        for (position, parameter) in parameters.into_iter().enumerate() {
            row.extend((position > 0 && !is_tight).then_some(Space));
            row.push(parameter.within(Binding::Closed));
        }
        row.extend([Layout::symbol("."), Indent(vec![Break, body.layout])]);
        Self::new(Binding::Open, Group(row))
    }
}
