//! The link between a window and the platform's screen readers.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};

use accesskit_winit::Adapter;
use meanwhile_input::accesskit::{
    ActionHandler, ActionRequest, ActivationHandler, DeactivationHandler, TreeUpdate,
};
use meanwhile_input::{Event, WindowState};
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoopProxy};
use winit::window::Window;

use super::sent_tree::SentTree;

pub(super) struct Accessibility {
    adapter: Adapter,
    /// `None` is a request for the tree.
    requests: Receiver<Option<ActionRequest>>,
    is_stale: bool,
    sent: SentTree,
    has_no_tree: Arc<AtomicBool>,
}

/// Passes requests from the platform's thread to the program's.
#[derive(Clone)]
struct Relay {
    requests: Sender<Option<ActionRequest>>,
    proxy: EventLoopProxy<()>,
    /// The adapter panics on a part of a tree that it does not have, and can start afresh between
    /// our reading of the requests and our update.
    has_no_tree: Arc<AtomicBool>,
}

impl Accessibility {
    /// The window must not have been shown yet.
    pub(super) fn new(
        active: &ActiveEventLoop,
        window: &Window,
        proxy: &EventLoopProxy<()>,
    ) -> Self {
        let (sender, requests) = mpsc::channel();
        let has_no_tree = Arc::<AtomicBool>::default();
        let relay =
            Relay { requests: sender, proxy: proxy.clone(), has_no_tree: has_no_tree.clone() };
        let adapter =
            Adapter::with_direct_handlers(active, window, relay.clone(), relay.clone(), relay);
        Self { adapter, requests, is_stale: true, sent: SentTree::default(), has_no_tree }
    }

    pub(super) fn observe(&mut self, window: &Window, event: &WindowEvent) {
        self.adapter.process_event(window, event);
        self.is_stale |= matches!(event, WindowEvent::RedrawRequested);
    }

    pub(super) fn next_event(&mut self) -> Option<Event> {
        let mut requests = self.requests.try_iter().inspect(|_| self.is_stale = true);
        requests.find_map(|request| request.map(Event::Accessibility))
    }

    pub(super) fn update(&mut self, state: &WindowState, title: &str) {
        if std::mem::take(&mut self.is_stale) {
            self.adapter.update_if_active(|| {
                let mut update = state.accessibility_tree();
                let root = update.tree.as_ref().map(|tree| tree.root);
                if let Some((_, root)) = update.nodes.iter_mut().find(|(id, _)| Some(*id) == root) {
                    root.set_label(title);
                }
                if self.has_no_tree.swap(false, Ordering::SeqCst) {
                    self.sent = SentTree::default();
                }
                self.sent.changes(update)
            });
        }
    }
}

impl Relay {
    fn pass(&self, request: Option<ActionRequest>) {
        // Both fail only when the window is gone, and nobody is then left to ask.
        let _ = self.requests.send(request);
        let _ = self.proxy.send_event(());
    }
}

impl ActivationHandler for Relay {
    fn request_initial_tree(&mut self) -> Option<TreeUpdate> {
        self.has_no_tree.store(true, Ordering::SeqCst);
        self.pass(None);
        None
    }
}

impl ActionHandler for Relay {
    fn do_action(&mut self, request: ActionRequest) {
        self.pass(Some(request));
    }
}

impl DeactivationHandler for Relay {
    fn deactivate_accessibility(&mut self) {}
}
