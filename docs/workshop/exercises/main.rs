//! `cargo workshop`, with the exercises beside this file. There is nothing to edit here.

#![expect(unreachable_pub, reason = "an exercise declares what its solution does")]

mod step_1;
mod step_2;
mod step_3;
mod step_4;
mod step_5;
mod step_6;
mod step_7;
mod step_8;

fn main() -> std::process::ExitCode {
    workshop::main([
        step_1::program,
        step_2::program,
        step_3::program,
        step_4::program,
        step_5::program,
        step_6::program,
        step_7::program,
        step_8::program,
    ])
}
