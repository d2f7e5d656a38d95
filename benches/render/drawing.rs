//! The README's program, from a host's events to pixels.

use std::hint::black_box;

use meanwhile::input::{Event, Router, WindowId};
use meanwhile::prelude::*;
use meanwhile::render::{CpuRenderer, Redraw, append_to_scene, vello};
use meanwhile_benches::{Contender, Report, timed};

use crate::VIEWPORT;
use crate::shapes::{WINDOW, boxes};

const STEP: Vec2 = Vec2::new(3.0, 2.0);

fn paint(rect: Rect) -> Picture {
    Picture::fill(rect, colors::TOMATO)
}

fn one_box() -> Sig<Picture> {
    Sig::new(async |out| {
        let rect = out.run(drag(Left).map(Drag::rect).map(paint)).await.rect();
        out.run(always(paint(rect)).until(click(Right)).in_region(rect)).await;
    })
}

fn stacked() -> Sig<Picture> {
    dyn_list(spawn(one_box)).stacked()
}

fn stacked_afresh() -> Sig<Picture> {
    dyn_list(spawn(one_box)).map(Picture::stack)
}

/// A window with no display.
struct Host {
    router: Router,
    renderer: CpuRenderer,
}

impl Host {
    fn new(program: Sig<Picture>) -> Self {
        Self { router: Router::new(program, WINDOW.size(), 1.0), renderer: CpuRenderer::new() }
    }

    fn feed(&mut self, event: Event) {
        // A mouse reports about this often, and a drag remembers its last 100 ms.
        let time = self.router.now() + Duration::from_millis(8);
        self.router.feed(time, event).unwrap();
    }

    fn render(&mut self) -> Redraw<'_> {
        let picture = self.router.take_picture(WindowId::MAIN).unwrap();
        self.renderer.render(&picture, VIEWPORT).unwrap()
    }

    fn begin_box(&mut self, rect: Rect) {
        self.feed(Event::PointerMove(rect.origin()));
        self.feed(Event::Press(Left, rect.origin()));
        self.feed(Event::PointerMove(far_corner(rect)));
    }

    /// Drags each out, with a frame after it.
    fn draw(&mut self, boxes: &[Rect]) {
        for &rect in boxes {
            self.begin_box(rect);
            self.feed(Event::Release(Left, far_corner(rect)));
            black_box(self.render());
        }
    }
}

fn scattered(count: usize) -> impl Iterator<Item = Rect> {
    boxes(count, WINDOW).into_iter().map(|(rect, _)| rect)
}

fn far_corner(rect: Rect) -> Point {
    Point::new(rect.x1, rect.y1)
}

/// A new box in the middle of the window, and how the others lie.
#[derive(Clone, Copy)]
struct Scene {
    size: Size,
    /// Whether the others keep clear of it. If not, more boxes in all mean more under it.
    is_clear: bool,
}

impl Scene {
    /// Each round moves the corner of the new box to or fro.
    fn dragging(self, program: Sig<Picture>, count: usize) -> impl FnMut() {
        let rect = Rect::from_center_size(WINDOW.center(), self.size);
        let is_allowed = |other: &Rect| !(self.is_clear && other.overlaps(rect.inflate(8.0, 8.0)));
        let others = Vec::from_iter(scattered(2 * count).filter(is_allowed).take(count));
        assert_eq!(others.len(), count);
        let mut host = Host::new(program);
        host.draw(&others);
        host.begin_box(rect);
        let expected = Picture::stack(others.into_iter().chain([rect]).map(paint));
        let mut afresh = CpuRenderer::new();
        assert_eq!(host.render().pixels, afresh.render(&expected, VIEWPORT).unwrap().pixels);

        let (mut corner, mut step) = (far_corner(rect), STEP);
        move || {
            (corner, step) = (corner + step, -step);
            host.feed(Event::PointerMove(corner));
            assert!(!host.render().damage.is_empty());
        }
    }
}

/// A contender that is set up only if it is wanted, since that can take seconds.
fn on_demand<'a, F: FnMut() + 'a>(who: &str, start: impl Fn() -> F + 'a) -> Contender<'a> {
    let mut round = None;
    Contender::self_timed(who, move |rounds| {
        let round = round.get_or_insert_with(&start);
        timed(|| (0..rounds).for_each(|_| round()))
    })
}

pub(crate) fn a_move_in_a_drag(report: &mut Report) {
    for (width, height, is_clear) in
        [(60, 40, true), (12, 12, false), (60, 40, false), (300, 200, false)]
    {
        let scene = Scene { size: Size::new(width.into(), height.into()), is_clear };
        let place = if is_clear { "beside" } else { "over" };
        let workload = format!("a move in a drag of {width} by {height}, {place} the others");
        let [many, few, many_afresh, few_afresh] = report.time(
            &workload,
            [
                on_demand("stacked, 10,000 boxes", || scene.dragging(stacked(), 10_000)),
                on_demand("stacked, 100 boxes", || scene.dragging(stacked(), 100)),
                on_demand("afresh, 10,000 boxes", || scene.dragging(stacked_afresh(), 10_000)),
                on_demand("afresh, 100 boxes", || scene.dragging(stacked_afresh(), 100)),
            ],
        );
        report.at_most(&workload, &many, 2.0, &few);
        report.compare(&workload, &many, &many_afresh);
        report.compare(&workload, &few, &few_afresh);
    }
}

/// The GPU is given every box in every frame, so there is less to save.
pub(crate) fn a_move_for_the_gpu(report: &mut Report) {
    let start = |program: fn() -> Sig<Picture>| {
        let mut host = Host::new(program());
        host.draw(&Vec::from_iter(scattered(10_000)));
        host.begin_box(Rect::new(370.0, 280.0, 430.0, 320.0));
        let (mut scene, mut corner, mut step) =
            (vello::Scene::new(), Point::new(430.0, 320.0), STEP);
        move || {
            (corner, step) = (corner + step, -step);
            host.feed(Event::PointerMove(corner));
            scene.reset();
            append_to_scene(
                host.router.main_window().picture(),
                &mut scene,
                Affine::IDENTITY,
                WINDOW,
            );
        }
    };
    let workload = "a move in a drag among 10,000 boxes, encoded for the GPU";
    let contenders =
        [on_demand("stacked", || start(stacked)), on_demand("afresh", || start(stacked_afresh))];
    let [ours, afresh] = report.time(workload, contenders);
    report.compare(workload, &ours, &afresh);
}

/// In linear time, each of many boxes would take as long as each of a few.
pub(crate) fn one_box_after_another(report: &mut Report) {
    let contender = |who, count| {
        let boxes = Vec::from_iter(scattered(count));
        Contender::with_setup(who, || Host::new(stacked()), move |host| host.draw(&boxes))
            .per(count)
    };
    let workload = "drawing one box after another, for each";
    let [many, few] =
        report.time(workload, [contender("of 10,000", 10_000), contender("of 1,000", 1000)]);
    report.at_most(workload, &many, 2.0, &few);
}
