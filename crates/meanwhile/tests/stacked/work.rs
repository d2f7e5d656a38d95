//! What a change costs among many pictures, in bytes allocated. Whatever visits all the pictures of
//! a list or a stack makes an array of them, so it shows here.

use meanwhile::prelude::*;

const FEW: usize = 100;
const MANY: usize = 3200;

/// Enough changes for `stacked` to be following them.
const WARM_UP: usize = 16;

fn cell(index: usize) -> Rect {
    let corner = Point::new((index % 64) as f64, (index / 64) as f64).to_vec2() * 10.0;
    Rect::new(1.0, 1.0, 7.0, 7.0) + corner
}

fn paint(rect: Rect) -> Picture {
    Picture::fill(rect, colors::TOMATO)
}

/// `start` gives a step for that many pictures, which is called with its number.
fn assert_logarithmic<F: FnMut(usize)>(start: impl Fn(usize) -> F) {
    let [few, many] = [FEW, MANY].map(|count| {
        let mut step = start(count);
        (0..WARM_UP).for_each(&mut step);
        allocation_counter::measure(|| (WARM_UP..2 * WARM_UP).for_each(step)).bytes_total
    });
    assert!(many < 2 * few, "{many} bytes among {MANY}, and {few} among {FEW}");
}

#[test]
fn drawing_and_deleting_a_box_from_events_to_pixels() {
    let one_box = || {
        Sig::new(async |out| {
            let rect = out.run(drag(Left).map(Drag::rect).map(paint)).await.rect();
            out.run(always(paint(rect)).until(click(Right)).in_region(rect)).await;
        })
    };
    let draw = |harness: &mut Harness, rect: Rect| {
        harness.drag(Left, rect.origin(), (rect.x1, rect.y1));
    };
    assert_logarithmic(|count| {
        let help = paint(Rect::new(700.0, 0.0, 800.0, 9.0));
        let boxes = dyn_list(spawn(one_box)).stacked().map(move |boxes| boxes.under(&help));
        let mut harness = Harness::new(boxes);
        (0..count).for_each(|index| draw(&mut harness, cell(index)));
        move |step| {
            let rect = cell(5 * step % FEW);
            assert_eq!(harness.click(Right, rect.center()).color_at(rect.center()), colors::WHITE);
            draw(&mut harness, rect);
            assert_ne!(harness.color_at(rect.center()), colors::WHITE);
        }
    });
}

/// Gives a step that fires one item's source, and checks that only its cell has changed.
fn showing(mut driver: Driver<Picture>, sources: Vec<Source<Picture>>) -> impl FnMut(usize) {
    let mut old = driver.settle().emissions().pop().unwrap();
    move |step| {
        let index = 2 * step + 1;
        let form = Picture::fill(cell(index), colors::TEAL);
        let new = driver.fire(&sources[index], form).emissions().pop().unwrap();
        let changed = new.differences(&old, Affine::IDENTITY).reduce(|a, b| a.union(b));
        assert_eq!(changed, Some(cell(index).inflate(1.0, 1.0)));
        old = new;
    }
}

#[test]
fn an_item_gets_its_first_form_after_younger_ones() {
    assert_logarithmic(|count| {
        let sources = Vec::from_iter((0..count).map(|_| Source::new()));
        let items = sources.iter().map(Source::occurrences).enumerate().map(|(index, forms)| {
            if index % 2 == 0 { forms.starting_with(paint(cell(index))) } else { forms }
        });
        showing(Driver::new(dyn_list(Sig::from_iter(Vec::from_iter(items))).stacked()), sources)
    });
}

#[test]
fn an_item_changes_in_a_keyed_list_that_has_been_reordered() {
    assert_logarithmic(|count| {
        let sources = Vec::from_iter((0..count).map(|_| Source::new()));
        let (order, forms) = (Var::new(Vec::from_iter(0..count)), sources.clone());
        let item =
            move |index: usize, _| forms[index].occurrences().starting_with(paint(cell(index)));
        let driver = Driver::new(keyed_list(&order, |&index| index, item).stacked());
        order.set(Vec::from_iter((0..count).rev()));
        showing(driver, sources)
    });
}

#[test]
fn a_list_that_is_shown_again_is_not_stacked_again() {
    assert_logarithmic(|count| {
        let items = Sig::from_iter(0..count).map(|index| always(paint(cell(index))));
        let tick = Source::new();
        let lists = combine((dyn_list(items), tick.occurrences())).map(|(list, ())| list);
        let mut driver = Driver::new(lists.stacked());
        move |_| assert_eq!(driver.fire(&tick, ()).emissions().len(), 1)
    });
}

#[test]
fn a_list_that_keeps_changing_much_costs_what_plain_stacks_do() {
    let bytes = |stack: fn(Sig<List<Picture>>) -> Sig<Picture>| {
        let sources = [Source::new(), Source::new()];
        let [one, others] = sources.clone();
        let items = Sig::from_iter(0..FEW).map(move |index| {
            let source = if index == 0 { &one } else { &others };
            source.occurrences().starting_with(()).map(move |()| paint(cell(index)))
        });
        let mut driver = Driver::new(stack(dyn_list(items)));
        let mut fire = |step: usize| drop(driver.fire(&sources[step % 2], ()).emissions());
        allocation_counter::measure(|| (0..2 * WARM_UP).for_each(&mut fire)).bytes_total
    };
    assert_eq!(bytes(Stacked::stacked), bytes(|lists| lists.map(Picture::stack)));
}
