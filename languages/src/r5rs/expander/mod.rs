//! The front end: from S-expressions, with their macros and derived forms, to the core language.
//!
//! Hygiene is by renaming. Each use of a macro wraps the identifiers of its template in fresh aliases.
//! An alias that the expansion binds is a new variable, and any other means what its original meant
//! where the macro was defined.
//!
//! `datum` is what goes in and `core` what comes out, which `layout` writes as text. `expressions`,
//! `definitions`, `derived` and `quasiquote` expand the forms, `rules`, `pattern` and `template` are
//! `syntax-rules`, and `scopes` and `naming` keep the names apart.
//!
//! It uses the reader and, of the equations, only `domains` for constants and `procedures::same` to
//! compare them as `eqv?` does. It never uses the library or a store.

pub(super) mod core;
pub(super) mod datum;
mod definitions;
mod derived;
mod expressions;
mod layout;
mod naming;
mod pattern;
mod quasiquote;
mod rules;
pub(super) mod scopes;
mod template;

use self::core::{Core, Expansion};
pub(super) use self::{definitions::received_by, expressions::keywords, layout::outline};
use datum::Syntax;
use denota_domain::prelude::*;
use denota_workbench::{SyntaxError, internal::is_traced};
use scopes::{Keywords, Scopes};

/// `#%name` is what `name` means in the report, whatever the program has done to `name`.
pub(super) const HIDDEN: &str = "#%";

/// The work that one top-level form may take, besides a share for each byte of its text.
const MOST_WORK: u64 = 20_000_000;
/// The work of making one node. That of copying or matching one item is 1.
const NODE: u64 = 4;
/// The nodes that a whole program may expand to, besides one for each byte of its text.
const MOST_NODES: u64 = 2_000_000;

type Expanded<T = Core> = Result<T, SyntaxError>;

struct Expander {
    scopes: Scopes,
    /// The name in the text of each local variable.
    locals: Vec<Ide>,
    /// See [`Expansion::written`]. There is none if the run is not traced.
    written: Option<Vec<Core>>,
    budget: Budget,
    nesting: usize,
    /// Whether there was a definition at top level.
    defines: bool,
}

#[derive(Default)]
struct Budget {
    spent: u64,
    limit: u64,
    /// The nodes in the result so far, and the bytes of text that they came from.
    kept: u64,
    text: u64,
}

impl Budget {
    /// Accounts for nodes of the result. Unlike work, those of all the forms add up.
    fn keep(&mut self, nodes: u64, form: &Syntax) -> Expanded<()> {
        self.kept = self.kept.saturating_add(nodes);
        if self.kept <= MOST_NODES + self.text {
            return Ok(());
        }
        Err(SyntaxError::new(
            form.span(),
            format!("macro expansion has made more than its limit of {MOST_NODES} nodes"),
        ))
    }

    fn spend(&mut self, work: u64, form: &Syntax) -> Expanded<()> {
        self.spent = self.spent.saturating_add(work);
        if self.spent <= self.limit {
            return Ok(());
        }
        Err(SyntaxError::new(form.span(), "macro expansion is past its limit here")
            .help("look for a macro that expands into another use of itself without end"))
    }
}

/// Expands `forms`, and gives back those that cannot be expanded before the others have run.
pub(super) fn expand(mut forms: Seq<Syntax>, keywords: Keywords) -> Expanded<(Expansion, Seq<Syntax>)> {
    let mut expander = Expander::new(keywords);
    let mut expanded = Vec::new();
    while let Lifted::Proper(form) = forms.get(1) {
        expanded.extend(expander.top_level(&form)?);
        forms = forms.tail(1);
        if expander.scopes.keywords.may_change_in_a_run {
            break;
        }
    }
    Ok((expander.finish(expanded), forms))
}

/// The text of the core program: `first`, and then `later` as if no run could change its meaning.
pub(super) fn expand_all(first: &Expansion, later: &Seq<Syntax>) -> Expanded<String> {
    let mut expander = Expander { locals: first.locals.clone(), ..Expander::new(first.keywords.clone()) };
    let mut expanded = first.forms.clone();
    for form in later.iter() {
        expanded.extend(expander.top_level(form)?);
    }
    Ok(layout::text(&expander.finish(expanded)))
}

impl Expander {
    fn new(keywords: Keywords) -> Self {
        Self {
            scopes: Scopes::new(keywords),
            locals: Vec::new(),
            written: is_traced().then(Vec::new),
            budget: Budget::default(),
            nesting: 0,
            defines: false,
        }
    }

    fn finish(self, forms: Vec<Core>) -> Expansion {
        let locals = naming::distinct(&forms, self.locals);
        Expansion {
            forms,
            locals,
            written: self.written.unwrap_or_default(),
            keywords: self.scopes.keywords,
            work: self.budget.spent,
            defines: self.defines,
        }
    }
}
