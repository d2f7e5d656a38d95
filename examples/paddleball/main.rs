//! The examples of Courtney and Elliott's Fruit: a game in two active views, and labels that are
//! added while the program runs.

mod game;
#[cfg(test)]
mod tests;

use meanwhile::prelude::*;

fn main() -> meanwhile::Result<()> {
    Window::new("Paddleball").size((640.0, 480.0)).dev_tools().run(|| gui(paddleball()))
}

fn paddleball() -> Sig<View> {
    let game = restartable().share();
    let views = row((&game, game.scaled(0.5))).gap(16.0).align_items(Align::Start);
    column((views, growing_labels().card())).gap(16.0).padding(16.0)
}

fn restartable() -> Sig<View> {
    let (restart, is_lost) = (PushButton::new("Play again").primary(), Var::new(false));
    let status = is_lost.map(|is_lost| if is_lost { "Game over" } else { "Keep the ball up" });
    let bar = row((Label::new(status).muted(), spacer(), restart.enabled(&is_lost)));
    let court =
        canvas(games(restart, is_lost)).named("Court").width(game::COURT.x1).height(game::COURT.y1);
    column((court, bar)).gap(12.0).card()
}

fn games(restart: PushButton, is_lost: Var<bool>) -> Sig<Picture> {
    Sig::new(async move |out| {
        loop {
            is_lost.set(false);
            out.run(game::play()).await;
            is_lost.set(true);
            restart.click().await;
        }
    })
}

fn growing_labels() -> Sig<View> {
    let button = PushButton::new("Press me");
    let numbers = button.clicks().scan(0, |n, ()| n + 1).map(|count| 1..=count);
    let labels = row(keyed_list(numbers, |&n| n, |_, n| label(n)));
    row((button, labels.wrapping().grow())).gap(16.0)
}
