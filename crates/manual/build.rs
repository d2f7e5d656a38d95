//! Writes a module for each page, with the page as its documentation.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let folder = |name| PathBuf::from(env::var_os(name).expect("Cargo sets it"));
    let package = folder("CARGO_MANIFEST_DIR");
    let root = package.ancestors().nth(2).expect("the package is in crates/");
    println!("cargo::rerun-if-changed=../../docs");

    let mut pages = vec![root.join("README.md")];
    let output = folder("OUT_DIR").join("pages.rs");
    if let Err(cause) = find_pages(&root.join("docs"), &mut pages) {
        // Only the doctests fail, since `cargo package --workspace` builds a copy with no pages.
        let message = format!("cannot list the pages under docs/: {cause}");
        return fs::write(output, format!("compile_error!({message:?});"));
    }
    pages.sort();
    let modules = pages.iter().map(|page| {
        let name = page.strip_prefix(root).unwrap_or(page).to_string_lossy().to_lowercase();
        let name = name.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
        format!("#[doc = include_str!({page:?})]\nmod {name} {{}}\n")
    });
    fs::write(output, modules.collect::<String>())
}

fn find_pages(folder: &Path, pages: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            find_pages(&path, pages)?;
        } else if path.extension().is_some_and(|extension| extension == "md") {
            pages.push(path);
        }
    }
    Ok(())
}
