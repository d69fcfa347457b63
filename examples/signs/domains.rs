//! The two lattices. An element of either says which of a few cases are possible.

use denota::textbook::*;
use std::{cmp::Ordering, fmt, ops};

/// Sign, properties of numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Trace)]
pub enum Sign {
    None,
    Negative,
    Zero,
    NonPositive,
    Positive,
    NonZero,
    NonNegative,
    Any,
}

/// Truth, properties of truth values.
#[derive(Clone, Copy, Debug, PartialEq, Trace)]
pub enum Truth {
    Neither,
    False,
    True,
    Either,
}

impl Sign {
    /// Each is at the position that has a bit for each of its cases: 1 if negative, 2 if zero and 4 if positive.
    pub const ALL: [Self; 8] = {
        use Sign::*;
        [None, Negative, Zero, NonPositive, Positive, NonZero, NonNegative, Any]
    };

    pub fn of(n: &Int) -> Self {
        match n.cmp(&0.into()) {
            Ordering::Less => Self::Negative,
            Ordering::Equal => Self::Zero,
            Ordering::Greater => Self::Positive,
        }
    }

    /// Two numbers of each sign are enough to show all that an operator can give.
    fn samples(self) -> impl Iterator<Item = Int> + Clone {
        (-2..=2).map(Int::from).filter(move |n| Self::of(n).below(&self))
    }

    /// The least property of all that `operator` gives for numbers that have these two.
    pub fn lift<D: Lattice>(self, other: Self, operator: impl Fn(Int, Int) -> D) -> D {
        let pairs = self.samples().flat_map(|m| other.samples().map(move |n| (m.clone(), n)));
        pairs.fold(D::bottom("there is no such number"), |all, (m, n)| join(all, operator(m, n)))
    }
}

impl Truth {
    const ALL: [Self; 4] = [Self::Neither, Self::False, Self::True, Self::Either];

    fn samples(self) -> impl Iterator<Item = bool> {
        [false, true].into_iter().filter(move |t| Self::from(*t).below(&self))
    }

    pub fn lift(self, other: Self, operator: fn(bool, bool) -> bool) -> Self {
        let results = self.samples().flat_map(|t1| other.samples().map(move |t2| operator(t1, t2).into()));
        results.fold(Self::Neither, join)
    }
}

macro_rules! lattice_of_cases {
    ($domain:ident) => {
        impl Pointed for $domain {
            fn bottom(_: impl Into<Bottom>) -> Self {
                Self::ALL[0]
            }
        }

        impl Order for $domain {
            fn below(&self, other: &Self) -> bool {
                self.join(other) == *other
            }
        }

        impl Lattice for $domain {
            fn join(&self, other: &Self) -> Self {
                Self::ALL[*self as usize | *other as usize]
            }
        }
    };
}

lattice_of_cases!(Sign);
lattice_of_cases!(Truth);

macro_rules! operator {
    ($name:ident $method:ident) => {
        impl ops::$name for Sign {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                self.lift(other, |m, n| Self::of(&ops::$name::$method(m, n)))
            }
        }
    };
}

operator!(Add add);
operator!(Sub sub);
operator!(Mul mul);

impl ops::Not for Truth {
    type Output = Self;

    fn not(self) -> Self {
        self.lift(self, |t, _| !t)
    }
}

impl From<bool> for Truth {
    fn from(t: bool) -> Self {
        if t { Self::True } else { Self::False }
    }
}

/// In `imp`, each variable starts at 0.
impl Initial for Sign {
    fn initial() -> Self {
        Self::Zero
    }
}

impl fmt::Display for Sign {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = ["none", "negative", "zero", "non-positive", "positive", "non-zero", "non-negative", "any"];
        formatter.write_str(names[*self as usize])
    }
}
