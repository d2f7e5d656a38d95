use std::env;
use std::process::Command;

use meanwhile_render::{Renderer, RendererChoice};

const PROBE: &str = "MEANWHILE_TEST_PROBE";

/// What a process with these variables gets. Setting them in this one would disturb other tests.
fn outcome(variables: &[(&str, &str)]) -> String {
    let output = Command::new(env::current_exe().unwrap())
        .args(["--exact", "choice::the_environment_chooses_the_renderer", "--nocapture"])
        .env_remove("MEANWHILE_RENDERER")
        .env(PROBE, "1")
        .envs(variables.iter().copied())
        .output()
        .unwrap();
    let stdout = String::from_utf8(output.stdout).unwrap();
    stdout.split('|').nth(1).unwrap_or_else(|| panic!("no outcome in {stdout}")).to_owned()
}

#[test]
fn the_environment_chooses_the_renderer() {
    if env::var_os(PROBE).is_some() {
        return match RendererChoice::from_env().and_then(Renderer::new) {
            Ok(renderer) => println!("|{}|", if renderer.is_gpu() { "gpu" } else { "cpu" }),
            Err(error) => println!("|{error}|"),
        };
    }
    let choose = |name| ("MEANWHILE_RENDERER", name);
    let no_adapter = ("WGPU_BACKEND", "");
    assert_eq!(outcome(&[choose("CPU")]), "cpu");
    assert_eq!(outcome(&[no_adapter]), "cpu");
    assert_eq!(outcome(&[choose(""), no_adapter]), "cpu");
    assert_eq!(
        outcome(&[choose("vulkan")]),
        "there is no renderer called \"vulkan\": set MEANWHILE_RENDERER to auto, gpu or cpu"
    );
    let refusal = outcome(&[choose("gpu"), no_adapter]);
    let cause = if cfg!(feature = "gpu") { "no usable GPU adapter" } else { "not compiled in" };
    assert!(refusal.contains(cause) && refusal.contains("MEANWHILE_RENDERER=cpu"), "{refusal}");
}
