//! Questions about Rust types that their spelling alone answers.

use syn::{Error, FnArg, GenericArgument, PatType, PathArguments, ReturnType, Signature, Type, spanned::Spanned};

/// Whether a type is written `name<…>`. Macros see only spellings.
pub fn is_written(rust_type: &Type, name: &str) -> bool {
    matches!(rust_type, Type::Path(path) if path.path.segments.last().is_some_and(|segment| segment.ident == name))
}

/// The parameters and the result of a function of the notation.
pub fn signature_parts(signature: &Signature) -> syn::Result<(Vec<&PatType>, &Type)> {
    let ReturnType::Type(_, result) = &signature.output else {
        return Err(Error::new(signature.ident.span(), "say which domain this function maps into, with `-> …`"));
    };
    let parameters = signature.inputs.iter().map(|input| match input {
        FnArg::Typed(parameter) => Ok(parameter),
        FnArg::Receiver(_) => Err(Error::new(input.span(), "a function of the notation takes no `self`")),
    });
    Ok((parameters.collect::<syn::Result<_>>()?, result))
}

/// The name of a type and its type arguments.
pub fn parts(rust_type: &Type) -> Option<(String, Vec<&Type>)> {
    let Type::Path(path) = rust_type else { return None };
    let last = path.path.segments.last()?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else {
        return Some((last.ident.to_string(), vec![]));
    };
    let types = arguments.args.iter().filter_map(|argument| match argument {
        GenericArgument::Type(rust_type) => Some(rust_type),
        _ => None,
    });
    Some((last.ident.to_string(), types.collect()))
}

/// Whether `name` is `u8`, `f64` or another of Rust's number types.
pub fn is_number_type(name: &str) -> bool {
    name.strip_prefix(['i', 'u', 'f']).is_some_and(|size| size == "size" || size.parse::<u8>().is_ok())
}

pub fn is_unit(rust_type: &Type) -> bool {
    matches!(rust_type, Type::Tuple(tuple) if tuple.elems.is_empty())
}
