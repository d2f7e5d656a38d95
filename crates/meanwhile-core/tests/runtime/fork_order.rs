//! A fork is right or is an error, in whatever order its waits begin.

use std::cell::Cell;
use std::fmt::Debug;
use std::rc::Rc;

use futures::channel::oneshot::{self, Receiver, Sender};
use meanwhile_core::*;

use crate::probes::ms;

/// `select!` picks its order at random, so one fork proves little.
const FORKS: usize = 200;

/// A forkable that shows what `decide` makes of `inputs`.
fn showing<I: Clone + 'static, T: Clone>(
    inputs: &I,
    decide: impl AsyncFn(I) -> T + Copy + 'static,
) -> Forkable<T> {
    let inputs = inputs.clone();
    Forkable::new(move || {
        let inputs = inputs.clone();
        wait_for(async move { decide(inputs).await }).and_then(always)
    })
}

#[track_caller]
fn assert_all_show<T: Clone + PartialEq + Debug>(original: &Forkable<T>, form: T) {
    assert_eq!(original.form().as_ref(), Some(&form));
    for _ in 0..FORKS {
        assert_eq!(original.fork().map(|copy| copy.form()), Ok(Some(form.clone())));
    }
}

#[track_caller]
fn assert_none_is_wrong<T: Clone + PartialEq + Debug>(original: &Forkable<T>) {
    assert!(original.form().is_some());
    for copy in (0..FORKS).filter_map(|_| original.fork().ok()) {
        assert_eq!(copy.form(), original.form());
    }
}

fn two_sources() -> [Source<()>; 2] {
    [Source::new(), Source::new()]
}

async fn answer([yes, no]: [Source<()>; 2]) -> &'static str {
    tokio::select! {
        () = yes.next() => "yes",
        () = no.next() => "no",
    }
}

#[test]
fn a_select_over_sources_forks_to_the_branch_that_fired() {
    for (fired, form) in [(0, "yes"), (1, "no")] {
        let sources = two_sources();
        let original = showing(&sources, answer);
        Driver::new(&original).fire(&sources[fired], ());
        assert_all_show(&original, form);
    }
}

#[test]
fn a_copy_taken_during_a_select_hears_each_source_as_itself() {
    let sources = two_sources();
    let original = showing(&sources, answer);
    let _running = Driver::new(&original);
    for _ in 0..FORKS {
        let copy = original.fork().unwrap();
        assert_eq!(Driver::new(&copy).fire(&sources[0], ()).emissions(), ["yes"]);
        assert_eq!(copy.fork().unwrap().form(), Some("yes"));
    }
}

#[test]
fn a_select_in_a_loop_is_rewound_to_every_moment() {
    let sources = two_sources();
    let inputs = sources.clone();
    let original = Forkable::new(move || {
        let inputs = inputs.clone();
        repeat(move || answer(inputs.clone())).scan(String::new(), |all, answer| all + answer)
    });
    let mut driver = Driver::new(&original);
    let mut past = Vec::new();
    for fired in [0, 1, 1, 0, 1, 0] {
        driver.fire(&sources[fired], ());
        past.push((original.moment(), original.form()));
    }
    for (moment, form) in past.iter().cycle().take(FORKS) {
        assert_eq!(&original.rewind(*moment).unwrap().form(), form);
    }
}

#[test]
fn a_select_over_sources_of_different_types_forks() {
    let sources = (Source::<u8>::new(), Source::<char>::new());
    let original = showing(&sources, async |(number, letter)| {
        tokio::select! {
            number = number.next() => number.to_string(),
            letter = letter.next() => letter.to_string(),
        }
    });
    Driver::new(&original).fire(&sources.1, 'x');
    assert_all_show(&original, "x".into());
}

#[test]
fn a_select_over_timers_a_frame_and_a_source_forks_to_whichever_came_first() {
    for form in ["short", "frame", "click"] {
        let click = Source::new();
        let original = showing(&click, async |click| {
            tokio::select! {
                () = sleep(ms(10)) => "short",
                () = sleep(ms(20)) => "long",
                _ = frame() => "frame",
                () = click.next() => "click",
            }
        });
        let mut driver = Driver::new(&original);
        match form {
            "short" => driver.advance(ms(30)),
            "frame" => driver.frame(),
            _ => driver.fire(&click, ()),
        };
        assert_all_show(&original, form);
    }
}

#[test]
fn a_select_over_outside_variables_forks_to_the_one_that_changed() {
    let flags = [Var::new(false), Var::new(false)];
    let original = showing(&flags, async |[yes, no]| {
        tokio::select! {
            _ = yes.signal().find(|&set| set) => "yes",
            _ = no.signal().find(|&set| set) => "no",
        }
    });
    let mut driver = Driver::new(&original);
    flags[0].set(true);
    driver.settle();
    assert_all_show(&original, "yes");
}

#[test]
fn a_select_over_outside_shared_signals_forks_to_the_one_that_ended() {
    let sources = two_sources();
    let shared = sources.each_ref().map(|source| React::new(source.next()).share());
    let original = showing(&shared, async |[yes, no]| {
        tokio::select! {
            () = yes => "yes",
            () = no => "no",
        }
    });
    Driver::new(&original).fire(&sources[1], ());
    assert_all_show(&original, "no");
}

#[test]
fn the_branches_of_a_select_each_get_their_own_outside_variable() {
    let original = showing(&[Var::new('a'), Var::new('b')], async |[a, b]| {
        tokio::select! {
            (letter, ()) = async { (a.get(), sleep(ms(1)).await) } => letter,
            (letter, ()) = async { (b.get(), sleep(ms(2)).await) } => letter,
        }
    });
    Driver::new(&original).advance(ms(1));
    assert_all_show(&original, 'a');
}

#[test]
fn a_select_over_the_forkable_s_own_sources_forks() {
    let original = showing(&(), async |()| {
        let sources = two_sources();
        sources[0].send(());
        answer(sources).await
    });
    Driver::new(&original);
    assert_all_show(&original, "yes");
}

/// The reply to a request, which only one run can await.
type Reply = Rc<Cell<Option<Receiver<()>>>>;

fn two_requests() -> ([Sender<()>; 2], [Reply; 2]) {
    let ((yes, first), (no, second)) = (oneshot::channel(), oneshot::channel());
    ([yes, no], [first, second].map(|reply| Rc::new(Cell::new(Some(reply)))))
}

async fn fetch(reply: Reply) {
    reply.take().unwrap().await.unwrap();
}

#[test]
fn a_select_over_recorded_futures_forks_to_the_one_that_ended() {
    let ([yes, _no], replies) = two_requests();
    let original = showing(&replies, async |[yes, no]| {
        tokio::select! {
            () = recorded(fetch(yes)) => "yes",
            () = recorded(fetch(no)) => "no",
        }
    });
    let mut driver = Driver::new(&original);
    yes.send(()).unwrap();
    driver.settle();
    assert_all_show(&original, "yes");
}

#[test]
fn a_select_over_a_recorded_future_and_a_source_forks() {
    let (([sender, _], [reply, _]), cancel) = (two_requests(), Source::<()>::new());
    let original = showing(&(reply, cancel), async |(reply, cancel)| {
        tokio::select! {
            () = recorded(fetch(reply)) => "fetched",
            () = cancel.next() => "cancelled",
        }
    });
    let mut driver = Driver::new(&original);
    sender.send(()).unwrap();
    driver.settle();
    assert_all_show(&original, "fetched");
}

#[test]
fn a_select_over_recorded_futures_from_one_place_never_forks_wrongly() {
    let ([yes, _no], replies) = two_requests();
    let original = showing(&replies, async |[yes, no]| {
        let ask = async |reply| recorded(fetch(reply)).await;
        tokio::select! {
            () = ask(yes) => "yes",
            () = ask(no) => "no",
        }
    });
    let mut driver = Driver::new(&original);
    yes.send(()).unwrap();
    driver.settle();
    assert_none_is_wrong(&original);
}

/// Runs `decide` on two requests, and answers the first.
fn answered<T: Clone>(decide: impl AsyncFn([Reply; 2]) -> T + Copy + 'static) -> Forkable<T> {
    let ([yes, _no], replies) = two_requests();
    let original = showing(&replies, decide);
    let mut driver = Driver::new(&original);
    yes.send(()).unwrap();
    driver.settle();
    original
}

async fn ask(reply: Reply) {
    recorded(fetch(reply)).await;
}

#[track_caller]
fn assert_all_fail<T: Clone>(original: &Forkable<T>) {
    for _ in 0..FORKS {
        let error = original.fork().unwrap_err();
        assert!(error.to_string().contains("`biased`"), "{error}");
    }
}

#[test]
fn boxed_branches_that_record_at_one_place_are_an_error_in_a_random_order() {
    assert_all_fail(&answered(async |[yes, no]| {
        tokio::select! {
            () = Box::pin(ask(yes)) => "yes",
            () = Box::pin(ask(no)) => "no",
        }
    }));
    assert_all_fail(&answered(async |[yes, no]| {
        tokio::select! {
            _ = React::new(timeout(ms(5), ask(yes))) => "yes",
            _ = React::new(timeout(ms(5), ask(no))) => "no",
        }
    }));
}

#[test]
fn boxed_branches_that_record_at_one_place_fork_in_a_fixed_order() {
    let biased = answered(async |[yes, no]| {
        tokio::select! {
            biased;
            () = Box::pin(ask(yes)) => "yes",
            () = Box::pin(ask(no)) => "no",
        }
    });
    assert_all_show(&biased, "yes");

    let in_one_branch = answered(async |replies| {
        tokio::select! {
            (_, at, _) = futures::future::select_all(replies.map(|it| Box::pin(ask(it)))) => at,
            () = sleep(ms(5)) => 2,
        }
    });
    assert_all_show(&in_one_branch, 0);
}

#[test]
fn shared_signals_that_record_at_one_place_fork_in_whatever_order_they_start() {
    let original = answered(async |replies| {
        let [yes, no] = replies.map(|reply| React::new(ask(reply)).share());
        tokio::select! {
            () = yes => "yes",
            () = no => "no",
        }
    });
    assert_all_show(&original, "yes");
}

#[test]
fn shared_signals_that_are_made_in_a_random_order_are_an_error_if_they_record() {
    assert_all_fail(&answered(async |[yes, no]| {
        let load = async |reply| React::new(ask(reply)).share().await;
        tokio::select! {
            () = load(yes) => "yes",
            () = load(no) => "no",
        }
    }));
}

#[test]
fn results_that_are_ready_at_once_cannot_change_branches() {
    let original = showing(&Rc::new(Cell::new(0)), async |draws| {
        let nap = async || {
            let draws = draws.clone();
            sleep(ms(recorded(async move { draws.replace(draws.get() + 1) + 1 }).await)).await;
        };
        tokio::select! {
            () = Box::pin(nap()) => "left",
            () = Box::pin(nap()) => "right",
        }
    });
    let mut driver = Driver::new(&original);
    driver.advance(ms(1));
    assert_all_fail(&original);
    assert!(original.rewind(original.moments()[0]).is_ok());
}

#[test]
fn what_branches_make_in_a_random_order_is_harmless_if_the_outside_gives_it_nothing() {
    let original = showing(&(), async |()| {
        let nap = async |millis| sleep(Var::new(ms(millis)).get()).await;
        recorded(async {}).await;
        tokio::select! {
            () = Box::pin(nap(1)) => "short",
            () = Box::pin(nap(2)) => "long",
        }
    });
    Driver::new(&original).advance(ms(1));
    assert_all_show(&original, "short");
}

#[test]
fn a_select_that_tied_never_forks_wrongly_if_forms_are_compared() {
    let sources = two_sources();
    let original = showing(&sources, answer).comparing_forms();
    Driver::new(&original).feed(|instant| sources.iter().for_each(|one| instant.fire(one, ())));
    assert_none_is_wrong(&original);
}

#[test]
fn a_replay_that_awaits_another_outside_source_is_an_error() {
    let (sources, runs) = (two_sources(), Rc::new(Cell::new(0)));
    let original = showing(&(sources.clone(), runs), async |(sources, runs)| {
        sources[runs.replace(1)].next().await;
    });
    Driver::new(&original).fire(&sources[0], ());
    assert!(matches!(original.fork(), Err(ForkError::Diverged { .. })));
}

fn allocate(next_id: &Var<u32>) -> u32 {
    let mut id = 0;
    next_id.update(|next| (id, *next) = (*next, *next + 1));
    id
}

#[test]
fn a_copy_gets_the_values_that_updates_of_an_outside_variable_saw() {
    let next_id = Var::new(10);
    let original = showing(&next_id, async |next_id| [(); 3].map(|()| allocate(&next_id)));
    Driver::new(&original);
    assert_all_show(&original, [10, 11, 12]);
    assert_eq!(next_id.get(), 13);
}

#[test]
fn a_copy_s_update_counts_what_others_wrote_earlier_in_that_instant() {
    let next_id = Var::new(10);
    let original = showing(&next_id, async |next_id| (allocate(&next_id), next_id.get()));
    let (shown, outside) = (original.clone(), next_id.clone());
    Driver::new(Sig::new(async move |out| {
        allocate(&outside);
        out.run(shown).await;
    }));
    assert_all_show(&original, (11, 10));
    assert_eq!(next_id.get(), 12);
}
