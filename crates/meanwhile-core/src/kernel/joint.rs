//! Shared signals that several programs read, and so must not depend on any one of them.
//!
//! Such a signal moves to a *joint* program, which has deadlines, frames, wake-ups and mail but no
//! host. Each program that reads it is a member, and takes those up in its own instants. So the
//! signal goes on as long as any member does, and nothing is done twice.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::{Rc, Weak};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::clock::{Clock, Drive};
use super::node::Home;
use super::{FanOut, Post, Program, Registration, Task, nanos};

/// How a program is tied to others.
#[derive(Default)]
pub(super) struct Ties {
    /// The joint programs that it is a member of, by their ids.
    memberships: RefCell<BTreeMap<u64, Weak<Membership>>>,
    joint: Option<Joint>,
}

/// What only a joint program has.
#[derive(Default)]
struct Joint {
    /// The program that its signals come from, whose input they hear.
    starter: u64,
    members: RefCell<BTreeMap<u64, Weak<Membership>>>,
    /// Other joint programs whose signals its own have read. Its members are theirs too.
    needs: RefCell<BTreeMap<u64, Weak<Program>>>,
    /// Its inbox wakes these, one for each member.
    hosts: Arc<FanOut>,
}

pub(crate) struct Membership {
    pub(super) joint: Rc<Program>,
    member: Rc<Program>,
    drive: Rc<Drive>,
    registration: Rc<Registration>,
    host_key: usize,
    /// The member has been told of the joint program's mail.
    is_posted: Cell<bool>,
}

impl Home {
    /// The joint program for the shared signals that have this home.
    pub(super) fn joint(&self) -> Rc<Program> {
        if self.program.is_joint() {
            return self.program.clone();
        }
        let membership = self.clock.joint.get().unwrap_or_else(|| {
            let joint = Joint { starter: self.program.id, ..Joint::default() };
            let hosts = joint.hosts.clone();
            let joint = Program::new(false, Ties { joint: Some(joint), ..Ties::default() });
            joint.wake_ups.set_host(Some(hosts.into()));
            if Rc::ptr_eq(&self.clock, &self.program.clock) {
                joint.time_zero.set(self.program.real_time());
            }
            Membership::new(&joint, &self.program, &self.clock)
        });
        self.clock.joint.set(Some(membership.clone()));
        membership.joint.clone()
    }
}

impl Program {
    pub(super) fn is_joint(&self) -> bool {
        self.ties.joint.is_some()
    }

    /// Whether what a host fires in `other` reaches the waits in this program.
    #[inline]
    pub(crate) fn hears(&self, other: &Self) -> bool {
        self.id == other.id || self.ties.joint.as_ref().is_some_and(|it| it.starter == other.id)
    }

    fn real_time(&self) -> Option<Instant> {
        self.time_zero.get()?.checked_add(Duration::from_nanos(self.clock.now()))
    }

    /// Whether `other` takes part in this program's instants.
    pub(crate) fn includes(&self, other: &Self) -> bool {
        self.id == other.id || self.ties.memberships.borrow().contains_key(&other.id)
    }

    /// The joint programs that it is a member of.
    pub(super) fn joints(&self) -> impl Iterator<Item = Rc<Self>> {
        living(&self.ties.memberships).into_iter().map(|membership| membership.joint.clone())
    }

    /// Makes this program, or the members of this joint one, members of `joint` and all it needs.
    pub(super) fn join(self: &Rc<Self>, joint: &Rc<Self>, memberships: &mut Vec<Rc<Membership>>) {
        let mut members = vec![self.clone()];
        if let Some(own) = &self.ties.joint {
            own.needs.borrow_mut().retain(|_, needed| needed.strong_count() > 0);
            own.needs.borrow_mut().insert(joint.id, Rc::downgrade(joint));
            members = living(&own.members).iter().map(|it| it.member.clone()).collect();
        }
        let (mut seen, mut work) = (vec![self.id], vec![joint.clone()]);
        while let Some(joint) = work.pop() {
            let Some(ties) = joint.ties.joint.as_ref().filter(|_| !seen.contains(&joint.id)) else {
                continue;
            };
            seen.push(joint.id);
            work.extend(living(&ties.needs));
            memberships.extend(members.iter().map(|member| {
                let known = ties.members.borrow().get(&member.id).and_then(Weak::upgrade);
                known.unwrap_or_else(|| Membership::new(&joint, member, &member.clock))
            }));
        }
    }

    pub(super) fn tell_members_of_mail(&self) {
        for membership in self.ties.joint.iter().flat_map(|joint| living(&joint.members)) {
            membership.post();
        }
    }
}

fn living<T>(table: &RefCell<BTreeMap<u64, Weak<T>>>) -> Vec<Rc<T>> {
    table.borrow().values().filter_map(Weak::upgrade).collect()
}

impl Membership {
    fn new(joint: &Rc<Program>, member: &Rc<Program>, clock: &Rc<Clock>) -> Rc<Self> {
        let ties = joint.ties.joint.as_ref().expect("only a joint program has members");
        // A program that is idle has not been told the time, which its members may know better.
        let since = member.real_time().zip(joint.time_zero.get());
        let reading = since.map(|(now, zero)| nanos(now.saturating_duration_since(zero)));
        let membership = Rc::new_cyclic(|own: &Weak<Self>| {
            ties.members.borrow_mut().insert(member.id, own.clone());
            member.ties.memberships.borrow_mut().insert(joint.id, own.clone());
            let registration = Registration::new(own.clone(), member);
            Self {
                joint: joint.clone(),
                member: member.clone(),
                drive: Drive::start(
                    clock,
                    &joint.clock,
                    1.0,
                    reading.unwrap_or_else(|| joint.clock.now()),
                ),
                host_key: ties.hosts.add(&registration),
                registration,
                is_posted: Cell::new(false),
            }
        });
        membership.pass_on_wake_ups();
        if !joint.mail.is_empty() {
            membership.clone().post();
        }
        membership
    }

    fn post(self: Rc<Self>) {
        if !self.is_posted.replace(true) {
            self.member.clone().post(self);
        }
    }

    fn pass_on_wake_ups(&self) {
        if !self.joint.wake_ups.is_empty() {
            self.registration.enqueue();
        }
    }
}

impl Task for Membership {
    fn run(self: Rc<Self>, _: &Rc<Program>) {
        self.joint.run_next_task();
        self.pass_on_wake_ups();
    }

    fn backlog(&self) -> usize {
        let wake_ups = &self.joint.wake_ups;
        let tasks: Vec<_> = wake_ups.tickets().iter().filter_map(|&it| wake_ups.task(it)).collect();
        tasks.iter().map(|task| task.backlog()).fold(1, usize::saturating_add)
    }
}

impl Post for Membership {
    fn deliver(self: Rc<Self>, _: &Rc<Program>) {
        self.is_posted.set(false);
        self.joint.deliver_mail();
    }
}

impl Drop for Membership {
    fn drop(&mut self) {
        self.drive.stop();
        self.member.ties.memberships.borrow_mut().remove(&self.joint.id);
        if let Some(ties) = &self.joint.ties.joint {
            ties.members.borrow_mut().remove(&self.member.id);
            ties.hosts.remove(self.host_key);
        }
    }
}
