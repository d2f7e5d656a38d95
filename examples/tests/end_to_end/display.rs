//! A program's window on an X server with no window manager.

use std::process::Command;

use meanwhile::picture::Color;
use tempfile::TempDir;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    AtomEnum, ClientMessageEvent, ConfigureWindowAux, ConnectionExt, EventMask, ImageFormat,
    InputFocus, MapState, WindowClass,
};
use x11rb::rust_connection::RustConnection;

use crate::compositor::{self, SOCKET, Server};
use crate::process::{Process, eventually};

pub(crate) struct Desktop {
    pub(crate) program: Process,
    title: &'static str,
    window: u32,
    connection: RustConnection,
    display: String,
    /// What a Wayland program is connected to, and the folder of its socket.
    compositor: Option<(Process, TempDir)>,
    _server: Process,
}

impl Desktop {
    /// Runs a program, and waits for its window.
    pub(crate) fn open(command: &mut Command, title: &'static str) -> Self {
        let mut desktop = Self::start(command, title);
        desktop.find_window();
        desktop
    }

    /// Runs a program so that it fills a weston of 800×600, whose window this then is.
    pub(crate) fn open_on_wayland(command: &mut Command) -> Self {
        Self::open_on(Server::Weston, command)
    }

    /// Runs a probe. On Wayland, the window is the compositor's.
    pub(crate) fn open_on(server: Server, command: &mut Command) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let (mut host, title) = match server {
            Server::X11 => return Self::open(command, "Probe"),
            Server::Sway => compositor::sway(folder.path()),
            Server::Weston => compositor::weston(folder.path()),
        };
        let mut desktop = Self::open(&mut host, title);
        if server == Server::Sway {
            // A software GPU takes time for each pixel.
            desktop.resize(240, 160);
        }
        eventually("the compositor's socket", || folder.path().join(SOCKET).exists().then_some(()));

        let program = Process::start(compositor::connect(command, folder.path()));
        desktop.compositor = Some((std::mem::replace(&mut desktop.program, program), folder));
        desktop
    }

    pub(crate) fn is_wayland(&self) -> bool {
        self.compositor.is_some()
    }

    pub(crate) fn start(command: &mut Command, title: &'static str) -> Self {
        let options = "-displayfd 1 -nolisten tcp -noreset -screen 0 1000x800x24";
        let server = Process::start(Command::new("Xvfb").args(options.split(' ')));
        let display = format!(":{}", server.line());
        let (connection, _) = x11rb::connect(Some(&display)).unwrap();
        // sway gives its window a title only if these exist already.
        for name in ["_NET_WM_NAME", "UTF8_STRING", "WM_PROTOCOLS", "WM_DELETE_WINDOW"] {
            connection.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap();
        }
        let program = Process::start(command.env("DISPLAY", &display));
        Self {
            program,
            title,
            window: x11rb::NONE,
            connection,
            display,
            compositor: None,
            _server: server,
        }
    }

    /// Waits for the window, puts it at the origin and gives it the focus.
    pub(crate) fn find_window(&mut self) {
        self.window = eventually("the window", || {
            self.program.assert_running();
            let windows = self.connection.query_tree(self.root()).unwrap().reply().unwrap();
            windows.children.into_iter().find(|&window| self.is_shown(window) == Some(true))
        });
        self.configure(ConfigureWindowAux::new().x(0).y(0));
        self.focus(true);
    }

    fn is_shown(&self, window: u32) -> Option<bool> {
        let name = self.atom("_NET_WM_NAME");
        let title = self.connection.get_property(false, window, name, AtomEnum::ANY, 0, 64);
        let state = self.connection.get_window_attributes(window).ok()?.reply().ok()?.map_state;
        Some(
            state == MapState::VIEWABLE && title.ok()?.reply().ok()?.value == self.title.as_bytes(),
        )
    }

    /// Like [`find_window`](Self::find_window), for another of the program's windows.
    pub(crate) fn switch_to(&mut self, title: &'static str) {
        self.title = title;
        self.find_window();
    }

    /// Another program, for this display.
    pub(crate) fn command(&self, name: &str) -> Command {
        let mut command = Command::new(name);
        match &self.compositor {
            Some((_, folder)) => compositor::connect(&mut command, folder.path()),
            None => command.env("DISPLAY", &self.display),
        };
        command
    }

    pub(crate) fn display(&self) -> &str {
        &self.display
    }

    pub(crate) fn has_input_method(&self) -> bool {
        let name = self.atom("XIM_SERVERS");
        let servers = self.connection.get_property(false, self.root(), name, AtomEnum::ANY, 0, 1);
        servers.unwrap().reply().unwrap().value_len > 0
    }

    /// The top left corners of the windows that bypass a window manager, such as menus.
    pub(crate) fn popups(&self) -> Vec<(i16, i16)> {
        let corner = |window| {
            let state = self.connection.get_window_attributes(window).ok()?.reply().ok()?;
            let place = self.connection.get_geometry(window).ok()?.reply().ok()?;
            let is_popup = state.override_redirect && state.map_state == MapState::VIEWABLE;
            is_popup.then_some((place.x, place.y))
        };
        let windows = self.connection.query_tree(self.root()).unwrap().reply().unwrap();
        windows.children.into_iter().filter_map(corner).collect()
    }

    pub(crate) fn xdotool(&self, commands: &str) {
        let mut xdotool = Command::new("xdotool");
        Process::start(xdotool.env("DISPLAY", &self.display).args(commands.split(' '))).succeeds();
    }

    /// Whether a pixel of the screen has a colour, as nearly as the two renderers agree.
    pub(crate) fn shows(&self, (x, y): (i16, i16), color: Color) -> bool {
        let image = self.connection.get_image(ImageFormat::Z_PIXMAP, self.root(), x, y, 1, 1, !0);
        let (pixel, color) = (image.unwrap().reply().unwrap().data, color.to_rgba8());
        pixel.into_iter().zip([color.b, color.g, color.r]).all(|(a, b)| a.abs_diff(b) <= 2)
    }

    /// The red, green and blue of each pixel of the window.
    pub(crate) fn pixels(&self) -> Vec<[u8; 3]> {
        let ((width, height), format) = (self.size(), ImageFormat::Z_PIXMAP);
        let image = self.connection.get_image(format, self.root(), 0, 0, width, height, !0);
        image.unwrap().reply().unwrap().data.chunks(4).map(|it| [it[2], it[1], it[0]]).collect()
    }

    #[track_caller]
    pub(crate) fn wait_for(&mut self, at: (i16, i16), color: Color) {
        eventually(&format!("{} at {at:?}", color.to_rgba8()), || {
            self.program.assert_running();
            self.shows(at, color).then_some(())
        });
    }

    pub(crate) fn size(&self) -> (u16, u16) {
        let geometry = self.connection.get_geometry(self.window).unwrap().reply().unwrap();
        (geometry.width, geometry.height)
    }

    pub(crate) fn resize(&self, width: u32, height: u32) {
        self.configure(ConfigureWindowAux::new().width(width).height(height));
    }

    pub(crate) fn focus(&self, is_focused: bool) {
        let window = if is_focused { self.window } else { x11rb::NONE };
        let request =
            self.connection.set_input_focus(InputFocus::NONE, window, x11rb::CURRENT_TIME);
        request.unwrap().check().unwrap();
    }

    /// Covers the window, which winit notices, and unmaps it, which SDL does.
    pub(crate) fn while_hidden(&mut self, action: impl FnOnce(&mut Process)) {
        let (x, root) = (&self.connection, self.root());
        let (cover, class) = (x.generate_id().unwrap(), WindowClass::INPUT_OUTPUT);
        x.create_window(0, cover, root, 0, 0, 1000, 800, 0, class, 0, &Default::default()).unwrap();
        x.map_window(cover).unwrap();
        x.unmap_window(self.window).unwrap().check().unwrap();
        action(&mut self.program);
        x.destroy_window(cover).unwrap();
        x.map_window(self.window).unwrap().check().unwrap();
    }

    /// Does what a window manager does when the close button is clicked.
    pub(crate) fn ask_to_close(&self) {
        let [protocols, delete] = ["WM_PROTOCOLS", "WM_DELETE_WINDOW"].map(|name| self.atom(name));
        let message = ClientMessageEvent::new(32, self.window, protocols, [delete, 0, 0, 0, 0]);
        let sent = self.connection.send_event(false, self.window, EventMask::NO_EVENT, message);
        sent.unwrap().check().unwrap();
    }

    #[track_caller]
    pub(crate) fn close(&mut self) {
        self.ask_to_close();
        self.program.succeeds();
    }

    pub(crate) fn destroy(&self) {
        self.connection.destroy_window(self.window).unwrap().check().unwrap();
    }

    fn configure(&self, change: ConfigureWindowAux) {
        self.connection.configure_window(self.window, &change).unwrap().check().unwrap();
    }

    fn atom(&self, name: &str) -> u32 {
        self.connection.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap().atom
    }

    fn root(&self) -> u32 {
        self.connection.setup().roots[0].root
    }
}
