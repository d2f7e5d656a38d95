//! The same interface in egui, which gets a whole click in one pass and is spared tessellation.

use egui::{Context, Event, Modifiers, PointerButton, Pos2, RawInput, Rect, ScrollArea, pos2};

use crate::{COUNTING_ROW, ROW, WINDOW, count_text};

pub(crate) struct Counter {
    context: Context,
    texts: Vec<String>,
    button: Pos2,
    clicks: usize,
    counted: usize,
}

impl Counter {
    pub(crate) fn new(widgets: usize) -> Self {
        let texts = (0..widgets).map(|index| index.to_string()).collect();
        let mut counter =
            Self { context: Context::default(), texts, button: Pos2::ZERO, clicks: 0, counted: 0 };
        for _ in 0..3 {
            counter.pass(vec![Event::PointerMoved(counter.button)]);
        }
        counter
    }

    pub(crate) fn click(&mut self) -> usize {
        let (pos, button, modifiers) = (self.button, PointerButton::Primary, Modifiers::NONE);
        self.clicks += 1;
        self.pass(
            [true, false]
                .map(|pressed| Event::PointerButton { pos, button, pressed, modifiers })
                .into(),
        )
    }

    pub(crate) fn check(&mut self) {
        assert!(self.click() > 100, "egui drew too little");
        assert_eq!(self.texts[COUNTING_ROW * ROW + 1], count_text(self.clicks));
    }

    fn pass(&mut self, events: Vec<Event>) -> usize {
        let Self { context, texts, button, counted, .. } = self;
        let screen_rect =
            Some(Rect::from_min_max(Pos2::ZERO, pos2(WINDOW.0 as f32, WINDOW.1 as f32)));
        let mut output =
            context.run_ui(RawInput { screen_rect, events, ..RawInput::default() }, |ui| {
                ScrollArea::vertical().show(ui, |ui| {
                    for (row, texts) in texts.chunks_mut(ROW).enumerate() {
                        ui.horizontal(|ui| {
                            for (pair, texts) in texts.chunks_mut(2).enumerate() {
                                let response = ui.button(&texts[0]);
                                if (row, pair) == (COUNTING_ROW, 0) {
                                    *button = response.rect.center();
                                    if response.clicked() {
                                        *counted += 1;
                                        texts[1] = count_text(*counted);
                                    }
                                }
                                ui.label(&texts[1]);
                            }
                        });
                    }
                });
            });
        output.textures_delta.clear();
        output.shapes.len()
    }
}
