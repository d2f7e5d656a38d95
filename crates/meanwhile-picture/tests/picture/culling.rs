use meanwhile_picture::*;

use crate::recorder::{WINDOW, record, square};

#[test]
fn a_large_stack_draws_what_is_in_view_in_order_with_and_without_its_index() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut offset = || Vec2::new(rng.f64() * 8000.0, rng.f64() * 8000.0).round();
    let mut squares: Vec<_> = (0..20_000).map(|_| offset()).map(|at| square(at.x, at.y)).collect();
    squares.insert(500, square(1e19, -1e19));
    let world = Picture::stack(squares.clone());
    for _ in 0..40 {
        let shift = Vec2::new(0.5, 0.5) - offset();
        let placed = squares.iter().map(|square| square.bounds() + shift);
        let expected: Vec<_> =
            placed.filter(|bounds| bounds.overlaps(WINDOW.inflate(1.0, 1.0))).collect();
        assert_eq!(record(&world.clone().translate(shift)).shapes, expected);
    }
}

#[test]
fn what_a_clip_hides_is_not_drawn() {
    let column = Picture::stack((0..50).map(|row| square(0.0, f64::from(row) * 20.0)));
    assert_eq!(record(&column.clip(Rect::new(0.0, 15.0, 10.0, 55.0))).shapes.len(), 2);
}

#[test]
fn only_the_visible_lines_of_a_long_text_are_drawn() {
    Fonts::BuiltIn.select();
    let text = Picture::text("line\n".repeat(3000), TextStyle::new(10.0).line_height(2.0));
    assert_eq!(record(&text.translate((0.0, -50_000.0))).runs.len(), 30);
}
