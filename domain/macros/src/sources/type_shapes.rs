//! Reads written types into the rough shapes that elaboration needs, following aliases through the source.
//!
//! These shapes decide what runs. `show/types` has a finer account of types, which decides only what is shown.

use super::{FoundItem, ItemContext, has_attribute, index::Namespace, segments};
use crate::{
    notation::types::{is_number_type, is_written, parts},
    tokens::toolkit,
};
use std::rc::Rc;
use syn::{Fields, Item, ReturnType, Type, parse_quote};

/// Aliases that nest deeper than this are taken for a circle.
const DEEPEST: usize = 16;

/// As much of a type as elaboration needs.
#[derive(Clone, Default, PartialEq)]
pub enum TypeShape {
    #[default]
    Unknown,
    Int,
    Bool,
    /// An enum or a struct with no parameters.
    Declared(Rc<FoundItem>),
    /// A type that certainly has none of the other shapes.
    Other,
    Tuple(Vec<TypeShape>),
    /// `Function<A, B>`.
    Pure(Rc<[TypeShape; 2]>),
    /// `Fun<A, B>`. A `Comp<B>` is a `Fun` from the empty tuple.
    Fun(Rc<[TypeShape; 2]>),
    /// Any computation or `Lifted` that passes on a value of the inner type.
    Passing(Rc<TypeShape>),
    /// An `Env` or a `State` whose values have the inner type.
    Map(Rc<TypeShape>),
}

impl TypeShape {
    /// The type of a computation that passes on a value of this type.
    pub fn passing(self) -> Self {
        Self::Passing(Rc::new(self))
    }

    pub fn is_comp(&self) -> bool {
        matches!(self, Self::Fun(sides) if sides[0] == Self::Tuple(Vec::new()))
    }

    pub fn may_be_comp(&self) -> bool {
        self.is_comp() || *self == Self::Unknown || matches!(self, Self::Fun(sides) if sides[0] == Self::Unknown)
    }

    /// The type of the value that a computation of this type passes on.
    pub fn passed(&self) -> Self {
        match self {
            Self::Passing(passed) => Self::clone(passed),
            Self::Fun(sides) if self.is_comp() => sides[1].clone(),
            _ => Self::Unknown,
        }
    }

    /// The type of a function's argument, and the type of the function's application.
    pub fn argument_and_result(&self) -> [Self; 2] {
        match self {
            Self::Pure(sides) => (**sides).clone(),
            Self::Fun(sides) => [sides[0].clone(), sides[1].clone().passing()],
            // A projection is applied in the same way as the function inside the projection.
            Self::Passing(inner) => inner.argument_and_result(),
            _ => Default::default(),
        }
    }

    /// The types of `count` parameters or components that together have this type.
    pub fn split_into(&self, count: usize) -> Vec<Self> {
        match self {
            _ if count == 1 => vec![self.clone()],
            Self::Tuple(parts) if parts.len() == count => parts.clone(),
            _ => vec![Self::Unknown; count],
        }
    }

    /// This type, or `other` if this type is unknown.
    pub fn or(self, other: Self) -> Self {
        if self == Self::Unknown { other } else { self }
    }
}

impl ItemContext {
    /// The shape of a written type. `generics` are the type parameters in scope, each with its shape.
    pub fn shape_of(&self, written: &Type, generics: &[(String, TypeShape)]) -> TypeShape {
        self.shape_within(written, generics, DEEPEST)
    }

    fn shape_within(&self, written: &Type, generics: &[(String, TypeShape)], depth: usize) -> TypeShape {
        let inner = |written: &Type| self.shape_within(written, generics, depth);
        let (path, (name, arguments)) = match (written, parts(written)) {
            (Type::Paren(syn::TypeParen { elem, .. }) | Type::Group(syn::TypeGroup { elem, .. }), _) => {
                return inner(elem);
            }
            (Type::Tuple(tuple), _) => return TypeShape::Tuple(tuple.elems.iter().map(inner).collect()),
            (Type::Path(path), Some(parts)) if path.qself.is_none() && depth > 0 => (segments(&path.path), parts),
            _ => return TypeShape::Unknown,
        };
        if let Some((_, known)) = generics.iter().find(|(parameter, _)| *parameter == path[0]) {
            return if path.len() == 1 { known.clone() } else { TypeShape::Unknown };
        }
        let arguments: Vec<_> = arguments.into_iter().map(inner).collect();
        let name = match self.find(&path, Namespace::Types) {
            Some(FoundItem { item: Item::Type(alias), module, .. }) => {
                let given = arguments.into_iter().chain(std::iter::repeat(TypeShape::Unknown));
                let names = alias.generics.type_params().map(|parameter| parameter.ident.to_string());
                return self.at(&module).shape_within(&alias.ty, &names.zip(given).collect::<Vec<_>>(), depth - 1);
            }
            Some(found)
                if let Item::Enum(syn::ItemEnum { generics, .. }) | Item::Struct(syn::ItemStruct { generics, .. }) =
                    &found.item
                    && generics.params.is_empty() =>
            {
                return TypeShape::Declared(Rc::new(found));
            }
            // Inside the toolkit, `Fun` and the rest are structs like any other.
            Some(found) if found.module.label().split("::").next() == Some("denota_domain") => {
                return TypeShape::Unknown;
            }
            Some(_) => return TypeShape::Other,
            None if name == "bool" => name,
            None if is_number_type(&name) => return TypeShape::Other,
            None => self.toolkit_type(&path).unwrap_or_default(),
        };
        match (&*name, &arguments[..]) {
            ("Int", []) => TypeShape::Int,
            ("bool", []) => TypeShape::Bool,
            ("Function", [from, to]) => TypeShape::Pure(Rc::new([from.clone(), to.clone()])),
            ("Fun", [from, to, ..]) => TypeShape::Fun(Rc::new([from.clone(), to.clone()])),
            ("Comp", [to, ..]) => TypeShape::Fun(Rc::new([TypeShape::Tuple(Vec::new()), to.clone()])),
            ("Lifted", [inner]) => inner.clone().passing(),
            ("Env" | "State", [value]) => TypeShape::Map(Rc::new(value.clone())),
            ("Seq" | "List" | "Ide" | "Loc" | "String" | "Option", _) => TypeShape::Other,
            _ => TypeShape::Unknown,
        }
    }

    /// The toolkit's name for the type at `path`.
    fn toolkit_type(&self, path: &[String]) -> Option<String> {
        // No λ would compile at another type of such a name, so presuming the toolkit's type harms no program. That
        // does not go for `Int`, which may be an alias of `i64`.
        let is_of_functions = |name: &String| ["Function", "Fun", "Comp"].contains(&&**name);
        let certain = self.toolkit_name_in(path, Namespace::Types).and_then(|mut origin| origin.pop());
        certain.or_else(|| self.presumed_name(path, Namespace::Types).filter(is_of_functions))
    }

    /// How a type is written here, if the type has a name that is in scope.
    pub fn spelling(&self, shape: &TypeShape) -> Option<Type> {
        let toolkit = toolkit();
        match shape {
            TypeShape::Int => Some(parse_quote!(#toolkit::Int)),
            TypeShape::Declared(found)
                if self.find(std::slice::from_ref(&found.name), Namespace::Types).as_ref() == Some(found) =>
            {
                syn::parse_str(&found.name).ok()
            }
            _ => None,
        }
    }

    /// The types of the parameters and the result of a function or a constructor.
    pub fn signature(&self, path: &syn::Path) -> Option<(Vec<TypeShape>, TypeShape)> {
        let found = self.find(&segments(path), Namespace::Values)?;
        let (generics, inputs, output): (_, Vec<&Type>, _) =
            match &found.item {
                Item::Fn(function) => {
                    let output =
                        if let ReturnType::Type(_, output) = &function.sig.output { Some(&**output) } else { None };
                    (
                        &function.sig.generics,
                        function
                            .sig
                            .inputs
                            .iter()
                            .filter_map(|input| {
                                if let syn::FnArg::Typed(parameter) = input { Some(&*parameter.ty) } else { None }
                            })
                            .collect(),
                        output,
                    )
                }
                Item::Enum(syn::ItemEnum { generics, .. }) | Item::Struct(syn::ItemStruct { generics, .. }) => {
                    (generics, found.fields()?.iter().map(|field| &field.ty).collect(), None)
                }
                _ => return None,
            };
        let (context, generics) = (self.at(&found.module), unknown(generics));
        let shape = |written| context.shape_of(written, &generics);
        let is_notation = matches!(&found.item, Item::Fn(function) if has_attribute(&function.attrs, "notation"));
        let result = match output {
            Some(output) if is_notation && is_written(output, "Comp") && shape(output).may_be_comp() => {
                shape(output).passed().passing()
            }
            _ => output.map(shape).unwrap_or_default(),
        };
        Some((inputs.into_iter().map(shape).collect(), result))
    }
}

/// `Self` and the type parameters of `generics`, each as a type of which nothing is known.
pub fn unknown(generics: &syn::Generics) -> Vec<(String, TypeShape)> {
    let names = generics.type_params().map(|parameter| parameter.ident.to_string());
    names.chain(["Self".to_owned()]).map(|name| (name, TypeShape::Unknown)).collect()
}

impl FoundItem {
    /// The fields of a variant or a struct.
    pub fn fields(&self) -> Option<&Fields> {
        match (&self.variant, &self.item) {
            (Some(variant), _) => Some(&variant.fields),
            (None, Item::Struct(record)) => Some(&record.fields),
            _ => None,
        }
    }
}
