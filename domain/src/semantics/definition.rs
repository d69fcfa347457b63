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

    /// One equation by itself, as an error or a trace shows it.
    pub fn layout(&self, equation: &Equation) -> Layout {
        let name = |text: &'static str| {
            let mut namesakes = self.declarations.iter().filter(|declared| declared.name == text);
            namesakes
                .next()
                .filter(|_| namesakes.next().is_none())
                .and_then(Declaration::symbol)
                .unwrap_or(text)
                .to_owned()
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

    /// The symbol of a function whose comment begins with one, such as `` `_ ∥ _` ``.
    pub fn symbol(&self) -> Option<&'static str> {
        let (symbol, _) = self.summary.strip_prefix('`')?.split_once('`')?;
        let is_place = |(position, _): (usize, &str)| {
            let is_letter = |letter: char| letter.is_ascii_alphanumeric();
            !symbol[..position].ends_with(is_letter) && !symbol[position + 1..].starts_with(is_letter)
        };
        let is_function = matches!(self.kind, Kind::Auxiliary { .. } | Kind::Plain);
        (is_function && symbol.contains('_') && symbol.match_indices('_').all(is_place)).then_some(symbol)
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
    /// A form that stands for another: `⟦a > b⟧ ≡ ⟦b < a⟧`.
    Derived(Term),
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
pub(crate) const PRIMITIVES: [Declaration; 15] = [
    primitive("hold", "`hold α κ σ = κ (σ α) σ`"),
    primitive("fetch", "`fetch α κ σ = κ (σ α) σ`"),
    primitive("assign", "`assign α ε θ σ = θ (σ[ε/α])`"),
    primitive("alloc", "`alloc ε κ σ = κ α (σ[ε/α])`, for a location α that is not in use."),
    primitive(
        "try-alloc",
        "Stores ε at a location α that is not in use, and passes on `some α`, or `none` if there is none.",
    ),
    primitive("wrong", "An error answer with this message. It is not ⊥."),
    primitive("output", "Adds text to the output, which is part of the answer."),
    primitive("fix", "The least fixed point."),
    primitive("fix-by-table", "The least fixed point, found by iteration on the arguments that are reached."),
    primitive("kleisli", "`kleisli f A = f† A`, the union of `f a` over the elements a of A."),
    primitive("lfp", "The least fixed point in a lattice, found by iteration from ⊥, with any widening."),
    primitive("reference", "Passes on a new reference, which holds this value."),
    primitive("contents", "Passes on what a reference holds."),
    primitive("replace", "Makes a reference hold another value."),
    primitive("times", "Passes on the product of two integers."),
];
