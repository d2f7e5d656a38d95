//! What each line means. A line that some release accepted must keep its meaning in all later ones.

use std::time::Duration;

use meanwhile_picture::{Point, Size};
use serde_json::{Value, json};

use super::fields::{FLAG, Fields, Kind, PAIR, Problem, TEXT, excerpt, pair, whole, within};
use super::{accessibility, names};
use crate::router::Reply;
use crate::{Event, KeyDetails, PasteNumber, Preedit, key_position};

/// It goes up with each addition that an older release could not safely ignore.
const VERSION: u64 = 2;

pub(super) const HEADER_HINT: &str = r#"a recording begins with the line {"meanwhile": 1}"#;

/// Up to the limit, an `f64` of seconds tells every nanosecond from the next.
const TIME: Kind<Duration> = Kind("the seconds since the start, from 0 to 1000000", |it| {
    within(it, 0.0..=1e6).map(Duration::from_secs_f64)
});
const SIZE: Kind<Size> = Kind("[width, height], each from 0 to 16384", |it| {
    pair(it, |side| within(side, 0.0..=16384.0)).map(Size::from)
});
const SCALE: Kind<f64> = Kind("a number from 0.01 to 100", |it| within(it, 0.01..=100.0));
const COUNT: Kind<u32> = Kind("a whole number from 0 to 4294967295", whole);

/// The window at time zero.
pub(super) struct Header {
    pub(super) size: Size,
    pub(super) scale_factor: f64,
    pub(super) is_focused: bool,
    /// Whether the only frames are those that have a line.
    pub(super) lists_frames: bool,
}

pub(super) struct Entry {
    pub(super) time: Duration,
    pub(super) what: What,
}

#[derive(PartialEq)]
pub(super) enum What {
    /// Windows are numbered as they open, from 0 for the main one.
    Input {
        window: u32,
        event: Event,
    },
    Frame,
    /// The clipboard's answer.
    Paste(Reply),
    /// The text for a paste that was told to wait.
    LatePaste(PasteNumber, Option<String>),
    End,
}

impl Header {
    pub(super) fn encode(&self) -> String {
        object([
            ("meanwhile", VERSION.into()),
            ("size", json!([self.size.width, self.size.height])),
            ("scale", self.scale_factor.into()),
            ("focused", self.is_focused.into()),
            ("lists_frames", self.lists_frames.into()),
        ])
    }

    pub(super) fn decode(fields: Fields<'_>) -> Result<Self, Problem> {
        let version = Kind("a version from 1 up", |it| whole::<u64>(it).filter(|&it| it > 0));
        match fields.optional("meanwhile", version)? {
            None => Err(format!("this is no header: {HEADER_HINT}")),
            Some(version) if version > VERSION => Err(format!(
                "the recording is of version {version}, and this release plays up to version \
                 {VERSION}: update Meanwhile"
            )),
            Some(_) => Ok(Self {
                size: fields.optional("size", SIZE)?.unwrap_or(Size::new(800.0, 600.0)),
                scale_factor: fields.optional("scale", SCALE)?.unwrap_or(1.0),
                is_focused: fields.optional("focused", FLAG)?.unwrap_or(true),
                lists_frames: fields.optional("lists_frames", FLAG)?.unwrap_or(false),
            }),
        }
    }
}

impl Entry {
    pub(super) fn encode(&self) -> String {
        let (name, details) = match &self.what {
            What::Input { window, event } => {
                let (name, mut details) = encode_event(event);
                details.extend((*window != 0).then(|| ("window", json!(window))));
                (name, details)
            }
            What::Frame => ("frame", vec![]),
            What::Paste(Reply::Text(text)) => ("paste", vec![("text", json!(text))]),
            What::Paste(Reply::Wait) => ("paste_begin", vec![]),
            What::LatePaste(PasteNumber(number), text) => {
                ("paste_end", vec![("number", json!(number)), ("text", json!(text))])
            }
            What::End => ("end", vec![]),
        };
        let seconds = self.time.as_nanos() as f64 / 1e9;
        object([("time", seconds.into()), ("event", name.into())].into_iter().chain(details))
    }

    pub(super) fn decode(fields: Fields<'_>) -> Result<Self, Problem> {
        let time = fields.required("time", TIME)?;
        let what = match &*fields.required("event", TEXT)?.to_ascii_lowercase() {
            "frame" => What::Frame,
            "paste" => What::Paste(Reply::Text(fields.optional("text", TEXT)?)),
            "paste_begin" => What::Paste(Reply::Wait),
            "paste_end" => What::LatePaste(
                PasteNumber(fields.required("number", COUNT)?),
                fields.optional("text", TEXT)?,
            ),
            "end" => What::End,
            name => What::Input {
                window: fields.optional("window", COUNT)?.unwrap_or(0),
                event: decode_event(name, fields)?,
            },
        };
        Ok(Self { time, what })
    }
}

fn encode_event(event: &Event) -> (&'static str, Vec<(&'static str, Value)>) {
    let at = |point: &Point| ("at", json!([point.x, point.y]));
    match event {
        Event::PointerMove(point) => ("move", vec![at(point)]),
        Event::PointerLeave => ("leave", vec![]),
        Event::Press(it, point) => ("press", vec![("button", names::button(*it)), at(point)]),
        Event::Release(it, point) => ("release", vec![("button", names::button(*it)), at(point)]),
        Event::Wheel { delta, position } => {
            ("wheel", vec![("by", json!([delta.x, delta.y])), at(position)])
        }
        Event::KeyDown { key, scancode } => {
            ("key_down", vec![("key", names::key(*key)), ("code", json!(scancode))])
        }
        Event::KeyDetails(KeyDetails { position, shortcuts }) => {
            let position = ("position", names::name_in(key_position::NAMES, *position));
            ("key_details", vec![position, ("shortcuts", names::shortcuts(*shortcuts))])
        }
        Event::KeyUp { scancode } => ("key_up", vec![("code", json!(scancode))]),
        Event::Modifiers(held) => ("modifiers", vec![("held", names::held(*held))]),
        Event::Text(text) => ("text", vec![("text", json!(text))]),
        Event::Preedit(Preedit { text, selection }) => {
            let selection = selection.as_ref().map(|bytes| [bytes.start, bytes.end]);
            ("preedit", vec![("text", json!(text)), ("selection", json!(selection))])
        }
        Event::Accessibility(request) => ("accessibility", accessibility::encode(request)),
        Event::Focus(is_focused) => ("focus", vec![("focused", json!(is_focused))]),
        Event::Resize { size, scale_factor } => {
            let size = json!([size.width, size.height]);
            ("resize", vec![("size", size), ("scale", json!(scale_factor))])
        }
        Event::Close => ("close", vec![]),
    }
}

fn decode_event(name: &str, fields: Fields<'_>) -> Result<Event, Problem> {
    let at = || fields.required("at", PAIR).map(Point::from);
    let button = || fields.required("button", names::BUTTON);
    let key = || fields.required("key", names::KEY);
    let scancode =
        || fields.optional("code", COUNT)?.map_or_else(|| key().map(names::scancode), Ok);
    Ok(match name {
        "move" => Event::PointerMove(at()?),
        "leave" => Event::PointerLeave,
        "press" => Event::Press(button()?, at()?),
        "release" => Event::Release(button()?, at()?),
        "wheel" => Event::Wheel { delta: fields.required("by", PAIR)?.into(), position: at()? },
        "key_down" => Event::KeyDown { key: key()?, scancode: scancode()? },
        "key_details" => Event::KeyDetails(KeyDetails {
            position: fields.required("position", names::POSITION)?,
            shortcuts: fields.required("shortcuts", names::SHORTCUTS)?,
        }),
        "key_up" => Event::KeyUp { scancode: scancode()? },
        "modifiers" => Event::Modifiers(fields.required("held", names::HELD)?),
        "text" => Event::Text(fields.required("text", TEXT)?),
        "preedit" => Event::Preedit(decode_preedit(fields)?),
        "accessibility" => Event::Accessibility(accessibility::decode(fields)?),
        "focus" => Event::Focus(fields.required("focused", FLAG)?),
        "resize" => Event::Resize {
            size: fields.required("size", SIZE)?,
            scale_factor: fields.optional("scale", SCALE)?.unwrap_or(1.0),
        },
        "close" => Event::Close,
        _ => {
            return Err(format!(
                "there is no event {}: use move, leave, press, release, wheel, key_down, key_up, \
                 key_details, modifiers, text, preedit, paste, paste_begin, paste_end, \
                 accessibility, focus, resize, close, frame or end",
                excerpt(&name.into())
            ));
        }
    })
}

fn decode_preedit(fields: Fields<'_>) -> Result<Preedit, Problem> {
    let text = fields.required("text", TEXT)?;
    let bytes = Kind("two byte offsets, as [start, end]", |it| pair(it, whole::<usize>));
    match fields.optional("selection", bytes)? {
        Some((start, end)) if !(text.is_char_boundary(start) && text.is_char_boundary(end)) => {
            Err("\"selection\" is not between characters of \"text\": count UTF-8 bytes".into())
        }
        selection => Ok(Preedit { text, selection: selection.map(|(start, end)| start..end) }),
    }
}

/// Unlike a map of `serde_json`, this keeps the time first.
fn object(fields: impl IntoIterator<Item = (&'static str, Value)>) -> String {
    let fields = fields.into_iter().map(|(name, value)| format!("\"{name}\":{value}"));
    format!("{{{}}}", fields.collect::<Vec<_>>().join(","))
}
