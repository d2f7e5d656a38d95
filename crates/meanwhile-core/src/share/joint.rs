//! Shared signals that several programs read, and so must not depend on any one of them.
//!
//! Such a signal moves to a *joint* program of its own, which has deadlines, frames, wake-ups and
//! mail but no host. Each program that reads it is a member, and takes those up in its own instants.
//! So the signal goes on as long as any member does, and nothing is done twice. What the signal reads
//! moves to joint programs too, with the same members.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::{Rc, Weak};
use std::sync::Arc;

use crate::clock::{Clock, Drive, Tenant, nanos};
use crate::kernel::{Keeper, Post, Program, Tree};
use crate::stack;
use crate::wake::{FEW_TURNS, FanOut, Registration, Task};

pub(super) struct Joint {
    program: Rc<Program>,
    starter: RefCell<Option<Starter>>,
    /// By the ids of their programs.
    members: RefCell<BTreeMap<u64, Weak<Membership>>>,
    /// By the ids of the joint programs that its signal reads.
    needs: RefCell<BTreeMap<u64, Weak<Need>>>,
    /// The program's inbox wakes these, one for each member.
    hosts: Arc<FanOut>,
    /// How many frames it has had.
    frames: Cell<u64>,
}

/// The member whose input the signal hears, and on whose clock it is.
struct Starter {
    membership: Rc<Membership>,
    clock: Rc<Clock>,
    /// Among that clock's tenants.
    key: usize,
}

struct Membership {
    joint: Rc<Joint>,
    member: Rc<Program>,
    /// Only the starter has one if its clock is scaled, since no other knows the speed.
    drive: Option<Rc<Drive>>,
    registration: Rc<Registration>,
    host_key: usize,
    /// The member has been told of the joint program's mail.
    is_posted: Cell<bool>,
    /// How many frames the joint program had had after the member's last.
    frames: Cell<u64>,
}

/// One joint program's signal reads another's, so the members of the first are members of both.
struct Need {
    needed: Rc<Joint>,
    /// By the ids of their programs.
    memberships: RefCell<BTreeMap<u64, Rc<Membership>>>,
}

/// Lets `reader` run `tree` too, for as long as what this gives is kept. `own` is the tree's joint
/// program, which this makes if need be. It must be [closed](Joint::close) when the tree is frozen.
pub(super) fn share(
    tree: &Tree,
    own: &Cell<Option<Rc<Joint>>>,
    reader: &Rc<Program>,
) -> Option<Rc<dyn Any>> {
    let ((program, clock), reading) = (tree.place()?, Joint::of(reader));
    let (around, is_observed) = (Joint::of(&program), tree.observer().is_some());
    // What one observer sees must occur once for it, and so stays in one program.
    let is_inner = is_observed && !tree.reports();
    if Rc::ptr_eq(&program, reader) && (reading.is_none() || is_inner) {
        return None;
    }
    if is_inner && around.is_none() && reader.hears(&program) && Rc::ptr_eq(&clock, &program.clock)
    {
        program.copy_posts(reader, tree.observer());
        tree.move_to(reader);
        return None;
    }
    let known = own.take();
    own.set(known.clone());
    let joint = known.or(around.clone().filter(|_| is_inner)).unwrap_or_else(|| {
        let joint = Joint::new(&program, &clock, around.as_deref());
        own.set(Some(joint.clone()));
        program.copy_posts(&joint.program, tree.observer());
        tree.move_to(&joint.program);
        joint
    });
    match reading {
        Some(reading) if Rc::ptr_eq(&reading, &joint) => None,
        Some(reading) => Some(reading.need(joint, &program)),
        None => Some(joint.membership(reader, None)),
    }
}

pub(super) fn is_joint(program: &Program) -> bool {
    program.keeper().is_some()
}

fn living<T>(table: &RefCell<BTreeMap<u64, Weak<T>>>) -> Vec<Rc<T>> {
    table.borrow().values().filter_map(Weak::upgrade).collect()
}

impl Joint {
    fn of(program: &Program) -> Option<Rc<Self>> {
        (program.keeper()? as Rc<dyn Any>).downcast().ok()
    }

    /// One for a signal that runs in `program` on `clock`. If that is joint, it is `around`.
    fn new(program: &Rc<Program>, clock: &Rc<Clock>, around: Option<&Self>) -> Rc<Self> {
        let joint = Rc::new_cyclic(|own: &Weak<Self>| Self {
            program: Program::without_host(own.clone()),
            starter: RefCell::new(None),
            members: RefCell::default(),
            needs: RefCell::default(),
            hosts: Arc::default(),
            frames: Cell::new(0),
        });
        let (own, is_unscaled) = (&joint.program.clock, Rc::ptr_eq(clock, &program.clock));
        joint.program.wake_ups.set_host(Some(joint.hosts.clone().into()));
        own.set(clock.now());
        own.zero.set(clock.zero.get());
        match around.and_then(Self::starter) {
            Some((starter, outer)) if is_unscaled => {
                joint.start_with(&starter.member, &outer, starter.drive.clone())
            }
            Some((starter, _)) => joint.start_with(&starter.member, clock, None),
            None => joint.start_with(program, clock, None),
        }
        joint
    }

    fn starter(&self) -> Option<(Rc<Membership>, Rc<Clock>)> {
        self.starter.borrow().as_ref().map(|it| (it.membership.clone(), it.clock.clone()))
    }

    fn start_with(
        self: &Rc<Self>,
        program: &Rc<Program>,
        clock: &Rc<Clock>,
        like: Option<Rc<Drive>>,
    ) {
        let membership =
            self.known(program).unwrap_or_else(|| self.admit(program, Some(clock), like));
        let key = clock.tenants.borrow_mut().insert(self.clone());
        self.program.hear(program);
        self.starter.replace(Some(Starter { membership, clock: clock.clone(), key }));
    }

    /// Its signal has been frozen, or is to be.
    pub(super) fn close(&self) {
        drop(self.starter.take());
        self.program.close();
    }

    fn known(&self, member: &Program) -> Option<Rc<Membership>> {
        self.members.borrow().get(&member.id()).and_then(Weak::upgrade)
    }

    /// That of `member`. A new one keeps time `like` the drive of another clock that reads the same.
    fn membership(
        self: &Rc<Self>,
        member: &Rc<Program>,
        like: Option<Rc<Drive>>,
    ) -> Rc<Membership> {
        self.known(member).unwrap_or_else(|| {
            let is_unscaled =
                self.starter().is_some_and(|(it, clock)| Rc::ptr_eq(&clock, &it.member.clock));
            self.admit(member, is_unscaled.then_some(&member.clock), like)
        })
    }

    fn admit(
        self: &Rc<Self>,
        member: &Rc<Program>,
        clock: Option<&Rc<Clock>>,
        like: Option<Rc<Drive>>,
    ) -> Rc<Membership> {
        let own = &self.program.clock;
        let drive = clock
            .map(|clock| like.map_or_else(|| self.drive_from(clock), |like| like.copy_for(own)));
        let membership = Rc::new_cyclic(|weak: &Weak<Membership>| {
            let registration = Registration::new(weak.clone(), &member.wake_ups);
            Membership {
                joint: self.clone(),
                member: member.clone(),
                drive,
                host_key: self.hosts.add(&registration),
                registration,
                is_posted: Cell::new(false),
                frames: self.frames.clone(),
            }
        });
        self.members.borrow_mut().insert(member.id(), Rc::downgrade(&membership));
        member.included.borrow_mut().insert(self.program.id(), self.program.clone());
        for need in living(&self.needs) {
            let further = stack::with_room(|| need.needed.membership(member, None));
            need.memberships.borrow_mut().insert(member.id(), further);
        }
        membership.pass_on_wake_ups();
        if self.program.has_mail() {
            membership.clone().post();
        }
        membership
    }

    /// A program that is idle has not been told the time, which another may know better.
    fn drive_from(&self, clock: &Rc<Clock>) -> Rc<Drive> {
        let own = &self.program.clock;
        let since = clock
            .real_time()
            .zip(own.zero.get())
            .map(|(now, zero)| now.saturating_duration_since(zero));
        Drive::start(clock, own, 1.0, since.map_or_else(|| own.now(), nanos))
    }

    /// The signal of `needed` was in the program `from` until now.
    fn need(&self, needed: Rc<Self>, from: &Program) -> Rc<Need> {
        let id = needed.program.id();
        if let Some(known) = self.needs.borrow().get(&id).and_then(Weak::upgrade) {
            return known;
        }
        // One that was started in here goes on with the same time, however far each member lags.
        let like = |own: &Membership| own.drive.clone().filter(|_| from.id() == self.program.id());
        let join =
            |own: &Rc<Membership>| (own.member.id(), needed.membership(&own.member, like(own)));
        let memberships = RefCell::new(living(&self.members).iter().map(join).collect());
        let need = Rc::new(Need { needed, memberships });
        let mut needs = self.needs.borrow_mut();
        if needs.len().is_power_of_two() {
            needs.retain(|_, need| need.strong_count() > 0);
        }
        needs.insert(id, Rc::downgrade(&need));
        need
    }
}

impl Keeper for Joint {
    fn mail_has_come(&self) {
        living(&self.members).into_iter().for_each(Membership::post);
    }

    /// The starter's always counts, and another's if it has had none since that one's last.
    fn takes_frame_from(&self, member: &Program) -> bool {
        let Some(membership) = self.known(member) else { return false };
        let counts = self.program.hears(member) || membership.frames == self.frames;
        self.frames.update(|frames| frames + u64::from(counts));
        membership.frames.set(self.frames.get());
        counts
    }
}

impl Tenant for Joint {
    /// If the starter's program is going, the oldest other member takes over from where the signal
    /// is. If it is only a scaled clock, the signal's next reader resumes it on its own.
    fn evict(self: Rc<Self>) {
        let Some((starter, clock)) = self.starter() else { return };
        let mut others = living(&self.members);
        others.retain(|it| !it.member.is_closed() && Rc::ptr_eq(&clock, &starter.member.clock));
        let Some(heir) = others.first() else { return self.close() };
        self.start_with(&heir.member, &heir.member.clock, None);
        // Real time is the same for all. In any other, what the starter was ahead by is let off.
        let (own, now) = (&self.program.clock, self.program.clock.now());
        for other in
            others.iter().filter(|it| own.zero.get().and(it.member.clock.zero.get()).is_none())
        {
            if let Some(drive) = &other.drive {
                drive.catch_up_with(now);
            }
        }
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

    fn backlog(&self) -> Option<usize> {
        let wake_ups = &self.joint.program.wake_ups;
        let tasks: Vec<_> = wake_ups.tickets().iter().filter_map(|&it| wake_ups.task(it)).collect();
        Some(
            tasks
                .iter()
                .map(|task| task.backlog().unwrap_or(FEW_TURNS))
                .fold(1, usize::saturating_add),
        )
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
        let id = self.member.id();
        if let Some(drive) = &self.drive {
            drive.stop();
        }
        self.member.included.borrow_mut().remove(&self.joint.program.id());
        self.joint.members.borrow_mut().remove(&id);
        self.joint.hosts.remove(self.host_key);
        for need in living(&self.joint.needs) {
            let further = need.memberships.borrow_mut().remove(&id);
            stack::with_room(|| drop(further));
        }
    }
}

impl Drop for Starter {
    fn drop(&mut self) {
        let _tenant = self.clock.tenants.borrow_mut().remove(self.key);
    }
}
