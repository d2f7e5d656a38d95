//! Requests of assistive technology, spelt here so that no release of AccessKit changes the format.

use accesskit::{
    Action, ActionData, ActionRequest, NodeId, Point, ScrollHint, ScrollUnit, TextPosition,
    TextSelection, TreeId,
};
use serde_json::{Value, json};

use super::fields::{Fields, Kind, NUMBER, PAIR, Problem, TEXT, pair, whole};
use super::names::{name_in, named};

const ACTIONS: [(&str, Action); 22] = [
    ("click", Action::Click),
    ("focus", Action::Focus),
    ("blur", Action::Blur),
    ("collapse", Action::Collapse),
    ("expand", Action::Expand),
    ("custom", Action::CustomAction),
    ("decrement", Action::Decrement),
    ("increment", Action::Increment),
    ("hide_tooltip", Action::HideTooltip),
    ("show_tooltip", Action::ShowTooltip),
    ("replace_selected_text", Action::ReplaceSelectedText),
    ("scroll_down", Action::ScrollDown),
    ("scroll_left", Action::ScrollLeft),
    ("scroll_right", Action::ScrollRight),
    ("scroll_up", Action::ScrollUp),
    ("scroll_into_view", Action::ScrollIntoView),
    ("scroll_to_point", Action::ScrollToPoint),
    ("set_scroll_offset", Action::SetScrollOffset),
    ("set_text_selection", Action::SetTextSelection),
    ("set_focus_start", Action::SetSequentialFocusNavigationStartingPoint),
    ("set_value", Action::SetValue),
    ("show_context_menu", Action::ShowContextMenu),
];

const UNITS: [(&str, ScrollUnit); 2] = [("item", ScrollUnit::Item), ("page", ScrollUnit::Page)];

const HINTS: [(&str, ScrollHint); 6] = [
    ("top_left", ScrollHint::TopLeft),
    ("bottom_right", ScrollHint::BottomRight),
    ("top", ScrollHint::TopEdge),
    ("bottom", ScrollHint::BottomEdge),
    ("left", ScrollHint::LeftEdge),
    ("right", ScrollHint::RightEdge),
];

const ACTION: Kind<Action> = Kind(r#"a name such as "click""#, |it| named(&ACTIONS, it));
const TREE: Kind<TreeId> = Kind("a UUID", |it| it.as_str()?.parse().ok().map(TreeId));
const UNIT: Kind<ScrollUnit> = Kind(r#""item" or "page""#, |it| named(&UNITS, it));
const HINT: Kind<ScrollHint> = Kind(r#"a name such as "top""#, |it| named(&HINTS, it));
const SELECTION: Kind<TextSelection> = Kind("[[node, character], [node, character]]", |it| {
    let position = |it: &Value| {
        let (node, index) = pair(it, whole::<u64>)?;
        Some(TextPosition { node: NodeId(node), character_index: index.try_into().ok()? })
    };
    pair(it, position).map(|(anchor, focus)| TextSelection { anchor, focus })
});

pub(super) fn encode(request: &ActionRequest) -> Vec<(&'static str, Value)> {
    let ActionRequest { action, target_tree, target_node, data } = request;
    let tree = (*target_tree != TreeId::ROOT).then(|| ("tree", target_tree.0.to_string().into()));
    let data = data.as_ref().map(|data| match data {
        ActionData::CustomAction(id) => ("custom", json!(id)),
        ActionData::Value(text) => ("text", json!(text)),
        ActionData::NumericValue(number) => ("number", json!(number)),
        ActionData::ScrollUnit(unit) => ("unit", name_in(&UNITS, *unit)),
        ActionData::ScrollHint(hint) => ("hint", name_in(&HINTS, *hint)),
        ActionData::ScrollToPoint(at) => ("at", json!([at.x, at.y])),
        ActionData::SetScrollOffset(at) => ("offset", json!([at.x, at.y])),
        ActionData::SetTextSelection(TextSelection { anchor, focus }) => {
            ("selection", json!([anchor, focus].map(|it| (it.node.0, it.character_index))))
        }
    });
    let always = [("action", name_in(&ACTIONS, *action)), ("node", target_node.0.into())];
    always.into_iter().chain(tree).chain(data).collect()
}

pub(super) fn decode(fields: Fields<'_>) -> Result<ActionRequest, Problem> {
    let point = |name| fields.optional(name, PAIR).map(|it| it.map(|(x, y)| Point::new(x, y)));
    let data = [
        fields.optional("custom", Kind("a whole number", whole))?.map(ActionData::CustomAction),
        fields.optional("text", TEXT)?.map(|text| ActionData::Value(text.into())),
        fields.optional("number", NUMBER)?.map(ActionData::NumericValue),
        fields.optional("unit", UNIT)?.map(ActionData::ScrollUnit),
        fields.optional("hint", HINT)?.map(ActionData::ScrollHint),
        point("at")?.map(ActionData::ScrollToPoint),
        point("offset")?.map(ActionData::SetScrollOffset),
        fields.optional("selection", SELECTION)?.map(ActionData::SetTextSelection),
    ];
    Ok(ActionRequest {
        action: fields.required("action", ACTION)?,
        target_tree: fields.optional("tree", TREE)?.unwrap_or(TreeId::ROOT),
        target_node: NodeId(fields.required("node", Kind("a whole number", whole))?),
        data: data.into_iter().flatten().next(),
    })
}
