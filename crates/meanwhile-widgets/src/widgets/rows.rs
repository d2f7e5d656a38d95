//! What lists, tables, trees and drop-downs share: rows of one height, made only when they show.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use meanwhile_core::{Sig, Source, Winner, both, combine, now, race};
use meanwhile_input::Button::{Left, Right};
use meanwhile_input::accesskit::{Action, Node};
use meanwhile_input::{Key, KeyPress, press};
use meanwhile_picture::kurbo::Axis;
use meanwhile_picture::{Color, Picture, Size, Vec2};

use crate::control::ClickRun;
use crate::keys::bare;
use crate::look::Look;
use crate::paint::{block, well, well_edge};
use crate::scroller::{Scrolled, Scroller};
use crate::{Align, Binding, Control, ControlInput, ControlState, Role, View};

/// Between the outline and the rows.
pub(super) const INSET: f64 = 3.0;

/// Bounds the work for a viewport of absurd height.
const MOST_ROWS: usize = 500;

/// One version of the data behind the rows.
pub(super) trait Model {
    fn len(&self) -> usize;
    fn row(&self, index: usize, row: &Row<'_>) -> View;
    fn role(&self) -> Role;
    fn describe(&self, _: &mut Node) {}

    /// For typing the start of a row, which selects it.
    fn text(&self, _index: usize) -> Option<String> {
        None
    }

    /// A row that stays at the top, and the width of all rows.
    fn header(&self, _: &Look, _left: f64) -> Option<(View, f64)> {
        None
    }

    fn keys(&self) -> fn(KeyPress) -> bool {
        moves
    }

    /// Says whether the press is dealt with, and is no part of a double click.
    fn press(&self, _index: usize, _x: f64) -> bool {
        false
    }

    /// Sees each input first, and says whether it is dealt with.
    fn input(&self, _: &ControlInput) -> bool {
        false
    }
}

pub(super) struct Row<'a> {
    pub(super) look: &'a Look,
    pub(super) is_selected: bool,
    pub(super) is_hovered: bool,
    pub(super) has_focus: bool,
    /// How much of it is scrolled out of view at the left.
    pub(super) left: f64,
}

impl Row<'_> {
    /// The colour behind it, and that of its text.
    pub(super) fn colors(&self, is_selected: bool) -> (Option<Color>, Color) {
        let theme = self.look.theme();
        match (is_selected, self.has_focus) {
            (true, true) => (Some(theme.accent), theme.on_accent),
            (true, false) => (Some(self.look.ink(theme.accent.multiply_alpha(0.2))), theme.text),
            _ => (self.is_hovered.then(|| theme.text.multiply_alpha(0.06)), theme.text),
        }
    }

    /// A row with text from `indent` on, and `mark` before that.
    pub(super) fn line(&self, text: &str, indent: f64, mark: Picture) -> View {
        let (fill, ink) = self.colors(self.is_selected);
        let caption = self.look.caption(text.lines().next().unwrap_or_default(), ink);
        View::painted((0.0, self.look.theme().row_height()), move |size| {
            let fill = fill.map(|fill| block(size.to_rect(), 4.0, fill));
            Picture::stack([
                fill.unwrap_or_default(),
                mark.clone(),
                caption.at(indent, size.height),
            ])
        })
    }
}

#[derive(Clone)]
pub(super) struct Rows {
    pub(super) control: Control,
    pub(super) scroller: Scroller,
    pub(super) selection: Binding<Option<usize>>,
    pub(super) activations: Source<usize>,
    /// In a drop-down one click is enough, and there is no outline.
    pub(super) is_popup: bool,
}

#[derive(Clone, Copy, Default)]
struct Metrics {
    len: usize,
    row: f64,
    header: f64,
}

impl Metrics {
    fn index_at(&self, y: f64, now: Scrolled) -> Option<usize> {
        let index = ((y - INSET - self.header + now.offset().y) / self.row).floor();
        (y >= INSET + self.header && (0.0..self.len as f64).contains(&index))
            .then_some(index as usize)
    }
}

/// What the views were last made from.
#[derive(Default)]
struct Shown {
    model: RefCell<Option<Rc<dyn Model>>>,
    metrics: Cell<Metrics>,
}

pub(super) fn moves(press: KeyPress) -> bool {
    use Key::{ArrowDown, ArrowUp, End, Enter, Home, PageDown, PageUp};
    matches!(bare(press), Some(ArrowUp | ArrowDown | PageUp | PageDown | Home | End | Enter))
}

pub(super) fn moves_any_way(press: KeyPress) -> bool {
    moves(press) || matches!(bare(press), Some(Key::ArrowLeft | Key::ArrowRight))
}

impl Rows {
    pub(super) fn new() -> Self {
        let (selection, activations) = (Binding::new(None), Source::new());
        Self {
            control: Control::new(),
            scroller: Scroller::new(),
            selection,
            activations,
            is_popup: false,
        }
    }

    pub(super) fn views<R>(&self, models: Sig<Rc<dyn Model>, R>) -> Sig<View> {
        let shown = Rc::new(Shown::default());
        let (drawer, behaver, kept, seen) =
            (self.clone(), self.clone(), shown.clone(), shown.clone());
        let hovered = self.control.hover().zip(self.scroller.signal());
        let hovered = hovered.map(move |(place, now)| {
            (place.and_then(|at| seen.metrics.get().index_at(at.y, now)), now)
        });
        let data = combine((models, &self.selection, hovered.dedup()));
        let draw = move |(model, selection, (hovered, now)): (Rc<dyn Model>, _, _),
                         state: &ControlState| {
            kept.model.replace(Some(model.clone()));
            drawer.view(model, [selection, hovered], now, state, &kept.metrics)
        };
        self.control.run(data, draw, async move |_| {
            let input = both(behaver.follow_pointer(&shown), behaver.follow_input(&shown));
            both(input, both(behaver.follow_selection(&shown), behaver.scroller.follow_bars()))
                .await;
        })
    }

    fn view(
        &self,
        model: Rc<dyn Model>,
        [selection, hovered]: [Option<usize>; 2],
        now: Scrolled,
        state: &ControlState,
        metrics: &Cell<Metrics>,
    ) -> View {
        let (look, len, height) = (&state.look, model.len(), state.theme().row_height());
        let (header, width) = model.header(look, now.offset().x.round()).unzip();
        let header_height = if header.is_some() { height } else { 0.0 };
        metrics.set(Metrics { len, row: height, header: header_height });
        let extent = Size::new(width.unwrap_or(0.0), header_height + height * len as f64)
            + Size::new(2.0, 2.0) * INSET;
        let now = now.over(extent);
        let (offset, has_focus) = (now.offset(), state.is_focused);
        let first = (offset.y / height) as usize;
        let count = ((now.viewport.height / height) as usize).min(MOST_ROWS) + 2;
        let rows = (first..len.min(first.saturating_add(count))).map(|index| {
            let is_hovered = hovered == Some(index) && state.is_enabled;
            model.row(
                index,
                &Row {
                    look,
                    is_selected: selection == Some(index),
                    is_hovered,
                    has_focus,
                    left: offset.x.round(),
                },
            )
        });
        let within = Vec2::new(offset.x, offset.y - first as f64 * height);
        let body = View::column(rows).gap(0.0).overflowing(width.is_some(), within).grow();
        let header = header.map(|it| it.overflowing(true, Vec2::new(offset.x, 0.0)).height(height));
        let mut view = View::column(header.into_iter().chain([body])).gap(0.0).padding(INSET);
        let mut edge = Picture::empty();
        if !self.is_popup {
            let state = state.clone();
            edge = well_edge(&state, now.viewport.to_rect());
            view = view.behind(move |size| well(&state, size.to_rect()));
        }
        let view = self
            .scroller
            .with_bars(view, now, state, edge)
            .scrolled_by(&self.scroller, Some(extent));
        view.align(Align::Stretch).takes_keys(model.keys()).described(model.role(), move |node| {
            now.describe(node);
            model.describe(node);
        })
    }

    async fn follow_pointer(&self, shown: &Shown) {
        let mut clicks = ClickRun::default();
        loop {
            let (place, is_left) = match self.is_popup {
                true => (self.control.click().await, true),
                false => match race(press(Left), press(Right)).await {
                    Winner::Left(place) | Winner::Tie(place, _) => (place, true),
                    Winner::Right(place) => (place, false),
                },
            };
            let scrolled = self.scroller.get();
            let index = shown
                .metrics
                .get()
                .index_at(place.y, scrolled)
                .filter(|_| !self.scroller.is_on_bar(place));
            let Some((index, model)) = index.zip(shown.model.borrow().clone()) else { continue };
            self.selection.change(Some(index));
            let is_dealt_with = model.press(index, place.x - INSET + scrolled.offset().x);
            if !is_left || is_dealt_with {
                clicks = ClickRun::default();
            } else if self.is_popup || clicks.count(place).is_multiple_of(2) {
                self.activations.send(index);
            }
        }
    }

    async fn follow_input(&self, shown: &Shown) {
        /// A pause this long starts a new search.
        const PAUSE: Duration = Duration::from_secs(1);
        /// How far a search goes, so that a key never stalls a long list.
        const MOST_SEARCHED: usize = 100_000;
        let (mut prefix, mut typed_at) = (String::new(), Duration::ZERO);
        loop {
            let input = self.control.input().await;
            let Some(model) = shown.model.borrow().clone().filter(|model| !model.input(&input))
            else {
                continue;
            };
            let Some(last) = model.len().checked_sub(1) else { continue };
            let current = self.selection.get().filter(|&index| index <= last);
            let page = ((self.scroller.get().viewport.height / shown.metrics.get().row) as usize)
                .max(3)
                - 2;
            let next = match input {
                ControlInput::Key(press) => match (press.key, current) {
                    (Key::Enter, _) => {
                        current.into_iter().for_each(|index| self.activations.send(index));
                        continue;
                    }
                    (Key::End, _) => last,
                    (Key::ArrowUp, Some(index)) => index.saturating_sub(1),
                    (Key::ArrowDown, Some(index)) => index + 1,
                    (Key::PageUp, Some(index)) => index.saturating_sub(page),
                    (Key::PageDown, Some(index)) => index.saturating_add(page),
                    _ => 0,
                },
                ControlInput::Text(text) => {
                    if now() - std::mem::replace(&mut typed_at, now()) > PAUSE {
                        prefix.clear();
                    }
                    let from = current.map_or(0, |index| index + usize::from(prefix.is_empty()));
                    prefix += &text.to_lowercase();
                    let mut texts = (from..=last)
                        .chain(0..from)
                        .take(MOST_SEARCHED)
                        .map_while(|index| Some((index, model.text(index)?)));
                    let Some((index, _)) =
                        texts.find(|(_, text)| text.to_lowercase().starts_with(&prefix))
                    else {
                        continue;
                    };
                    index
                }
                ControlInput::Action { action: Action::Click, part: Some(index), .. } => {
                    if self.is_popup || current == Some(index) {
                        self.activations.send(index);
                    }
                    index
                }
                _ => {
                    self.scroller.obey(&input);
                    continue;
                }
            };
            self.selection.set(Some(next.min(last)));
        }
    }

    async fn follow_selection(&self, shown: &Rc<Shown>) {
        let (scroller, shown) = (self.scroller.clone(), shown.clone());
        let is_laid_out = self.scroller.signal().map(|now| now.viewport.height > 0.0).dedup();
        let selections = self.selection.signal().zip(is_laid_out);
        selections
            .for_each(move |(selection, is_laid_out)| {
                let Metrics { row, header, .. } = shown.metrics.get();
                if let Some(top) = selection.filter(|_| is_laid_out).map(|index| index as f64 * row)
                {
                    scroller.reveal_along(Axis::Vertical, top, top + row + header + 2.0 * INSET);
                }
            })
            .await;
    }
}

pub(super) fn describe_row(node: &mut Node, text: &str, index: usize, is_selected: bool) {
    node.set_label(text);
    node.set_position_in_set(index);
    node.set_selected(is_selected);
    node.add_action(Action::Click);
}
