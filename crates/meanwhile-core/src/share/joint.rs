//! Shared signals that several programs read, and so must not depend on any one of them.
//!
//! Such a signal moves to a *joint* program, which has deadlines, frames, wake-ups and mail but no
//! host. Each program that reads it is a member, and takes those up in its own instants. So the
//! signal goes on as long as any member does, and nothing is done twice. There is one joint program
//! for all such signals that come from one clock.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::{Rc, Weak};
use std::sync::Arc;

use crate::clock::{Clock, Drive, nanos};
use crate::kernel::{Keeper, Post, Program, Tree};
use crate::wake::{FanOut, Registration, Task};

struct Joint {
    program: Rc<Program>,
    /// By the ids of their programs.
    members: RefCell<BTreeMap<u64, Weak<Membership>>>,
    /// Others whose signals its own have read. Its members are theirs too.
    needs: RefCell<BTreeMap<u64, Weak<Self>>>,
    /// The program's inbox wakes these, one for each member.
    hosts: Arc<FanOut>,
}

pub(super) struct Membership {
    joint: Rc<Joint>,
    member: Rc<Program>,
    drive: Rc<Drive>,
    registration: Rc<Registration>,
    host_key: usize,
    /// The member has been told of the joint program's mail.
    is_posted: Cell<bool>,
}

/// The membership of the program that the signals come from. The joint program ends with it.
struct Starter(Rc<Membership>);

/// Lets `program` run `tree` too, for as long as it keeps what this adds to `memberships`.
pub(super) fn share(tree: &Tree, program: &Rc<Program>, memberships: &mut Vec<Rc<Membership>>) {
    let Some((own, clock)) = tree.place().filter(|(own, _)| !Rc::ptr_eq(own, program)) else {
        return;
    };
    let joint = Joint::of(&own).unwrap_or_else(|| {
        let joint = Joint::on_clock(&own, &clock);
        own.copy_posts(&joint.program);
        tree.move_to(&joint.program);
        joint
    });
    let mut members = vec![program.clone()];
    if let Some(reading) = Joint::of(program) {
        reading.needs.borrow_mut().retain(|_, needed| needed.strong_count() > 0);
        reading.needs.borrow_mut().insert(joint.program.id(), Rc::downgrade(&joint));
        members = living(&reading.members).iter().map(|it| it.member.clone()).collect();
    }
    let (mut seen, mut work) = (vec![program.id()], vec![joint]);
    while let Some(joint) = work.pop() {
        if !seen.contains(&joint.program.id()) {
            seen.push(joint.program.id());
            work.extend(living(&joint.needs));
            memberships
                .extend(members.iter().map(|member| joint.membership(member, &member.clock)));
        }
    }
}

fn living<T>(table: &RefCell<BTreeMap<u64, Weak<T>>>) -> Vec<Rc<T>> {
    table.borrow().values().filter_map(Weak::upgrade).collect()
}

impl Joint {
    fn of(program: &Program) -> Option<Rc<Self>> {
        (program.keeper()? as Rc<dyn Any>).downcast().ok()
    }

    /// The one for the signals of `starter` that run on `clock`.
    fn on_clock(starter: &Rc<Program>, clock: &Rc<Clock>) -> Rc<Self> {
        if let Some(Starter(membership)) =
            clock.annex.borrow().as_ref().and_then(|it| it.downcast_ref())
        {
            return membership.joint.clone();
        }
        let joint = Rc::new_cyclic(|own: &Weak<Self>| Self {
            program: Program::without_host(starter, own.clone()),
            members: RefCell::default(),
            needs: RefCell::default(),
            hosts: Arc::default(),
        });
        joint.program.wake_ups.set_host(Some(joint.hosts.clone().into()));
        if Rc::ptr_eq(clock, &starter.clock) {
            joint.program.clock.zero.set(clock.real_time());
        }
        clock.annex.replace(Some(Box::new(Starter(joint.membership(starter, clock)))));
        joint
    }

    /// That of `member`. If it is new, its time comes from `clock`.
    fn membership(self: &Rc<Self>, member: &Rc<Program>, clock: &Rc<Clock>) -> Rc<Membership> {
        if let Some(known) = self.members.borrow().get(&member.id()).and_then(Weak::upgrade) {
            return known;
        }
        // A program that is idle has not been told the time, which a new member may know better.
        let own = &self.program.clock;
        let since = clock
            .real_time()
            .zip(own.zero.get())
            .map(|(now, zero)| now.saturating_duration_since(zero));
        let membership = Rc::new_cyclic(|weak: &Weak<Membership>| {
            let registration = Registration::new(weak.clone(), &member.wake_ups);
            Membership {
                joint: self.clone(),
                member: member.clone(),
                drive: Drive::start(clock, own, 1.0, since.map_or_else(|| own.now(), nanos)),
                host_key: self.hosts.add(&registration),
                registration,
                is_posted: Cell::new(false),
            }
        });
        self.members.borrow_mut().insert(member.id(), Rc::downgrade(&membership));
        member.included.borrow_mut().insert(self.program.id(), self.program.clone());
        membership.pass_on_wake_ups();
        if self.program.has_mail() {
            membership.clone().post();
        }
        membership
    }
}

impl Keeper for Joint {
    fn mail_has_come(&self) {
        living(&self.members).into_iter().for_each(Membership::post);
    }
}

impl Membership {
    fn post(self: Rc<Self>) {
        if !self.is_posted.replace(true) {
            self.member.clone().post(self);
        }
    }

    fn pass_on_wake_ups(&self) {
        if !self.joint.program.wake_ups.is_empty() {
            self.registration.enqueue();
        }
    }
}

impl Task for Membership {
    fn run(self: Rc<Self>) {
        self.joint.program.wake_ups.run_next();
        self.pass_on_wake_ups();
    }

    fn backlog(&self) -> usize {
        let wake_ups = &self.joint.program.wake_ups;
        let tasks: Vec<_> = wake_ups.tickets().iter().filter_map(|&it| wake_ups.task(it)).collect();
        tasks.iter().map(|task| task.backlog()).fold(1, usize::saturating_add)
    }
}

impl Post for Membership {
    fn deliver(self: Rc<Self>, _: &Rc<Program>) {
        self.is_posted.set(false);
        self.joint.program.deliver_mail();
    }
}

impl Drop for Membership {
    fn drop(&mut self) {
        self.drive.stop();
        self.member.included.borrow_mut().remove(&self.joint.program.id());
        self.joint.members.borrow_mut().remove(&self.member.id());
        self.joint.hosts.remove(self.host_key);
    }
}

impl Drop for Starter {
    fn drop(&mut self) {
        self.0.joint.program.close();
    }
}
