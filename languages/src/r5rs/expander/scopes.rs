//! What each name means at the point that the expander has reached.

use super::{
    HIDDEN,
    core::Variable,
    datum::{Key, Name, Syntax},
    expressions::Special,
    rules::Macro,
};
use denota_domain::prelude::*;
use foldhash::HashMap;

#[derive(Clone)]
pub(super) enum Meaning {
    Variable(Variable),
    Special(&'static Special),
    Macro(Shared<Macro>),
}

impl PartialEq for Meaning {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Variable(left), Self::Variable(right)) => left == right,
            (Self::Special(left), Self::Special(right)) => left.name == right.name,
            (Self::Macro(left), Self::Macro(right)) => std::ptr::eq(&**left, &**right),
            _ => false,
        }
    }
}

/// The syntactic environment of the top level.
#[derive(Clone, Trace)]
pub(in crate::r5rs) struct Keywords {
    table: Env<Global>,
    /// How many names macros have introduced and defined here.
    introduced: u64,
    /// Whether the program has mentioned a procedure with which a run can define macros.
    pub(super) may_change_in_a_run: bool,
    /// Whether the program has mentioned a procedure with which a run can capture a continuation, or run other code.
    pub(in crate::r5rs) may_capture: bool,
}

#[derive(Clone, Trace)]
enum Global {
    AsInTheReport,
    Variable,
    Macro(Shared<Macro>),
}

impl Default for Keywords {
    fn default() -> Self {
        Self {
            table: Env::constant(Global::AsInTheReport),
            introduced: 0,
            may_change_in_a_run: false,
            may_capture: false,
        }
    }
}

/// The top level, and the scopes that are open inside it.
///
/// A macro is used only within the scope that defines it, so that scope is always an open one, and
/// its depth is enough to name it.
pub(super) struct Scopes {
    pub(super) keywords: Keywords,
    /// For each name, its bindings in the open scopes with their depths, outermost first.
    bindings: HashMap<Key, Vec<(usize, Meaning)>>,
    open: Vec<Vec<Key>>,
}

impl Scopes {
    pub(super) fn new(keywords: Keywords) -> Self {
        Self { keywords, bindings: HashMap::default(), open: Vec::new() }
    }

    pub(super) fn depth(&self) -> usize {
        self.open.len()
    }

    pub(super) fn enter(&mut self) {
        self.open.push(Vec::new());
    }

    pub(super) fn leave(&mut self) {
        for key in self.open.pop().unwrap_or_default() {
            self.bindings.get_mut(&key).and_then(Vec::pop);
        }
    }

    /// Binds `name` in the innermost scope. False if that scope has bound it already.
    pub(super) fn bind(&mut self, name: &Name, meaning: Meaning) -> bool {
        let (depth, bindings) = (self.depth(), self.bindings.entry(name.key()).or_default());
        let is_new = bindings.last().is_none_or(|(last, _)| *last != depth);
        bindings.push((depth, meaning));
        self.open.last_mut().into_iter().for_each(|keys| keys.push(name.key()));
        is_new
    }

    /// Defines `name` at top level, as a macro or else as a variable, and gives its name there.
    pub(super) fn define(&mut self, name: &Name, transformer: Option<Shared<Macro>>) -> Ide {
        let global = name.alias.as_ref().map_or(name.symbol, |alias| {
            *alias.global.get_or_init(|| {
                self.keywords.introduced += 1;
                Ide::new(&format!("{HIDDEN}{}~{}", name.symbol, self.keywords.introduced))
            })
        });
        if transformer.is_some() || !matches!(self.at_top_level(global), Meaning::Variable(_)) {
            self.keywords.table =
                self.keywords.table.update(global, transformer.map_or(Global::Variable, Global::Macro));
        }
        global
    }

    pub(super) fn resolve(&self, name: &Name) -> Meaning {
        self.resolve_at(name, self.depth())
    }

    /// What `name` means in the open scope of this depth.
    pub(super) fn resolve_at(&self, mut name: &Name, mut depth: usize) -> Meaning {
        loop {
            let bindings = self.bindings.get(&name.key()).map_or(&[][..], Vec::as_slice);
            if let Some((_, meaning)) = bindings[..bindings.partition_point(|(own, _)| *own <= depth)].last() {
                return meaning.clone();
            }
            match &name.alias {
                None => return self.at_top_level(name.symbol),
                Some(alias) if let Some(global) = alias.global.get() => return self.at_top_level(*global),
                Some(alias) => (name, depth) = (&alias.original, alias.depth),
            }
        }
    }

    fn at_top_level(&self, name: Ide) -> Meaning {
        match &self.keywords.table[name] {
            Global::Macro(transformer) => Meaning::Macro(transformer.clone()),
            Global::AsInTheReport if let Some(special) = Special::named(name.name()) => Meaning::Special(special),
            _ => Meaning::Variable(Variable::Global(name)),
        }
    }

    /// Whether `form` is the report's `word`, such as `else`, and not a variable that is spelled so.
    pub(super) fn is(&self, form: &Syntax, word: &str) -> bool {
        form.as_name().is_some_and(|name| match self.resolve(name) {
            Meaning::Variable(Variable::Global(global)) => global.name() == word && Special::named(word).is_none(),
            Meaning::Special(special) => special.name == word,
            _ => false,
        })
    }
}
