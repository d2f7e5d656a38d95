//! How deep and large a document is once its references are followed. A few lines can stand for
//! billions of shapes, so this is worked out before usvg makes them.

use std::collections::HashMap;

use roxmltree::{Document, Node, NodeId};

use super::style::{Styles, link};
use super::{too_much, xml};
use crate::ImageError;

const MAX_DEPTH: usize = 128;

/// In about the bytes that it would take to write the document with no references.
const MAX_WEIGHT: usize = 128 << 20;
const ELEMENT_WEIGHT: usize = 128;
/// For each byte of text, which becomes an outline.
const TEXT_WEIGHT: usize = 512;
const MAX_TEXT: usize = 10_000;

pub(super) fn check<'a>(document: &'a Document<'_>, styles: &Styles<'a>) -> Result<(), ImageError> {
    let mut by_id = HashMap::<_, Vec<_>>::new();
    for element in document.descendants() {
        if let Some(id) = element.attribute("id") {
            by_id.entry(id).or_default().push(element);
        }
    }
    let mut scales = Scales { styles, by_id, known: HashMap::new() };
    scales.weigh(document.root_element(), MAX_DEPTH).map(drop)
}

struct Scales<'a, 'input, 's> {
    styles: &'s Styles<'a>,
    /// An id that is used twice may mean either.
    by_id: HashMap<&'a str, Vec<Node<'a, 'input>>>,
    known: HashMap<NodeId, Extent>,
}

#[derive(Clone, Copy, Default)]
struct Extent {
    weight: usize,
    depth: usize,
    /// Itself, and all that inherit from it.
    elements: usize,
}

impl<'a, 'input> Scales<'a, 'input, '_> {
    fn weigh(&mut self, element: Node<'a, 'input>, room: usize) -> Result<Extent, ImageError> {
        let known = self.known.get(&element.id()).copied();
        if known.map_or(1, |extent| extent.depth) > room {
            return Err(too_much(format!("it nests over {MAX_DEPTH} deep, or refers to itself")));
        }
        if let Some(extent) = known {
            return Ok(extent);
        }
        let mut properties = self.styles.of(element);
        properties.retain(|&(name, _)| name != "href");
        let href = xml::href(element).filter(|_| xml::name(element) != Some("a"));
        // An embedded image is decoded only once, but its text is read at each use.
        let mut weight = ELEMENT_WEIGHT + href.map_or(0, |href| href.len() / 16);
        weight += properties.iter().map(|(_, value)| value.len()).sum::<usize>();

        if xml::name(element) == Some("text") {
            let texts = element.descendants().filter(Node::is_text).filter_map(|node| node.text());
            let bytes: usize = texts.map(|text| text.trim().len()).sum();
            if bytes > MAX_TEXT {
                return Err(too_much(format!("it has a <text> of over {MAX_TEXT} bytes")));
            }
            // The time that usvg takes to lay it out grows with the square of its length.
            weight += bytes * (TEXT_WEIGHT + bytes);
        }
        if matches!(xml::name(element), Some("pattern" | "marker" | "mask")) {
            properties.extend(self.inherited_links(element));
        }

        let (mut depth, mut elements) = (0, 1);
        for child in element.children().filter(Node::is_element) {
            let child = self.weigh(child, room - 1)?;
            (weight, depth) = (weight.saturating_add(child.weight), depth.max(child.depth));
            elements += child.elements;
        }
        let links = properties.iter().filter_map(|&(name, value)| Some((name, link(value)?)));
        for (name, link) in href.map(|href| ("href", href)).into_iter().chain(links) {
            let target = self.weigh_target(link, room - 1)?;
            let uses = match name {
                // Such a marker is put at each vertex, which takes at least two bytes to write.
                "marker" | "marker-mid" => weight / 2,
                _ if is_inherited(name) => elements,
                _ => 1,
            };
            weight = weight.saturating_add(target.weight.saturating_mul(uses));
            depth = depth.max(target.depth);
            if name == "href" {
                elements += target.elements;
            }
        }
        if weight > MAX_WEIGHT {
            return Err(too_much("it comes to too many shapes"));
        }
        let extent = Extent { weight, depth: depth + 1, elements };
        self.known.insert(element.id(), extent);
        Ok(extent)
    }

    fn weigh_target(&mut self, link: &str, room: usize) -> Result<Extent, ImageError> {
        let targets = link.strip_prefix('#').and_then(|id| self.by_id.get(id));
        let ends = targets.map(|targets| [targets[0], targets[targets.len() - 1]]);
        ends.into_iter().flatten().try_fold(Extent::default(), |most, target| {
            let Extent { weight, depth, elements } = self.weigh(target, room)?;
            Ok(Extent {
                weight: most.weight.max(weight),
                depth: most.depth.max(depth),
                elements: most.elements.max(elements),
            })
        })
    }

    /// What the content of a pattern or the like takes from the elements around it. usvg recurses
    /// without end if that is the pattern itself.
    fn inherited_links(&self, element: Node<'a, 'input>) -> Vec<(&'a str, &'a str)> {
        let is_overridden = |name: &str| {
            element.children().filter(Node::is_element).all(|child| {
                let own = self.styles.of(child);
                own.iter().any(|it| it.0 == name)
                    && own.iter().all(|it| it.0 != name || it.1.trim() != "inherit")
            })
        };
        let around = element.ancestors().skip(1).take(MAX_DEPTH).filter(Node::is_element);
        let properties = around.flat_map(|ancestor| self.styles.of(ancestor));
        let links = properties.filter(|&(name, value)| is_inherited(name) && link(value).is_some());
        links.filter(|(name, _)| !is_overridden(name)).collect()
    }
}

/// Of the properties that can be links.
fn is_inherited(name: &str) -> bool {
    matches!(name, "fill" | "stroke") || name.starts_with("marker")
}
