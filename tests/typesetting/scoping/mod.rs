//! In a typeset equation, each variable has the binder that it has in Rust.

mod random;
mod reader;
mod unique;

#[allow(dead_code, reason = "only the equations are wanted")]
#[path = "../../../examples"]
mod examples {
    pub mod choice {
        pub mod semantics;
        pub mod syntax;
    }
    pub mod imp {
        pub mod semantics;
        pub mod standard;
        pub mod syntax;
    }
    pub mod lambda {
        pub mod semantics;
        pub mod syntax;
    }
    pub mod pcf {
        pub mod semantics;
        pub mod syntax;
    }
}

use crate::common;
use denota::{
    domain::{
        Equation,
        definition::Kind,
        internal::{Layout, Style},
    },
    prelude::*,
    workbench::Document,
};
use reader::{Reading, Referent};
use unique::Renaming;

fn leaked<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

fn slice<T>(items: impl IntoIterator<Item = T>) -> &'static [T] {
    Vec::from_iter(items).leak()
}

/// Checks the layout of an equation, and gives the Rust names of its free variables.
fn check(equation: &Equation, layout: &Layout) -> Vec<&'static str> {
    let mut renaming = Renaming::default();
    let copy = renaming.equation(equation).layout();
    let (shown, meant) = (Reading::of(layout), Reading::of(&copy));

    for (name, hides) in &meant.binders {
        assert!(!hides, "{name} is bound inside its own scope in\n{copy}");
    }
    for (name, referent) in &meant.occurrences {
        let is_parameter = renaming.parameters.iter().any(|(_, parameter)| parameter == name);
        assert!(is_parameter || renaming.bound.contains(name) || name.starts_with(['κ', 'θ']), "{name} in\n{copy}");
        assert!(!is_parameter || matches!(referent, Referent::Free(_)), "{name} is bound in\n{copy}");
    }
    for name in &meant.free {
        assert!(renaming.parameters.iter().any(|(_, parameter)| parameter == name), "{name} is unbound in\n{copy}");
    }

    assert!(shown.repeated.is_empty(), "{:?} is bound twice in\n{layout}", shown.repeated);
    assert_eq!(shown.structure(), meant.structure(), "\n{layout}\ndoes not bind as\n{copy}");
    let tokens = layout.tokens();
    for (_, name) in tokens.iter().filter(|(style, _)| matches!(style, Style::Function | Style::Constant | Style::Word))
    {
        assert!(!tokens.contains(&(Style::Variable, name)), "{name} is a variable and something else in\n{layout}");
    }
    renaming.parameters.iter().map(|(written, _)| *written).collect()
}

/// Each language that `denota languages` lists, alone and with each of its variations.
fn languages() -> Vec<String> {
    let (listing, mut language) = (common::denota(&["languages"]).stdout, "");
    let names = listing.lines().filter_map(|line| line.split_whitespace().next());
    let names = names.map(|name| {
        if name.starts_with('+') {
            return format!("{language}{name}");
        }
        language = name;
        name.to_owned()
    });
    names.collect()
}

#[test]
fn the_schemes_and_their_variations_bind_as_their_code_does() {
    let languages = languages();
    for expected in ["scm", "scmq+nested-quote", "scmqe+full-eval", "r5rs+right-to-left"] {
        assert!(languages.iter().any(|language| language == expected), "{languages:?}");
    }
    for language in languages {
        let parameters: &[&str] = match language.split('+').next() {
            Some("scmqe") => &["ℰʹ", "initial_env"],
            Some("r5rs") => &["semantics"],
            _ => &[],
        };
        let document = Document::of(&denota::workbench().runner(&language).unwrap());
        assert!(document.equations().count() > 50, "{language}");
        for (equation, layout) in document.equations() {
            let free = check(equation, layout);
            assert!(free.iter().all(|name| parameters.contains(name)), "{language} has {free:?} free in\n{layout}");
        }
    }
}

#[test]
fn the_examples_bind_as_their_code_does() -> Result<(), DefinitionError> {
    use examples::{choice::semantics::Choice, imp::standard::Imp, lambda::semantics::*, pcf::semantics::Pcf};
    let definitions = [
        Semantics::new(Imp)?.definition(),
        Semantics::new(Pcf)?.definition(),
        Semantics::new(Calculus)?.definition(),
        Semantics::new(Calculus)?.with(CallByValue)?.definition(),
        Semantics::<Choice<EgliMilner>>::of::<Choice<EgliMilner>>()?.definition(),
    ];
    let mut functions = Vec::new();
    for definition in definitions {
        let auxiliaries = definition.declarations.iter().filter_map(|declared| match declared.kind {
            Kind::Auxiliary { equation, .. } => Some(equation),
            _ => None,
        });
        for equation in auxiliaries.chain(definition.clauses.iter().copied()) {
            assert_eq!(check(equation, &equation.layout()), [""; 0], "{equation}");
            functions.push(equation.function);
        }
    }
    for expected in ["𝒞", "nat", "read_back", "join"] {
        assert!(functions.contains(&expected), "{expected} is not among {functions:?}");
    }
    Ok(())
}

#[test]
fn random_equations_over_clashing_names_bind_as_their_terms_do() {
    for seed in 0..3000 {
        let equation = random::Random(fastrand::Rng::with_seed(seed)).equation();
        check(&equation, &equation.layout());
    }
}
