//! A language's whole definition as data, for typesetting.
//!
//! [`semantics`](macro@crate::semantics) follows each name in a group of equations to its
//! declaration in the same crate, so an author lists nothing.

use crate::equation::{DomainNames, Equation, EquationStyle, Layout, Manner, Term};

/// What [`Semantics::definition`](crate::Semantics::definition) gives.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Definition {
    /// What the clauses refer to, once each, group by group. Some may serve only clauses that were replaced.
    pub declarations: Vec<Declaration>,
    /// The clauses of every semantic function, in the order of their definition.
    pub clauses: Vec<&'static Equation>,
    /// The semantic functions that are fixed points.
    pub functionals: Vec<Functional>,
    /// What the language asks for.
    pub style: EquationStyle,
    /// Each fixed point that is read as `fⁿ(⊥)`, with its n.
    pub bounds: Vec<(&'static str, usize)>,
}

/// Stands for the module of a method, which is found by its name whatever type it is called on.
pub const METHOD: &str = "impl";

impl Definition {
    /// What the store holds, if there is one.
    pub fn stored(&self) -> Option<Term> {
        self.declarations.iter().find_map(|declared| match declared.kind {
            Kind::Semantic { stored, .. } => stored,
            _ => None,
        })
    }

    /// `wanted`, unless `X⊥` would hide a store or a jump. Direct style is then monadic.
    pub fn honest(&self, wanted: EquationStyle) -> EquationStyle {
        let auxiliaries = self.declarations.iter().filter_map(|declared| match declared.kind {
            Kind::Auxiliary { equation, .. } => Some(equation),
            _ => None,
        });
        let mut has_effects = self.stored().is_some();
        for equation in self.clauses.iter().copied().chain(auxiliaries) {
            equation.right.each(&mut |term| {
                has_effects |= matches!(term, Term::Capture(_) | Term::Name("reference" | "alloc" | "output"));
            });
        }
        if wanted == EquationStyle::Direct && has_effects { EquationStyle::Monadic } else { wanted }
    }

    /// The names that its domains, categories and type parameters have, but for those that only restate the toolkit's.
    pub fn domain_names(&self) -> DomainNames {
        let mut names = Vec::new();
        for declared in &self.declarations {
            match declared.kind {
                Kind::Domain(_) | Kind::Category { .. } => names.push(declared.name),
                Kind::Semantic { signature, .. } | Kind::Auxiliary { signature, .. } => signature.each(&mut |term| {
                    if let Term::Domain(name) = term {
                        names.push(name);
                    }
                }),
                _ => {}
            }
        }
        // Of two declarations of one name, the later counts.
        let latest = |name: &str| {
            self.declarations
                .iter()
                .rfind(|own| own.name == name && matches!(own.kind, Kind::Domain(_) | Kind::Category { .. }))
        };
        names.retain(|name| !latest(name).is_some_and(Declaration::is_standard));
        DomainNames(names)
    }

    /// The function that an equation knows by this name and module. Of a function in another crate only that crate is
    /// known, which is enough if the crate has just one of that name.
    pub fn function(&self, name: &str, module: &str) -> Option<&Declaration> {
        let namesakes = || self.declarations.iter().filter(|declared| declared.name == name && declared.is_function());
        let in_file = |file: &str| namesakes().find(|declared| declared.file == file);
        let is_inside = |file: &str| file.strip_prefix(module).is_some_and(|rest| rest.starts_with("::"));
        let mut inside = namesakes().filter(|declared| is_inside(declared.file));
        let of_reading = in_file(METHOD).filter(|_| module.split(' ').next() == Some(METHOD));
        of_reading.or(in_file(module)).or(inside.next().filter(|_| inside.next().is_none()))
    }

    /// One equation by itself, as an error or a trace shows it.
    pub fn layout(&self, equation: &Equation) -> Layout {
        let name = |text: &'static str| {
            let origin = equation.origins.into_iter().flatten().find(|(written, ..)| *written == text);
            let declared = origin.and_then(|(_, name, module)| self.function(name, module));
            declared.and_then(Declaration::symbol).unwrap_or(text).to_owned()
        };
        let (style, domains) = (self.honest(self.style), &self.domain_names());
        equation.clause_layout(Manner { style, functions: &name, domains }, None)
    }
}

impl Declaration {
    /// Whether it is the toolkit's domain of the same name, as `type L = Loc` is.
    fn is_standard(&self) -> bool {
        match self.kind {
            Kind::Domain(Some(Term::Standard(name))) => name == self.name,
            Kind::Domain(Some(Term::Infix("→", [Term::Standard("L"), _]))) => self.name == "S",
            _ => false,
        }
    }

    /// Whether it is an auxiliary function, in the notation or in plain Rust.
    pub fn is_function(&self) -> bool {
        matches!(self.kind, Kind::Auxiliary { .. } | Kind::Plain)
    }

    /// The symbol of a function, such as `_ ∥ _`. The macros leave no other code at the start of a summary.
    pub fn symbol(&self) -> Option<&'static str> {
        let (symbol, _) = self.summary.strip_prefix('`')?.split_once('`')?;
        self.is_function().then_some(symbol)
    }

    /// Its summary, without any symbol.
    pub fn description(&self) -> &'static str {
        self.symbol()
            .map_or(self.summary, |symbol| self.summary[symbol.len() + 2..].trim_start_matches([':', ',', '.', ' ']))
    }
}

/// Something with a name in a definition.
#[derive(Clone, Copy, Debug)]
pub struct Declaration {
    /// The name.
    pub name: &'static str,
    /// The path of its module, which tells it from others of the same name.
    pub file: &'static str,
    /// What its doc comment says.
    pub summary: &'static str,
    /// What it is.
    pub kind: Kind,
}

/// The sorts of [`Declaration`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Kind {
    /// A syntactic category, or more alternatives for an earlier one of the same name.
    Category {
        /// Its metavariable, or "".
        variable: &'static str,
        /// Its alternatives.
        productions: &'static [Term],
    },
    /// A form that stands for another: `⟦a > b⟧ ≡ ⟦b < a⟧`, which is the right side of this equation.
    Derived(&'static Equation),
    /// A domain, with the right side of its equation if it has one.
    Domain(Option<Term>),
    /// A semantic function.
    Semantic {
        /// Its name in the paper.
        shown: &'static str,
        /// Its domain.
        signature: Term,
        /// What the store holds, if its denotations use one.
        stored: Option<Term>,
    },
    /// An auxiliary function in the notation.
    Auxiliary {
        /// Its domain.
        signature: Term,
        /// Its definition.
        equation: &'static Equation,
    },
    /// An auxiliary function in plain Rust.
    Plain,
    /// A procedure of the object language in plain Rust, which no equation mentions.
    Procedure,
    /// A name whose declaration could not be told from the source, for the reason in the summary.
    /// With no name, it is about all the names in a group of equations.
    Doubt,
    /// A symbol that a comment declares and that is not used. The name says which, and why.
    Refusal,
}

/// The `ℱ` of a semantic function `ℰ = ℱ (fix ℱ)`, from [`Semantics::deriving_fix`](crate::Semantics::deriving_fix).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Functional {
    /// The name of the Rust function that makes it from the clauses.
    pub name: &'static str,
    /// What the clauses call its argument: ℰ′.
    pub parameter: &'static str,
    /// The clauses that declare that parameter. The others pass it down unchanged.
    pub clauses: Vec<&'static Equation>,
}

/// `ℱ`, for the function `crate::module::ℱ<L>`.
pub(crate) fn function_name<F>(_function: &F) -> &'static str {
    let path = std::any::type_name::<F>();
    let name = path.split('<').next().and_then(|path| path.rsplit("::").next());
    name.filter(|_| !path.ends_with('}')).unwrap_or("ℱ")
}

const fn primitive(name: &'static str, summary: &'static str) -> Declaration {
    Declaration { name, file: "", summary, kind: Kind::Plain }
}

/// The toolkit's own functions, for the definitions that use them.
pub(crate) const PRIMITIVES: [Declaration; 18] = [
    primitive("hold", "hold α κ σ = κ (σ α) σ"),
    primitive("fetch", "fetch α κ σ = κ (σ α) σ"),
    primitive("assign", "assign α ε θ σ = θ (σ[ε/α])"),
    primitive("alloc", "alloc ε κ σ = κ α (σ[ε/α]), for a location α that is not in use."),
    primitive(
        "try-alloc",
        "Stores ε at a location α that is not in use, and passes on `some α`, or `none` if there is none.",
    ),
    primitive("wrong", "An error answer with this message. It is not ⊥."),
    primitive("output", "Adds text to the output, which is part of the answer."),
    primitive("fix", "The least fixed point."),
    primitive("fix-by-table", "The least fixed point, found by iteration on the arguments that are reached."),
    primitive("kleisli", "kleisli f A = f† A, the union of `f a` over the elements a of A."),
    primitive("lfp", "The least fixed point in a lattice, found by iteration from ⊥, with any widening."),
    primitive("reference", "Passes on a new reference, which holds this value."),
    primitive("contents", "Passes on what a reference holds."),
    primitive("replace", "Makes a reference hold another value."),
    primitive("times", "Passes on the product of two integers."),
    primitive("choice", "choice p μ ν passes on p × μ + (1 − p) × ν. It is an error if p is not between 0 and 1."),
    primitive("sum-over", "sum-over μ f = f† μ, the sum of μ a × f a over the elements a of μ."),
    primitive("expected", "expected μ f is the expected value of f: the sum of μ a × f a over the elements a of μ."),
];
