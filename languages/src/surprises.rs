//! Finding where the published equations will surprise a Scheme programmer.
//!
//! This only explains. Nothing here affects what a program means.

use crate::{
    hints,
    level::Level,
    r5rs,
    scm::{Body, Exp, KEYWORDS, M, Prog, RecursiveDefine, Strict, U, defined},
};
use denota_domain::prelude::*;
use denota_workbench::internal::near_spelling;
use foldhash::HashSet;

const UNBOUND: &str = "unbound";
const MISSING_FORM: &str = "missing-form";
pub(crate) const LOST_QUOTE: &str = "lost-quote";
pub(crate) const ILLEGAL: &str = "illegal";

/// Each takes time in proportion to the names of the program, and few warnings are shown.
const MOST_SPELLINGS: usize = 16;

/// Stands for the location of a bound identifier, whichever that will be.
const SOMEWHERE: Loc = Loc::nth(1);

pub(crate) const BOTTOM_VALUE_HELP: &str =
    "`hold ⊥ κ` passes ⊥ to κ, which may discard it; the variation `strict` makes it the answer";

/// A walk over an expression that knows which identifiers are bound.
pub struct Survey<'a, L: 'static> {
    semantics: &'a Semantics<L>,
    /// The environment here, as far as it matters which identifiers it binds.
    bound: U,
    /// Those that the program defines anywhere, and the one that it is defining here.
    defined: Option<HashSet<Ide>>,
    defining: Option<Ide>,
    is_evaluated: bool,
    remarks: Vec<Remark>,
}

pub(crate) fn in_program<L: Level>(semantics: &Semantics<L>, program: &Prog<L::Exp>, ρ: &U) -> Vec<Remark> {
    let Prog::Forms(forms) = program else { return Vec::new() };
    let mut survey = Survey { defined: Some(defined(forms).iter().copied().collect()), ..Survey::new(semantics, ρ) };
    if semantics.includes(RecursiveDefine) {
        survey.bound = survey.defined.iter().flatten().fold(survey.bound, |bound, name| bound.update(*name, SOMEWHERE));
    }
    survey.forms(forms);
    survey.remarks
}

/// The surprises in an expression that `eval` has built.
pub(crate) fn in_evaluated<L: Level>(semantics: &Semantics<L>, phrase: &Phrase<L::Exp>, ρ: &U) -> Vec<Remark> {
    let mut survey = Survey { is_evaluated: true, ..Survey::new(semantics, ρ) };
    survey.expression(phrase);
    survey.remarks
}

impl<'a, L: Level> Survey<'a, L> {
    fn new(semantics: &'a Semantics<L>, ρ: &U) -> Self {
        Self { semantics, bound: ρ.clone(), defined: None, defining: None, is_evaluated: false, remarks: Vec::new() }
    }

    /// The semantics under which the program will run.
    pub fn semantics(&self) -> &Semantics<L> {
        self.semantics
    }

    /// Notes a surprise.
    pub fn remark(&mut self, remark: Remark) {
        self.remarks.push(remark);
    }

    /// Surveys an expression in which `name` is bound too.
    pub fn within(&mut self, name: Ide, phrase: &Phrase<L::Exp>) {
        let inner = self.bound.update(name, SOMEWHERE);
        let outer = std::mem::replace(&mut self.bound, inner);
        self.expression(phrase);
        self.bound = outer;
    }

    /// Surveys an expression.
    pub fn expression(&mut self, phrase: &Phrase<L::Exp>) {
        with_stack(|| match phrase.form::<Exp<L::Exp>>() {
            None => L::survey_addition(phrase, self),
            Some(Exp::Con(_)) => {}
            Some(Exp::Ide(name)) => self.identifier(*name, phrase.span()),
            Some(Exp::Call(operator, _)) if let Some(remark) = self.missing_form(operator) => {
                self.remark(remark.at(phrase.span()))
            }
            Some(Exp::Call(operator, operands)) => {
                [operator].into_iter().chain(operands.iter()).for_each(|part| self.expression(part));
            }
            Some(Exp::Lambda(name, body)) => self.within(*name, body),
            Some(Exp::If(test, yes, no)) => [test, yes, no].into_iter().for_each(|part| self.expression(part)),
            Some(Exp::Set(name, value)) => {
                self.identifier(*name, phrase.span());
                self.expression(value);
            }
        });
    }

    fn forms(&mut self, forms: &Phrases<Body<L::Exp>>) {
        for form in forms.iter() {
            match &**form {
                Body::Effect(value) => self.expression(value),
                Body::Begin(inner) => with_stack(|| self.forms(inner)),
                Body::Define(name, value) => {
                    self.defining = Some(*name);
                    self.expression(value);
                    (self.bound, self.defining) = (self.bound.update(*name, SOMEWHERE), None);
                }
            }
        }
    }

    fn is_bound(&self, name: Ide) -> bool {
        self.bound[name] != Loc::UNKNOWN
    }

    fn is_defined(&self, name: Ide) -> bool {
        self.defined.as_ref().is_some_and(|defined| defined.contains(&name))
    }

    fn missing_form(&self, operator: &Phrase<L::Exp>) -> Option<Remark> {
        let Some(&Exp::Ide(name)) = operator.form::<Exp<L::Exp>>() else { return None };
        let help = (!self.is_bound(name) && !self.is_defined(name)).then(|| hints::missing_form(name.name()))??;
        let message = format!("{} has no `{name}` form, so this is a call of an unbound identifier", L::NAME);
        Some(Remark::new(MISSING_FORM, message).help(format!("{help}\nordinary Scheme runs with --lang r5rs")))
    }

    fn hint(&self, name: Ide) -> Option<String> {
        r5rs::whereabouts(name.name()).or_else(|| {
            let bound = (self.remarks.len() < MOST_SPELLINGS).then(|| self.bound.bindings())?;
            let names = bound.into_iter().map(|(name, _)| name).chain(self.defined.iter().flatten().copied());
            near_spelling(name.name(), names.map(Ide::name).filter(|own| !own.contains(' ')).chain(KEYWORDS), [])
        })
    }

    fn identifier(&mut self, name: Ide, span: Option<Span>) {
        if self.is_bound(name) {
            return;
        }
        let bind_first = || {
            format!(
                "the variation `recursive-define` repairs this (as in --lang {}+recursive-define); or write (define {name} #f) first",
                L::NAME
            )
        };
        let shared = || {
            let help = format!(
                "all unbound identifiers share one location; the variation `strict` makes using one ⊥ (as in --lang {}+strict)",
                L::NAME
            );
            (!self.semantics.includes(Strict)).then_some(help)
        };
        let (message, help) = if self.defining == Some(name) {
            ("is unbound in its own definition: `define` is not recursive", Some(bind_first()))
        } else if self.is_defined(name) {
            ("is unbound here, and stays so: its definition comes later", Some(bind_first()))
        } else if r5rs::has_procedure(name.name()) {
            (
                "is unbound: ordinary Scheme has it, but this level's initial environment does not",
                Some(hints::R5RS_HAS_IT.to_owned()),
            )
        } else if self.is_evaluated {
            ("is unbound in the evaluated expression: eval sees only the initial environment", shared())
        } else {
            let lines: Vec<_> = self.hint(name).into_iter().chain(shared()).collect();
            ("is unbound", (!lines.is_empty()).then(|| lines.join("\n")))
        };
        let mut remark = Remark::new(UNBOUND, format!("`{name}` {message}")).at(span);
        remark.help = help;
        self.remark(remark);
    }
}

/// The surprises that led to `bottom`, as far as places and the value at fault can tell.
pub(crate) fn causes<'a>(bottom: &Bottom, remarks: &'a [Remark]) -> Vec<&'a Remark> {
    let site = bottom.site().unwrap_or_default();
    let Some(failed) = site.span else { return Vec::new() };
    let of_kind = |kind: &'static str| remarks.iter().filter(move |remark| remark.kind == kind);
    let is_inside = |remark: &&Remark| remark.span.is_some_and(|span| failed.contains(span));
    let is_here = |remark: &&Remark| remark.span == Some(failed);
    let clause = site.equation.map_or("", |equation| equation.name);

    let form = of_kind(MISSING_FORM).find(|remark| remark.span.is_some_and(|span| span.contains(failed)));
    let unbound = if bottom.found() == Some(&M::Unallocated.to_string()) {
        // The value came from an unbound identifier. If that is elsewhere, it is known only when there is one.
        let only = of_kind(UNBOUND).next().filter(|first| of_kind(UNBOUND).all(|other| other.message == first.message));
        of_kind(UNBOUND).find(is_inside).or(only)
    } else {
        of_kind(UNBOUND).find(is_here).filter(|_| matches!(clause, "Ide" | "Set"))
    };
    let illegal = of_kind(ILLEGAL).find(is_here).filter(|_| clause == "Illegal");
    let is_in_eval = of_kind(ILLEGAL).chain(unbound).any(|remark| is_here(&remark));
    let is_about_data = is_in_eval || matches!(clause, "car" | "cdr" | "setcar" | "setcdr");
    let lost_quote = of_kind(LOST_QUOTE).find(is_inside).filter(|_| is_about_data);
    [lost_quote, form.or(unbound), illegal].into_iter().flatten().collect()
}
