//! Destructors that run while their thread exits.

use std::any::Any;
use std::cell::RefCell;
use std::sync::mpsc;
use std::thread;

use meanwhile_core::{Source, Var, always};
use meanwhile_input::{Button::Left, Harness, InRegion, Region, press};
use meanwhile_picture::{Fonts, Picture, Rect, TextStyle};

thread_local!(static KEPT: RefCell<Option<Box<dyn Any>>> = const { RefCell::new(None) });

struct OnDrop<F: FnMut()>(F);

impl<F: FnMut()> Drop for OnDrop<F> {
    fn drop(&mut self) {
        self.0();
    }
}

/// Keeps what `make` gives in a thread-local, which is dropped both before and after the library's.
fn keep_until_exit<T: 'static>(make: fn(mpsc::Sender<bool>) -> T) {
    for is_dropped_last in [false, true] {
        let (sender, went_well) = mpsc::channel();
        let thread = thread::spawn(move || {
            // Thread-locals are dropped in the reverse order of their first use.
            if is_dropped_last {
                KEPT.take();
            }
            let kept = make(sender);
            KEPT.set(Some(Box::new(kept)));
        });
        thread.join().unwrap();
        assert_eq!(went_well.recv(), Ok(true));
    }
}

fn text() -> Picture {
    Picture::text("Goodbye", TextStyle::new(16.0))
}

#[test]
fn a_destructor_can_select_fonts_and_make_text() {
    keep_until_exit(|went_well| {
        Fonts::BuiltIn.select();
        let bounds = text().bounds();
        OnDrop(move || {
            Fonts::System.select();
            Fonts::BuiltIn.select();
            went_well.send(text().bounds() == bounds).unwrap();
        })
    });
}

#[test]
fn a_program_s_destructor_can_write_send_and_make_a_region() {
    keep_until_exit(|went_well| {
        let (count, farewell) = (Var::new(0), Source::new());
        let guard = OnDrop(move || {
            count.set(count.get() + 1);
            farewell.send(());
            went_well.send(Region::new() != Region::new()).unwrap();
        });
        let program = always(()).map(move |()| {
            let _kept = &guard;
            text()
        });
        Harness::new(program.until(press(Left)).in_region(Rect::new(0.0, 0.0, 9.0, 9.0)))
    });
}

#[test]
fn a_destructor_can_go_on_with_a_harness() {
    keep_until_exit(|went_well| {
        let program = always(text()).until(press(Left)).in_region(Rect::new(0.0, 0.0, 9.0, 9.0));
        let mut harness = Harness::new(program);
        OnDrop(move || went_well.send(harness.click(Left, (5.0, 5.0)).is_done()).unwrap())
    });
}
