//! Terms as formulas, with no more parentheses than a reader needs.

use super::{
    Layout::{self, Align, Break, Group, Indent, Row, Space},
    Style, Term,
};

/// How tightly a formula holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Binding {
    /// It reaches as far right as it can, as λ does.
    Open,
    Arrow,
    Logic,
    Relation,
    Sum,
    Product,
    Selection,
    Application,
    Closed,
}

#[derive(Clone)]
pub(super) struct Formula {
    pub(super) layout: Layout,
    pub(super) binding: Binding,
    /// Whether it may follow ⟧, λ or another like it with no space between, as in ℰ⟦E⟧ρκ.
    pub(super) is_greek: bool,
    /// Whether it ends in such a run of letters.
    invites_greek: bool,
}

/// What terms are set under.
#[derive(Clone)]
pub(super) struct Setting<'a> {
    /// The innermost continuation variable in scope.
    pub(super) continuation: String,
    /// A semantic function, and what is to be shown in its place.
    pub(super) renamed: Option<(&'a str, &'a Layout)>,
}

impl Formula {
    pub(super) fn new(binding: Binding, layout: Layout) -> Self {
        Self { layout, binding, is_greek: false, invites_greek: false }
    }

    pub(super) fn token(style: Style, text: &str) -> Self {
        let mut letters = text.chars().filter(|letter| letter.is_alphabetic());
        let is_greek = style == Style::Variable && matches!((letters.next(), letters.next()), (Some('α'..='ω'), None));
        Self { is_greek, ..Self::new(Binding::Closed, Layout::token(style, text)) }
    }

    /// In parentheses, unless it binds at least as tightly as `needed`.
    pub(super) fn within(self, needed: Binding) -> Layout {
        if self.binding >= needed { self.layout } else { self.layout.between("(", ")") }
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
        Self { invites_greek: is_tight, ..Self::new(Binding::Application, layout) }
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

    pub(super) fn binding(symbol: &str, pattern: Self, value: Self, body: Self) -> Self {
        let definition = Layout::relation(pattern.layout, symbol, value.within(Binding::Arrow));
        let head = Row(vec![Layout::symbol("let"), Space, definition, Space, Layout::symbol("in")]);
        Self::new(Binding::Open, Group(vec![head, Break, body.layout]))
    }
}

fn strength(symbol: &str) -> Binding {
    match symbol {
        "→" | "⊸" | "if" => Binding::Arrow,
        "∧" | "∨" | "or" => Binding::Logic,
        "+" | "−" | "§" | "∪" | "⊕" => Binding::Sum,
        "×" | "/" | "mod" | "⊗" => Binding::Product,
        "↓" | "†" | "|" => Binding::Selection,
        _ => Binding::Relation,
    }
}

impl Setting<'_> {
    pub(super) fn formula(&self, term: &Term) -> Formula {
        let closed = |layout| Formula::new(Binding::Closed, layout);
        let listed =
            |items: &[Term]| Align(vec![Layout::filled(items.iter().map(|item| self.formula(item).layout), ",")]);
        match *term {
            Term::Variable(_, name) => Formula::token(Style::Variable, name),
            Term::Name(name) => Formula::token(Style::Function, name),
            Term::Domain(name) => Formula::token(Style::Domain, name),
            Term::Symbol(symbol) => Formula::token(Style::Symbol, symbol),
            Term::Keyword(text) => Formula::token(Style::Code, text),
            Term::Literal(text) if text.starts_with(['"', '\'']) => Formula::token(Style::Code, text),
            Term::Constant(text) | Term::Literal(text) => Formula::token(Style::Constant, text),
            Term::Rust(text) => {
                let words = text.split_whitespace().map(|word| Group(vec![Break, Layout::token(Style::Code, word)]));
                let first = text.split_whitespace().take(1).map(|word| Layout::token(Style::Code, word));
                Formula::new(Binding::Open, Row(first.chain(words.skip(1)).collect()))
            }
            Term::Form(parts) => {
                closed(Row(parts.iter().map(|part| self.formula(part).within(Binding::Selection)).collect()))
            }
            Term::Brackets(function, phrase) => {
                let phrase = self.formula(phrase).layout.between("⟦", "⟧");
                let (head, binding) = match self.renamed {
                    Some((name, replacement)) if name == function => (replacement.clone(), Binding::Application),
                    _ => (Layout::token(Style::Semantic, function), Binding::Closed),
                };
                Formula { invites_greek: !function.is_empty(), ..Formula::new(binding, Row(vec![head, phrase])) }
            }
            Term::Apply(function, arguments) => arguments
                .iter()
                .fold(self.formula(function), |function, argument| function.applied_to(self.formula(argument))),
            Term::Infix(symbol, operands) => self.infix(symbol, operands),
            Term::Prefix(symbol, operand) => {
                let layout = Row(vec![Layout::symbol(symbol), self.formula(operand).within(Binding::Closed)]);
                Formula::new(Binding::Selection, layout)
            }
            Term::Postfix(domain, mark) => {
                closed(Row(vec![self.formula(domain).within(Binding::Closed), Layout::token(Style::Domain, mark)]))
            }
            Term::Update([map, value, key]) => {
                let [value, key] = [value, key].map(|part| self.formula(part).within(Binding::Application));
                let change = Row(vec![value, Layout::symbol("/"), key]).between("[", "]");
                Formula::new(Binding::Selection, Row(vec![self.formula(map).within(Binding::Selection), change]))
            }
            Term::Unit => closed(listed(&[]).between("⟨", "⟩")),
            Term::Sequence(items) => closed(listed(items).between("⟨", "⟩")),
            Term::Set(items) => closed(listed(items).between("{", "}")),
            Term::Lambda(parameters, body) => self.lambda(parameters, body),
            _ => self.control(term, None),
        }
    }

    fn infix(&self, symbol: &'static str, operands: &[Term; 2]) -> Formula {
        let binding = strength(symbol);
        let [left, right] = [0, 1].map(|side| {
            let (operand, chains) = (self.formula(&operands[side]), side == usize::from(binding == Binding::Arrow));
            let continues = chains && matches!(operands[side], Term::Infix(inner, _) if inner == symbol);
            let is_loose = operand.binding <= binding && !(continues && binding != Binding::Relation);
            operand.within(if is_loose { Binding::Closed } else { Binding::Open })
        });
        let layout = match symbol {
            "|" => Row(vec![left, Layout::symbol(symbol), right]),
            _ => Layout::filled([left, right], symbol),
        };
        Formula::new(binding, layout)
    }
}

impl Term {
    /// The term as a formula.
    #[doc(hidden)]
    pub fn layout(&self) -> Layout {
        Setting { continuation: "κ".to_owned(), renamed: None }.formula(self).layout
    }
}
