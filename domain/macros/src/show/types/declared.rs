//! Works out what the types that are written in the source stand for, following aliases and imports.

use super::{
    KnownType, Signature,
    toolkit::{PRELUDE, STANDARD, TEXTBOOK, has_word},
};
use crate::{
    notation::types::{is_number_type, parts},
    sources::{
        FoundItem, ItemContext,
        index::Namespace,
        resolution::{Target, is_standard, is_toolkit},
        segments,
    },
};
use std::rc::Rc;
use syn::{FnArg, GenericArgument, Generics, Item, Member, PathArguments, ReturnType, Type, TypeParamBound};

/// Aliases that nest deeper than this are taken for a circle.
const DEEPEST: usize = 16;

/// The type parameters in scope, each with the type that the parameter stands for.
pub type Parameters = [(String, KnownType)];

fn is_shipped_crate(path: &[String]) -> bool {
    path.first().is_some_and(|name| ["denota", "denota_languages", "denota_workbench"].contains(&&**name))
}

/// What is known of a name that some glob in `globs` imports, given that the name is not the toolkit's.
fn from_globs(globs: &[Vec<String>]) -> KnownType {
    let others: Vec<_> = globs.iter().filter(|glob| !is_toolkit(glob) && !is_standard(glob)).collect();
    match others[..] {
        [] => KnownType::Unknown,
        _ if others.iter().all(|glob| is_shipped_crate(glob)) => KnownType::Shipped,
        _ => KnownType::Foreign,
    }
}

/// A type of the toolkit. Types that have the same operations get the same name.
fn toolkit_type(name: &str, mut arguments: Vec<KnownType>) -> KnownType {
    match name {
        "Lower" | "Upper" | "Convex" | "Powerdomain" => KnownType::of("Powerdomain", arguments.pop()),
        "Fun" if arguments.first() == Some(&KnownType::together(Vec::new())) => {
            KnownType::of("Comp", arguments.split_off(1))
        }
        _ => KnownType::of(name, arguments),
    }
}

/// The type parameters of `generics`, each as a variable whose type a call will tell.
fn variables(generics: &Generics) -> Vec<(String, KnownType)> {
    let names = generics.type_params().map(|parameter| parameter.ident.to_string());
    names.map(|name| (name.clone(), KnownType::Variable(name))).collect()
}

impl Signature {
    fn new(variables: &Parameters, parameters: Vec<KnownType>, result: KnownType) -> Self {
        Self {
            variables: variables.iter().map(|(name, _)| (name.clone(), KnownType::Unknown)).collect(),
            parameters,
            result,
        }
    }
}

impl ItemContext {
    /// What is known of a written type.
    pub fn resolve_type(&self, written: &Type, parameters: &Parameters) -> KnownType {
        self.across_crates().resolve_type_within(written, parameters, DEEPEST)
    }

    /// The type at `path`, with no arguments.
    pub fn resolve_type_name(&self, path: &[String], parameters: &Parameters) -> KnownType {
        self.across_crates().named(path, Vec::new(), parameters, DEEPEST)
    }

    fn resolve_type_within(&self, written: &Type, parameters: &Parameters, depth: usize) -> KnownType {
        let inner = |written: &Type| self.resolve_type_within(written, parameters, depth);
        match written {
            Type::Paren(syn::TypeParen { elem, .. })
            | Type::Group(syn::TypeGroup { elem, .. })
            | Type::Reference(syn::TypeReference { elem, .. }) => inner(elem),
            Type::Slice(syn::TypeSlice { elem, .. }) | Type::Array(syn::TypeArray { elem, .. }) => {
                KnownType::of("Vec", [inner(elem)])
            }
            Type::Tuple(tuple) => KnownType::of("Tuple", tuple.elems.iter().map(inner)),
            Type::ImplTrait(bounded) => {
                passed_by(bounded).map(|passed| KnownType::Unknown.passing(inner(passed))).unwrap_or_default()
            }
            Type::Path(syn::TypePath { qself: Some(owner), .. }) => match inner(&owner.ty) {
                KnownType::Parameter(_) => KnownType::Parameter(crate::tokens::text(written)),
                _ => KnownType::Unknown,
            },
            Type::Path(named) => {
                let arguments = parts(written).unwrap_or_default().1.into_iter().map(inner).collect();
                self.named(&segments(&named.path), arguments, parameters, depth)
            }
            _ => KnownType::Unknown,
        }
    }

    fn named(&self, path: &[String], arguments: Vec<KnownType>, parameters: &Parameters, depth: usize) -> KnownType {
        let (Some(first), Some(name), 1..) = (path.first(), path.last(), depth) else { return KnownType::Unknown };
        match parameters.iter().find(|(parameter, _)| parameter == first) {
            Some((_, known)) if path.len() == 1 => return known.clone(),
            Some((_, KnownType::Parameter(_))) => return KnownType::Parameter(path.join("::")),
            Some(_) => return KnownType::Unknown,
            None if first == "Self" => return KnownType::Unknown,
            None => {}
        }
        match self.resolve(path, Namespace::Types) {
            Target::Declaration(ref found) if let Item::Type(alias) = &found.item => {
                let given = arguments.into_iter().chain(std::iter::repeat(KnownType::Unknown));
                let names = alias.generics.type_params().map(|parameter| parameter.ident.to_string());
                self.at(&found.module).resolve_type_within(&alias.ty, &names.zip(given).collect::<Vec<_>>(), depth - 1)
            }
            Target::Declaration(found) if found.variant.is_none() => KnownType::Declared(Rc::new(*found), arguments),
            Target::Outside(origin) if is_toolkit(&origin) || is_standard(&origin) => {
                toolkit_type(origin.last().unwrap_or(name), arguments)
            }
            Target::Outside(origin) => from_globs(&[origin]),
            Target::Missing(globs) if path.len() == 1 => {
                let has_glob = |module: &str| {
                    globs
                        .iter()
                        .any(|glob| is_toolkit(glob) && (module.is_empty() || glob.iter().any(|step| step == module)))
                };
                let is_in_toolkit = is_number_type(name)
                    || has_word(STANDARD, name)
                    || (has_word(PRELUDE, name) && has_glob(""))
                    || (has_word(TEXTBOOK, name) && has_glob("textbook"))
                    || (matches!(&**name, "Rational" | "Distribution") && has_glob("probability"));
                if is_in_toolkit { toolkit_type(name, arguments) } else { from_globs(&globs) }
            }
            _ => KnownType::Unknown,
        }
    }

    /// Whether the function or the constructor at `path` comes from a language that Denota ships.
    pub fn is_shipped(&self, path: &[String]) -> bool {
        match self.unrecorded().resolve(path, Namespace::Values) {
            Target::Outside(origin) => from_globs(&[origin]) == KnownType::Shipped,
            Target::Missing(globs) => from_globs(&globs) == KnownType::Shipped,
            _ => false,
        }
    }

    /// The signature of a function that is declared here. `outer` has the enclosing type parameters, and any `Self`.
    pub fn function_signature(&self, function: &syn::Signature, outer: &Parameters) -> Signature {
        let type_variables = variables(&function.generics);
        let known = |written: &Type| self.resolve_type(written, &[&type_variables, outer].concat());
        let parameters = function.inputs.iter().map(|input| match input {
            FnArg::Typed(parameter) => known(&parameter.ty),
            FnArg::Receiver(receiver) => known(&receiver.ty),
        });
        let result =
            if let ReturnType::Type(_, result) = &function.output { known(result) } else { KnownType::Unknown };
        Signature::new(&type_variables, parameters.collect(), result)
    }

    /// The signature of a function, a variant or a struct.
    pub fn signature_of(&self, found: &FoundItem) -> Signature {
        let context = self.at(&found.module);
        match &found.item {
            Item::Fn(function) => context.function_signature(&function.sig, &[]),
            Item::Enum(syn::ItemEnum { generics, .. }) | Item::Struct(syn::ItemStruct { generics, .. }) => {
                let type_variables = variables(generics);
                let whole = Rc::new(FoundItem { variant: None, ..found.clone() });
                let whole =
                    KnownType::Declared(whole, type_variables.iter().map(|(_, variable)| variable.clone()).collect());
                let parameters = [&type_variables[..], &[("Self".to_owned(), whole.clone())]].concat();
                let fields =
                    found.fields().into_iter().flatten().map(|field| context.resolve_type(&field.ty, &parameters));
                Signature::new(&type_variables, fields.collect(), whole)
            }
            _ => Signature::default(),
        }
    }

    /// The type of a field, in a value of the type `whole` that `constructor` made.
    pub fn field(&self, constructor: &FoundItem, whole: &KnownType, member: &Member) -> KnownType {
        let position =
            constructor.fields().and_then(|fields| fields.members().position(|candidate| candidate == *member));
        let mut signature = self.signature_of(constructor);
        signature.learn_result(whole);
        position.map(|position| signature.parameter(position)).unwrap_or_default()
    }
}

/// `X`, if the type is `impl Computation<…, Output = X>`.
fn passed_by(bounded: &syn::TypeImplTrait) -> Option<&Type> {
    let TypeParamBound::Trait(bound) = bounded.bounds.first()? else { return None };
    let name = bound.path.segments.last().filter(|last| last.ident == "Computation")?;
    let PathArguments::AngleBracketed(arguments) = &name.arguments else { return None };
    let GenericArgument::AssocType(output) = arguments.args.last()? else { return None };
    Some(&output.ty)
}
