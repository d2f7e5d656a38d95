//! Meanwhile's side.

use std::cell::Cell;
use std::rc::Rc;

use meanwhile_core::IntoSig;
use meanwhile_input::Button::Left;
use meanwhile_input::Harness;
use meanwhile_picture::canvas::{Canvas, GlyphRun, Outline, Paint};
use meanwhile_picture::{Affine, BezPath, Color, Rect, Size, Stroke};
use meanwhile_widgets::{GuiHarness, ListBox, PushButton, Role, column, label, row, scroll};

use crate::{COUNTING_ROW, GAP, ROW, ROW_HEIGHT, WINDOW, count_text};

pub(crate) struct Counter {
    gui: Harness,
    widgets: usize,
    clicks: usize,
}

impl Counter {
    pub(crate) fn new(widgets: usize) -> Self {
        let pair = |index: usize| {
            let button = PushButton::new(index.to_string());
            let text = match index == COUNTING_ROW * ROW {
                true => label(button.clicks().scan(0, |clicks, ()| clicks + 1).map(count_text)),
                false => label((index + 1).to_string()),
            };
            [button.into_sig(), text]
        };
        let line =
            |first: usize| row(Vec::from_iter((first..first + ROW).step_by(2).flat_map(pair)));
        let mut gui =
            Harness::gui(scroll(column(Vec::from_iter((0..widgets).step_by(ROW).map(line)))));
        gui.resize(WINDOW);
        gui.hover_on(Role::Button, &(COUNTING_ROW * ROW).to_string());
        Self { gui, widgets, clicks: 0 }
    }

    pub(crate) fn click(&mut self) -> usize {
        self.clicks += 1;
        self.gui.press(Left).release(Left);
        draw(&self.gui)
    }

    pub(crate) fn check(&mut self) {
        assert!(self.click() > 100, "too little was drawn");
        let labels = self.gui.names(Role::Label);
        assert_eq!(labels[COUNTING_ROW * ROW / 2], count_text(self.clicks));
        assert_eq!(labels.len() + self.gui.names(Role::Button).len(), self.widgets);
        let button = self.gui.find(Role::Button, &(COUNTING_ROW * ROW).to_string()).bounds();
        assert_eq!(button.y0, COUNTING_ROW as f64 * (ROW_HEIGHT + GAP));
    }
}

pub(crate) struct List {
    gui: Harness,
    /// Rows are numbered afresh on each way up or down, so that both lists shape new text alike.
    laps: Rc<Cell<usize>>,
    steps: usize,
}

const STEP: f64 = 120.0;
const STEPS_A_LAP: usize = 100;

impl List {
    /// It scrolls up and down from the middle.
    pub(crate) fn new(rows: usize) -> Self {
        let laps = Rc::new(Cell::new(0));
        let lap = laps.clone();
        let list =
            ListBox::generated(rows, move |row| format!("Row {row:07} of lap {:05}", lap.get()));
        let mut gui = Harness::gui(list);
        let range = gui.find(Role::ListBox, "").node().scroll_y_max().expect("a list scrolls");
        gui.resize(WINDOW)
            .move_to((100.0, 100.0))
            .wheel((0.0, (range - STEP * STEPS_A_LAP as f64) / 2.0));
        Self { gui, laps, steps: 0 }
    }

    pub(crate) fn scroll(&mut self) -> usize {
        self.laps.set(self.steps / STEPS_A_LAP);
        self.steps += 1;
        self.gui.wheel((0.0, if self.laps.get().is_multiple_of(2) { STEP } else { -STEP }));
        draw(&self.gui)
    }

    pub(crate) fn check(&mut self) {
        let offset =
            |list: &Self| list.gui.find(Role::ListBox, "").node().scroll_y().unwrap_or(0.0);
        for _ in 0..2 * STEPS_A_LAP {
            let before = offset(self);
            assert!(self.scroll() > 20, "too little was drawn");
            assert_eq!((offset(self) - before).abs(), STEP);
        }
    }
}

/// Makes the draw list, and gives its length.
fn draw(gui: &Harness) -> usize {
    let mut list = DrawList(Vec::new());
    gui.picture().draw(&mut list, Affine::IDENTITY, Size::from(WINDOW).to_rect());
    std::hint::black_box(list).0.len()
}

struct DrawList(Vec<(Command, Affine)>);

#[expect(dead_code, reason = "only making the list is measured")]
enum Command {
    Rect(Rect),
    Path(BezPath),
    Glyphs(GlyphRun, Color),
    Layer,
    Pop,
}

impl Canvas for DrawList {
    fn fill(&mut self, outline: Outline<'_>, transform: &Affine, _: Paint<'_>) {
        self.push_clip(outline, transform);
    }

    fn stroke(&mut self, path: &BezPath, _: &Stroke, transform: &Affine, _: Paint<'_>) {
        self.0.push((Command::Path(path.clone()), *transform));
    }

    fn glyphs(&mut self, run: &GlyphRun, transform: &Affine, color: Color) {
        self.0.push((Command::Glyphs(run.clone(), color), *transform));
    }

    fn push_clip(&mut self, outline: Outline<'_>, transform: &Affine) {
        let command = match outline {
            Outline::Rect(rect) => Command::Rect(*rect),
            Outline::Path(path) => Command::Path(path.clone()),
        };
        self.0.push((command, *transform));
    }

    fn pop_clip(&mut self) {
        self.0.push((Command::Pop, Affine::IDENTITY));
    }

    fn push_layer(&mut self, _: f32, _: Rect) {
        self.0.push((Command::Layer, Affine::IDENTITY));
    }

    fn pop_layer(&mut self) {
        self.pop_clip();
    }
}
