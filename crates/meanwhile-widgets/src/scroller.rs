//! The position of something that scrolls, and the bars that show it.

use meanwhile_core::{Sig, Var, both, provide, race};
use meanwhile_input::Button::Left;
use meanwhile_input::accesskit::{Action, Node};
use meanwhile_input::{Cursor, Key, Region, Wheel, pointer, press, release};
use meanwhile_picture::internal::Snapped;
use meanwhile_picture::kurbo::Axis;
use meanwhile_picture::{Picture, Point, Rect, Size, Vec2};

use crate::keys::bare;
use crate::{ControlInput, ControlState, View};

#[derive(Clone)]
pub(crate) struct Scroller {
    position: Var<Scrolled>,
    bars: [(Axis, Region); 2],
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Scrolled {
    /// It can be out of range, as the contents may not have been laid out yet.
    wanted: Vec2,
    pub(crate) viewport: Size,
    pub(crate) extent: Size,
}

const BAR: f64 = 12.0;
const SHORTEST_THUMB: f64 = 28.0;

impl Scrolled {
    /// The same place, in contents of another size.
    pub(crate) fn over(self, extent: Size) -> Self {
        Self { extent, ..self }
    }

    /// The offset that was asked for, whether or not the contents are known to reach that far.
    pub(crate) fn wanted(&self) -> Vec2 {
        self.wanted
    }

    pub(crate) fn range(&self) -> Vec2 {
        (self.extent - self.viewport).max(Size::ZERO).to_vec2()
    }

    pub(crate) fn offset(&self) -> Vec2 {
        self.wanted.to_size().clamp(Size::ZERO, self.range().to_size()).to_vec2()
    }

    /// The thumb's start and length along its bar, if there is anything to scroll that way.
    fn thumb(&self, axis: Axis) -> Option<(f64, f64)> {
        let (room, range) = (self.viewport.get_coord(axis), self.range().get_coord(axis));
        let length = (room * room / (room + range)).max(SHORTEST_THUMB).min(room * 0.9);
        (range >= 1.0 && room > 0.0)
            .then(|| ((room - length) * self.offset().get_coord(axis) / range, length))
    }

    pub(crate) fn describe(&self, node: &mut Node) {
        node.set_clips_children();
        node.set_scroll_x(self.offset().x);
        node.set_scroll_y(self.offset().y);
        node.set_scroll_x_max(self.range().x);
        node.set_scroll_y_max(self.range().y);
        let actions =
            [Action::ScrollUp, Action::ScrollDown, Action::ScrollLeft, Action::ScrollRight];
        actions.into_iter().for_each(|action| node.add_action(action));
    }
}

impl Scroller {
    pub(crate) fn new() -> Self {
        let bar = |axis| (axis, Region::new().with_cursor(Cursor::Arrow));
        Self { position: Var::default(), bars: [Axis::Horizontal, Axis::Vertical].map(bar) }
    }

    pub(crate) fn get(&self) -> Scrolled {
        self.position.get()
    }

    pub(crate) fn signal(&self) -> Sig<Scrolled> {
        self.position.signal().dedup()
    }

    pub(crate) fn report(&self, viewport: Size, extent: Size) {
        let known = self.get();
        if (known.viewport, known.extent) != (viewport, extent) {
            self.position.update(|it| (it.viewport, it.extent) = (viewport, extent));
        }
    }

    /// Says whether it moved.
    pub(crate) fn scroll_by(&self, delta: Vec2) -> bool {
        let now = self.get();
        let wanted = Scrolled { wanted: now.offset() + delta, ..now }.offset();
        let moves = wanted != now.offset() && !delta.is_nan();
        if moves {
            self.position.update(|it| it.wanted = wanted);
        }
        moves
    }

    /// Scrolls as little as it takes to show a part of the contents, or else its start.
    pub(crate) fn reveal(&self, part: Rect) {
        self.reveal_along(Axis::Horizontal, part.x0, part.x1);
        self.reveal_along(Axis::Vertical, part.y0, part.y1);
    }

    pub(crate) fn reveal_along(&self, axis: Axis, start: f64, end: f64) {
        self.position.update(|it| {
            let nearest =
                it.offset().get_coord(axis).max(end - it.viewport.get_coord(axis)).min(start);
            it.wanted.set_coord(axis, nearest);
        });
    }

    /// Follows the keys and actions that scroll.
    pub(crate) fn obey(&self, input: &ControlInput) {
        let Scrolled { viewport, extent, .. } = self.get();
        let page = (viewport.to_vec2() * 0.9).round();
        let delta = match *input {
            ControlInput::Key(press) => match bare(press) {
                Some(Key::ArrowUp) => (0.0, -Wheel::NOTCH),
                Some(Key::ArrowDown) => (0.0, Wheel::NOTCH),
                Some(Key::ArrowLeft) => (-Wheel::NOTCH, 0.0),
                Some(Key::ArrowRight) => (Wheel::NOTCH, 0.0),
                Some(Key::PageUp) => (0.0, -page.y),
                Some(Key::PageDown) => (0.0, page.y),
                Some(Key::Home) => (0.0, -extent.height),
                Some(Key::End) => (0.0, extent.height),
                _ => return,
            },
            ControlInput::Action { action: Action::ScrollUp, .. } => (0.0, -page.y),
            ControlInput::Action { action: Action::ScrollDown, .. } => (0.0, page.y),
            ControlInput::Action { action: Action::ScrollLeft, .. } => (-page.x, 0.0),
            ControlInput::Action { action: Action::ScrollRight, .. } => (page.x, 0.0),
            _ => return,
        };
        self.scroll_by(delta.into());
    }

    /// Whether a press here is one on a bar, which the view around it also sees.
    pub(crate) fn is_on_bar(&self, place: Point) -> bool {
        let now = self.get();
        self.bars.iter().any(|&(axis, _)| {
            now.thumb(axis).is_some() && track(axis, now.viewport).contains(place)
        })
    }

    /// Draws the bars in front of a view, and its `edge` in front of them.
    pub(crate) fn with_bars(
        &self,
        view: View,
        now: Scrolled,
        state: &ControlState,
        edge: Picture,
    ) -> View {
        let color = state.theme().muted.multiply_alpha(if state.is_hovered { 0.7 } else { 0.4 });
        let bars = self.bars.iter().filter_map(|(axis, region)| {
            let ((start, length), track) = (now.thumb(*axis)?, track(*axis, now.viewport));
            let thumb = match axis {
                Axis::Horizontal => Rect { x0: start, x1: start + length, ..track },
                Axis::Vertical => Rect { y0: start, y1: start + length, ..track },
            };
            Some(
                Picture::fill(Snapped::bar(*axis, thumb.inset(-3.0)).rounded(3.0), color)
                    .region(region.id(), track),
            )
        });
        let bars = Picture::stack(bars.chain([edge]));
        view.in_front(move |_| bars.clone())
    }

    /// Lets the bars be dragged, for ever.
    pub(crate) async fn follow_bars(&self) {
        let [across, down] =
            self.bars.clone().map(|(axis, region)| provide(region, self.follow_bar(axis)));
        both(across, down).await;
    }

    async fn follow_bar(&self, axis: Axis) {
        loop {
            let pressed = press(Left).await.get_coord(axis);
            let Some((start, length)) = self.get().thumb(axis) else { continue };
            let is_on_thumb = (start..start + length).contains(&pressed);
            let (grip, position) =
                (if is_on_thumb { pressed - start } else { length / 2.0 }, self.position.clone());
            let follow = pointer().for_each(move |place| {
                position.update(|it| {
                    let share =
                        (place.get_coord(axis) - grip) / (it.viewport.get_coord(axis) - length);
                    it.wanted.set_coord(axis, share.clamp(0.0, 1.0) * it.range().get_coord(axis));
                });
            });
            race(follow, release(Left)).await;
        }
    }
}

fn track(axis: Axis, Size { width, height }: Size) -> Rect {
    match axis {
        Axis::Horizontal => Rect::new(0.0, height - BAR, width, height),
        Axis::Vertical => Rect::new(width - BAR, 0.0, width, height),
    }
}
