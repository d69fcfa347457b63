//! Expressions as formulas, with the parentheses that a reader needs and few others.

use super::{
    Layout::{self, Align, Break, Group, Indent, Row, Space},
    Style,
    expression::{Arm, Expression},
    formula::{Binding, Formula},
};

/// What expressions are set under.
pub(super) struct Setting<'a> {
    /// What each variable is called.
    pub(super) names: Vec<String>,
    /// A semantic function, and what is to be shown in its place.
    pub(super) renamed: Option<(&'a str, &'a Layout)>,
}

fn is_domain(expression: &Expression) -> bool {
    match expression {
        Expression::Token(Style::Domain, _) | Expression::Postfix(..) => true,
        Expression::Apply(parts) | Expression::Infix(_, parts) => is_domain(&parts[0]),
        _ => false,
    }
}

fn strength(symbol: &str, right: &Expression) -> Binding {
    match symbol {
        "→" | "⊸" => Binding::Arrow,
        "∧" | "∨" | "or" => Binding::Logic,
        "=" | "≠" | "<" | ">" | "≤" | "≥" | "∈" | "⊑" => Binding::Relation,
        "+" | "−" | "§" | "∪" | "⊕" | "⊔" => Binding::Sum,
        "×" | "/" | "mod" | "rem" | "⊗" | "∘" => Binding::Product,
        "↓" | "†" => Binding::Selection,
        // Otherwise it is Rust's operator on bits, and no projection.
        "|" if is_domain(right) => Binding::Selection,
        _ => Binding::Unranked,
    }
}

/// Whether a case that followed it could be taken for one of its own.
fn ends_in_case(expression: &Expression) -> bool {
    match expression {
        Expression::Case(..) => true,
        Expression::Lambda(_, body) => ends_in_case(body),
        Expression::Cond(parts) | Expression::Let(_, parts) => ends_in_case(&parts[2]),
        _ => false,
    }
}

/// Rust text with its spaces, at each of which a line may break.
fn rust(text: &str) -> Layout {
    let mut lines = text.split('\n');
    let first = lines.next().unwrap_or_default().to_owned();
    let text = lines.fold(first, |text, line| format!("{} {}", text.trim_end(), line.trim_start()));
    let words = text.split(' ').enumerate().map(|(position, word)| {
        let space = (position > 0).then_some(Break);
        Group(space.into_iter().chain((!word.is_empty()).then(|| Layout::token(Style::Code, word))).collect())
    });
    Row(words.collect())
}

impl Setting<'_> {
    pub(super) fn equation(&self, Arm { pattern, guard, body }: &Arm) -> Layout {
        let right = match guard {
            Some(guard) => {
                let body = Row(vec![self.formula(body).within(Binding::Arrow), Layout::symbol(",")]);
                Layout::filled([body, self.formula(guard).within(Binding::Arrow)], "if")
            }
            None => {
                let body = self.formula(body);
                // Otherwise it would read as a chain of equations.
                let is_relation = body.binding == Binding::Relation;
                body.bracketed_if(is_relation)
            }
        };
        Layout::relation(self.formula(pattern).layout, "=", right)
    }

    pub(super) fn formula(&self, expression: &Expression) -> Formula {
        let closed = |layout| Formula::new(Binding::Closed, layout);
        let open = |layout| Formula::new(Binding::Open, layout);
        match expression {
            Expression::Binder(variable) | Expression::Use(variable) => {
                Formula::token(Style::Variable, &self.names[*variable])
            }
            Expression::Token(style, text) => Formula::token(*style, text),
            Expression::Rust(text) => open(rust(text)),
            Expression::Code(pieces) => open(Row(pieces.iter().map(|piece| self.formula(piece).layout).collect())),
            Expression::Form(parts) => self.form(parts),
            Expression::Brackets(function, phrase) => {
                let phrase = self.formula(phrase).layout.between("⟦", "⟧");
                let (head, binding) = match self.renamed {
                    Some((name, replacement)) if name == *function => (replacement.clone(), Binding::Application),
                    _ => (Layout::token(Style::Semantic, *function), Binding::Closed),
                };
                Formula::new(binding, Row(vec![head, phrase])).inviting_greek(!function.is_empty())
            }
            _ if let Some(formula) = self.with_symbol(expression) => formula,
            Expression::Apply(parts) => self.formula(&parts[0]).applied_to(self.formula(&parts[1])),
            // It is set as the λ inside it is.
            Expression::Adapted(parts) => open(self.formula(&parts[0]).applied_to(self.formula(&parts[1])).layout),
            Expression::Strict(function) => {
                closed(Row(vec![self.formula(function).within(Binding::Closed), Layout::symbol("♯")]))
            }
            Expression::Infix(symbol, operands) => self.infix(symbol, operands),
            Expression::Prefix(symbol, operand) => {
                let layout = Row(vec![Layout::symbol(symbol), self.formula(operand).within(Binding::Closed)]);
                Formula::new(if *symbol == "¬" { Binding::Negation } else { Binding::Selection }, layout)
            }
            Expression::Postfix(domain, mark) => {
                closed(Row(vec![self.formula(domain).within(Binding::Closed), Layout::token(Style::Domain, *mark)]))
            }
            Expression::Update(parts) => {
                let [value, key] = [&parts[1], &parts[2]].map(|part| self.formula(part).within(Binding::Application));
                self.changed(&parts[0], Row(vec![value, Layout::symbol("/"), key]))
            }
            Expression::Extended(parts) => self.changed(&parts[0], self.formula(&parts[1]).layout),
            Expression::Listed([start, end], items) => closed(self.listed(items).between(start, end)),
            Expression::Lambda(parameters, body) => Formula::lambda(
                parameters.iter().map(|parameter| self.formula(parameter)).collect(),
                self.formula(body),
            ),
            Expression::Cond(parts) => open(Group(vec![Align(self.conditional(parts))])),
            Expression::Case(subject, arms) => open(self.case(subject, arms)),
            Expression::Let("∈", parts) => closed(self.comprehension(parts)),
            Expression::Let(symbol, parts) => open(self.binding(symbol, parts)),
        }
    }

    fn infix(&self, symbol: &'static str, operands: &[Expression; 2]) -> Formula {
        let binding = strength(symbol, &operands[1]);
        let [left, right] = [0, 1].map(|side| {
            let operand = self.formula(&operands[side]);
            let chains = binding != Binding::Relation && side == usize::from(binding == Binding::Arrow);
            let continues = chains && matches!(operands[side], Expression::Infix(inner, _) if inner == symbol);
            let is_loose = match (binding, operand.binding) {
                (_, Binding::Unranked) => true,
                (Binding::Unranked, inner) => inner < Binding::Application,
                (outer, inner) => inner <= outer && !continues,
            };
            operand.bracketed_if(is_loose)
        });
        let layout = match (symbol, binding) {
            ("|", Binding::Selection) => Row(vec![left, Layout::symbol(symbol), right]),
            _ => Layout::filled([left, right], symbol),
        };
        Formula::new(binding, layout)
    }

    /// `map[change]`.
    fn changed(&self, map: &Expression, change: Layout) -> Formula {
        let is_changed = matches!(map, Expression::Update(_) | Expression::Extended(_));
        let needed = if is_changed { Binding::Selection } else { Binding::Closed };
        Formula::new(Binding::Selection, Row(vec![self.formula(map).within(needed), change.between("[", "]")]))
    }

    fn comprehension(&self, [pattern, set, body]: &[Expression; 3]) -> Layout {
        let member = Layout::relation(self.formula(pattern).layout, "∈", self.formula(set).within(Binding::Sum));
        let body = self.formula(body).within(Binding::Arrow);
        Align(vec![Layout::filled([body, member], "|")]).between("{", "}")
    }

    /// A function whose name is a symbol with places, such as `_ ∥ _`, with an argument for each.
    fn with_symbol(&self, application: &Expression) -> Option<Formula> {
        let (mut head, mut arguments) = (application, Vec::new());
        while let Expression::Apply(parts) = head {
            head = &parts[0];
            arguments.insert(0, &parts[1]);
        }
        let Expression::Token(Style::Function, symbol) = head else { return None };
        let between: Vec<_> = symbol.split('_').collect();
        if arguments.is_empty() || between.len() != arguments.len() + 1 {
            return None;
        }
        let binding = match between[..] {
            ["", ""] => return Some(self.formula(arguments[0])),
            ["", operator, ""] => strength(operator.trim(), arguments[1]),
            [first, .., last] if !first.is_empty() && !last.is_empty() => Binding::Closed,
            _ => Binding::Unranked,
        };
        let mut row = Vec::new();
        for (position, text) in between.iter().enumerate() {
            let words = text.split(' ').map(|word| match word.chars().next() {
                None => Row(Vec::new()),
                Some(first) if first.is_ascii_alphabetic() => Layout::token(Style::Function, word),
                Some(_) => Layout::symbol(word),
            });
            row.extend(words.flat_map(|word| [Group(vec![Break]), word]).skip(1));
            row.extend(arguments.get(position).map(|argument| {
                let operand = self.formula(argument);
                let is_loose = match binding {
                    Binding::Closed if between[1..between.len() - 1].iter().all(|text| text.trim() == ",") => {
                        operand.binding == Binding::Open
                    }
                    Binding::Closed | Binding::Unranked => operand.binding < Binding::Application,
                    _ => operand.binding <= binding,
                };
                operand.bracketed_if(is_loose)
            }));
        }
        Some(Formula::new(binding, Row(row)))
    }

    fn listed(&self, items: &[Expression]) -> Layout {
        let items = items.iter().enumerate().map(|(position, item)| {
            self.formula(item).within(if position + 1 == items.len() { Binding::Open } else { Binding::Arrow })
        });
        Align(vec![Layout::filled(items, ",")])
    }

    /// `t₁ → a, t₂ → b, c`, with a line for each test if it needs more than one.
    fn conditional(&self, [test, yes, no]: &[Expression; 3]) -> Vec<Layout> {
        let (test, yes) = (self.formula(test).within(Binding::Logic), self.formula(yes).within(Binding::Arrow));
        let rest =
            if let Expression::Cond(parts) = no { self.conditional(parts) } else { vec![self.formula(no).layout] };
        [vec![Layout::relation(test, "→", yes), Layout::symbol(","), Break], rest].concat()
    }

    fn case(&self, subject: &Expression, arms: &[Arm]) -> Layout {
        let mut lines = Vec::new();
        for (position, Arm { pattern, guard, body }) in arms.iter().enumerate() {
            let left = match guard {
                Some(guard) => {
                    Layout::filled([self.formula(pattern).layout, self.formula(guard).within(Binding::Arrow)], "if")
                }
                None => self.formula(pattern).layout,
            };
            let is_last = position + 1 == arms.len();
            let needed = if is_last && !ends_in_case(body) { Binding::Open } else { Binding::Arrow };
            lines.extend([Break, Layout::relation(left, "⇒", self.formula(body).within(needed))]);
            lines.extend((!is_last).then(|| Layout::symbol(";")));
        }
        let subject = self.formula(subject).within(Binding::Arrow);
        Group(vec![Row(vec![Layout::symbol("case"), Space, subject, Space, Layout::symbol("of")]), Indent(lines)])
    }

    fn binding(&self, symbol: &str, [pattern, value, body]: &[Expression; 3]) -> Layout {
        // The `in` of an injection must not be taken for that of the `let`.
        let part = |part: &Expression, needed| {
            self.formula(part).within(if matches!(part, Expression::Infix("in", _)) { Binding::Closed } else { needed })
        };
        let definition = Layout::relation(self.formula(pattern).layout, symbol, part(value, Binding::Arrow));
        let head = Row(vec![Layout::symbol("let"), Space, definition, Space, Layout::symbol("in")]);
        Group(vec![head, Break, part(body, Binding::Open)])
    }
}
