//! One connection, from its socket to its goodbye. `tests/twin.rs` is the same with `select!`.

use axum::BoxError;
use axum::extract::ws::{Message, WebSocket};
use meanwhile::{embed, prelude::*};
use tokio_util::sync::CancellationToken;

const SECOND: Duration = Duration::from_secs(1);

pub(crate) async fn serve(socket: WebSocket, stop: CancellationToken) -> Result<(), BoxError> {
    Ok(embed::connect(socket, |input| connection(input, stop).map(Message::text)).await?)
}

fn connection(input: Source<Message>, stop: CancellationToken) -> Sig<String> {
    // A message counts for a second.
    let recent = dyn_list(input.occurrences().map(|_| always(()).during(sleep(SECOND))));
    let flood = recent.find(|recent| recent.len() > 10).map(drop);
    let cut = choice([(flood, "too fast"), (React::new(stop.cancelled_owned()), "closing")]);
    Sig::new(async move |out| {
        if let Some(reason) = race(race(cut, session(&input, out)), input.ended()).await.left() {
            out.emit(format!("bye: {}", reason.either())).await;
        }
    })
}

/// Gives the reason why it ended.
async fn session(input: &Source<Message>, out: &Emitter<String>) -> &'static str {
    let login = timeout(5 * SECOND, command(input, "login ").first_form());
    let Some(Some(name)) = login.await else { return "too slow" };
    out.emit(format!("welcome {name}")).await;

    let speed = command(input, "pause").map(|_| 0.0).merge(command(input, "resume").map(|_| 1.0));
    let ticks = repeat(|| sleep(SECOND)).scan(0, |n, ()| n + 1).map(|n| format!("tick {n}"));
    let echoes = command(input, "say ").map(move |text| format!("{name}: {text}"));
    let silence =
        |seconds| input.occurrences().map(drop).starting_with(()).debounce(seconds * SECOND);
    let pings = silence(30).map(|()| "ping".into());
    out.run(ticks.at_speed(speed).merge(echoes).merge(pings).until(silence(40).first_form())).await;
    "no answer"
}

/// The rest of each text that starts with `word`.
fn command(input: &Source<Message>, word: &'static str) -> Sig<String> {
    input.occurrences().filter_map(move |it| Some(it.to_text().ok()?.strip_prefix(word)?.into()))
}
