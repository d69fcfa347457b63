//! Exact rationals and finite sub-distributions, for probabilistic languages.
//!
//! A command means a function from a state to a [`Distribution`] of states. The mass that is missing is the
//! probability that it never ends. So ⊥ is a value here, and a loop is a [`fix_by_table`](crate::fix_by_table).
//!
//! ```
//! use denota_domain::{prelude::*, probability::*};
//!
//! type Tosses = Fun<u32, Distribution<u32>>;
//!
//! /// Counts the tosses of a coin up to the first head.
//! #[notation]
//! fn toss(half: Rational) -> Function<Tosses, Tosses> {
//!     |again| |n: u32| again(n + 1).then(|tails| choice(half, Distribution::unit(n + 1), tails))
//! }
//!
//! let half = Rational::ratio(1, 2).proper().unwrap();
//! let μ = Machine::default().run(Bounded(3).fix_by_table(toss(half)).apply(0))?;
//! assert_eq!(μ.to_string(), "{1 ↦ 1/2, 2 ↦ 1/4, 3 ↦ 1/8}");
//! assert_eq!(μ.mass().to_string(), "7/8");
//! # Ok::<(), Stop>(())
//! ```
//!
//! | paper | here |
//! |---|---|
//! | `m/n`, `p / q` | [`Rational::ratio`] |
//! | `δ a`, ⊥ | [`Distribution::unit`], [`Pointed::bottom`](crate::Pointed::bottom) |
//! | `p·μ + (1 − p)·ν` | [`choice`] |
//! | `p·μ`, `μ + ν` | [`Distribution::scaled`], [`Distribution::plus`] |
//! | `f† μ`, which is `Σ μ(a)·f(a)` | [`sum_over`], or [`Distribution::bind`] for a plain Rust function |
//! | `𝔼_μ f` | [`expected`], or [`Distribution::expectation`] for a plain Rust function |
//! | `μ(a)`, `\|μ\|` | [`Distribution::probability`], [`Distribution::mass`] |

mod computations;
mod distribution;
#[doc(hidden)]
#[allow(missing_docs, reason = "it serves the numbers of Scheme too, and is hidden")]
pub mod fraction;
mod rational;

pub use computations::{choice, expected, sum_over};
pub use distribution::Distribution;
pub use rational::Rational;
