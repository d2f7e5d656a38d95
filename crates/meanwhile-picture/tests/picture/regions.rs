use std::collections::HashSet;
use std::f64::consts::FRAC_PI_2;
use std::thread;

use meanwhile_picture::*;

use crate::recorder::square;

const PAD: Rect = Rect::new(0.0, 0.0, 10.0, 10.0);

fn pad(id: RegionId) -> Picture {
    Picture::empty().region(id, PAD)
}

fn ids(picture: &Picture, point: (f64, f64)) -> Vec<RegionId> {
    picture.hit(point).into_iter().map(|hit| hit.region).collect()
}

#[test]
fn ids_differ_across_threads() {
    let threads = [(); 4].map(|()| thread::spawn(|| [(); 100].map(|()| RegionId::new())));
    let ids: HashSet<_> = threads.into_iter().flat_map(|thread| thread.join().unwrap()).collect();
    assert_eq!(ids.len(), 400);
}

#[test]
fn only_the_topmost_region_is_hit_and_ink_does_not_block_it() {
    let [low, high] = [(); 2].map(|()| RegionId::new());
    let picture =
        Picture::stack([pad(low), pad(high).translate((5.0, 0.0)).opacity(0.0), square(0.0, 0.0)]);
    assert_eq!(ids(&picture, (2.0, 2.0)), [low]);
    assert_eq!(ids(&picture, (7.0, 2.0)), [high]);
    assert_eq!(ids(&picture, (20.0, 2.0)), []);
    assert_eq!(ids(&picture, (f64::NAN, 2.0)), []);
}

#[test]
fn enclosing_regions_follow_from_the_inside_out() {
    let [inner, sibling, middle, outer] = [(); 4].map(|()| RegionId::new());
    let children = pad(sibling).translate((0.0, 8.0)).over(pad(inner).translate((8.0, 0.0)));
    let picture = children.region(middle, PAD).region(outer, PAD.inflate(1.0, 1.0));
    assert_eq!(ids(&picture, (9.0, 1.0)), [inner, middle, outer]);
    assert_eq!(ids(&picture, (15.0, 1.0)), [inner, middle, outer], "a child may reach outside");
    assert_eq!(ids(&picture, (1.0, 1.0)), [middle, outer]);
    assert_eq!(ids(&picture, (-0.5, 1.0)), [outer]);
    assert_eq!(ids(&picture, (15.0, 15.0)), []);
}

#[test]
fn a_region_placed_twice_maps_through_the_view_that_was_hit() {
    let view = pad(RegionId::new());
    let turned = view.clone().scale(10.0).rotate(FRAC_PI_2).translate((200.0, 0.0));
    let picture = view.over(turned);
    let (plain, zoomed) = (&picture.hit((2.0, 3.0))[0], &picture.hit((170.0, 20.0))[0]);
    assert_eq!(plain.region, zoomed.region);
    assert!(plain.point.distance(zoomed.point) < 1e-12);
    assert!(zoomed.mapping.to_local((300.0, 500.0)).distance(Point::new(50.0, -10.0)) < 1e-12);
    assert_eq!(plain.mapping.to_local((300.0, 500.0)), Point::new(300.0, 500.0));
}

#[test]
fn clips_cut_regions_and_uncover_those_below() {
    let [low, high] = [(); 2].map(|()| RegionId::new());
    let picture = pad(high).clip(Circle::new((5.0, 5.0), 5.0)).over(pad(low)).scale(2.0);
    assert_eq!(ids(&picture, (10.0, 10.0)), [high]);
    assert_eq!(ids(&picture, (1.0, 1.0)), [low]);
}

#[test]
fn an_open_path_is_hit_where_it_would_be_filled() {
    let path = BezPath::from_svg("M0 0 L10 0 L0 10 M30 10 L20 10 L30 0").unwrap();
    let picture = Picture::empty().region(RegionId::new(), path);
    let hits = [2.0, 8.0, 15.0, 22.0, 28.0].map(|x| picture.hit((x, 5.0)).len());
    assert_eq!(hits, [1, 0, 0, 0, 1]);
}

#[test]
fn neighbours_share_no_point() {
    let [left, right] = [(); 2].map(|()| RegionId::new());
    let picture = pad(left).over(pad(right).translate((10.0, 0.0)));
    assert_eq!(ids(&picture, (10.0, 0.0)), [right]);
}

#[test]
fn a_large_stack_agrees_with_a_plain_search() {
    for seed in 0..20 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let count = rng.usize(60..3000);
        let mut point = || Point::new(rng.f64() * 500.0, rng.f64() * 500.0);
        let circles: Vec<_> =
            (0..count).map(|_| (RegionId::new(), Circle::new(point(), point().x / 25.0))).collect();
        let picture =
            Picture::stack(circles.iter().map(|&(id, circle)| Picture::empty().region(id, circle)));
        for _ in 0..200 {
            let point = point();
            let expected =
                circles.iter().rfind(|(_, circle)| circle.contains(point)).map(|(id, _)| *id);
            assert_eq!(ids(&picture, point.into()), expected.as_slice(), "seed {seed}");
        }
    }
}
