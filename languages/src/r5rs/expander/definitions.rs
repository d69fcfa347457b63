//! Definitions of variables and of macros, at top level and in bodies (§4.3.1, §5.2 and §5.3).

use super::{
    Expanded, Expander, HIDDEN, MOST_WORK, NODE,
    core::{At, Core, Form, Variable},
    datum::Syntax,
    expressions::Use,
    rules::Macro,
    scopes::Meaning,
};
use crate::r5rs::domains::E;
use denota_domain::prelude::*;

/// A form of a program or a body, once it is known whether it is a definition.
enum Item {
    Definition(Variable, Syntax, At),
    /// As it was met, and with any macro at its head expanded.
    Expression(Syntax, Syntax),
}

/// The keyword of the forms that [`received_by`] makes. No program can write it.
const RECEIVED: &str = "received by";

/// A top-level form whose expressions hand their values to the procedure `receiver`.
pub(in crate::r5rs) fn received_by(form: Syntax, receiver: &E) -> Syntax {
    Syntax::list(vec![Syntax::symbol(Ide::new(RECEIVED), None), Syntax::atom(receiver.clone(), None), form], None, None)
}

impl Expander {
    pub(super) fn top_level(&mut self, form: &Syntax) -> Expanded<Vec<Core>> {
        let (form, receiver) = match form.as_list() {
            Some([head, receiver, form]) if head.as_name().is_some_and(|name| name.symbol.name() == RECEIVED) => {
                (form, Some(receiver))
            }
            _ => (form, None),
        };
        let bytes = form.span().map_or(0, |span| span.range().len() as u64);
        self.budget.limit = self.budget.spent + MOST_WORK + 4 * NODE * bytes;
        self.budget.text += bytes;
        let items = self.scan(std::slice::from_ref(form))?;
        let receive = |core: Core| match (receiver, At { span: core.span() }) {
            (Some(receiver), at) if !matches!(*core, Form::Define(..)) => at.standard(
                "call-with-values",
                vec![at.lambda(Vec::new(), vec![core]), at.form(Form::Constant(receiver.clone()))],
            ),
            _ => core,
        };
        Ok(self.items(&items)?.into_iter().map(receive).collect())
    }

    /// The expressions of a body. Its definitions are made in order, each in the scope of them all.
    pub(super) fn body(&mut self, used: Use<'_>, forms: &[Syntax]) -> Expanded<Vec<Core>> {
        self.scopes.enter();
        let items = self.scan(forms)?;
        if !matches!(items.last(), Some(Item::Expression(..))) {
            return Err(used.error(used.form, "a body must end with an expression"));
        }
        let body = self.items(&items)?;
        self.scopes.leave();
        let variables = items.iter().filter_map(|item| match item {
            Item::Definition(variable, ..) => Some(*variable),
            Item::Expression(..) => None,
        });
        let variables: Vec<_> = variables.collect();
        Ok(if variables.is_empty() { body } else { vec![used.at.declare(variables, body)] })
    }

    fn items(&mut self, items: &[Item]) -> Expanded<Vec<Core>> {
        let mut forms = Vec::new();
        for item in items {
            forms.push(match item {
                Item::Definition(Variable::Global(name), value, at) => {
                    at.form(Form::Define(*name, self.expression(value)?))
                }
                Item::Definition(local, value, at) => at.form(Form::Set(*local, self.expression(value)?)),
                Item::Expression(met, form) => self.expression(form).inspect(|core| self.note_written(met, core))?,
            });
        }
        Ok(forms)
    }

    /// Binds what `forms` define. Nothing else is expanded yet, as it may refer to a later definition.
    fn scan(&mut self, forms: &[Syntax]) -> Expanded<Vec<Item>> {
        let (mut waiting, mut items): (Vec<_>, _) = (forms.iter().rev().cloned().collect(), Vec::new());
        while let Some(met) = waiting.pop() {
            let (form, special) = self.head_expanded(&met)?;
            match special.map(|special| special.used(&form)).transpose()? {
                Some(used) if used.special.name == "begin" => {
                    self.budget.spend(used.operands.len() as u64, &form)?;
                    waiting.extend(used.operands.iter().rev().cloned());
                }
                Some(used) if used.special.name == "define" => items.push(self.define(used)?),
                Some(used) if used.special.name == "define-syntax" => self.define_syntax(used)?,
                _ => items.push(Item::Expression(met, form)),
            }
        }
        Ok(items)
    }

    fn define(&mut self, used: Use<'_>) -> Expanded<Item> {
        let (target, value) = match used.operands {
            [head, body @ ..] if let ([target, parameters @ ..], rest) = head.as_pairs() => {
                let lambda = Syntax::symbol(Ide::new(&format!("{HIDDEN}lambda")), used.at.span);
                let formals = Syntax::list(parameters.to_vec(), rest.cloned(), head.span());
                (target, Syntax::list([&[lambda, formals], body].concat(), None, used.at.span))
            }
            [target, value] => (target, value.clone()),
            _ => return Err(used.malformed(used.form)),
        };
        let variable = match self.scopes.depth() {
            0 => Variable::Global(self.define_globally(used, target, None)?),
            _ => self.bind_variable(used, target)?,
        };
        Ok(Item::Definition(variable, value, used.at))
    }

    fn define_syntax(&mut self, used: Use<'_>) -> Expanded<()> {
        let [target, specification] = used.operands else { return Err(used.malformed(used.form)) };
        let transformer = self.transformer(used, specification, self.scopes.depth())?;
        match self.scopes.depth() {
            0 => self.define_globally(used, target, Some(transformer)).map(drop),
            _ => self.bind(used, target, Meaning::Macro(transformer)),
        }
    }

    fn define_globally(&mut self, used: Use<'_>, target: &Syntax, transformer: Option<Shared<Macro>>) -> Expanded<Ide> {
        self.defines = true;
        Ok(self.scopes.define(used.name(target)?, transformer))
    }

    /// `let-syntax` and `letrec-syntax`.
    pub(super) fn local_macros(&mut self, used: Use<'_>) -> Expanded {
        let [bindings, body @ ..] = used.operands else { return Err(used.malformed(used.form)) };
        let depth = self.scopes.depth() + usize::from(used.special.name == "letrec-syntax");
        let mut macros = Vec::new();
        for (target, specification) in used.bindings(bindings)? {
            macros.push((target, self.transformer(used, specification, depth)?));
        }
        self.scopes.enter();
        for (target, transformer) in macros {
            self.bind(used, target, Meaning::Macro(transformer))?;
        }
        let body = self.body(used, body)?;
        self.scopes.leave();
        Ok(used.at.sequence(body))
    }

    /// The macro that `specification` gives, defined in the scope of this depth.
    fn transformer(&mut self, used: Use<'_>, specification: &Syntax, depth: usize) -> Expanded<Shared<Macro>> {
        match self.head_expanded(specification)? {
            (form, Some(special)) if special.name == "syntax-rules" => {
                Macro::new(special.used(&form)?, depth, self).map(Shared::new)
            }
            _ => Err(used.error(specification, "expected (syntax-rules (literal …) (pattern template) …)")),
        }
    }
}
