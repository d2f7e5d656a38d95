//! What the tests need from the system.

use std::process::Command;

use crate::{Result, command};

/// How to tell on any system that something is there.
pub(crate) enum Sign {
    Program(&'static str),
    /// Only a Linux system needs these.
    LinuxProgram(&'static str),
    LinuxLibrary(&'static str),
    LinuxFont(&'static str),
}

/// Debian's packages, each with a part of it.
pub(crate) const NEEDED: &[(&str, Sign)] = &[
    ("libsdl2-dev", Sign::Program("sdl2-config")),
    ("xvfb", Sign::LinuxProgram("Xvfb")),
    ("xdotool", Sign::LinuxProgram("xdotool")),
    ("x11-xkb-utils", Sign::LinuxProgram("setxkbmap")),
    ("weston", Sign::LinuxProgram("weston")),
    ("xclip", Sign::LinuxProgram("xclip")),
    ("fonts-dejavu-core", Sign::LinuxFont("DejaVu Sans")),
    ("fonts-noto-color-emoji", Sign::LinuxFont("Noto Color Emoji")),
    ("dbus-daemon", Sign::LinuxProgram("dbus-daemon")),
    ("dbus-bin", Sign::LinuxProgram("dbus-send")),
    ("at-spi2-core", Sign::LinuxLibrary("libatspi.so")),
    ("libvulkan1", Sign::LinuxLibrary("libvulkan.so")),
    ("mesa-vulkan-drivers", Sign::LinuxLibrary("libvulkan_lvp.so")),
    ("libxkbcommon-x11-0", Sign::LinuxLibrary("libxkbcommon-x11.so")),
    ("libxcursor1", Sign::LinuxLibrary("libXcursor.so")),
    ("libxi6", Sign::LinuxLibrary("libXi.so")),
    ("libx11-xcb1", Sign::LinuxLibrary("libX11-xcb.so")),
    ("imagemagick", Sign::Program("identify")),
    ("libjpeg-turbo-progs", Sign::Program("cjpeg")),
    ("librsvg2-bin", Sign::Program("rsvg-convert")),
];

pub(crate) fn install_missing(needed: &[(&str, Sign)]) -> Result {
    if command::exists("dpkg-query") && command::exists("apt-get") {
        let missing = needed.iter().map(|&(package, _)| package).filter(|name| !is_installed(name));
        return install(&missing.collect::<Vec<_>>());
    }
    // Other systems lay out their files in too many ways for this to be certain, so the tests
    // have the last word.
    let libraries = command::read(Command::new("/sbin/ldconfig").arg("-p")).unwrap_or_default();
    let fonts = command::read(Command::new("fc-list").args([":", "family"])).unwrap_or_default();
    for (package, sign) in needed {
        let missing = match *sign {
            Sign::Program(name) if !command::exists(name) => name,
            _ if !cfg!(target_os = "linux") => continue,
            Sign::LinuxProgram(name) if !command::exists(name) => name,
            Sign::LinuxLibrary(name) if !libraries.contains(name) => name,
            Sign::LinuxFont(name) if !fonts.contains(name) => name,
            _ => continue,
        };
        eprintln!("missing: {missing}, which the tests need; install what Debian calls {package}");
    }
    Ok(())
}

fn is_installed(package: &str) -> bool {
    let query = ["--show", "--showformat=${db:Status-Status}\n", package];
    let states = command::read(Command::new("dpkg-query").args(query)).unwrap_or_default();
    states.lines().any(|state| state == "installed")
}

fn install(packages: &[&str]) -> Result {
    if packages.is_empty() {
        return Ok(());
    }
    let is_root = command::read(Command::new("id").arg("-u"))?.trim() == "0";
    let (names, how) = (packages.join(" "), if is_root { "" } else { ", through sudo" });
    eprintln!("The tests need these packages, which will now be installed{how}: {names}");
    let apt = || {
        let mut apt = Command::new(if is_root { "env" } else { "sudo" });
        apt.args(["DEBIAN_FRONTEND=noninteractive", "apt-get", "--quiet", "--yes"]);
        apt
    };
    // One broken source fails the update, and need not stop the installation.
    if let Err(failure) = command::run(apt().arg("update")) {
        eprintln!("warning: {failure}");
    }
    command::run(apt().args(["install", "--no-install-recommends"]).args(packages))
        .map_err(|failure| format!("{failure}: install {names} yourself, and run this again"))
}
