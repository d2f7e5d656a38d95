//! The widget behind both the field and the editor.

use std::cell::RefCell;
use std::rc::Rc;

use meanwhile_core::{Sig, Source, Var, both, dyn_list, wait_for};
use meanwhile_input::Button::Left;
use meanwhile_input::accesskit::{Action, ActionData, Invalid};
use meanwhile_input::{Cursor, KeyPress, Modifiers, copy, modifiers, paste, press};
use meanwhile_picture::internal::Snapped;
use meanwhile_picture::kurbo::Axis;
use meanwhile_picture::{Picture, Point, Rect, RegionId, Size, Vec2};

use super::document::{Document, Kind};
use super::keys::{Command, command};
use super::page::Page;
use super::runs;
use super::selection::{Gesture, Motion, Unit};
use crate::control::ClickRun;
use crate::look::look;
use crate::paint::{edge, ring, rule, well, well_edge};
use crate::scroller::{Scrolled, Scroller};
use crate::signals::current;
use crate::view::Caret;
use crate::{
    Align, Binding, Control, ControlInput, ControlState, IntoProperty, IntoText, Property, Role,
    View,
};

/// Between the outline and the text.
const PADDING: Vec2 = Vec2::new(9.0, 6.0);

#[derive(Clone)]
pub(super) struct Entry {
    pub(super) control: Control,
    pub(super) text: Binding<String>,
    pub(super) placeholder: Property<String>,
    pub(super) is_invalid: Property<bool>,
    pub(super) submissions: Source<String>,
    draft: Rc<RefCell<Draft>>,
    /// Written whenever the draft changes.
    changes: Var<()>,
    pastes: Source<()>,
    scroller: Scroller,
}

/// What the user sees, which a computed binding may have refused or rounded.
struct Draft {
    document: Document,
    /// What the binding last held, as far as this knows.
    agreed: Option<String>,
    /// Whether the binding has yet to report a write from here.
    awaits_echo: bool,
    /// Whether the input method takes itself to be composing.
    has_preedit: bool,
    /// What the input method knows the field by, once it has had to start afresh.
    field: Option<RegionId>,
}

impl Draft {
    /// A composition that has ended here, as by a click, must not go on in the input method.
    fn field(&mut self) -> Option<RegionId> {
        if self.has_preedit && !self.document.is_composing() {
            (self.has_preedit, self.field) = (false, Some(RegionId::new()));
        }
        self.field
    }
}

impl Entry {
    pub(super) fn new(kind: Kind) -> Self {
        let draft = Draft {
            document: Document::new(kind),
            agreed: None,
            awaits_echo: false,
            has_preedit: false,
            field: None,
        };
        Self {
            control: Control::new().with_cursor(Cursor::Text),
            text: Binding::new(String::new()),
            placeholder: "".into_text(),
            is_invalid: false.into_property(),
            submissions: Source::new(),
            draft: Rc::new(RefCell::new(draft)),
            changes: Var::new(()),
            pastes: Source::new(),
            scroller: Scroller::new(),
        }
    }

    pub(super) fn views(self) -> Sig<View, impl Sized> {
        let (loader, drawer, mut is_first) = (self.clone(), self.clone(), true);
        let loads = self.text.map(move |text| loader.follow(text, std::mem::take(&mut is_first)));
        let looks = self.placeholder.signal_or(String::new()).zip(self.is_invalid.signal_or(false));
        let data = loads.zip(&self.changes).zip(looks.zip(self.scroller.signal()));
        let draw = move |(_, ((placeholder, is_invalid), now)), state: &ControlState| {
            drawer.view(placeholder, is_invalid, now, state)
        };
        self.control.clone().run(data, draw, async move |_| {
            let leaver = Leaver(self.clone());
            let blurring = self
                .control
                .focused()
                .filter(|&is_focused| !is_focused)
                .for_each(move |_| leaver.leave());
            both(
                both(both(self.follow_input(), self.follow_pastes()), self.follow_pointer()),
                both(blurring, self.scroller.follow_bars()),
            )
            .await;
        })
    }

    /// Takes the binding's text, unless that would disturb what the user is typing.
    fn follow(&self, text: String, is_first: bool) {
        let draft = &mut *self.draft.borrow_mut();
        let is_users =
            std::mem::take(&mut draft.awaits_echo) || is_first || self.control.focus_var().get();
        if !is_users || draft.agreed.as_ref() != Some(&text) {
            let was_reversed = draft.document.page.is_reversed();
            draft.document.load(&text);
            if draft.document.page.is_reversed() != was_reversed {
                // The text begins at the other side now.
                let start = if was_reversed { 0.0 } else { f64::MAX };
                self.scroller.reveal_along(Axis::Horizontal, start, start);
            }
            draft.agreed = Some(text);
        }
    }

    /// Changes the draft, passes on its text if that is new, and shows the caret.
    fn edit(&self, change: impl FnOnce(&mut Document)) {
        let mut draft = self.draft.borrow_mut();
        let before = draft.document.text().to_owned();
        change(&mut draft.document);
        if draft.document.text() != before
            && let Some(agreed) = self.text.write(draft.document.text().into())
        {
            (draft.agreed, draft.awaits_echo) = (Some(agreed), true);
        }
        self.scroller.reveal(draft.document.page.caret().inflate(PADDING.x, PADDING.y) + PADDING);
        self.changes.set(());
    }

    /// Makes a change that the input method knows of.
    fn edit_as_told(&self, change: impl FnOnce(&mut Document)) {
        self.edit(change);
        let draft = &mut *self.draft.borrow_mut();
        draft.has_preedit = draft.document.is_composing();
    }

    async fn follow_input(&self) {
        loop {
            match self.control.input().await {
                ControlInput::Text(text) => self.edit_as_told(|it| it.insert(&text, true)),
                // One that changes nothing must not scroll to the caret.
                ControlInput::Preedit(preedit)
                    if !preedit.text.is_empty() || self.draft.borrow().has_preedit =>
                {
                    self.edit_as_told(|it| it.compose(&preedit))
                }
                // While text is being composed, keys are the input method's.
                ControlInput::Key(press) if !self.draft.borrow().document.is_composing() => {
                    self.obey(press).await
                }
                ControlInput::Action { action, data: Some(ActionData::Value(text)), .. } => self
                    .edit(|it| {
                        it.accept_composition();
                        if action == Action::SetValue {
                            it.for_moving().jump(Some(0), usize::MAX);
                        }
                        it.insert(&text, false);
                    }),
                input @ ControlInput::Action { .. } => self.scroller.obey(&input),
                _ => {}
            }
        }
    }

    /// Beside the other input, which would be lost while a slow paste is awaited.
    async fn follow_pastes(&self) {
        let entry = self.clone();
        let pastes = self.pastes.occurrences().map(move |()| {
            let entry = entry.clone();
            wait_for::<(), _>(async move {
                let Some(text) = paste().await else { return };
                // By now the field may be disabled, or the user composing.
                if current(look()).await.is_some_and(|look| look.is_enabled) {
                    entry.edit(|it| {
                        it.accept_composition();
                        it.insert(&text, false);
                    });
                }
            })
        });
        dyn_list(pastes).result().await;
    }

    async fn obey(&self, press: KeyPress) {
        let has_lines = self.draft.borrow().document.kind == Kind::Paragraphs;
        let Some(command) = command(press, has_lines) else { return };
        match command {
            Command::Move(motion) => self.travel(motion, 1),
            Command::Page(motion) => {
                let line = self.draft.borrow().document.page.caret().height().max(1.0);
                self.travel(
                    motion,
                    ((self.scroller.get().viewport.height / line) as usize).clamp(2, 1000) - 1,
                );
            }
            Command::Jump(from, to) => self.edit(|it| it.for_moving().jump(from, to)),
            Command::Delete { is_backward, is_word } => {
                self.edit(|it| it.delete(is_backward, is_word))
            }
            Command::Enter if has_lines => self.edit(|it| it.insert("\n", true)),
            Command::Enter => self.submissions.send(self.draft.borrow().document.text().into()),
            Command::Undo => self.edit(|it| it.undo(true)),
            Command::Redo => self.edit(|it| it.undo(false)),
            Command::Copy | Command::Cut => {
                let Some(selected) = self.draft.borrow().document.selected() else { return };
                copy(selected).await;
                if matches!(command, Command::Cut) {
                    self.edit(|it| it.insert("", false));
                }
            }
            Command::Paste => self.pastes.send(()),
            Command::Type => {}
        }
    }

    fn travel(&self, motion: Motion, times: usize) {
        self.edit(|document| {
            let page = document.for_moving();
            for _ in 0..times {
                page.travel(motion);
            }
        });
    }

    async fn follow_pointer(&self) {
        let mut run = ClickRun::default();
        loop {
            let place = press(Left).await;
            if self.draft.borrow().document.kind == Kind::Paragraphs
                && self.scroller.is_on_bar(place)
            {
                continue;
            }
            let clicks = (run.count(place) - 1) % 3 + 1;
            let extends =
                current(modifiers()).await.is_some_and(|held| held.contains(Modifiers::SHIFT));
            let gesture = match clicks {
                1 if extends => Gesture::ShiftClick,
                1 => Gesture::Click,
                2 => Gesture::Take(Unit::Word),
                _ => Gesture::Take(Unit::Paragraph),
            };
            self.point(place, gesture);
            let entry = self.clone();
            let extend = move |to| {
                if to != place {
                    entry.point(to, Gesture::Drag);
                }
            };
            self.control.drag(extend).await;
        }
    }

    fn point(&self, place: Point, gesture: Gesture) {
        let in_text = place - PADDING + self.scroller.get().offset();
        self.edit(|it| it.for_moving().point(in_text, gesture));
    }

    fn view(
        &self,
        placeholder: String,
        is_invalid: bool,
        now: Scrolled,
        state: &ControlState,
    ) -> View {
        let field = self.draft.borrow_mut().field().unwrap_or(self.control.id());
        let (document, theme) = (&mut self.draft.borrow_mut().document, state.theme());
        let (kind, rect) = (document.kind, now.viewport.to_rect());
        let has_lines = kind == Kind::Paragraphs;
        let room = rect.width() - 2.0 * PADDING.x;
        document.page.format(theme, room, rect + now.wanted() - PADDING);
        let Size { width, height } = document.page.size() + (2.0 * PADDING).to_size();
        let extent = if has_lines { Size::new(0.0, height) } else { Size::new(width + 1.0, 0.0) };
        let now = now.over(extent);
        let top =
            if has_lines { PADDING.y } else { ((rect.height() - theme.line()) / 2.0).round() };
        let origin = Vec2::new(PADDING.x, top) - now.offset().round();
        let mut inside = contents(&document.page, rect - origin, state);
        if document.text().is_empty() && !document.is_composing() {
            inside = inside
                .over(state.look.caption(&placeholder, theme.muted.multiply_alpha(0.8)).picture);
        }
        let edge = match is_invalid && state.is_enabled {
            true if state.is_focused => {
                error_edge(rect, state).over(ring(rect, theme.radius, theme.error))
            }
            true => error_edge(rect, state),
            false => {
                well_edge(&ControlState { shows_focus: state.is_focused, ..state.clone() }, rect)
            }
        };
        let picture =
            inside.translate(origin).clip(rect.inflate(-3.0, -1.0)).over(well(state, rect));
        let line = theme.control_height();
        let view = match has_lines {
            true => {
                let view = View::flexible((240.0, 4.0 * line), (60.0, line))
                    .behind(move |_| picture.clone());
                self.scroller.with_bars(view.align(Align::Stretch), now, state, edge)
            }
            false => View::flexible((180.0, line), (40.0, line))
                .behind(move |_| edge.clone().over(picture.clone())),
        };
        let area = (kind != Kind::Password).then(|| document.page.caret() + origin);
        let (draft, entry) = (self.draft.clone(), self.clone());
        let caret = Rc::new(Caret {
            field,
            area,
            selection: document.page.ends(),
            runs: Box::new(move || runs::of(&draft.borrow().document.page, origin, rect)),
            select: Box::new(move |[from, to]| {
                entry.edit(|it| it.for_moving().jump(Some(from), to))
            }),
        });
        let view = view.takes_keys(match (document.is_composing(), has_lines) {
            (true, _) => |_| true,
            (false, true) => |press| command(press, true).is_some(),
            (false, false) => |press| command(press, false).is_some(),
        });
        let role = match kind {
            Kind::Line => Role::TextInput,
            Kind::Password => Role::PasswordInput,
            Kind::Paragraphs => Role::MultilineTextInput,
        };
        let draft = self.draft.clone();
        view.scrolled_by(&self.scroller, Some(extent))
            .conducted(|it| it.caret = Some(caret))
            .described(role, move |node| {
                node.set_value(draft.borrow().document.page.shown());
                node.add_action(Action::SetValue);
                node.add_action(Action::ReplaceSelectedText);
                node.add_action(Action::SetTextSelection);
                if !placeholder.is_empty() {
                    node.set_placeholder(&*placeholder);
                }
                if is_invalid {
                    node.set_invalid(Invalid::True);
                }
            })
    }
}

fn error_edge(rect: Rect, state: &ControlState) -> Picture {
    let (shape, error) = (edge(rect, state.theme().radius), state.theme().error);
    Picture::stroke(shape, 1.0, error).over(Picture::fill(shape, error.multiply_alpha(0.08)))
}

/// The text with its selection and caret, in its own coordinates.
fn contents(page: &Page, visible: Rect, state: &ControlState) -> Picture {
    let (theme, [selected, composed]) = (state.theme(), page.marks(visible));
    let highlight = if state.is_focused {
        theme.accent.multiply_alpha(0.3)
    } else {
        theme.muted.multiply_alpha(0.2)
    };
    let mut layers = Vec::from_iter(
        selected.into_iter().map(|area| Picture::fill(Snapped::area(area), highlight)),
    );
    layers.push(page.picture(visible, state.look.ink(theme.text)));
    layers.extend(
        composed.into_iter().map(|area| rule(Rect { y0: area.y1 - 1.0, ..area }, theme.text)),
    );
    if state.is_focused && page.shows_caret() {
        layers.push(rule(page.caret().round(), theme.text));
    }
    Picture::stack(layers)
}

/// Keeps text that was being composed when the field loses the focus, or goes.
struct Leaver(Entry);

impl Leaver {
    fn leave(&self) {
        if self.0.draft.try_borrow().is_ok_and(|draft| draft.document.is_composing()) {
            self.0.edit(Document::accept_composition);
        }
    }
}

impl Drop for Leaver {
    fn drop(&mut self) {
        self.leave();
    }
}
