//! A bare X window, in an X server of its own. The crate's unit tests use it too.

use std::ffi::CString;
use std::io::{BufRead, BufReader};
use std::num::NonZeroU32;
use std::process::{Child, Command, Stdio};
use std::ptr::NonNull;
use std::thread;
use std::time::{Duration, Instant};

use meanwhile_picture::Color;
use wgpu::rwh;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{ConfigureWindowAux, ConnectionExt, ImageFormat, WindowClass};
use x11rb::xcb_ffi::XCBConnection;

struct Server(Child);

impl Drop for Server {
    fn drop(&mut self) {
        // Its only client is gone by now, so `-terminate` has begun a clean exit.
        let _ = self.0.wait();
    }
}

pub(crate) struct Window {
    connection: XCBConnection,
    id: u32,
    _server: Server,
}

impl Window {
    /// 64×64 pixels.
    pub(crate) fn open() -> Self {
        Self::with_depth(24)
    }

    pub(crate) fn with_depth(bits: u8) -> Self {
        let mut server = Command::new("Xvfb")
            .args([
                "-displayfd",
                "1",
                "-terminate",
                "-nolisten",
                "tcp",
                "-screen",
                "0",
                &format!("256x256x{bits}"),
            ])
            .stdout(Stdio::piped())
            .spawn()
            .expect("install Xvfb");
        let number = BufReader::new(server.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let (connection, _) =
            XCBConnection::connect(Some(&CString::new(format!(":{number}")).unwrap())).unwrap();
        let (id, root) = (connection.generate_id().unwrap(), connection.setup().roots[0].root);
        let class = WindowClass::INPUT_OUTPUT;
        connection
            .create_window(0, id, root, 0, 0, 64, 64, 0, class, 0, &Default::default())
            .unwrap();
        connection.map_window(id).unwrap().check().unwrap();
        Self { connection, id, _server: Server(server) }
    }

    pub(crate) fn destroy(&self) {
        self.connection.destroy_window(self.id).unwrap().check().unwrap();
    }

    pub(crate) fn resize(&self, side: u32) {
        let size = ConfigureWindowAux::new().width(side).height(side);
        self.connection.configure_window(self.id, &size).unwrap().check().unwrap();
    }

    #[track_caller]
    pub(crate) fn wait_for(&self, at: i16, color: Color) {
        let [red, green, blue, _] = color.to_rgba8().to_u8_array();
        let deadline = Instant::now() + Duration::from_secs(30);
        loop {
            let image = self.connection.get_image(ImageFormat::Z_PIXMAP, self.id, at, at, 1, 1, !0);
            let found = image.unwrap().reply().unwrap().data;
            if found[..3] == [blue, green, red] {
                return;
            }
            assert!(Instant::now() < deadline, "the pixel stayed {found:?}");
            thread::sleep(Duration::from_millis(10));
        }
    }
}

#[expect(unsafe_code, reason = "handles can be made in no other way")]
impl rwh::HasWindowHandle for Window {
    fn window_handle(&self) -> Result<rwh::WindowHandle<'_>, rwh::HandleError> {
        let handle = rwh::XcbWindowHandle::new(NonZeroU32::new(self.id).unwrap());
        // SAFETY: An X window is only a number, and the server checks it on each use.
        Ok(unsafe { rwh::WindowHandle::borrow_raw(handle.into()) })
    }
}

#[expect(unsafe_code, reason = "handles can be made in no other way")]
impl rwh::HasDisplayHandle for Window {
    fn display_handle(&self) -> Result<rwh::DisplayHandle<'_>, rwh::HandleError> {
        let handle =
            rwh::XcbDisplayHandle::new(NonNull::new(self.connection.get_raw_xcb_connection()), 0);
        // SAFETY: The connection stays open for as long as `self` is borrowed.
        Ok(unsafe { rwh::DisplayHandle::borrow_raw(handle.into()) })
    }
}
