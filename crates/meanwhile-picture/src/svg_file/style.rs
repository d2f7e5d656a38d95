//! What is said about each element, by its attributes and by CSS.

use std::cell::Cell;

use roxmltree::{Document, Node};
use simplecss::{AttributeOperator, DeclarationTokenizer, PseudoClass, StyleSheet};

use super::{links_out, too_much, xml};
use crate::ImageError;

/// Each rule is tried on each element, which is a step, and so is each move to an ancestor.
const MAX_STEPS: usize = 20_000_000;

pub(super) struct Styles<'a>(StyleSheet<'a>);

impl<'a> Styles<'a> {
    pub(super) fn new(document: &'a Document<'_>) -> Result<Self, ImageError> {
        let mut sheet = StyleSheet::new();
        for node in document.descendants() {
            if let Some(link) = node.pi().filter(|link| link.target == "xml-stylesheet") {
                return Err(links_out(link.value.unwrap_or(link.target)));
            }
            if let (Some("style"), Some(css)) = (xml::name(node), node.text()) {
                sheet.parse_more(css);
            }
        }
        let steps = &Cell::new(0);
        for element in document.descendants().filter(Node::is_element) {
            for rule in &sheet.rules {
                steps.set(steps.get() + 1);
                rule.selector.matches(&Element(element, steps));
            }
            if steps.get() > MAX_STEPS {
                return Err(too_much("its CSS takes too long to match to its elements"));
            }
        }
        Ok(Self(sheet))
    }

    /// Names and values, even those that others override.
    pub(super) fn of(&self, element: Node<'a, '_>) -> Vec<(&'a str, &'a str)> {
        let attributes = element.attributes().filter(|it| it.namespace().is_none());
        attributes.map(|it| (it.name(), it.value())).chain(self.in_css(element)).collect()
    }

    /// The same, without its attributes.
    pub(super) fn in_css(&self, element: Node<'a, '_>) -> Vec<(&'a str, &'a str)> {
        let steps = &Cell::new(0);
        let rules =
            self.0.rules.iter().filter(|rule| rule.selector.matches(&Element(element, steps)));
        let inline = DeclarationTokenizer::from(element.attribute("style").unwrap_or_default());
        let css = rules.flat_map(|rule| &rule.declarations).copied().chain(inline);
        css.map(|it| (it.name, it.value)).collect()
    }
}

/// What a property's value refers to, as in `url(#shine) red`.
pub(super) fn link(value: &str) -> Option<&str> {
    let (link, _) = value.trim().strip_prefix("url(")?.split_once(')')?;
    Some(link.trim_matches([' ', '"', '\'']))
}

/// With the steps so far. A selector backtracks, so past the limit it is told of no more ancestors.
struct Element<'a, 'input>(Node<'a, 'input>, &'a Cell<usize>);

impl simplecss::Element for Element<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        self.1.set(self.1.get() + 1);
        let parent = self.0.parent_element().filter(|_| self.1.get() <= MAX_STEPS)?;
        Some(Self(parent, self.1))
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        Some(Self(self.0.prev_sibling_element()?, self.1))
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        self.0.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        matches!(class, PseudoClass::FirstChild) && self.0.prev_sibling_element().is_none()
    }
}
