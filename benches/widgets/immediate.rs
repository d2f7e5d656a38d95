//! The same interface in egui, which gets a whole click in one pass and is spared tessellation.

use std::ops::Range;

use egui::{Context, Event, Modifiers, PointerButton, Pos2, RawInput, Rect, ScrollArea, Ui, pos2};

use crate::{COUNTING_ROW, GAP, ROW, ROW_HEIGHT, WINDOW, count_text};

/// Which rows each pass lays out.
#[derive(Clone, Copy)]
pub(crate) enum Rows {
    /// With `ScrollArea::show`, which allows rows of any height, as Meanwhile's `column` does.
    All,
    /// With `ScrollArea::show_rows`, as egui advises for many rows of one height.
    InView,
}

pub(crate) struct Counter {
    context: Context,
    rows: Rows,
    form: Form,
    clicks: usize,
}

struct Form {
    texts: Vec<String>,
    button: Rect,
    counted: usize,
}

impl Counter {
    pub(crate) fn new(widgets: usize, rows: Rows) -> Self {
        let context = Context::default();
        // egui's rows are lower, so it would have more widgets in view.
        context.all_styles_mut(|style| {
            style.spacing.interact_size.y = ROW_HEIGHT as f32;
            style.spacing.item_spacing.y = GAP as f32;
        });
        let texts = (0..widgets).map(|index| index.to_string()).collect();
        let form = Form { texts, button: Rect::ZERO, counted: 0 };
        let mut counter = Self { context, rows, form, clicks: 0 };
        for _ in 0..3 {
            counter.pass(vec![Event::PointerMoved(counter.form.button.center())]);
        }
        counter
    }

    pub(crate) fn click(&mut self) -> usize {
        let (pos, button) = (self.form.button.center(), PointerButton::Primary);
        let modifiers = Modifiers::NONE;
        self.clicks += 1;
        self.pass(
            [true, false]
                .map(|pressed| Event::PointerButton { pos, button, pressed, modifiers })
                .into(),
        )
    }

    pub(crate) fn check(&mut self) {
        assert!(self.click() > 100, "egui drew too little");
        assert_eq!(self.form.texts[COUNTING_ROW * ROW + 1], count_text(self.clicks));
        assert_eq!(f64::from(self.form.button.top()), COUNTING_ROW as f64 * (ROW_HEIGHT + GAP));
    }

    fn pass(&mut self, events: Vec<Event>) -> usize {
        let Self { context, rows, form, .. } = self;
        let screen_rect =
            Some(Rect::from_min_max(Pos2::ZERO, pos2(WINDOW.0 as f32, WINDOW.1 as f32)));
        let mut output =
            context.run_ui(RawInput { screen_rect, events, ..RawInput::default() }, |ui| {
                let (area, count) = (ScrollArea::vertical(), form.texts.len() / ROW);
                match rows {
                    Rows::All => area.show(ui, |ui| form.show(ui, 0..count)),
                    Rows::InView => {
                        area.show_rows(ui, ROW_HEIGHT as f32, count, |ui, rows| form.show(ui, rows))
                    }
                };
            });
        output.textures_delta.clear();
        output.shapes.len()
    }
}

impl Form {
    fn show(&mut self, ui: &mut Ui, rows: Range<usize>) {
        for row in rows {
            ui.horizontal(|ui| {
                for (pair, texts) in self.texts[row * ROW..][..ROW].chunks_mut(2).enumerate() {
                    let response = ui.button(&texts[0]);
                    if (row, pair) == (COUNTING_ROW, 0) {
                        self.button = response.rect;
                        if response.clicked() {
                            self.counted += 1;
                            texts[1] = count_text(self.counted);
                        }
                    }
                    ui.label(&texts[1]);
                }
            });
        }
    }
}
