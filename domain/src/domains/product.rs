//! Products `D × E` are Rust's tuples, and `Dⁿ` is `[D; N]`. Both are ordered by component.

use super::{
    bottom::{Bottom, Order, Pointed},
    lifted::Lifted,
};

/// A product that has an `N`th component, counted from 1.
pub trait Component<const N: usize> {
    /// The domain of that component.
    type Domain;

    /// The component.
    fn into_component(self) -> Self::Domain;
}

/// `↓` on products.
///
/// ```
/// use denota_domain::prelude::*;
///
/// assert_eq!((eta(1), eta('b')).component::<2>(), eta('b'));
/// assert!(bottom::<(u8, u8)>("no pair").component::<1>().is_bottom());
/// ```
pub trait Product: Sized {
    /// `d ↓ N`.
    #[inline]
    fn component<const N: usize>(self) -> <Self as Component<N>>::Domain
    where
        Self: Component<N>,
    {
        self.into_component()
    }
}

impl<P: Component<1>> Product for P {}

/// A component of ⊥ is ⊥.
impl<const N: usize, P: Component<N>> Component<N> for Lifted<P> {
    type Domain = Lifted<P::Domain>;

    #[inline]
    fn into_component(self) -> Self::Domain {
        self.map(P::into_component)
    }
}

macro_rules! product {
    ($all:tt: $($domain:ident $field:tt),+) => {
        impl<$($domain: Pointed),+> Pointed for ($($domain,)+) {
            fn bottom(reason: impl Into<Bottom>) -> Self {
                let reason: Bottom = reason.into();
                ($($domain::bottom(reason.clone()),)+)
            }
        }

        impl<$($domain: Order),+> Order for ($($domain,)+) {
            fn below(&self, other: &Self) -> bool {
                $(self.$field.below(&other.$field))&&+
            }
        }

        $(product!(@component $all $domain $field);)+
    };
    (@component ($($all:ident),+) $domain:ident $field:tt) => {
        impl<$($all),+> Component<{ $field + 1 }> for ($($all,)+) {
            type Domain = $domain;

            #[inline]
            fn into_component(self) -> $domain {
                self.$field
            }
        }
    };
}

product!((A, B): A 0, B 1);
product!((A, B, C): A 0, B 1, C 2);
product!((A, B, C, D): A 0, B 1, C 2, D 3);
product!((A, B, C, D, E): A 0, B 1, C 2, D 3, E 4);

impl<const N: usize, D, const LENGTH: usize> Component<N> for [D; LENGTH] {
    type Domain = D;

    fn into_component(self) -> D {
        const { assert!(1 <= N && N <= LENGTH, "the tuple has no such component") };
        self.into_iter().nth(N - 1).expect("the position was checked while compiling")
    }
}

impl<D: Pointed, const LENGTH: usize> Pointed for [D; LENGTH] {
    fn bottom(reason: impl Into<Bottom>) -> Self {
        let reason: Bottom = reason.into();
        std::array::from_fn(|_| D::bottom(reason.clone()))
    }
}

impl<D: Order, const LENGTH: usize> Order for [D; LENGTH] {
    fn below(&self, other: &Self) -> bool {
        self.iter().zip(other).all(|(lower, upper)| lower.below(upper))
    }
}
