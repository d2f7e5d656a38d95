use std::io::Write;
use std::net::{TcpListener, TcpStream};
use std::thread;
use std::time::{Duration, Instant};

use meanwhile::picture::colors::{DEEP_SKY_BLUE, GRAY, LIME_GREEN, ORANGE, SLATE_GRAY};

use crate::display::Desktop;
use crate::process::{eventually, example};

const LAMP: (i16, i16) = (28, 30);

fn accept(listener: &TcpListener) -> TcpStream {
    eventually("the monitor to connect", || listener.accept().ok()).0
}

fn follows_the_pointer(desktop: &mut Desktop, x: i16) {
    desktop.xdotool(&format!("mousemove {x} 200"));
    desktop.wait_for((x, 575), SLATE_GRAY);
}

#[test]
fn it_plots_backs_off_reconnects_and_stays_responsive() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let address = listener.local_addr().unwrap().to_string();
    let mut desktop = Desktop::open(example("monitor").arg(address), "Monitor");

    let mut socket = accept(&listener);
    socket.write_all(["0\n".repeat(120), "9\n".repeat(120)].concat().as_bytes()).unwrap();
    desktop.wait_for(LAMP, LIME_GREEN);
    desktop.wait_for((200, 554), DEEP_SKY_BLUE);
    desktop.wait_for((600, 86), DEEP_SKY_BLUE);

    let hung_up = Instant::now();
    drop(socket);
    desktop.wait_for(LAMP, ORANGE);
    follows_the_pointer(&mut desktop, 100);
    accept(&listener).write_all(b"not a number\n").unwrap();
    drop(accept(&listener));
    let mut socket = accept(&listener);
    assert!(hung_up.elapsed() >= Duration::from_millis(250 + 500 + 1000));

    let lines = "1\n2\n".repeat(1000);
    let flood = thread::spawn(move || while socket.write_all(lines.as_bytes()).is_ok() {});
    desktop.wait_for(LAMP, LIME_GREEN);
    follows_the_pointer(&mut desktop, 300);
    desktop.close();
    flood.join().unwrap();
}

#[test]
fn it_starts_a_feed_of_its_own() {
    Desktop::open(&mut example("monitor"), "Monitor").wait_for(LAMP, LIME_GREEN);
}

#[test]
fn it_can_be_rewound_to_before_the_first_number() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let address = listener.local_addr().unwrap().to_string();
    let mut desktop = Desktop::open(example("monitor").arg(address), "Monitor");

    let mut socket = accept(&listener);
    desktop.wait_for(LAMP, GRAY);
    socket.write_all(b"1\n").unwrap();
    desktop.wait_for(LAMP, LIME_GREEN);
    desktop.xdotool("key F12 Home");
    desktop.wait_for(LAMP, GRAY);
    desktop.xdotool("key Escape");
    desktop.wait_for(LAMP, LIME_GREEN);
}
