//! The types that a field of a production may have, besides the categories.

use super::{Sort, Syntax, Tree};
use crate::{
    domains::integer::Int,
    heap::stack::with_stack,
    names::identifier::Ide,
    syntax::phrase::{Phrase, Phrases},
};

macro_rules! atoms {
    ($($atom:ty: $tag:ident, $sort:expr;)+) => {$(
        impl Syntax for $atom {
            const SORT: Sort = $sort;

            fn to_tree(&self) -> Tree {
                Tree::$tag(self.to_owned())
            }

            fn from_tree(tree: &Tree) -> Option<Self> {
                if let Tree::$tag(atom) = tree { Some(atom.to_owned()) } else { None }
            }
        }
    )+};
}

atoms! {
    Int: Integer, Sort::Integer(None);
    bool: Boolean, Sort::Boolean;
    Ide: Identifier, Sort::Identifier;
    String: Text, Sort::Text;
}

macro_rules! machine_integers {
    ($($integer:ty),+) => {$(
        impl Syntax for $integer {
            const SORT: Sort = Sort::Integer(Some((Self::MIN as i128, Self::MAX as i128)));

            fn to_tree(&self) -> Tree {
                Tree::Integer(num_bigint::BigInt::from(*self).into())
            }

            fn from_tree(tree: &Tree) -> Option<Self> {
                Self::try_from(&*Int::from_tree(tree)?.to_big()).ok()
            }
        }
    )+};
}

machine_integers!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize);

impl<T: Syntax> Syntax for Phrase<T> {
    const SORT: Sort = T::SORT;

    fn to_tree(&self) -> Tree {
        match with_stack(|| T::to_tree(self)) {
            Tree::Form(form) => Tree::form(form.production, form.fields.clone(), self.span()),
            other => other,
        }
    }

    fn from_tree(tree: &Tree) -> Option<Self> {
        with_stack(|| T::phrase_from_tree(tree))
    }
}

macro_rules! sequences {
    ($($sequence:ty: $item:ty),+) => {$(
        impl<T: Syntax> Syntax for $sequence {
            const SORT: Sort = Sort::Sequence(&T::SORT);

            fn to_tree(&self) -> Tree {
                Tree::List(self.iter().map(Syntax::to_tree).collect())
            }

            fn from_tree(tree: &Tree) -> Option<Self> {
                let Tree::List(items) = tree else { return None };
                with_stack(|| items.iter().map(<$item>::from_tree).collect())
            }
        }
    )+};
}

sequences!(Vec<T>: T, Phrases<T>: Phrase<T>);

impl<T: Syntax> Syntax for Option<T> {
    const SORT: Sort = Sort::Optional(&T::SORT);

    fn to_tree(&self) -> Tree {
        Tree::List(self.iter().map(Syntax::to_tree).collect())
    }

    fn from_tree(tree: &Tree) -> Option<Self> {
        let mut items = Vec::<T>::from_tree(tree)?;
        (items.len() <= 1).then(|| items.pop())
    }
}

macro_rules! tuple {
    ($($sort:ident $field:ident),+) => {
        impl<$($sort: Syntax),+> Syntax for ($($sort,)+) {
            const SORT: Sort = Sort::Tuple(&[$($sort::SORT),+]);

            fn to_tree(&self) -> Tree {
                let ($($field,)+) = self;
                Tree::List(vec![$($field.to_tree()),+])
            }

            fn from_tree(tree: &Tree) -> Option<Self> {
                let Tree::List(items) = tree else { return None };
                let [$($field),+] = &items[..] else { return None };
                Some(($($sort::from_tree($field)?,)+))
            }
        }
    };
}

tuple!(A a, B b);
tuple!(A a, B b, C c);
tuple!(A a, B b, C c, D d);
