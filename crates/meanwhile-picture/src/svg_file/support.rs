//! Refusing what usvg would leave out without a word. What it keeps and a picture cannot show, such
//! as a filter, is refused when it is met in the tree.

use std::str::FromStr;

use roxmltree::{Document, Node};
use svgtypes::{Color, FuncIRI, Paint, Transform};

use super::style::{Styles, link};
use super::{cannot_draw, links_out, xml};
use crate::ImageError;

pub(super) fn check<'a>(document: &'a Document<'_>, styles: &Styles<'a>) -> Result<(), ImageError> {
    let is_text = |node: Node<'_, '_>| xml::name(node) == Some("text") && has_text(node);
    let shows_text = document.descendants().any(is_text);
    let mut pending = vec![document.root_element()];
    while let Some(element) = pending.pop() {
        let Some(name) = xml::name(element) else { continue };
        let properties = styles.of(element);
        let display = properties.iter().rfind(|(name, _)| *name == "display");
        // A switch passes over what asks for an extension, as Illustrator's own data and
        // draw.io's labels do.
        if matches!(display, Some((_, "none"))) && !has_ids(element)
            || element.has_attribute("requiredExtensions")
            || element.attribute("requiredFeatures").is_some_and(|it| it.contains("#Extensibility"))
        {
            continue;
        }
        check_element(name, element)?;
        check_geometry(name, &styles.in_css(element), &properties)?;
        for (name, value) in properties {
            check_property(name, value.trim(), shows_text)?;
        }
        pending.extend(element.children());
    }
    Ok(())
}

/// Whether something within a hidden element could be shown by way of a reference.
fn has_ids(element: Node<'_, '_>) -> bool {
    element.descendants().skip(1).any(|node| node.has_attribute("id"))
}

fn has_text(element: Node<'_, '_>) -> bool {
    let mut texts = element.descendants().filter(Node::is_text).filter_map(|node| node.text());
    texts.any(|text| !text.trim().is_empty())
}

fn check_element(name: &str, element: Node<'_, '_>) -> Result<(), ImageError> {
    match (name, xml::href(element)) {
        ("flowRoot", _) if has_text(element) => Err(ImageError::unsupported(
            "it has flowed text",
            "convert that to plain text or paths",
        )),
        ("foreignObject" | "meshgradient" | "hatch" | "solidColor" | "tref" | "video", _) => {
            Err(cannot_draw(format!("a <{name}>")))
        }
        ("feImage", Some(link)) if !link.starts_with("data:") && !link.starts_with('#') => {
            Err(links_out(link))
        }
        ("use" | "textPath" | "pattern" | "linearGradient" | "radialGradient", Some(link))
            if !link.starts_with('#') =>
        {
            Err(links_out(link))
        }
        _ => Ok(()),
    }
}

/// usvg takes the size and place of a shape only from its attributes and its `transform`.
fn check_geometry(
    element: &str,
    css: &[(&str, &str)],
    all: &[(&str, &str)],
) -> Result<(), ImageError> {
    let is_missed = |&&(name, value): &&(&str, &str)| match name {
        "x" | "y" | "width" | "height" => matches!(element, "rect" | "image"),
        "rx" | "ry" => matches!(element, "rect" | "ellipse"),
        "cx" | "cy" | "r" => matches!(element, "circle" | "ellipse"),
        "rotate" | "scale" | "translate" => value != "none",
        "transform-box" => value != "view-box" && all.iter().any(|(name, _)| *name == "transform"),
        _ => false,
    };
    match css.iter().find(is_missed) {
        Some((name, value)) => Err(cannot_draw(format!("`{name}: {value:.100}` in its CSS"))),
        None => Ok(()),
    }
}

fn check_property(name: &str, value: &str, shows_text: bool) -> Result<(), ImageError> {
    let is_understood = match name {
        "vector-effect" => matches!(value, "none" | "inherit"),
        // Editors leave these on the paths that they make of text.
        "text-transform" if shows_text => matches!(value, "none" | "inherit"),
        "direction" if shows_text => value != "rtl",
        "unicode-bidi" if shows_text => !value.contains("override"),
        // A plain word that means nothing is ignored by every viewer, but a function is new CSS.
        _ if !value.contains('(') => true,
        "fill" | "stroke" | "clip-path" | "mask" | "filter" | "marker" | "marker-start"
        | "marker-mid" | "marker-end"
            if let Some(link) = link(value).filter(|link| !link.starts_with('#')) =>
        {
            return Err(links_out(link));
        }
        "fill" | "stroke" => Paint::from_str(value).is_ok(),
        "color" | "stop-color" => Color::from_str(value).is_ok(),
        "clip-path" | "mask" => FuncIRI::from_str(value).is_ok(),
        "transform" | "gradientTransform" | "patternTransform" => {
            Transform::from_str(value).is_ok()
        }
        "d" => false,
        // Its declarations come by themselves.
        "style" => true,
        _ => !value.contains("var(") && !value.contains("calc("),
    };
    if is_understood {
        return Ok(());
    }
    Err(cannot_draw(format!("`{name}: {}`", value.chars().take(100).collect::<String>())))
}
