use meanwhile::picture::colors::{BLUE, LIME};

use crate::display::Desktop;
use crate::process::probe;

on_each_host!(under_tokio_main, with_a_lent_runtime, with_no_runtime);

fn under_tokio_main(host: &str) {
    stays_responsive_in_traffic("tokio-main", host).program.expect(&["the runtime goes on"]);
}

fn with_a_lent_runtime(host: &str) {
    stays_responsive_in_traffic("tokio-lent", host);
}

fn with_no_runtime(host: &str) {
    stays_responsive_in_traffic("tokio-none", host);
}

fn stays_responsive_in_traffic(name: &str, host: &str) -> Desktop {
    let mut desktop = Desktop::open(&mut probe(name, host), "Probe");
    desktop.wait_for((0, 0), BLUE);
    desktop.xdotool("mousemove 5 5 click 1");
    desktop.wait_for((0, 0), LIME);
    desktop.program.falls_asleep();
    desktop.close();
    desktop
}
