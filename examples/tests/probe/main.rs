//! Programs for the window tests, chosen by name. Each reports what it sees on standard output.

mod desktop;
mod form;
mod keys;
mod traffic;

use std::panic;
use std::time::Instant;

use meanwhile::prelude::*;
use meanwhile::{Limits, Result};

fn main() -> Result<()> {
    let window = Window::new("Probe").size((200.0, 100.0));
    match std::env::args().nth(1).as_deref().unwrap_or_default() {
        "echo" => window.run(echo()),
        "form" => window.run(form::form()),
        "keys" => window.size((400.0, 120.0)).run(keys::form()),
        "pasting" => window.dev_tools().run(desktop::pasting()),
        "covered" => window.run(desktop::covered()),
        "losing" => window.run(desktop::losing()),
        "animate" => window.dev_tools().run(animate()).map(|()| println!("ended")),
        "timers" => window.run(wait_for(timers(Instant::now()))),
        "backlog" => window.run(backlog()),
        "ask" => window.run(filled(colors::RED).until(ask_before_closing())),
        "alarm" => window.run(filled(colors::RED).until(sleep(Duration::from_hours(24 * 365)))),
        "linger" => window.run(filled(colors::RED).until(key(Key::Space))).map(|()| linger()),
        "runaway" => window.limits(Limits::default().with_turns(100)).run(runaway()),
        "panic" => panic_and_run_again(window),
        "tokio-main" => traffic::under_main(window),
        "tokio-lent" => traffic::with_lent_runtime(window),
        "tokio-none" => window.run(traffic::program()),
        other => panic!("there is no probe called {other:?}"),
    }
}

fn filled(color: Color) -> Sig<Picture> {
    window_size().map(move |size| Picture::fill(size.to_rect(), color))
}

/// Red until the middle button is pressed, and then the empty picture.
fn echo() -> Sig<Picture, impl Sized> {
    let reports = [
        repeat(|| press(Left)).map(|at| format!("press {at}")),
        repeat(|| release(Left)).map(|at| format!("release {at}")),
        repeat(wheel).map(|scroll| format!("wheel {}", scroll.delta.to_point())),
        repeat(typed).map(|text| format!("typed {text}")),
        repeat(|| shortcut(Modifiers::CONTROL, 's')).map(|()| "save".into()),
        held_keys().map(|keys| format!("held {keys:?}")),
        modifiers().map(|held| format!("shift {}", held.contains(Modifiers::SHIFT))),
        window_size().map(|size| format!("size {}x{}", size.width, size.height)),
        window_focused().map(|is_focused| format!("focused {is_focused}")),
    ];
    let printing = all(reports.map(|lines: Sig<String>| lines.for_each(|line| println!("{line}"))));
    filled(colors::RED).until(press(Middle)).and_then(|_| always(Picture::empty())).until(printing)
}

fn animate() -> Sig<Picture> {
    elapsed().map(|time| {
        println!("frame {}", time.as_secs_f64());
        let dot = Circle::new((100.0 + 50.0 * time.as_secs_f64().sin(), 50.0), 20.0);
        Picture::fill(dot, colors::RED)
    })
}

async fn timers(launch: Instant) {
    press(Left).await;
    let start = now();
    for _ in 0..5 {
        sleep(Duration::from_millis(100)).await;
    }
    println!("slept {:?}", now() - start);
    println!("late by {}", launch.elapsed().as_secs_f64() - now().as_secs_f64());
}

/// Red until a press, and then blue, with a ticker whose work takes longer than its period.
fn backlog() -> Sig<Picture, impl Sized> {
    let ticks = repeat(|| sleep(Duration::from_millis(1)));
    let ticker = ticks.for_each(|()| std::thread::sleep(Duration::from_millis(20)));
    filled(colors::RED).until(press(Left)).and_then(|_| filled(colors::BLUE)).until(ticker)
}

async fn ask_before_closing() {
    close_request().await;
    println!("asked");
    press(Left).await;
    println!("confirmed");
}

fn linger() {
    loop {
        std::thread::park();
    }
}

fn runaway() -> Sig<Picture> {
    repeat(|| async { Picture::empty() })
}

fn panic_and_run_again(window: Window) -> Result<()> {
    struct Noisy(&'static str);

    impl Drop for Noisy {
        fn drop(&mut self) {
            println!("dropped {}", self.0);
        }
    }

    let doomed = wait_for(async {
        let _outer = Noisy("outer");
        let bystander = async {
            let _bystander = Noisy("bystander");
            never::<()>().await;
        };
        let culprit = async {
            let _culprit = Noisy("culprit");
            frame().await;
            panic!("on purpose");
        };
        both(bystander, culprit).await
    });
    let caught = panic::catch_unwind(panic::AssertUnwindSafe(|| window.clone().run(doomed)));
    println!("caught {:?}", caught.unwrap_err().downcast_ref::<&str>());
    let next = wait_for(async { println!("running again") }).and_then(|()| filled(colors::BLUE));
    window.size((300.0, 150.0)).run(next)
}
