//! Drawing circles, with undo and redo.

use meanwhile::prelude::*;

#[derive(Clone, Default)]
struct Drawing {
    circles: Vec<Circle>,
    past: Vec<Vec<Circle>>,
    future: Vec<Vec<Circle>>,
    pointer: Point,
}

enum Command {
    Undo,
    Redo,
    Adjust,
}

pub(crate) fn drawer() -> Sig<View> {
    let drawing = Var::new(Drawing::default());
    let undo = PushButton::new("Undo").shortcut(Modifiers::COMMAND, 'z');
    let redo = PushButton::new("Redo").shortcut(Modifiers::COMMAND, 'y');
    let adjust =
        MenuItem::new("Adjust diameter…").enabled(drawing.map(|it| it.nearest().is_some()));
    let tools = row((
        undo.enabled(drawing.map(|it| !it.past.is_empty())),
        redo.enabled(drawing.map(|it| !it.future.is_empty())),
        spacer(),
        Label::new("Click to add a circle, right-click one to resize it").muted(),
    ));
    let paper = canvas(paper(drawing.clone())).named("Drawing");
    let paper = paper.context_menu(Menu::new().item(&adjust));
    column((tools, paper.grow())).gap(12.0).meanwhile(async move {
        loop {
            let commands = [
                (undo.click(), Command::Undo),
                (redo.click(), Command::Redo),
                (adjust.click(), Command::Adjust),
            ];
            match choice(commands).await {
                Command::Undo => drawing.update(Drawing::undo),
                Command::Redo => drawing.update(Drawing::redo),
                Command::Adjust => resize(&drawing).await,
            }
        }
    })
}

/// A program of pictures, which knows nothing of widgets.
fn paper(drawing: Var<Drawing>) -> Sig<Picture> {
    let pictures = combine((&drawing, theme())).map(|(drawing, theme)| drawing.paint(theme.accent));
    let pointed = Binding::part(&drawing, |drawing| &mut drawing.pointer);
    pictures
        .alongside(pointer().for_each(move |at| pointed.set(at)))
        .alongside(presses(Left).for_each(move |at| drawing.update(|drawing| drawing.add(at))))
}

/// The circle follows the slider, and the whole dialog is one step to undo.
async fn resize(drawing: &Var<Drawing>) {
    let Some(index) = drawing.get().nearest() else { return };
    let before = drawing.get().circles;
    let radius = Binding::part(drawing, move |drawing| &mut drawing.circles[index].radius);
    let diameter = Binding::computed(radius, |r| 2.0 * r, |_, d| Some(d / 2.0));
    let done = PushButton::new("Done").primary().shortcut(Modifiers::empty(), Key::Escape);
    let slider = Slider::new(4.0..=200.0).step(1.0).bind(diameter);
    modal(row((label("Diameter"), slider, &done)).gap(12.0).meanwhile(done.click())).await;
    if drawing.get().circles != before {
        drawing.update(|drawing| drawing.remember(before));
    }
}

impl Drawing {
    fn paint(&self, color: Color) -> Picture {
        let nearest = self.nearest();
        Picture::stack(self.circles.iter().enumerate().map(|(index, &circle)| {
            let fill = color.multiply_alpha(if nearest == Some(index) { 0.45 } else { 0.08 });
            Picture::stroke(circle, 1.5, color).over(Picture::fill(circle, fill))
        }))
    }

    /// Of the circles around the pointer, the one whose centre is nearest.
    fn nearest(&self) -> Option<usize> {
        let around = self.circles.iter().enumerate().filter(|(_, it)| it.contains(self.pointer));
        let distance = |circle: &Circle| circle.center.distance(self.pointer);
        around.min_by(|(_, a), (_, b)| distance(a).total_cmp(&distance(b))).map(|(index, _)| index)
    }

    fn add(&mut self, center: Point) {
        if !self.circles.iter().any(|circle| circle.contains(center)) {
            self.remember(self.circles.clone());
            self.circles.push(Circle::new(center, 25.0));
        }
    }

    fn remember(&mut self, before: Vec<Circle>) {
        self.past.push(before);
        self.future.clear();
    }

    fn undo(&mut self) {
        self.future.extend(self.past.pop().map(|it| std::mem::replace(&mut self.circles, it)));
    }

    fn redo(&mut self) {
        self.past.extend(self.future.pop().map(|it| std::mem::replace(&mut self.circles, it)));
    }
}
