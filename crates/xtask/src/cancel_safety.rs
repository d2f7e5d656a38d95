//! Checks that the docs of every public awaitable have a `# Cancel safety` heading.
//!
//! An awaitable is a type that implements `Future`, `IntoFuture` or `Stream`, an alias of one, or a
//! function that is `async` or returns a future. A function that returns only a signal, such as a
//! `Sig` or a `Shared`, is covered by that type's section.
//!
//! Types are matched by name, and `pub` means public, which the lint `unreachable_pub` ensures.
//! What `macro_rules!` generates is not seen.

use std::collections::HashSet;
use std::path::Path;

use syn::{
    Attribute, Expr, ExprLit, Ident, ImplItem, Item, Lit, Meta, ReturnType, Signature, TraitItem,
    Type, TypeParamBound, Visibility,
};

use crate::files;
use crate::metadata::{Workspace, text};

const TRAITS: [&str; 3] = ["Future", "IntoFuture", "Stream"];

#[test]
fn every_public_awaitable_has_the_heading() {
    let mut items = Vec::new();
    for package in Workspace::read().unwrap().published() {
        let folder = Path::new(text(&package["manifest_path"])).with_file_name("src");
        for file in files::list(&folder).unwrap() {
            if file.extension().is_some_and(|extension| extension == "rs") {
                let place = format!("{}/src/{}", text(&package["name"]), file.display());
                let source = syn::parse_file(&files::read(&folder.join(file)).unwrap());
                let source = source.unwrap_or_else(|cause| panic!("cannot parse {place}: {cause}"));
                items.extend(flatten(source.items).into_iter().map(|item| (place.clone(), item)));
            }
        }
    }

    let types = Types::among(items.iter().map(|(_, item)| item));
    let (mut count, mut missing) = (0, String::new());
    for (place, item) in &items {
        for (name, attributes) in types.awaitables_in(item) {
            count += 1;
            if !attributes.iter().any(|it| is_heading(it) || is_hidden(it)) {
                missing += &format!("\n{place}: {name}");
            }
        }
    }
    assert!(count > 0, "no awaitable was found, so this check no longer reads the sources");
    assert!(
        missing.is_empty(),
        "add `# Cancel safety` to these, and say what dropping and freezing each loses:{missing}"
    );
}

/// Opens inline modules, and macros such as `pin_project!` that hold plain items.
fn flatten(items: Vec<Item>) -> Vec<Item> {
    let open = |item| match item {
        Item::Mod(module) => flatten(module.content.map(|(_, items)| items).unwrap_or_default()),
        Item::Macro(call) => {
            flatten(call.mac.parse_body().map_or(Vec::new(), |body: syn::File| body.items))
        }
        item => vec![item],
    };
    items.into_iter().flat_map(open).collect()
}

/// The names of the types that can be awaited.
#[derive(Default)]
struct Types {
    all: HashSet<String>,
    /// Those that make a function an awaitable when it returns one.
    futures: HashSet<String>,
}

impl Types {
    fn among<'a>(items: impl Iterator<Item = &'a Item> + Clone) -> Self {
        let mut types = Self::default();
        for item in items.clone() {
            if let Item::Impl(block) = item
                && let Some((_, path, _)) = &block.trait_
                && TRAITS.contains(&&*last_name(path))
            {
                types.all.extend(type_name(&block.self_ty));
                if last_name(path) == "Future" {
                    types.futures.extend(type_name(&block.self_ty));
                }
            }
        }
        for item in items {
            if let Item::Type(alias) = item
                && is_public(&alias.vis)
                && type_name(&alias.ty).is_some_and(|name| types.all.contains(&name))
            {
                types.all.insert(alias.ident.to_string());
                types.futures.insert(alias.ident.to_string());
            }
        }
        types
    }

    /// The name and the attributes of each public awaitable that `item` declares.
    fn awaitables_in<'a>(&self, item: &'a Item) -> Vec<(&'a Ident, &'a Vec<Attribute>)> {
        match item {
            Item::Struct(syn::ItemStruct { vis, ident, attrs, .. })
            | Item::Enum(syn::ItemEnum { vis, ident, attrs, .. })
            | Item::Type(syn::ItemType { vis, ident, attrs, .. })
                if is_public(vis) && self.all.contains(&ident.to_string()) =>
            {
                vec![(ident, attrs)]
            }
            Item::Fn(function) if is_public(&function.vis) && self.awaits(&function.sig, None) => {
                vec![(&function.sig.ident, &function.attrs)]
            }
            Item::Impl(block) => (block.items.iter())
                .filter_map(
                    |item| if let ImplItem::Fn(method) = item { Some(method) } else { None },
                )
                .filter(|method| is_public(&method.vis))
                .filter(|method| self.awaits(&method.sig, Some(&block.self_ty)))
                .map(|method| (&method.sig.ident, &method.attrs))
                .collect(),
            Item::Trait(block) if is_public(&block.vis) => (block.items.iter())
                .filter_map(
                    |item| if let TraitItem::Fn(method) = item { Some(method) } else { None },
                )
                .filter(|method| self.awaits(&method.sig, None))
                .map(|method| (&method.sig.ident, &method.attrs))
                .collect(),
            _ => Vec::new(),
        }
    }

    /// Whether a function is `async` or returns a future. `owner` is what `Self` stands for.
    fn awaits(&self, signature: &Signature, owner: Option<&Type>) -> bool {
        signature.asyncness.is_some()
            || matches!(&signature.output, ReturnType::Type(_, ty) if self.is_future(ty, owner))
    }

    fn is_future(&self, ty: &Type, owner: Option<&Type>) -> bool {
        match ty {
            Type::ImplTrait(syn::TypeImplTrait { bounds, .. })
            | Type::TraitObject(syn::TypeTraitObject { bounds, .. }) => bounds.iter().any(|bound| {
                matches!(bound, TypeParamBound::Trait(it) if TRAITS.contains(&&*last_name(&it.path)))
            }),
            Type::Path(ty) => match &*last_name(&ty.path) {
                "Self" => owner.is_some_and(|owner| self.is_future(owner, None)),
                "Box" | "Option" | "Pin" | "Result" => {
                    first_argument(&ty.path).is_some_and(|inner| self.is_future(inner, owner))
                }
                name => self.futures.contains(name),
            },
            _ => false,
        }
    }
}

fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

fn is_heading(attribute: &Attribute) -> bool {
    let Meta::NameValue(pair) = &attribute.meta else { return false };
    let Expr::Lit(ExprLit { lit: Lit::Str(line), .. }) = &pair.value else { return false };
    pair.path.is_ident("doc") && line.value().trim() == "# Cancel safety"
}

fn is_hidden(attribute: &Attribute) -> bool {
    attribute.path().is_ident("doc") && attribute.parse_args().is_ok_and(|it: Ident| it == "hidden")
}

fn type_name(ty: &Type) -> Option<String> {
    match ty {
        Type::Path(ty) => Some(last_name(&ty.path)),
        Type::Reference(reference) => type_name(&reference.elem),
        _ => None,
    }
}

fn last_name(path: &syn::Path) -> String {
    path.segments.last().map(|segment| segment.ident.to_string()).unwrap_or_default()
}

fn first_argument(path: &syn::Path) -> Option<&Type> {
    let syn::PathArguments::AngleBracketed(list) = &path.segments.last()?.arguments else {
        return None;
    };
    if let syn::GenericArgument::Type(ty) = list.args.first()? { Some(ty) } else { None }
}
