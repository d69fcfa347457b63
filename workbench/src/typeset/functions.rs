//! Which function each name in an equation stands for, and what a document calls it.

use denota_domain::{
    Equation, EquationStyle, Term,
    definition::{Declaration, Definition, Kind},
    internal::{DomainNames, Layout},
};
use indexmap::{IndexMap, IndexSet};

/// The file of the toolkit's own functions.
const TOOLKIT: &str = "";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Function {
    name: &'static str,
    /// That of its declaration, if it has one.
    file: Option<&'static str>,
}

impl Function {
    /// What takes the fixed point of a functional.
    pub(super) const FIX: Self = Self { name: "fix", file: Some(TOOLKIT) };

    pub(super) fn of(declaration: &Declaration) -> Self {
        Self { name: declaration.name, file: Some(declaration.file) }
    }
}

/// What a document calls each function. No two have one name.
#[derive(Clone, Default)]
pub(super) struct Names(IndexMap<Function, String>);

impl Names {
    /// Names those of `functions` that have no name yet. The later of two namesakes is primed.
    fn extend(&mut self, functions: &[Function]) {
        for function in functions {
            if self.0.contains_key(function) {
                continue;
            }
            // A name in Rust has the letter ʹ for a prime.
            let looks_like = |known: &str, name: &str| known.replace('ʹ', "′") == name.replace('ʹ', "′");
            let is_taken = |name: &str| {
                let is_anothers = name != function.name && functions.iter().any(|other| looks_like(other.name, name));
                is_anothers || self.0.values().any(|known| looks_like(known, name))
            };
            let mut name = function.name.to_owned();
            while is_taken(&name) {
                name.push('′');
            }
            self.0.insert(*function, name);
        }
    }
}

/// The functions that the clauses of a definition reach. A replaced clause may have left others behind.
pub(super) struct Functions<'a> {
    definition: &'a Definition,
    declared: Vec<&'a Declaration>,
    reached: IndexSet<Function>,
    pub(super) names: Names,
    pub(super) style: EquationStyle,
    pub(super) domains: DomainNames,
}

impl<'a> Functions<'a> {
    /// A function that is among `names` already keeps its name, and no other takes it.
    pub(super) fn new(definition: &'a Definition, names: Names, style: EquationStyle) -> Self {
        let declared = definition.declarations.iter().filter(|declared| declared.is_function()).collect();
        let mut functions =
            Self { definition, declared, reached: IndexSet::new(), names, style, domains: definition.domain_names() };
        functions.reach(definition);
        let declared_first = functions.used().map(Function::of).chain(functions.reached.iter().copied());
        let in_order: Vec<_> = declared_first.collect();
        functions.names.extend(&in_order);
        functions
    }

    fn reach(&mut self, definition: &Definition) {
        self.reached.extend(definition.functionals.iter().map(|_| Function::FIX));
        let derived_forms = definition.declarations.iter().filter_map(|declared| match declared.kind {
            Kind::Derived(equation) => Some(equation),
            _ => None,
        });
        let mut waiting: Vec<_> = derived_forms.chain(definition.clauses.clone()).map(|own| (own, None)).collect();
        while let Some((equation, file)) = waiting.pop() {
            for text in mentions(equation, file.is_some()) {
                for function in self.candidates(equation, file, text) {
                    if self.reached.insert(function) {
                        waiting.extend(self.equation_of(function).map(|equation| (equation, function.file)));
                    }
                }
            }
        }
    }

    fn equation_of(&self, function: Function) -> Option<&'static Equation> {
        self.declared.iter().find_map(|declared| match declared.kind {
            Kind::Auxiliary { equation, .. } if Function::of(declared) == function => Some(equation),
            _ => None,
        })
    }

    /// What `text` may stand for in an equation from `file`, likeliest first. With origins, there is just one.
    fn candidates(&self, equation: &Equation, file: Option<&str>, text: &'static str) -> Vec<Function> {
        let namesakes = self.declared.iter().filter(|declared| declared.name == text);
        let (toolkits, mut own): (Vec<_>, Vec<_>) =
            namesakes.map(|declared| Function::of(declared)).partition(|function| function.file == Some(TOOLKIT));
        match equation.origins {
            Some(origins) => {
                let origin = origins.iter().find(|(written, ..)| *written == text);
                own = Vec::from_iter(origin.map(|&(_, name, module)| self.declared_in(name, module)));
            }
            None => own.sort_by_key(|function| function.file != file),
        }
        [own, toolkits].into_iter().find(|found| !found.is_empty()).unwrap_or(vec![Function { name: text, file: None }])
    }

    fn declared_in(&self, name: &'static str, module: &'static str) -> Function {
        self.definition.function(name, module).map_or(Function { name, file: Some(module) }, Function::of)
    }

    /// The declarations of those that have one, in order.
    pub(super) fn used(&self) -> impl Iterator<Item = &'a Declaration> {
        self.declared.iter().copied().filter(|declared| self.reached.contains(&Function::of(declared)))
    }

    pub(super) fn name(&self, function: Function) -> &str {
        let declared = self.declared.iter().find(|declared| Function::of(declared) == function);
        declared
            .and_then(|own| own.symbol())
            .or(self.names.0.get(&function).map(String::as_str))
            .unwrap_or(function.name)
    }

    pub(super) fn layout(&self, term: Term) -> Layout {
        term.layout_in(self.style, &self.domains)
    }

    /// How each name is shown in an equation, which is a clause or else an auxiliary function from `file`.
    pub(super) fn naming(&self, equation: &Equation, file: Option<&str>) -> impl Fn(&'static str) -> String {
        move |text| self.name(self.candidates(equation, file, text)[0]).to_owned()
    }
}

/// The names that an equation uses. On the left of an auxiliary function there is only its own.
fn mentions(equation: &Equation, is_auxiliary: bool) -> Vec<&'static str> {
    let mut names = Vec::new();
    for side in (!is_auxiliary).then_some(equation.left).into_iter().chain([equation.right]) {
        side.each(&mut |term| {
            if let Term::Name(name) = *term {
                names.push(name);
            }
        });
    }
    names
}
