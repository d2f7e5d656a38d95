use super::*;

/// The faults of a repository in which the file `name` has this text.
fn faults_of(name: &str, text: &str) -> String {
    let outside = tempfile::tempdir().unwrap();
    let root = outside.path().join("repository");
    files::write(&root.join("docs/other.md"), "# A `Var`, twice?\n# Ties\n# Ties\n").unwrap();
    files::write(&root.join("code.rs"), "fn main() {\n    one();\n    two();\n}\n").unwrap();
    files::write(&root.join("target/stale.md"), "[gone](gone.md)").unwrap();
    files::write(&root.join(name), text).unwrap();
    faults(&root).unwrap().join("\n")
}

#[test]
fn sound_pages_pass() {
    for text in [
        "# Top\n[a](#top) [b](other.md#a-var-twice) [c](other.md#ties-1) [d](../docs)",
        "<a id=\"here\"></a> [a](#here) [b](https://example.com/x#y) `[c](code.md)` [prose]",
        "[code](../code.rs)\n```rs\none();\ntwo();\n```",
        "```rust,no_run\nlet link = \"[a](b.md)\";\n```",
    ] {
        assert_eq!(faults_of("docs/page.md", text), "", "{text}");
    }
}

#[test]
fn each_fault_is_reported_with_its_place() {
    for (text, fault) in [
        ("\n[a](gone.md)", "page.md:2: `gone.md` does not exist"),
        ("![a](gone.png)", "`gone.png` does not exist"),
        ("<img src=\"gone.png\">", "`gone.png` does not exist"),
        ("| a |\n|---|\n| [a](gone.md) |", "page.md:3: `gone.md`"),
        ("[a][b]\n\n[b]: gone.md", "`gone.md` does not exist"),
        ("[a][b]", "nothing defines the link [b]"),
        ("[a](../..)", "outside the repository"),
        ("[a](#ties)", "names no heading"),
        ("[a](other.md#ties-2)", "names no heading"),
        ("[a](../code.rs#L9)", "cannot be checked"),
        ("```rust,ignore\n```", "never compiled"),
        ("- item\n  ~~~ignore-linux\n  ~~~", "never compiled"),
        ("```Rust\n```", "lower case"),
        ("```rs\none();\n```", "quotes a file"),
        ("[code](../code.rs)\n```rs\ntwo();\none();\n```", "not in `../code.rs`"),
    ] {
        let faults = faults_of("docs/page.md", text);
        assert!(faults.contains(fault), "{text:?} gave {faults:?}");
    }
    assert!(faults_of("crates/README.md", "```rust\n```").contains("only README.md and docs/"));
}
