//! The life of one node: folded, loading and unfolded.

use std::rc::Rc;

use meanwhile::input::Cursor;
use meanwhile::picture::RegionId;
use meanwhile::prelude::*;

use crate::entry::{Entry, Inside, Reader};

const LABEL: TextStyle = TextStyle::new(13.0).wrap(420.0);
const PADDING: Vec2 = Vec2::new(7.0, 3.0);
const PLAIN: Color = Color::from_rgb8(0xEE, 0xF0, 0xF3);
pub(crate) const FOLDED: Color = Color::from_rgb8(0x9E, 0xC8, 0xF5);
pub(crate) const UNFOLDED: Color = Color::from_rgb8(0xDC, 0xEB, 0xFB);
pub(crate) const FAULT: Color = Color::from_rgb8(0xFB, 0xC9, 0xC4);

/// A node as it is now, with all that shows under it.
#[derive(Clone)]
pub(crate) struct Branch {
    pub(crate) id: RegionId,
    /// The middle of its left side is at the origin.
    pub(crate) card: Picture,
    pub(crate) children: Rc<[Self]>,
}

impl Branch {
    fn new(id: RegionId, label: &str, color: Color) -> Self {
        let text = Picture::text(label, LABEL).translate(PADDING);
        let face = Rect::from_points(
            Point::ZERO,
            Point::new(text.bounds().x1, text.bounds().y1) + PADDING,
        );
        let card = text.over(Picture::fill(face.to_rounded_rect(5.0), color)).region(id, face);
        Self { id, card: card.translate((0.0, -face.height() / 2.0)), children: Rc::new([]) }
    }
}

pub(crate) fn branch(Entry { label, inside }: Entry, starts_unfolded: bool) -> Sig<Branch> {
    let reader = match inside {
        Inside::Nothing => return always(Branch::new(RegionId::new(), &label, PLAIN)),
        Inside::Fault => return always(Branch::new(RegionId::new(), &label, FAULT)),
        Inside::Children(reader) => reader,
    };
    let region = Region::new().with_cursor(Cursor::Hand);
    let [folded, open] = [FOLDED, UNFOLDED].map(|color| Branch::new(region.id(), &label, color));
    let mut unfolded = children(reader).map(move |children| Branch { children, ..open.clone() });
    let life = Sig::new(async move |out| {
        if !starts_unfolded {
            out.run(always(folded.clone()).during(click(Left))).await;
        }
        loop {
            // What `until` hands back is frozen, so the subtree comes back just as it was left.
            (unfolded, _) = out.run(unfolded.until(click(Left))).await;
            out.run(always(folded.clone()).during(click(Left))).await;
        }
    });
    life.provide(region)
}

fn children(reader: Reader) -> Sig<Rc<[Branch]>> {
    Sig::new(async |out| {
        out.emit([Branch::new(RegionId::new(), "loading…", PLAIN)].into()).await;
        let entries = reader.load().await;
        let branches = Sig::from_iter(entries).map(|entry| branch(entry, false));
        out.run(dyn_list(branches).map(|list| list.into_iter().collect())).await;
    })
}
