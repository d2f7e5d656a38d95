//! The `render` group: what pictures cost over direct calls, and what they save.

mod culling;
mod drawing;
mod motion;
mod overhead;
mod shapes;

use std::process::ExitCode;
use std::thread;

use meanwhile_benches::{Contender, Report};
use meanwhile_render::Viewport;

const VIEWPORT: Viewport = Viewport::new(shapes::WIDTH as u32, shapes::HEIGHT as u32);

/// Two ways of doing a piece of work, which have been checked to give the same result.
struct Contest([Box<dyn FnMut()>; 2]);

impl Contest {
    fn new(ours: impl FnMut() + 'static, baseline: impl FnMut() + 'static) -> Self {
        Self([Box::new(ours), Box::new(baseline)])
    }

    /// Times both, and states that ours takes at most `target` times the baseline.
    fn judge(self, report: &mut Report, workload: &str, names: [&str; 2], target: f64) {
        let [ours, baseline] = self.0;
        let contenders = [Contender::new(names[0], ours), Contender::new(names[1], baseline)];
        let [ours, baseline] = report.time(workload, contenders);
        report.at_most(workload, &ours, target, &baseline);
    }
}

fn main() -> ExitCode {
    let mut report = Report::new("render");
    let cores = thread::available_parallelism().map_or(1, |cores| cores.get().min(8) as u16);
    let scenes =
        [("rectangles", shapes::rectangles(100_000)), ("mixed shapes", shapes::mixed(100_000))];
    for (name, shapes) in scenes {
        for (on, threads) in [("one thread", 1), ("all cores", cores)] {
            let workload = format!("build and draw 100,000 {name}, {on}");
            overhead::build_and_draw(shapes.clone(), threads).judge(
                &mut report,
                &workload,
                ["Picture", "vello_cpu"],
                1.05,
            );
        }
        let workload = format!("encode 100,000 {name}");
        overhead::encode(shapes).judge(&mut report, &workload, ["Picture", "vello"], 1.10);
    }

    let names = ["event to pixels", "full redraw"];
    motion::one_box_moves().judge(&mut report, "one of 10,000 boxes moves", names, 0.1);

    drawing::a_move_in_a_drag(&mut report);
    drawing::a_move_for_the_gpu(&mut report);
    drawing::one_box_after_another(&mut report);

    let world = culling::World::new();
    let names = ["among 1,000,000", "alone"];
    world.frame().judge(&mut report, "a frame of 1,000 shapes in view", names, 2.0);
    world.hits().judge(&mut report, "1,000 hit tests on 1,000 shapes in view", names, 10.0);
    let workload = "stacking 1,000,000 shapes and their first 16 frames";
    let start =
        report.time(workload, [Contender::new("indexing included", || world.start_afresh())]);
    report.note(workload, &start);
    report.finish()
}
