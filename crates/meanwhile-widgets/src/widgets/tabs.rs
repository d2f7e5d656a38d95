//! Pages, of which one shows.

use std::fmt;

use meanwhile_core::{IntoSig, Sig, always, combine};
use meanwhile_input::accesskit::Action;
use meanwhile_picture::internal::Snapped;
use meanwhile_picture::{Picture, Rect, Size};

use super::radio::{follow_steps, option};
use crate::keys::steps;
use crate::paint::{focus_ring, underline};
use crate::{Binding, Control, ControlState, IntoText, Property, Role, View, Widget, column, row};

/// Pages under a row of tabs, within which the arrows choose. It never ends.
///
/// The pages that do not show go on running, and so keep their state.
///
/// # Examples
///
/// ```
/// use meanwhile_input::Harness;
/// use meanwhile_widgets::{GuiHarness, Role, Tabs, label};
///
/// let tabs = Tabs::new().page("One", label("First")).page("Two", label("Second"));
/// let mut gui = Harness::gui(tabs);
/// assert_eq!(gui.click_on(Role::Tab, "Two").names(Role::Label), ["Second"]);
/// ```
#[must_use]
pub struct Tabs {
    control: Control,
    pages: Vec<(Property<String>, Sig<View>)>,
    selection: Binding<usize>,
}

impl Tabs {
    /// No pages yet.
    pub fn new() -> Self {
        Self { control: Control::new(), pages: Vec::new(), selection: Binding::new(0) }
    }

    /// Adds a page. If its widget ends, it is blank.
    pub fn page(mut self, title: impl IntoText, widget: impl IntoSig<Form = View>) -> Self {
        self.pages.push((title.into_text(), widget.into_sig().and_then(|_| always(View::empty()))));
        self
    }

    /// Shows a page at first. This takes the place of an earlier [`bind`](Self::bind).
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let tabs = Tabs::new().page("One", label("First")).page("Two", label("Second"));
    /// assert_eq!(Harness::gui(tabs.starting_with(1)).names(Role::Label), ["Second"]);
    /// ```
    pub fn starting_with(self, place: usize) -> Self {
        self.bind(Binding::new(place))
    }

    /// Keeps its state in a variable or binding of yours. Call this before you place, clone
    /// or read it: what was made earlier keeps the old binding.
    ///
    /// ```
    /// # use {meanwhile_core::Var, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let page = Var::new(0);
    /// let tabs = Tabs::new().page("One", label("First")).page("Two", label("Second"));
    /// Harness::gui(tabs.bind(&page)).click_on(Role::Tab, "Two");
    /// assert_eq!(page.get(), 1);
    /// ```
    pub fn bind(self, selection: impl Into<Binding<usize>>) -> Self {
        Self { selection: selection.into(), ..self }
    }

    /// The place of the page that shows.
    pub fn selection(&self) -> &Binding<usize> {
        &self.selection
    }
}

impl IntoSig for Tabs {
    type Form = View;
    type Output = ();

    fn into_sig(self) -> Sig<View> {
        let Self { control, pages, selection } = self;
        let (count, mut tabs, mut panels) = (pages.len(), Vec::new(), Vec::new());
        for (index, (title, page)) in pages.into_iter().enumerate() {
            let titles = || title.signal_or(String::new()).dedup();
            tabs.push(option(&control, &selection, index, titles(), tab));
            let panel = combine((page, titles())).map(|(view, name)| {
                View::column([view.grow()])
                    .grow()
                    .described(Role::TabPanel, move |node| node.set_label(&*name))
            });
            panels.push(panel.visible(selection.map(move |chosen| chosen == index).dedup()));
        }
        let draw = |view: View, state: &ControlState| {
            let color = state.theme().rule;
            let rule = move |size: Size| underline(size, color);
            view.gap(0.0).wrapping().behind(rule).takes_keys(steps).described(Role::TabList, |_| {})
        };
        panels.insert(
            0,
            control.run(row(tabs), draw, async move |control| {
                follow_steps(control, &selection, count).await
            }),
        );
        column(panels).gap(0.0)
    }
}

fn tab(title: String, is_chosen: bool, state: &ControlState) -> View {
    let (theme, state) = (state.theme(), state.clone());
    let caption = state
        .look
        .caption(&title, if is_chosen || state.is_hovered { theme.text } else { theme.muted });
    let view =
        View::painted((caption.size.width + 28.0, theme.control_height() + 8.0), move |size| {
            let bar = Rect::new(8.0, size.height - 2.0, size.width - 8.0, size.height);
            let bar = Snapped::line(bar).rounded(1.0);
            let bar = is_chosen.then(|| Picture::fill(bar, state.look.ink(state.theme().accent)));
            let ring = focus_ring(&state, size.to_rect().inset(-7.0), 3.0);
            Picture::stack([ring, bar.unwrap_or_default(), caption.at(14.0, size.height)])
        });
    view.described(Role::Tab, move |node| {
        node.set_label(&*title);
        node.set_selected(is_chosen);
        node.add_action(Action::Click);
    })
}

impl Widget for Tabs {}

impl Default for Tabs {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Tabs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.pages.iter().map(|(title, _)| title)).finish()
    }
}
