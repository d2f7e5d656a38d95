//! Tabs for any program. Only the tab on show is run, so the others are frozen.

use meanwhile::prelude::*;
use meanwhile::{ForkError, Forkable, History};

const SLIDE: Duration = Duration::from_millis(250);
/// How far the pointer must be dragged to make a gesture.
const REACH: f64 = 60.0;
const HELP: &str = "Right drag up or Ctrl+D: duplicate    sideways or ← →: switch    \
                    down or Ctrl+W: close    Ctrl+Z, Ctrl+Y: undo, redo";

type Tab = History<Picture>;

#[derive(Clone, Copy)]
enum Command {
    Duplicate,
    Previous,
    Next,
    Close,
    Undo,
    Redo,
}

/// Starts with one tab, and ends when the last is closed.
pub(crate) fn tabs(program: fn() -> Sig<Picture>) -> Sig<Picture> {
    Sig::new(async move |out| {
        let (mut tabs, mut at) = (vec![History::new(Forkable::new(program))], 0);
        let (mut leaving, mut note) = (None, HELP.to_owned());
        while let Some(tab) = tabs.get(at).cloned() {
            let count = tabs.len();
            let view = slide_in(tab.signal(), leaving).zip(window_size());
            let view = view.map(move |(page, size)| strip(at, count, &note, size).over(page));
            let (_, command) = out.run(view.until(command(tab.clone()))).await;
            let Some(command) = command.into_done() else { return };

            let picture = tab.current().form().unwrap_or_default();
            let outcome = command.and_then(|command| obey(command, &mut tabs, &mut at));
            note = outcome.as_ref().map_or_else(ForkError::to_string, |_| HELP.to_owned());
            leaving = outcome.ok().flatten().map(|side| (picture, side));
        }
    })
}

/// Gives the side that another tab comes in from, if one does: -1 for the left and 1 for the right.
fn obey(command: Command, tabs: &mut Vec<Tab>, at: &mut usize) -> Result<Option<f64>, ForkError> {
    let (from, last) = (*at, tabs.len() - 1);
    match command {
        Command::Duplicate => {
            tabs.insert(from + 1, History::new(tabs[from].current().fork()?));
            *at += 1;
        }
        Command::Previous => *at = from.saturating_sub(1),
        Command::Next => *at = last.min(from + 1),
        Command::Close => {
            tabs.remove(from);
            *at = from.saturating_sub(1);
            return Ok(Some(if from == 0 { 1.0 } else { -1.0 }));
        }
        Command::Undo => _ = tabs[from].undo()?,
        Command::Redo => _ = tabs[from].redo(),
    }
    Ok((*at != from).then_some(*at as f64 - from as f64))
}

/// Waits for a command, and meanwhile marks each edit as one that can be undone.
async fn command(tab: Tab) -> Result<Command, ForkError> {
    let edits = async {
        loop {
            race(first_of([Left, Middle, Right].map(press)), key(Key::Space)).await;
            tab.checkpoint();
        }
    };
    let command = async {
        match race(by_gesture(), by_key()).await {
            // The program took the gesture's press for a click.
            Winner::Left(gesture) => tab.undo().map(|_| gesture),
            Winner::Right(command) | Winner::Tie(_, command) => Ok(command),
        }
    };
    race(edits, command).await.either()
}

async fn by_gesture() -> Command {
    loop {
        let start = press(Right).await;
        let Vec2 { x, y } = release(Right).await - start;
        match (x.abs() > y.abs(), x < 0.0, y < 0.0) {
            _ if x.hypot(y) < REACH => {}
            (true, true, _) => return Command::Previous,
            (true, false, _) => return Command::Next,
            (false, _, true) => return Command::Duplicate,
            (false, _, false) => return Command::Close,
        }
    }
}

async fn by_key() -> Command {
    loop {
        let press = key_press().await;
        let is = |key| press.shortcuts.contains(Modifiers::COMMAND, key);
        return match press.key {
            Key::ArrowLeft => Command::Previous,
            Key::ArrowRight => Command::Next,
            _ if is('d') && !press.is_repeat => Command::Duplicate,
            _ if is('w') && !press.is_repeat => Command::Close,
            _ if is('z') => Command::Undo,
            _ if is('y') => Command::Redo,
            _ => continue,
        };
    }
}

/// The page runs as it comes in, and pushes out a still picture.
fn slide_in(page: Sig<Picture>, leaving: Option<(Picture, f64)>) -> Sig<Picture> {
    let Some((old, side)) = leaving else { return page };
    let to_go = elapsed().map(|time| (1.0 - time.div_duration_f64(SLIDE)).powi(3));
    Sig::new(async move |out| {
        let page = page.share();
        let both = combine((&page, to_go, window_size())).map(move |(new, to_go, size)| {
            let place = |picture: Picture, offset: f64| {
                picture.clip(size.to_rect()).translate((side * offset * size.width, 0.0))
            };
            place(new, to_go).over(place(old.clone(), to_go - 1.0))
        });
        out.run(both.until(sleep(SLIDE))).await;
        out.run(page).await;
    })
}

fn strip(at: usize, count: usize, note: &str, size: Size) -> Picture {
    let labels = (0..count).map(|index| {
        let rect = Rect::from_origin_size((20.0 + 44.0 * index as f64, 0.0), (40.0, 26.0));
        let color = if index == at { colors::LIGHT_SKY_BLUE } else { colors::GAINSBORO };
        let number = Picture::text((index + 1).to_string(), TextStyle::new(14.0));
        number.center_at(rect.center()).over(Picture::fill(rect.to_rounded_rect(5.0), color))
    });
    let style = TextStyle::new(12.0).color(colors::DIM_GRAY).wrap(size.width - 40.0);
    let note = Picture::text(note, style).translate((20.0, 32.0));
    Picture::stack(labels).over(note).translate((0.0, size.height - 64.0))
}
