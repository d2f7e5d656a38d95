//! Step 8: tabs.

use meanwhile::Forkable;
use meanwhile::prelude::*;
use workshop::given::*;
use workshop::solutions::step_7::program as boxes;

#[derive(Clone, Copy)]
enum Command {
    Duplicate,
    Previous,
    Next,
}

async fn command() -> Command {
    choice([
        (key(Key::Character('d')), Command::Duplicate),
        (key(Key::ArrowLeft), Command::Previous),
        (key(Key::ArrowRight), Command::Next),
    ])
    .await
}

/// The boxes program in tabs. Only the tab on show is run, so the others are frozen.
pub fn program() -> Sig<Picture> {
    Sig::new(async |out| {
        let (mut tabs, mut at) = (vec![Forkable::new(boxes)], 0);
        loop {
            let count = tabs.len();
            let view = tabs[at].signal().map(move |page| tab_strip(at, count).over(page));
            let (_, command) = out.run(view.until(command())).await;
            match command.await {
                Command::Duplicate => {
                    // EXERCISE: this tab starts empty. Make it a copy of the one on show.
                    let copy = Forkable::new(boxes);
                    tabs.insert(at + 1, copy);
                    at += 1;
                }
                Command::Previous => at = at.saturating_sub(1),
                Command::Next => at = (at + 1).min(count - 1),
            }
        }
    })
}
