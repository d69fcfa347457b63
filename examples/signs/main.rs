//! Nielson and Nielson's detection of signs: `imp`'s own clauses, at another domain of values.
//! Try `cargo run --example signs -- --help`.

#[path = "../imp"]
pub(crate) mod imp {
    pub mod semantics;
    pub mod standard;
    pub mod syntax;
}
pub(crate) mod domains;
pub(crate) mod semantics;
#[cfg(test)]
mod tests;

use denota::{textbook::*, workbench::Trial};
use domains::Sign;
use imp::{semantics::𝒞, standard::Imp};
use semantics::Signs;

impl SimpleLanguage for Signs {
    const NAME: &str = "signs";
    const SUMMARY: &str = "The signs that the variables of a While program may have at its end";
    type Meaning = 𝒞;

    fn properties() -> Vec<Property> {
        vec![Property::new("covers", "the analysis covers the run of `imp`", covers).with("imp")]
    }
}

fn covers(trial: &Trial) -> bool {
    let Some((signs, σ)) = trial.value::<State<Sign>>(0).zip(trial.value::<State<Int>>(1)) else { return false };
    let mut names = σ.bindings().into_iter().map(|(x, _)| x).chain(signs.bindings().into_iter().map(|(x, _)| x));
    names.all(|x| Sign::of(&σ[x]).below(&signs[x]))
}

fn workbench() -> Workbench {
    Signs::workbench().language::<Imp>()
}

fn main() -> std::process::ExitCode {
    workbench().main()
}
