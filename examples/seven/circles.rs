//! Drawing circles, with undo and redo.

use meanwhile::prelude::*;
use meanwhile::widgets::theme;

#[derive(Clone, Default)]
struct Drawing {
    circles: Vec<Circle>,
    past: Vec<Vec<Circle>>,
    future: Vec<Vec<Circle>>,
}

pub(crate) fn drawer() -> Sig<View> {
    let (drawing, nearest) = (Var::new(Drawing::default()), Var::new(None));
    let undo = PushButton::new("Undo").shortcut(Modifiers::COMMAND, 'z');
    let redo = PushButton::new("Redo").shortcut(Modifiers::COMMAND, 'y');
    let adjust = MenuItem::new("Adjust diameter…").enabled(nearest.map(|it| it.is_some()));
    let tools = row((
        undo.enabled(drawing.map(|it| !it.past.is_empty())),
        redo.enabled(drawing.map(|it| !it.future.is_empty())),
        spacer(),
        Label::new("Click to add a circle, right-click one to resize it").muted(),
    ));
    let paper = canvas(paper(drawing.clone(), nearest.clone())).named("Drawing");
    column((tools, paper.context_menu(Menu::new().item(&adjust)).grow())).gap(12.0).meanwhile(
        async move {
            loop {
                let step = choice([
                    (undo.click(), Drawing::undo as fn(&mut _)),
                    (redo.click(), Drawing::redo),
                ]);
                match (race(step, adjust.click()).await.left(), nearest.get()) {
                    (Some(step), _) => drawing.update(step),
                    (None, Some(index)) => resize(&drawing, index).await,
                    (None, None) => {}
                }
            }
        },
    )
}

/// A program of pictures, which knows nothing of widgets.
fn paper(drawing: Var<Drawing>, nearest: Var<Option<usize>>) -> Sig<Picture, impl Sized> {
    let pictures =
        drawing.signal().zip(&nearest).zip(theme()).map(|((drawing, nearest), theme)| {
            Picture::stack(drawing.circles.iter().enumerate().map(|(index, &circle)| {
                let fill =
                    theme.accent.multiply_alpha(if nearest == Some(index) { 0.45 } else { 0.08 });
                Picture::stroke(circle, 1.5, theme.accent).over(Picture::fill(circle, fill))
            }))
        });
    let pointing =
        pointer().zip(&drawing).for_each(move |(at, drawing)| nearest.set(drawing.nearest(at)));
    let adding = repeat(|| press(Left)).for_each(move |at| {
        drawing.update(|drawing| {
            if drawing.nearest(at).is_none() {
                drawing.remember(drawing.circles.clone());
                drawing.circles.push(Circle::new(at, 25.0));
            }
        });
    });
    pictures.until(both(pointing, adding))
}

/// The circle follows the slider, and the whole dialog is one step to undo.
async fn resize(drawing: &Var<Drawing>, index: usize) {
    let before = drawing.get().circles;
    let diameter = Binding::computed(
        drawing,
        move |drawing| 2.0 * drawing.circles[index].radius,
        move |drawing, diameter| {
            let mut drawing = drawing.clone();
            drawing.circles[index].radius = diameter / 2.0;
            Some(drawing)
        },
    );
    let done = PushButton::new("Done").primary().shortcut(Modifiers::empty(), Key::Escape);
    let slider = Slider::new(4.0..=200.0).step(1.0).bind(diameter);
    modal(row((label("Diameter"), slider, &done)).gap(12.0).meanwhile(done.click())).await;
    if drawing.get().circles != before {
        drawing.update(|drawing| drawing.remember(before));
    }
}

impl Drawing {
    /// Of the circles around a point, the one whose centre is nearest.
    fn nearest(&self, point: Point) -> Option<usize> {
        let around = self.circles.iter().enumerate().filter(|(_, it)| it.contains(point));
        let distance = |circle: &Circle| circle.center.distance(point);
        around.min_by(|(_, a), (_, b)| distance(a).total_cmp(&distance(b))).map(|(index, _)| index)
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
