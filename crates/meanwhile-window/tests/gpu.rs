//! Two windows on the GPU, whose last frames are too much for vello.
//!
//! winit needs the main thread, so this has no test harness, and runs itself as the program.

#[cfg(not(target_os = "linux"))]
fn main() {}

#[cfg(target_os = "linux")]
fn main() {
    match std::env::args().nth(1).as_deref() {
        Some("--program") => linux::program(),
        _ => linux::test(),
    }
}

#[cfg(target_os = "linux")]
mod linux {
    use std::io::{BufRead, BufReader};
    use std::process::{Child, Command, Stdio};
    use std::time::{Duration, Instant};
    use std::{env, fs, thread};

    use meanwhile_core::{Sig, always};
    use meanwhile_input::Button::{Left, Right};
    use meanwhile_input::{open_window, press};
    use meanwhile_picture::colors::{CORAL, GOLD, NAVY, TEAL};
    use meanwhile_picture::{Color, Picture, Rect};
    use meanwhile_render::RendererChoice;
    use meanwhile_window::{Host, Window};
    use x11rb::connection::Connection;
    use x11rb::protocol::xproto::{ConnectionExt, ImageFormat};

    /// Both windows open at the origin, and the second is smaller. On the diagonal, each shows here.
    const PLACES: [i16; 2] = [350, 100];

    pub(super) fn program() {
        let overflowing_at_a_press = |before, after| {
            Sig::new(async move |out| {
                let sheet = |color| Picture::fill(Rect::new(0.0, 0.0, 400.0, 400.0), color);
                out.run(always(sheet(before)).until(press(Left))).await;
                out.run(always(Picture::stack(vec![sheet(after); 10_000]))).await;
            })
        };
        let second = async move {
            press(Right).await;
            open_window("Second", (256.0, 256.0), overflowing_at_a_press(NAVY, CORAL)).await
        };
        let window = Window::new("First").size((400.0, 400.0));
        let window = window.host(Host::Winit).renderer(RendererChoice::Gpu);
        window.run(overflowing_at_a_press(GOLD, TEAL).until(second)).unwrap();
    }

    struct Running(Child);

    impl Drop for Running {
        fn drop(&mut self) {
            _ = self.0.kill();
            _ = self.0.wait();
        }
    }

    pub(super) fn test() {
        let options = "-displayfd 1 -terminate -nolisten tcp -screen 0 400x400x24".split(' ');
        let server = Command::new("Xvfb").args(options).stdout(Stdio::piped()).spawn();
        let mut server = server.expect("install Xvfb");
        let number = BufReader::new(server.stdout.take().unwrap()).lines().next().unwrap();
        let display = format!(":{}", number.unwrap());
        let log = tempfile::NamedTempFile::new().unwrap();
        let (connection, _) = x11rb::connect(Some(&display)).unwrap();
        let mut program = Command::new(env::current_exe().unwrap());
        program.arg("--program").env("DISPLAY", &display).env_remove("WAYLAND_DISPLAY");
        program.env("WINIT_X11_SCALE_FACTOR", "1").env("DBUS_SESSION_BUS_ADDRESS", "disabled:");
        program.env("VK_LOADER_DEBUG", "layer").stderr(log.reopen().unwrap());
        let program = Running(program.spawn().unwrap());

        let xdotool = |commands: String| {
            let mut xdotool = Command::new("xdotool");
            xdotool.env("DISPLAY", &display).args(commands.split(' '));
            assert!(xdotool.status().expect("install xdotool").success());
        };
        for (at, (before, after)) in PLACES.into_iter().zip([(GOLD, TEAL), (NAVY, CORAL)]) {
            wait_for(&connection, at, before, &[]);
            // No release follows, so that no further event ends the program's wait.
            xdotool(format!("mousemove {at} {at} mousedown 1"));
            wait_for(&connection, at, after, &[before]);
            xdotool("mouseup 1 click 3".into());
        }
        let log = fs::read_to_string(log.path()).unwrap();
        assert_eq!(log.matches("vkCreateDevice layer callstack").count(), 1, "{log}");
        drop((program, connection));
        server.wait().unwrap();
    }

    /// Until a pixel has a colour. Meanwhile it may have only those `allowed`, if any are given.
    #[track_caller]
    fn wait_for(connection: &impl Connection, at: i16, color: Color, allowed: &[Color]) {
        let (root, start) = (connection.setup().roots[0].root, Instant::now());
        loop {
            let image = connection.get_image(ImageFormat::Z_PIXMAP, root, at, at, 1, 1, !0);
            let pixel = image.unwrap().reply().unwrap().data;
            let found = Color::from_rgb8(pixel[2], pixel[1], pixel[0]);
            if found == color {
                return;
            }
            assert!(allowed.is_empty() || allowed.contains(&found), "{found:?} was shown");
            assert!(start.elapsed() < Duration::from_secs(180), "the pixel stayed {found:?}");
            thread::sleep(Duration::from_millis(2));
        }
    }
}
