//! Sends and writes: numbering a forkable's own, and logging those that take effect.

use std::rc::{Rc, Weak};

use super::Domain;
use crate::fork::log::Item;
use crate::fork::script::Held;
use crate::kernel::Origin;
use crate::observer::{Sender, Subject, Value};

/// The domains that a send or write was made in, with its number at its port in each.
#[derive(Clone, Default)]
pub(super) struct Receipt(Vec<(Weak<Domain>, u64)>);

impl Receipt {
    pub(super) fn number_in(sender: &Sender, domain: &Domain) -> Option<u64> {
        let Sender::Observed(_, receipt) = sender else { return None };
        let mut numbers = receipt.downcast_ref::<Self>()?.0.iter();
        numbers.find(|(own, _)| own.ptr_eq(&domain.weak)).map(|&(_, number)| number)
    }
}

impl Domain {
    #[inline]
    pub(super) fn log_arrival(
        &self,
        subject: &dyn Subject,
        number: u64,
        sender: &Sender,
        value: &dyn Fn() -> Value,
    ) {
        for domain in self.logging().filter(|domain| domain.journal.borrow().is_writing()) {
            let mut port = domain.port(subject.notes());
            if std::mem::replace(&mut port.arrival, number) == number {
                continue;
            }
            let key = port.key;
            let delivered = Receipt::number_in(sender, domain).map(Item::Delivered);
            // The trace shows which source is awaited, but not which variable is read.
            let needs_count = delivered.is_none() && subject.is_variable();
            let counts = if needs_count { port.take_counts() } else { Vec::new() };
            drop(port);
            for count in counts {
                domain.write(|journal| journal.push(key, count));
            }
            let item = delivered.unwrap_or_else(|| Item::Arrived {
                value: value(),
                from_host: matches!(sender, Sender::Host),
            });
            domain.write(|journal| journal.push(key, item));
        }
    }

    /// Numbers a send or write from here outwards. Gives its sender, unless a replay takes it.
    pub(super) fn route(
        &self,
        inner: Option<&Sender>,
        mut receipt: Receipt,
        (subject, origin): (Rc<dyn Subject>, Origin),
        take: &mut dyn FnMut() -> Value,
    ) -> Option<Sender> {
        let number = |domain: &Self| {
            let mut port = domain.port(subject.notes());
            port.sends += 1;
            (port.key, port.sends, port.is_own())
        };
        receipt.0.extend(self.logging().map(|domain| (domain.weak.clone(), number(domain).1)));
        let observer = match inner {
            Some(Sender::Observed(observer, _)) => observer.clone(),
            _ => self.as_observer(),
        };
        let sender = Sender::Observed(observer, Rc::new(receipt));
        let Some(replaying) = self.replaying() else { return Some(sender) };
        let (key, number, is_own) = number(replaying);
        if is_own || !subject.is_variable() {
            let held = Held { subject, value: take(), sender, origin, number, is_own };
            drop(replaying.with_script(|script| script.hold(key, held)));
        }
        None
    }

    /// Lets a send or write that the replay held go on, as if it had just been made.
    pub(super) fn release(&self, Held { subject, value, sender, origin, number, .. }: Held) {
        let Sender::Observed(observer, receipt) = &sender else { return };
        let mut receipt = receipt.downcast_ref::<Receipt>().cloned().unwrap_or_default();
        receipt.0.push((self.weak.clone(), number));
        let mut value = Some(value);
        let mut take = || value.take().expect("a value is taken once");
        let sender = match &self.outer {
            Some(outer) => {
                outer.route(Some(&sender), receipt, (subject.clone(), origin), &mut take)
            }
            None => Some(Sender::Observed(observer.clone(), Rc::new(receipt))),
        };
        if let Some((value, sender)) = value.zip(sender) {
            subject.submit(value, sender, origin);
        }
    }
}
