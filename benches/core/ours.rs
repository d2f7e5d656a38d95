//! Meanwhile, written with combinators and with an `async` loop for each watcher.

use std::convert::Infallible;
use std::time::Duration;

use meanwhile_core::*;

use crate::workload::*;

pub(crate) const COMBINATORS: Contender = ("combinators", |workload| {
    build(workload, |source| source.occurrences().for_each(watch), |signal| signal.for_each(watch))
});

pub(crate) const ASYNC: Contender = ("async", |workload| build(workload, source_loop, signal_loop));

fn source_loop(source: &Source<u64>) -> React<()> {
    let source = source.clone();
    React::new(async move {
        loop {
            watch(source.next().await);
        }
    })
}

fn signal_loop(mut signal: Sig<u64>) -> React<()> {
    React::new(async move {
        while let Some(value) = futures::StreamExt::next(&mut signal).await {
            watch(value);
        }
    })
}

pub(crate) fn start<R>(program: React<R>) -> Interpreter<Infallible, R> {
    let mut interpreter = Interpreter::react(program);
    interpreter.advance(Duration::ZERO).unwrap();
    interpreter
}

fn feeding<R>(
    program: React<R>,
    mut occur: impl FnMut(&mut Occurrences<'_>, u64) + 'static,
) -> Option<Rounds> {
    let mut interpreter = start(program);
    each_round(move |n| interpreter.feed(Duration::ZERO, |instant| occur(instant, n)).unwrap())
}

pub(crate) fn sources(count: usize) -> Vec<Source<u64>> {
    (0..count).map(|_| Source::new()).collect()
}

pub(crate) fn emit_each<A>(forms: impl IntoIterator<Item = A> + 'static) -> Sig<A> {
    Sig::new(async |out| {
        for form in forms {
            out.emit(form).await;
        }
    })
}

fn build(
    workload: Workload,
    watch_source: fn(&Source<u64>) -> React<()>,
    watch_signal: fn(Sig<u64>) -> React<()>,
) -> Option<Rounds> {
    let source = Source::new();
    match workload {
        Workload::OneOf(count) => {
            let sources = sources(count);
            let program = all(sources.iter().map(watch_source));
            feeding(program, move |instant, n| instant.fire(&sources[pick(n, count)], n))
        }
        Workload::Fan => {
            let program = all((0..FAN).map(|_| watch_source(&source)));
            feeding(program, move |instant, n| instant.fire(&source, n))
        }
        Workload::Chain => {
            let chain = (0..CHAIN).fold(source.occurrences(), |chain, _| chain.map(|n| n + 1));
            feeding(watch_signal(chain), move |instant, n| instant.fire(&source, n))
        }
        Workload::Diamond => {
            let top = Var::new(0);
            let sum =
                top.map(|n| n + 1).zip(top.map(|n| 2 * n)).map(|(a, b)| a + b).map_result(drop);
            feeding(watch_signal(sum), move |instant, n| instant.set(&top, n))
        }
        Workload::Cellx => {
            let inputs = cellx_inputs(0).map(Var::new);
            let top = inputs.each_ref().map(|input| input.shared().clone());
            let [a, b, c, d] = (0..LAYERS).fold(top, |[a, b, c, d], _| {
                let (a_less_c, b_and_d) =
                    (derive((&a, &c), |(a, c)| a - c), derive((&b, &d), |(b, d)| b + d));
                [derive(&b, |b| b), a_less_c, b_and_d, derive(&c, |c| c)]
            });
            let sum = derive((&a, &b, &c, &d), |cells| cellx_sum(cells.into()));
            feeding(watch_signal(sum.signal()), move |instant, n| {
                inputs
                    .iter()
                    .zip(cellx_inputs(n))
                    .for_each(|(input, value)| instant.set(input, value));
            })
        }
        Workload::Churn => {
            let values: Vec<_> = (0..CHURN).map(|_| Var::new(1)).collect();
            let toggle = source.clone();
            let program = React::new(async move {
                loop {
                    toggle.next().await;
                    race(
                        all(values.iter().map(|value| watch_signal(value.signal()))),
                        toggle.next(),
                    )
                    .await;
                }
            });
            feeding(program, move |instant, n| (0..2).for_each(|_| instant.fire(&source, n)))
        }
        Workload::Timers => each_round(move |_| {
            let timers = (0..MANY).map(timer_millis).map(|millis| async move {
                sleep(Duration::from_millis(millis)).await;
                watch(millis);
            });
            start(all(timers)).advance(Duration::from_secs(1)).unwrap();
        }),
        Workload::ListItem => {
            let sources = sources(MANY);
            let items = sources
                .iter()
                .zip(0..)
                .map(|(source, at)| source.occurrences().map(move |n| at + n));
            let list = dyn_list(emit_each(items.collect::<Vec<_>>()));
            let changed = list.filter_map(|list| match *list.changes() {
                [Change::Insert(key) | Change::Update(key)] => list.get(key).copied(),
                _ => None,
            });
            let mut interpreter = start(watch_signal(changed));
            let fill =
                |instant: &mut Occurrences<'_>| sources.iter().for_each(|s| instant.fire(s, 0));
            interpreter.feed(Duration::ZERO, fill).unwrap();
            each_round(move |n| {
                interpreter
                    .feed(Duration::ZERO, |instant| instant.fire(&sources[pick(n, MANY)], n))
                    .unwrap();
            })
        }
    }
}
