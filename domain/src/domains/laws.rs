//! Checks of the laws that your own domains and functions should obey.
//!
//! Each tries every combination of the elements that it is given, and stops at a counterexample.
//! List all of a small domain, or pass samples from a property test.
//!
//! ```
//! use denota_domain::{laws, prelude::*};
//!
//! let truths = [bottom("undefined"), eta(false), eta(true)];
//! laws::partial_order(&truths)?;
//! laws::least_element(&truths)?;
//! laws::monotone(&truths, |t| t.clone().map(|t| !t))?;
//!
//! let violation = laws::monotone(&truths, |t| eta(t.is_bottom())).unwrap_err();
//! assert_eq!(violation.counterexample, [bottom("undefined"), eta(false)]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use super::bottom::{Order, Pointed};
use std::fmt::{self, Debug};

/// A law that fails.
#[derive(Clone, PartialEq, Eq, thiserror::Error)]
#[error("{law} fails: {explanation}")]
#[non_exhaustive]
pub struct Violation<D> {
    /// The name of the law.
    pub law: &'static str,
    /// The elements on which it fails, in the order of the explanation.
    pub counterexample: Vec<D>,
    explanation: String,
}

/// The same as `Display`, since this is what `unwrap` shows in a test.
impl<D> Debug for Violation<D> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

fn violation<D: Clone>(law: &'static str, elements: &[&D], explanation: String) -> Result<(), Violation<D>> {
    Err(Violation { law, counterexample: elements.iter().copied().cloned().collect(), explanation })
}

/// Every pair with `x ⊑ y`, as positions.
fn ordered_pairs<D: Order>(elements: &[D]) -> impl Iterator<Item = (usize, usize)> {
    assert!(!elements.is_empty(), "a law cannot be checked on no elements");
    let positions = 0..elements.len();
    positions.flat_map(|x| (0..elements.len()).map(move |y| (x, y))).filter(|(x, y)| elements[*x].below(&elements[*y]))
}

/// Checks that ⊑ is reflexive, antisymmetric and transitive. Panics if there are no elements.
pub fn partial_order<D: Order + PartialEq + Clone + Debug>(elements: &[D]) -> Result<(), Violation<D>> {
    if let Some(x) = elements.iter().find(|x| !x.below(x)) {
        return violation("reflexivity", &[x], format!("{x:?} ⋢ {x:?}"));
    }
    for (x, y) in ordered_pairs(elements).map(|(x, y)| (&elements[x], &elements[y])) {
        if y.below(x) && x != y {
            return violation("antisymmetry", &[x, y], format!("{x:?} ⊑ {y:?} ⊑ {x:?}, but they are not equal"));
        }
        if let Some(z) = elements.iter().find(|z| y.below(z) && !x.below(z)) {
            return violation("transitivity", &[x, y, z], format!("{x:?} ⊑ {y:?} ⊑ {z:?}, but {x:?} ⋢ {z:?}"));
        }
    }
    Ok(())
}

/// Checks that the domain's ⊥ is below each element. Panics if there are none.
pub fn least_element<D: Order + Pointed + Clone + Debug>(elements: &[D]) -> Result<(), Violation<D>> {
    assert!(!elements.is_empty(), "a law cannot be checked on no elements");
    let least = D::bottom("the least element");
    let exception = elements.iter().find(|x| !least.below(x));
    exception.map_or(Ok(()), |x| violation("the law of the least element", &[x], format!("{least:?} ⋢ {x:?}")))
}

/// Checks that `x ⊑ y` implies `f x ⊑ f y`. Panics if there are no elements.
pub fn monotone<D: Order + Clone + Debug, E: Order + Debug>(
    elements: &[D],
    function: impl Fn(&D) -> E,
) -> Result<(), Violation<D>> {
    let results: Vec<_> = elements.iter().map(function).collect();
    ordered_pairs(elements).find(|(x, y)| !results[*x].below(&results[*y])).map_or(Ok(()), |(x, y)| {
        let (lower, upper) = (&elements[x], &elements[y]);
        let explanation = format!("{lower:?} ⊑ {upper:?}, but the results are {:?} ⋢ {:?}", results[x], results[y]);
        violation("monotonicity", &[lower, upper], explanation)
    })
}
