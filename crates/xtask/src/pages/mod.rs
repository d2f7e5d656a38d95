//! `cargo xtask pages`: what can be checked in the Markdown files without compiling them.

mod page;
#[cfg(test)]
mod tests;

use std::fs;
use std::path::{Path, PathBuf};

use crate::{Result, files};
use page::{Block, Page};

pub(crate) fn run() -> Result {
    match faults(&files::root())?.join("\n") {
        faults if faults.is_empty() => Ok(()),
        faults => Err(format!("the pages have faults:\n{faults}")),
    }
}

fn faults(root: &Path) -> Result<Vec<String>> {
    let mut faults = Vec::new();
    for name in files::list(root)?.iter().filter(|name| is_markdown(name)) {
        let path = root.join(name);
        let page = Page::parse(&files::read(&path)?);
        // The package meanwhile-manual makes doctests of these.
        let is_compiled = name.starts_with("docs") || name == Path::new("README.md");
        let links = page.links.iter().map(|(line, link)| (*line, check_link(root, &path, link)));
        let undefined = (page.undefined.iter())
            .map(|(line, label)| (*line, Err(format!("nothing defines the link [{label}]"))));
        let blocks = (page.blocks.iter())
            .map(|block| (block.line, check_block(root, &path, block, is_compiled)));
        for (line, outcome) in links.chain(undefined).chain(blocks) {
            faults.extend(outcome.err().map(|why| format!("{}:{line}: {why}", name.display())));
        }
    }
    Ok(faults)
}

fn check_link(root: &Path, page: &Path, link: &str) -> Result {
    if link.contains("://") || link.starts_with("mailto:") {
        return Ok(());
    }
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { page.to_owned() } else { resolve(root, page, file)? };
    if anchor.is_empty() {
        return Ok(());
    }
    if !is_markdown(&target) {
        return Err(format!("`{link}` has an anchor that cannot be checked: link to the file"));
    }
    let anchors = Page::parse(&files::read(&target)?).anchors;
    match anchors.contains(anchor) {
        true => Ok(()),
        false => Err(format!("`{link}` names no heading: the page has {anchors:?}")),
    }
}

fn resolve(root: &Path, page: &Path, file: &str) -> Result<PathBuf> {
    let root = fs::canonicalize(root).map_err(files::cannot("find", root))?;
    match fs::canonicalize(page.with_file_name(file)) {
        Ok(target) if target.starts_with(root) => Ok(target),
        Ok(_) => Err(format!("`{file}` is outside the repository")),
        Err(_) => Err(format!("`{file}` does not exist")),
    }
}

/// All Rust in a page is compiled: a `rust` block as a doctest, and an `rs` block as part of the
/// file that it quotes.
fn check_block(root: &Path, page: &Path, block: &Block, is_compiled: bool) -> Result {
    let tags: Vec<_> = block.tags.split([',', ' ', '\t']).collect();
    if tags.iter().any(|tag| tag.starts_with("ignore")) {
        return Err("an ignored block is never compiled: mend it, or mark it `no_run`".into());
    }
    match tags[0] {
        "rs" => check_excerpt(root, page, block),
        "rust" if !is_compiled => Err("only README.md and docs/ have their Rust compiled".into()),
        "Rust" | "RUST" => Err("rustdoc skips this block: write `rust` in lower case".into()),
        _ => Ok(()),
    }
}

fn check_excerpt(root: &Path, page: &Path, block: &Block) -> Result {
    let Some(file) = block.link.as_deref().filter(|link| link.ends_with(".rs")) else {
        return Err("an `rs` block quotes a file: make the last link before it lead there".into());
    };
    let source = files::read(&resolve(root, page, file)?)?;
    let source: Vec<_> = source.lines().map(str::trim).collect();
    let quoted: Vec<_> = block.code.lines().map(str::trim).collect();
    match !quoted.is_empty() && source.windows(quoted.len()).any(|lines| lines == quoted) {
        true => Ok(()),
        false => Err(format!("these lines are not in `{file}`: copy them from there again")),
    }
}

fn is_markdown(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "md")
}
