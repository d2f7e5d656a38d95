//! The identity of a widget that takes input.

mod gesture;
mod input;
mod place;
mod state;

use std::cell::{Cell, RefCell};
use std::fmt;
use std::rc::{Rc, Weak};

use meanwhile_core::{IntoSig, Sig, Source, Var, never, provide, provided, race};
use meanwhile_input::{Cursor, Region};
use meanwhile_picture::{RegionId, Size};

use crate::View;
use crate::gui::FocusRequests;
use crate::signals::beside;
use crate::view::Hook;
pub(crate) use gesture::ClickRun;
pub use input::ControlInput;
use place::Place;
pub use state::ControlState;

/// What makes views into a widget that can be pointed at, focused and disabled. Clones are the
/// same control. Every built-in widget is made from one, and so is one of your own.
///
/// # Examples
///
/// A lamp that is switched by a click, the space bar or a screen reader:
///
/// ```
/// use meanwhile_core::{Sig, Var};
/// use meanwhile_input::Harness;
/// use meanwhile_picture::{Circle, Picture};
/// use meanwhile_widgets::{Control, GuiHarness, Role, View, accesskit::Action};
///
/// fn lamp(is_lit: Var<bool>) -> Sig<View> {
///     Control::new().run(
///         is_lit.signal(),
///         |is_lit, state| {
///             let color = if is_lit { state.theme().accent } else { state.theme().border };
///             let radius = if state.is_hovered || state.shows_focus { 12.0 } else { 10.0 };
///             let bulb = move |_| Picture::fill(Circle::new((12.0, 12.0), radius), color);
///             let view = View::painted((24.0, 24.0), bulb).takes_keys(Control::is_activation_key);
///             view.described(Role::Switch, move |node| {
///                 node.set_label("Lamp");
///                 node.set_toggled(is_lit.into());
///                 node.add_action(Action::Click);
///             })
///         },
///         async move |control| loop {
///             control.activation().await;
///             is_lit.set(!is_lit.get());
///         },
///     )
/// }
///
/// let mut gui = Harness::gui(lamp(Var::new(false)));
/// assert!(gui.click_on(Role::Switch, "Lamp").find(Role::Switch, "Lamp").is_checked());
/// ```
#[derive(Clone)]
pub struct Control(Rc<Identity>);

struct Identity {
    region: Region,
    number: u64,
    is_focusable: bool,
    is_focused: Var<bool>,
    /// Written together with `is_focused`.
    shows_focus: Cell<bool>,
    size: Var<Size>,
    /// The placement that `size` follows. Following two would go back and forth for ever.
    measured: RefCell<Weak<()>>,
    inputs: Source<ControlInput>,
    /// The places where it is running. Only the last reacts, so that no input counts twice.
    places: RefCell<Vec<u64>>,
    handovers: Source<()>,
}

/// A number that this thread has not been given before.
pub(crate) fn serial() -> u64 {
    thread_local!(static LAST: Cell<u64> = const { Cell::new(0) });
    LAST.set(LAST.get() + 1);
    LAST.get()
}

impl Control {
    /// A control that takes the focus when it is clicked or tabbed to.
    pub fn new() -> Self {
        Self::with(true)
    }

    /// A control that never has the focus itself.
    pub fn unfocusable() -> Self {
        Self::with(false)
    }

    fn with(is_focusable: bool) -> Self {
        Self(Rc::new(Identity {
            region: Region::new(),
            number: serial(),
            is_focusable,
            is_focused: Var::new(false),
            shows_focus: Cell::new(false),
            size: Var::default(),
            measured: RefCell::default(),
            inputs: Source::new(),
            places: RefCell::default(),
            handovers: Source::new(),
        }))
    }

    /// Sets the shape of the pointer on it.
    #[must_use]
    pub fn with_cursor(self, cursor: Cursor) -> Self {
        self.0.region.set_cursor(cursor);
        self
    }

    /// The widget: it shows what `draw` makes of `data` and the control's state, and meanwhile runs
    /// `behave`. It ends when `data` does.
    ///
    /// Within `behave`, [`press`](meanwhile_input::press) and its like refer to the view, in its own
    /// coordinates. If the control is run in several places at once, `behave` runs in only one, and
    /// starts again when that changes. A disabled control gets no input. Freezing or dropping the
    /// widget does the same to `behave`. See [`Control`] for an example.
    #[must_use = "a widget does nothing until it is placed or run"]
    pub fn run<S: IntoSig<Form: Clone>>(
        &self,
        data: S,
        mut draw: impl FnMut(S::Form, &ControlState) -> View + 'static,
        mut behave: impl AsyncFnMut(&Self) + 'static,
    ) -> Sig<View, S::Output> {
        let (drawn, control) = (self.clone(), self.clone());
        let views = beside(data.into_sig(), self.states());
        let views =
            views.map(move |(data, state)| drawn.attach(draw(data, &state), state.is_enabled));
        let behavior = async move {
            let place = Place::take(&control);
            loop {
                let turn = async {
                    if place.is_last() {
                        behave(&control).await;
                    }
                    never::<()>().await;
                };
                race(turn, control.0.handovers.next()).await;
            }
        };
        views.alongside(provide(self.region(), behavior))
    }

    /// Moves the focus to it, or to the first thing in it that can have that, in the next instant.
    /// It must be on show by then, in the GUI that this is called from.
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let (edit, title) = (PushButton::new("Edit"), TextField::new());
    /// let form = row((&edit, title.named("Title")));
    /// let mut gui = Harness::gui(form.alongside(edit.clicks().for_each(move |()| title.focus())));
    /// assert_eq!(gui.click_on(Role::Button, "Edit").focused().unwrap().name(), "Title");
    /// ```
    pub fn focus(&self) {
        if let Some(FocusRequests(requests)) = provided() {
            requests.send(self.clone());
        }
    }

    /// Whether it has the focus, now and at each change. It never ends.
    ///
    /// ```
    /// # use {meanwhile_core::always, meanwhile_input::{Harness, Key}, meanwhile_widgets::*};
    /// let control = Control::new();
    /// let pad = control.run(always(()), |(), _| View::space((9.0, 9.0)), async |_| {});
    /// let mut gui = Harness::gui(row((pad, label(control.focused()))));
    /// assert_eq!(gui.key(Key::Tab).names(Role::Label), ["true"]);
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn focused(&self) -> Sig<bool> {
        self.0.is_focused.signal().dedup()
    }

    /// The size at which its view was last laid out, which is zero before that.
    pub fn size(&self) -> Size {
        self.0.size.get()
    }

    pub(crate) fn attach(&self, view: View, is_enabled: bool) -> View {
        let (is_taken, hook) =
            (view.conduct().hook.is_some(), Hook { control: self.clone(), is_enabled });
        view.wrapped_if(is_taken).conducted(|conduct| conduct.hook = Some(hook))
    }

    pub(crate) fn id(&self) -> RegionId {
        self.0.region.id()
    }

    pub(crate) fn number(&self) -> u64 {
        self.0.number
    }

    pub(crate) fn region(&self) -> Region {
        self.0.region.clone()
    }

    pub(crate) fn is_focusable(&self) -> bool {
        self.0.is_focusable
    }

    pub(crate) fn shows_focus(&self) -> bool {
        self.0.shows_focus.get()
    }

    pub(crate) fn focus_var(&self) -> &Var<bool> {
        &self.0.is_focused
    }

    pub(crate) fn size_var(&self) -> &Var<Size> {
        &self.0.size
    }

    pub(crate) fn set_focus(&self, is_focused: bool, shows_focus: bool) {
        self.0.shows_focus.set(shows_focus);
        self.0.is_focused.set(is_focused);
    }

    pub(crate) fn send(&self, input: ControlInput) {
        self.0.inputs.send(input);
    }

    /// Takes the size of a placement if that is the newest there is, and says whether it is.
    pub(crate) fn report(&self, size: Size, placement: &Rc<()>, is_new: bool) -> bool {
        let measured = &mut *self.0.measured.borrow_mut();
        if !is_new && measured.upgrade().is_some_and(|it| !Rc::ptr_eq(&it, placement)) {
            return false;
        }
        *measured = Rc::downgrade(placement);
        if self.size() != size {
            self.0.size.set(size);
        }
        true
    }
}

impl Default for Control {
    fn default() -> Self {
        Self::new()
    }
}

impl PartialEq for Control {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Control {}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Control").field(&self.0.number).finish()
    }
}
