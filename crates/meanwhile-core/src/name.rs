//! Names of types, for people to read.

/// `alloc::vec::Vec<my::Key>` becomes `Vec<Key>`.
pub(crate) fn without_paths(name: &str) -> String {
    let is_path = |letter: char| letter.is_alphanumeric() || letter == '_' || letter == ':';
    let words = name.split_inclusive(|letter| !is_path(letter));
    words.filter_map(|word| word.rsplit("::").next()).collect()
}
