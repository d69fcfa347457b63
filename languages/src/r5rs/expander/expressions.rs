//! Expressions: the special forms, and the primitive ones among them (§4.1).

use super::{
    Expanded, Expander, HIDDEN, NODE,
    core::{At, Core, Form, Variable},
    datum::{Datum, Name, Syntax},
    scopes::Meaning,
};
use crate::{r5rs::domains::E, reader::DEEPEST};
use denota_domain::prelude::*;
use denota_workbench::SyntaxError;

/// A keyword of the report.
pub(super) struct Special {
    pub(super) name: &'static str,
    /// What a use of it looks like, for the message about one that does not.
    shape: &'static str,
    expand: fn(&mut Expander, Use<'_>) -> Expanded,
}

/// A use of a special form.
#[derive(Clone, Copy)]
pub(super) struct Use<'a> {
    pub(super) special: &'static Special,
    pub(super) form: &'a Syntax,
    pub(super) operands: &'a [Syntax],
    pub(super) at: At,
}

const fn special(name: &'static str, shape: &'static str, expand: fn(&mut Expander, Use<'_>) -> Expanded) -> Special {
    Special { name, shape, expand }
}

static SPECIALS: [Special; 23] = [
    special("quote", "(quote datum)", Expander::quote),
    special("lambda", "(lambda parameters body …)", Expander::lambda),
    special("if", "(if test consequent alternate), or (if test consequent)", Expander::conditional),
    special("set!", "(set! variable expression)", Expander::assignment),
    special("cond", "(cond (test expression …) … (else expression …))", Expander::cond),
    special("case", "(case key ((datum …) expression …) … (else expression …))", Expander::case),
    special("and", "(and test …)", Expander::and),
    special("or", "(or test …)", Expander::or),
    special("let", "(let ((variable init) …) body …), perhaps with a name after `let`", Expander::let_),
    special("let*", "(let* ((variable init) …) body …)", Expander::let_star),
    special("letrec", "(letrec ((variable init) …) body …)", Expander::letrec),
    special("begin", "(begin expression …), with at least one expression", Expander::begin),
    special("do", "(do ((variable init step) …) (test expression …) command …)", Expander::do_),
    special("delay", "(delay expression)", Expander::delay),
    special("quasiquote", "(quasiquote template)", Expander::quasiquote),
    special("unquote", "(unquote expression)", |_, used| used.misplaced("inside a quasiquotation")),
    special("unquote-splicing", "(unquote-splicing expression)", |_, used| {
        used.misplaced("among the items of a list or a vector inside a quasiquotation")
    }),
    special("let-syntax", "(let-syntax ((keyword transformer) …) body …)", Expander::local_macros),
    special("letrec-syntax", "(letrec-syntax ((keyword transformer) …) body …)", Expander::local_macros),
    special("syntax-rules", "(syntax-rules (literal …) (pattern template) …)", |_, used| {
        used.misplaced("in the definition of a macro")
    }),
    special("define", "(define variable expression), or (define (variable parameter …) body …)", |_, used| {
        used.misplaced(FOR_DEFINITIONS)
    }),
    special("define-syntax", "(define-syntax keyword transformer)", |_, used| used.misplaced(FOR_DEFINITIONS)),
    special(UNDEFINED, UNDEFINED, |_, used| Err(used.malformed(used.form))),
];

const FOR_DEFINITIONS: &str = "directly in a program or in a body";

/// How the core language writes the report's ⟨undefined⟩.
pub(super) const UNDEFINED: &str = "#%undefined";

pub(in crate::r5rs) fn keywords() -> impl Iterator<Item = &'static str> {
    SPECIALS.iter().map(|special| special.name)
}

impl Special {
    pub(super) fn named(name: &str) -> Option<&'static Self> {
        let plain = name.strip_prefix(HIDDEN).filter(|_| name != UNDEFINED).unwrap_or(name);
        SPECIALS.iter().find(|special| special.name == plain)
    }

    /// `form`, which starts with this keyword, as a use of it.
    pub(super) fn used<'a>(&'static self, form: &'a Syntax) -> Expanded<Use<'a>> {
        let (items, tail) = form.as_pairs();
        let used = Use { special: self, form, operands: &items[1..], at: At { span: form.span() } };
        if tail.is_some() { Err(used.malformed(form)) } else { Ok(used) }
    }
}

impl<'a> Use<'a> {
    /// The error for a use in which `part` has the wrong shape.
    pub(super) fn malformed(self, part: &Syntax) -> SyntaxError {
        self.error(part, format!("expected {}", self.special.shape))
    }

    pub(super) fn error(self, part: &Syntax, message: impl Into<String>) -> SyntaxError {
        let error = SyntaxError::new(part.span().or(self.at.span), message);
        let keyword = self.form.items_before_dot().first().and_then(Syntax::as_name);
        match keyword.filter(|keyword| keyword.alias.is_some()) {
            Some(keyword) => {
                error.help(format!("the `{}` at fault comes from the expansion of a macro", keyword.symbol))
            }
            None => error,
        }
    }

    pub(super) fn misplaced<T>(self, place: &str) -> Expanded<T> {
        Err(self.error(self.form, format!("`{}` belongs {place}", self.special.name)))
    }

    pub(super) fn list(self, part: &'a Syntax) -> Expanded<&'a [Syntax]> {
        part.as_list().ok_or_else(|| self.malformed(part))
    }

    pub(super) fn name(self, part: &'a Syntax) -> Expanded<&'a Name> {
        part.as_name().ok_or_else(|| self.error(part, "expected an identifier"))
    }
}

impl Expander {
    /// Expands `form` for as long as it is a use of a macro. Also gives the keyword that it then starts with.
    pub(super) fn head_expanded(&mut self, form: &Syntax) -> Expanded<(Syntax, Option<&'static Special>)> {
        let mut form = form.clone();
        loop {
            self.budget.spend(NODE, &form)?;
            let keyword = form.items_before_dot().first().and_then(Syntax::as_name);
            match keyword.map(|keyword| self.scopes.resolve(keyword)) {
                Some(Meaning::Macro(transformer)) => form = transformer.transcribe(&form, self)?,
                Some(Meaning::Special(special)) => return Ok((form, Some(special))),
                _ => return Ok((form, None)),
            }
        }
    }

    /// Does `work` one level further in.
    pub(super) fn nested<T>(&mut self, form: &Syntax, work: impl FnOnce(&mut Self) -> Expanded<T>) -> Expanded<T> {
        if self.nesting > DEEPEST {
            let message = format!("macro expansion nests deeper than the limit of {DEEPEST} here");
            return Err(SyntaxError::new(form.span(), message));
        }
        self.budget.keep(1, form)?;
        self.nesting += 1;
        let result = with_stack(|| work(self));
        self.nesting -= 1;
        result
    }

    pub(super) fn expression(&mut self, form: &Syntax) -> Expanded {
        let core = self.nested(form, |expander| match expander.head_expanded(form)? {
            (form, Some(special)) => (special.expand)(expander, special.used(&form)?),
            (form, None) => expander.plain(&form),
        })?;
        self.note_written(form, &core);
        Ok(core)
    }

    /// Notes that `form` has become `core`, so that a trace may show the one for the other.
    pub(super) fn note_written(&mut self, form: &Syntax, core: &Core) {
        if let Some(written) = self.written.as_mut().filter(|_| form.is_written() && form.span() == core.span()) {
            written.push(core.clone());
        }
    }

    pub(super) fn expressions<'a>(&mut self, forms: impl IntoIterator<Item = &'a Syntax>) -> Expanded<Vec<Core>> {
        let mut expanded = Vec::new();
        for form in forms {
            expanded.push(self.expression(form)?);
        }
        Ok(expanded)
    }

    /// A variable, a call or a constant.
    fn plain(&mut self, form: &Syntax) -> Expanded {
        let at = At { span: form.span() };
        let refuse = |message: &str| SyntaxError::new(at.span, message);
        match &**form {
            Datum::Name(_) if self.scopes.is(form, UNDEFINED) => Ok(at.form(Form::Undefined)),
            Datum::Name(name) => self.variable(name, at).map(|variable| at.variable(variable)),
            Datum::List(items, None) => match items.split_first() {
                Some((operator, operands)) => Ok(at.call(self.expression(operator)?, self.expressions(operands)?)),
                None => Err(refuse("() is not an expression").help("the empty list is written '()")),
            },
            Datum::List(..) => Err(refuse("a list with a dot is not an expression")),
            Datum::Atom(E::Ep(_)) => Err(refuse("a list that contains itself is not an expression")),
            Datum::Atom(_) | Datum::String(_) | Datum::Vector(_) => self.constant(form, at),
        }
    }

    fn variable(&mut self, name: &Name, at: At) -> Expanded<Variable> {
        let Meaning::Variable(variable) = self.scopes.resolve(name) else {
            return Err(SyntaxError::new(at.span, format!("`{}` is a keyword here, and not a variable", name.symbol)));
        };
        if let Variable::Global(global) = variable {
            let (name, keywords) = (global.name().trim_start_matches(HIDDEN), &mut self.scopes.keywords);
            keywords.may_change_in_a_run |= matches!(name, "load" | "eval" | "interaction-environment");
            keywords.may_capture |=
                keywords.may_change_in_a_run || matches!(name, "call/cc" | "call-with-current-continuation");
        }
        Ok(variable)
    }

    pub(super) fn constant(&mut self, datum: &Syntax, at: At) -> Expanded {
        self.budget.spend(datum.size().saturating_mul(NODE), datum)?;
        self.budget.keep(datum.size(), datum)?;
        Ok(at.form(Form::Constant(datum.clone())))
    }

    fn quote(&mut self, used: Use<'_>) -> Expanded {
        let [datum] = used.operands else { return Err(used.malformed(used.form)) };
        self.constant(datum, used.at)
    }

    fn lambda(&mut self, used: Use<'_>) -> Expanded {
        let [formals, body @ ..] = used.operands else { return Err(used.malformed(used.form)) };
        let (names, rest) = formals.as_pairs();
        let (mut parameters, body) = self.scope(used, names.iter().chain(rest), |inner| inner.body(used, body))?;
        let rest = rest.and_then(|_| parameters.pop());
        Ok(used.at.form(Form::Lambda { parameters, rest, body }))
    }

    fn conditional(&mut self, used: Use<'_>) -> Expanded {
        let [test, yes, no @ ..] = used.operands else { return Err(used.malformed(used.form)) };
        if no.len() > 1 {
            return Err(used.malformed(used.form));
        }
        Ok(used.at.branch(self.expression(test)?, self.expression(yes)?, self.expressions(no)?.pop()))
    }

    fn assignment(&mut self, used: Use<'_>) -> Expanded {
        let [target, value] = used.operands else { return Err(used.malformed(used.form)) };
        Ok(used
            .at
            .form(Form::Set(self.variable(used.name(target)?, At { span: target.span() })?, self.expression(value)?)))
    }

    /// A variable that no text can refer to.
    pub(super) fn temporary(&mut self, name: Ide) -> Variable {
        self.locals.push(name);
        Variable::Local(self.locals.len() - 1)
    }

    /// Binds the identifier `target` in the innermost scope.
    pub(super) fn bind(&mut self, used: Use<'_>, target: &Syntax, meaning: Meaning) -> Expanded<()> {
        self.budget.spend(NODE, target)?;
        let name = used.name(target)?;
        let is_new = self.scopes.bind(name, meaning);
        is_new.then_some(()).ok_or_else(|| used.error(target, format!("`{}` is bound twice here", name.symbol)))
    }

    pub(super) fn bind_variable(&mut self, used: Use<'_>, target: &Syntax) -> Expanded<Variable> {
        let variable = self.temporary(used.name(target)?.symbol);
        self.bind(used, target, Meaning::Variable(variable)).map(|()| variable)
    }

    /// Does `work` in a new scope that binds `targets`, and gives their variables too.
    pub(super) fn scope<'a, T>(
        &mut self,
        used: Use<'_>,
        targets: impl IntoIterator<Item = &'a Syntax>,
        work: impl FnOnce(&mut Self) -> Expanded<T>,
    ) -> Expanded<(Vec<Variable>, T)> {
        self.scopes.enter();
        let variables = targets.into_iter().map(|target| self.bind_variable(used, target)).collect::<Expanded<_>>()?;
        let result = work(self)?;
        self.scopes.leave();
        Ok((variables, result))
    }
}
