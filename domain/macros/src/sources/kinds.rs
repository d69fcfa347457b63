//! The little that the notation needs to know of a type, as far as the source says it.

use super::{Found, Home, has_attribute, index::Namespace, segments};
use crate::{
    notation::types::{is_number_type, is_written, parts},
    tokens::toolkit,
};
use std::rc::Rc;
use syn::{Fields, Item, ReturnType, Type, parse_quote};

/// Aliases that nest deeper than this are taken for a circle.
const DEEPEST: usize = 16;

#[derive(Clone, Default, PartialEq)]
pub enum Kind {
    #[default]
    Unknown,
    Int,
    Bool,
    /// An enum or a struct with no parameters.
    Declared(Rc<Found>),
    /// Some other type, which is certainly none of these.
    Other,
    Tuple(Vec<Kind>),
    /// `Function<A, B>`.
    Pure(Rc<[Kind; 2]>),
    /// `Fun<A, B>`. A `Comp<B>` is one of the empty tuple.
    Fun(Rc<[Kind; 2]>),
    /// Any computation or `Lifted` that passes this on.
    Passing(Rc<Kind>),
    /// An `Env` or a `State` of these.
    Map(Rc<Kind>),
}

impl Kind {
    pub fn passing(self) -> Self {
        Self::Passing(Rc::new(self))
    }

    pub fn is_comp(&self) -> bool {
        matches!(self, Self::Fun(sides) if sides[0] == Self::Tuple(Vec::new()))
    }

    pub fn may_be_comp(&self) -> bool {
        self.is_comp() || *self == Self::Unknown || matches!(self, Self::Fun(sides) if sides[0] == Self::Unknown)
    }

    pub fn passed(&self) -> Self {
        match self {
            Self::Passing(passed) => Self::clone(passed),
            Self::Fun(sides) if self.is_comp() => sides[1].clone(),
            _ => Self::Unknown,
        }
    }

    /// What a function takes, and what its application is.
    pub fn sides(&self) -> [Self; 2] {
        match self {
            Self::Pure(sides) => (**sides).clone(),
            Self::Fun(sides) => [sides[0].clone(), sides[1].clone().passing()],
            // A projection is applied as what it holds is.
            Self::Passing(inner) => inner.sides(),
            _ => Default::default(),
        }
    }

    /// The kinds of `count` parameters or components that together have this one.
    pub fn spread(&self, count: usize) -> Vec<Self> {
        match self {
            _ if count == 1 => vec![self.clone()],
            Self::Tuple(parts) if parts.len() == count => parts.clone(),
            _ => vec![Self::Unknown; count],
        }
    }

    pub fn or(self, other: Self) -> Self {
        if self == Self::Unknown { other } else { self }
    }
}

impl Home {
    /// `generics` are the type parameters in scope, each with what is known of it.
    pub fn kind(&self, written: &Type, generics: &[(String, Kind)]) -> Kind {
        self.kind_within(written, generics, DEEPEST)
    }

    fn kind_within(&self, written: &Type, generics: &[(String, Kind)], depth: usize) -> Kind {
        let inner = |written: &Type| self.kind_within(written, generics, depth);
        let (path, (name, arguments)) = match (written, parts(written)) {
            (Type::Paren(syn::TypeParen { elem, .. }) | Type::Group(syn::TypeGroup { elem, .. }), _) => {
                return inner(elem);
            }
            (Type::Tuple(tuple), _) => return Kind::Tuple(tuple.elems.iter().map(inner).collect()),
            (Type::Path(path), Some(parts)) if path.qself.is_none() && depth > 0 => (segments(&path.path), parts),
            _ => return Kind::Unknown,
        };
        if let Some((_, known)) = generics.iter().find(|(own, _)| *own == path[0]) {
            return if path.len() == 1 { known.clone() } else { Kind::Unknown };
        }
        let arguments: Vec<_> = arguments.into_iter().map(inner).collect();
        let name = match self.find(&path, Namespace::Types) {
            Some(Found { item: Item::Type(alias), module, .. }) => {
                let given = arguments.into_iter().chain(std::iter::repeat(Kind::Unknown));
                let names = alias.generics.type_params().map(|parameter| parameter.ident.to_string());
                return self.at(&module).kind_within(&alias.ty, &names.zip(given).collect::<Vec<_>>(), depth - 1);
            }
            Some(found)
                if let Item::Enum(syn::ItemEnum { generics, .. }) | Item::Struct(syn::ItemStruct { generics, .. }) =
                    &found.item
                    && generics.params.is_empty() =>
            {
                return Kind::Declared(Rc::new(found));
            }
            // Inside the toolkit, `Fun` and the rest are structs like any other.
            Some(found) if found.module.label().split("::").next() == Some("denota_domain") => return Kind::Unknown,
            Some(_) => return Kind::Other,
            None if name == "bool" => name,
            None if is_number_type(&name) => return Kind::Other,
            None => self.toolkit_type(&path).unwrap_or_default(),
        };
        match (&*name, &arguments[..]) {
            ("Int", []) => Kind::Int,
            ("bool", []) => Kind::Bool,
            ("Function", [from, to]) => Kind::Pure(Rc::new([from.clone(), to.clone()])),
            ("Fun", [from, to, ..]) => Kind::Fun(Rc::new([from.clone(), to.clone()])),
            ("Comp", [to, ..]) => Kind::Fun(Rc::new([Kind::Tuple(Vec::new()), to.clone()])),
            ("Lifted", [inner]) => inner.clone().passing(),
            ("Env" | "State", [value]) => Kind::Map(Rc::new(value.clone())),
            ("Seq" | "List" | "Ide" | "Loc" | "String" | "Option", _) => Kind::Other,
            _ => Kind::Unknown,
        }
    }

    /// The toolkit's name for the type at `path`.
    fn toolkit_type(&self, path: &[String]) -> Option<String> {
        // No λ would compile at another type of such a name, so presuming it harms no program. An `Int` may be an `i64`.
        let is_of_functions = |name: &String| ["Function", "Fun", "Comp"].contains(&&**name);
        let certain = self.toolkit_name_in(path, Namespace::Types).and_then(|mut origin| origin.pop());
        certain.or_else(|| self.presumed_name(path, Namespace::Types).filter(is_of_functions))
    }

    /// How a kind is written here, if it has a name that is in scope.
    pub fn spelling(&self, kind: &Kind) -> Option<Type> {
        let toolkit = toolkit();
        match kind {
            Kind::Int => Some(parse_quote!(#toolkit::Int)),
            Kind::Declared(found)
                if self.find(std::slice::from_ref(&found.name), Namespace::Types).as_ref() == Some(found) =>
            {
                syn::parse_str(&found.name).ok()
            }
            _ => None,
        }
    }

    /// The kinds of the parameters and the result of a function or a constructor.
    pub fn signature(&self, path: &syn::Path) -> Option<(Vec<Kind>, Kind)> {
        let found = self.find(&segments(path), Namespace::Values)?;
        let (generics, inputs, output): (_, Vec<&Type>, _) = match &found.item {
            Item::Fn(function) => {
                let output =
                    if let ReturnType::Type(_, output) = &function.sig.output { Some(&**output) } else { None };
                (
                    &function.sig.generics,
                    function
                        .sig
                        .inputs
                        .iter()
                        .filter_map(|input| if let syn::FnArg::Typed(own) = input { Some(&*own.ty) } else { None })
                        .collect(),
                    output,
                )
            }
            Item::Enum(syn::ItemEnum { generics, .. }) | Item::Struct(syn::ItemStruct { generics, .. }) => {
                (generics, found.fields()?.iter().map(|field| &field.ty).collect(), None)
            }
            _ => return None,
        };
        let (home, generics) = (self.at(&found.module), unknown(generics));
        let kind = |written| home.kind(written, &generics);
        let is_notation = matches!(&found.item, Item::Fn(function) if has_attribute(&function.attrs, "notation"));
        let result = match output {
            Some(output) if is_notation && is_written(output, "Comp") && kind(output).may_be_comp() => {
                kind(output).passed().passing()
            }
            _ => output.map(kind).unwrap_or_default(),
        };
        Some((inputs.into_iter().map(kind).collect(), result))
    }
}

pub fn unknown(generics: &syn::Generics) -> Vec<(String, Kind)> {
    let names = generics.type_params().map(|parameter| parameter.ident.to_string());
    names.chain(["Self".to_owned()]).map(|name| (name, Kind::Unknown)).collect()
}

impl Found {
    /// Those of a variant or a struct.
    pub fn fields(&self) -> Option<&Fields> {
        match (&self.variant, &self.item) {
            (Some(variant), _) => Some(&variant.fields),
            (None, Item::Struct(record)) => Some(&record.fields),
            _ => None,
        }
    }
}
