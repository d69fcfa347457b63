//! What the types that are written in the source stand for.

use super::{
    Known, Signature,
    toolkit::{PRELUDE, STANDARD, TEXTBOOK, has_word},
};
use crate::{
    notation::types::{is_number_type, parts},
    sources::{
        Found, Home,
        index::Namespace,
        resolution::{Target, is_standard, is_toolkit},
        segments,
    },
};
use std::rc::Rc;
use syn::{FnArg, GenericArgument, Generics, Item, Member, PathArguments, ReturnType, Type, TypeParamBound};

/// Aliases that nest deeper than this are taken for a circle.
const DEEPEST: usize = 16;

/// The type parameters in scope, each with what it stands for.
pub type Parameters = [(String, Known)];

fn is_denotas(path: &[String]) -> bool {
    path.first().is_some_and(|name| ["denota", "denota_languages", "denota_workbench"].contains(&&**name))
}

/// What is known of a name that comes by one of these globs, and is not the toolkit's.
fn from_globs(globs: &[Vec<String>]) -> Known {
    let others: Vec<_> = globs.iter().filter(|glob| !is_toolkit(glob) && !is_standard(glob)).collect();
    match others[..] {
        [] => Known::Unknown,
        _ if others.iter().all(|glob| is_denotas(glob)) => Known::Shipped,
        _ => Known::Foreign,
    }
}

/// One name for the types that have the same operations.
fn toolkit_type(name: &str, mut arguments: Vec<Known>) -> Known {
    match name {
        "Lower" | "Upper" | "Convex" | "Powerdomain" => Known::of("Powerdomain", arguments.pop()),
        "Fun" if arguments.first() == Some(&Known::together(Vec::new())) => Known::of("Comp", arguments.split_off(1)),
        _ => Known::of(name, arguments),
    }
}

fn variables(generics: &Generics) -> Vec<(String, Known)> {
    let names = generics.type_params().map(|parameter| parameter.ident.to_string());
    names.map(|name| (name.clone(), Known::Variable(name))).collect()
}

impl Signature {
    fn new(variables: &Parameters, parameters: Vec<Known>, result: Known) -> Self {
        Self {
            variables: variables.iter().map(|(name, _)| (name.clone(), Known::Unknown)).collect(),
            parameters,
            result,
        }
    }
}

impl Home {
    pub fn known(&self, written: &Type, parameters: &Parameters) -> Known {
        self.across_crates().known_within(written, parameters, DEEPEST)
    }

    /// The type at `path`, with no arguments.
    pub fn known_by_name(&self, path: &[String], parameters: &Parameters) -> Known {
        self.across_crates().named(path, Vec::new(), parameters, DEEPEST)
    }

    fn known_within(&self, written: &Type, parameters: &Parameters, depth: usize) -> Known {
        let inner = |written: &Type| self.known_within(written, parameters, depth);
        match written {
            Type::Paren(syn::TypeParen { elem, .. })
            | Type::Group(syn::TypeGroup { elem, .. })
            | Type::Reference(syn::TypeReference { elem, .. }) => inner(elem),
            Type::Slice(syn::TypeSlice { elem, .. }) | Type::Array(syn::TypeArray { elem, .. }) => {
                Known::of("Vec", [inner(elem)])
            }
            Type::Tuple(tuple) => Known::of("Tuple", tuple.elems.iter().map(inner)),
            Type::ImplTrait(bounded) => {
                passed_by(bounded).map(|passed| Known::Unknown.passing(inner(passed))).unwrap_or_default()
            }
            Type::Path(syn::TypePath { qself: Some(owner), .. }) => match inner(&owner.ty) {
                Known::Parameter(_) => Known::Parameter(crate::tokens::text(written)),
                _ => Known::Unknown,
            },
            Type::Path(named) => {
                let arguments = parts(written).unwrap_or_default().1.into_iter().map(inner).collect();
                self.named(&segments(&named.path), arguments, parameters, depth)
            }
            _ => Known::Unknown,
        }
    }

    fn named(&self, path: &[String], arguments: Vec<Known>, parameters: &Parameters, depth: usize) -> Known {
        let (Some(first), Some(name), 1..) = (path.first(), path.last(), depth) else { return Known::Unknown };
        match parameters.iter().find(|(own, _)| own == first) {
            Some((_, known)) if path.len() == 1 => return known.clone(),
            Some((_, Known::Parameter(_))) => return Known::Parameter(path.join("::")),
            Some(_) => return Known::Unknown,
            None if first == "Self" => return Known::Unknown,
            None => {}
        }
        match self.resolve(path, Namespace::Types) {
            Target::Declaration(ref found) if let Item::Type(alias) = &found.item => {
                let given = arguments.into_iter().chain(std::iter::repeat(Known::Unknown));
                let names = alias.generics.type_params().map(|parameter| parameter.ident.to_string());
                self.at(&found.module).known_within(&alias.ty, &names.zip(given).collect::<Vec<_>>(), depth - 1)
            }
            Target::Declaration(found) if found.variant.is_none() => Known::Declared(Rc::new(*found), arguments),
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
                let is_toolkits = is_number_type(name)
                    || has_word(STANDARD, name)
                    || (has_word(PRELUDE, name) && has_glob(""))
                    || (has_word(TEXTBOOK, name) && has_glob("textbook"))
                    || (matches!(&**name, "Rational" | "Distribution") && has_glob("probability"));
                if is_toolkits { toolkit_type(name, arguments) } else { from_globs(&globs) }
            }
            _ => Known::Unknown,
        }
    }

    /// Whether the function or the constructor at `path` comes from one of Denota's own languages.
    pub fn is_shipped(&self, path: &[String]) -> bool {
        match self.quiet().resolve(path, Namespace::Values) {
            Target::Outside(origin) => from_globs(&[origin]) == Known::Shipped,
            Target::Missing(globs) => from_globs(&globs) == Known::Shipped,
            _ => false,
        }
    }

    /// The signature of a function that is declared here. `outer` has the type parameters around it, and any `Self`.
    pub fn function_signature(&self, function: &syn::Signature, outer: &Parameters) -> Signature {
        let own = variables(&function.generics);
        let known = |written: &Type| self.known(written, &[&own, outer].concat());
        let parameters = function.inputs.iter().map(|input| match input {
            FnArg::Typed(parameter) => known(&parameter.ty),
            FnArg::Receiver(receiver) => known(&receiver.ty),
        });
        let result = if let ReturnType::Type(_, result) = &function.output { known(result) } else { Known::Unknown };
        Signature::new(&own, parameters.collect(), result)
    }

    /// The signature of a function, a variant or a struct.
    pub fn signature_of(&self, found: &Found) -> Signature {
        let home = self.at(&found.module);
        match &found.item {
            Item::Fn(function) => home.function_signature(&function.sig, &[]),
            Item::Enum(syn::ItemEnum { generics, .. }) | Item::Struct(syn::ItemStruct { generics, .. }) => {
                let own = variables(generics);
                let whole = Rc::new(Found { variant: None, ..found.clone() });
                let whole = Known::Declared(whole, own.iter().map(|(_, variable)| variable.clone()).collect());
                let parameters = [&own[..], &[("Self".to_owned(), whole.clone())]].concat();
                let fields = found.fields().into_iter().flatten().map(|field| home.known(&field.ty, &parameters));
                Signature::new(&own, fields.collect(), whole)
            }
            _ => Signature::default(),
        }
    }

    /// The type of a field, in a value of the type `whole` that `constructor` made.
    pub fn field(&self, constructor: &Found, whole: &Known, member: &Member) -> Known {
        let position = constructor.fields().and_then(|fields| fields.members().position(|own| own == *member));
        let mut signature = self.signature_of(constructor);
        signature.learn_result(whole);
        position.map(|position| signature.parameter(position)).unwrap_or_default()
    }
}

/// `X`, if this is `impl Computation<…, Output = X>`.
fn passed_by(bounded: &syn::TypeImplTrait) -> Option<&Type> {
    let TypeParamBound::Trait(bound) = bounded.bounds.first()? else { return None };
    let name = bound.path.segments.last().filter(|last| last.ident == "Computation")?;
    let PathArguments::AngleBracketed(arguments) = &name.arguments else { return None };
    let GenericArgument::AssocType(output) = arguments.args.last()? else { return None };
    Some(&output.ty)
}
