//! What can be done to any widget.

use meanwhile_core::{IntoSig, Shared, Sig, always};
use meanwhile_picture::internal::Snapped;
use meanwhile_picture::kurbo::Insets;
use meanwhile_picture::{Affine, Picture};

use crate::look::{Look, look, with_look};
use crate::paint::panel;
use crate::signals::beside;
use crate::widgets::dialog::hosting_dialogs;
use crate::widgets::{menu, tooltip};
use crate::{Align, Control, IntoProperty, IntoText, Menu, Theme, View};

/// Defines methods that apply the method of the same name to each view.
macro_rules! from_view {
    ($($(#[$docs:meta])* $name:ident($($argument:ident: $kind:ty)?);)+) => {$(
        $(#[$docs])*
        #[must_use = "a widget does nothing until it is placed or run"]
        fn $name(self $(, $argument: impl IntoProperty<$kind>)?) -> Sig<View, Self::Output> {
            from_view!(@body self $name $($argument)?)
        }
    )+};
    (@body $this:ident $name:ident) => { $this.into_sig().map(View::$name) };
    (@body $this:ident $name:ident $argument:ident) => {
        $argument.into_property().apply($this.into_sig(), View::$name)
    };
}

/// A signal of [`View`]s, or a reference to a handle such as a [`PushButton`](crate::PushButton).
///
/// Its methods borrow a handle, so that it can still be used for wiring. Each applies to all that
/// came before it: `padding(8.0).card()` has the room inside the card. For a handle of your own,
/// implement [`IntoSig`] and this trait for references to it.
///
/// # Examples
///
/// ```
/// use meanwhile_input::Harness;
/// use meanwhile_widgets::{Checkbox, GuiHarness, PushButton, Role, Widget, column};
///
/// let (agree, send) = (Checkbox::new("I agree"), PushButton::new("Send"));
/// let form = column((&agree, send.enabled(agree.checked()).width(120.0))).padding(16.0);
///
/// let mut gui = Harness::gui(form.meanwhile(send.click()));
/// assert!(!gui.click_on(Role::Button, "Send").is_done());
/// assert!(gui.click_on(Role::CheckBox, "I agree").click_on(Role::Button, "Send").is_done());
/// ```
pub trait Widget: IntoSig<Form = View> + Sized {
    /// Shows the widget while `work` runs, and ends with its result.
    ///
    /// This is how a widget gets its wiring, and how a dialog gets its answer. A
    /// [`modal`](crate::modal) dialog that `work` opens belongs to this widget. If the widget ends
    /// first, its place is empty. On a tie it passes on the widget's last views. Freezing or dropping
    /// the whole does the same to both.
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let (name, ok) = (TextField::new(), PushButton::new("OK"));
    /// let form = row((name.named("Name"), &ok)).meanwhile(async move {
    ///     ok.click().await;
    ///     name.text().get()
    /// });
    /// let mut gui = Harness::gui(form);
    /// assert_eq!(gui.fill("Name", "Ada").click_on(Role::Button, "OK").result().unwrap(), "Ada");
    /// ```
    #[must_use = "a widget does nothing until it is placed or run"]
    fn meanwhile<F>(self, work: F) -> Sig<View, F::Output>
    where
        F: IntoFuture<IntoFuture: 'static, Output: 'static>,
    {
        hosting_dialogs(self.into_sig().and_then(|_| always(View::empty())).during(work))
    }

    from_view! {
        /// Fixes its width.
        ///
        /// ```
        /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
        /// let gui = Harness::gui(row([label("A").width(90.0)]));
        /// assert_eq!(gui.find(Role::Label, "A").bounds().width(), 90.0);
        /// ```
        width(width: f64);
        /// Fixes its height.
        ///
        /// ```
        /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
        /// let gui = Harness::gui(column([label("A").height(90.0)]));
        /// assert_eq!(gui.find(Role::Label, "A").bounds().height(), 90.0);
        /// ```
        height(height: f64);
        /// Takes the room that is left in a row or column, or widens its column of a grid.
        ///
        /// In a row or grid that is too narrow it gives way, down to a width of 64, and is cut off.
        ///
        /// ```
        /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
        /// let gui = Harness::gui(row((label("A").grow(), label("B"))));
        /// assert_eq!(gui.find(Role::Label, "B").bounds().x1, 800.0);
        /// ```
        grow();
        /// Like [`grow`](Self::grow). Those that grow share the room in proportion to their
        /// weights.
        ///
        /// ```
        /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
        /// let gui = Harness::gui(row((label("A").grow_by(3.0), label("B").grow())).gap(0.0));
        /// assert_eq!(gui.find(Role::Label, "A").bounds().width(), 600.0);
        /// ```
        grow_by(weight: f64);
        /// Where it lies across its row or column, in its row of a grid, or both ways in a stack.
        ///
        /// ```
        /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
        /// let gui = Harness::gui(row([label("A").align(Align::End)]));
        /// assert_eq!(gui.find(Role::Label, "A").bounds().y1, 600.0);
        /// ```
        align(align: Align);
        /// How many columns of a grid it takes.
        ///
        /// ```
        /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
        /// let gui = Harness::gui(grid(2, (label("A").span(2), label("B"))));
        /// assert_eq!(gui.find(Role::Label, "B").bounds().x0, 0.0);
        /// ```
        span(columns: u16);
        /// The room between the children of a row, column or grid, which is 8 unless set.
        ///
        /// ```
        /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
        /// let gui = Harness::gui(row((label("A").width(50.0), label("B"))).gap(20.0));
        /// assert_eq!(gui.find(Role::Label, "B").bounds().x0, 70.0);
        /// ```
        gap(gap: f64);
        /// The [alignment](Self::align) of the children that have none of their own.
        ///
        /// ```
        /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
        /// let gui = Harness::gui(row([label("A")]).align_items(Align::Start));
        /// assert_eq!(gui.find(Role::Label, "A").bounds().y0, 0.0);
        /// ```
        align_items(align: Align);
        /// Where the children lie along a row or column, if none grows.
        ///
        /// ```
        /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
        /// let gui = Harness::gui(row([label("A")]).justify(Align::End));
        /// assert_eq!(gui.find(Role::Label, "A").bounds().x1, 800.0);
        /// ```
        justify(align: Align);
        /// Goes on in a new row or column when the children do not fit.
        ///
        /// ```
        /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
        /// let gui = Harness::gui(row(["A", "B"].map(|it| label(it).width(500.0))).wrapping());
        /// assert_eq!(gui.find(Role::Label, "B").bounds().x0, 0.0);
        /// ```
        wrapping();
        /// Transforms it, with its input and its menus. It takes the room of what that gives.
        ///
        /// ```
        /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
        /// let turn = meanwhile_picture::Affine::rotate(std::f64::consts::FRAC_PI_2);
        /// let gui = Harness::gui(Slider::new(0.0..=1.0).named("Level").transformed(turn));
        /// assert_eq!(gui.find(Role::Slider, "Level").bounds().height().round(), 160.0);
        /// ```
        transformed(transform: Affine);
        /// Shows it, but keeps the pointer, the focus and screen readers out.
        ///
        /// ```
        /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
        /// let gui = Harness::gui(row((PushButton::new("A").passive(), PushButton::new("B"))));
        /// assert_eq!(gui.names(Role::Button), ["B"]);
        /// ```
        passive();
    }

    /// Adds room around it: one length, or two for the sides and for above and below.
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let gui = Harness::gui(label("A").padding((30.0, 10.0)));
    /// assert_eq!(gui.find(Role::Label, "A").bounds().origin(), (30.0, 10.0).into());
    /// ```
    #[must_use = "a widget does nothing until it is placed or run"]
    fn padding(self, insets: impl Into<Insets>) -> Sig<View, Self::Output> {
        let insets = insets.into();
        self.into_sig().map(move |view| view.padding(insets))
    }

    /// Makes it larger or smaller. It is still laid out to fill the room that it gets.
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let gui = Harness::gui(row([label("A").width(50.0).scaled(2.0)]));
    /// assert_eq!(gui.find(Role::Label, "A").bounds().width(), 100.0);
    /// ```
    #[must_use = "a widget does nothing until it is placed or run"]
    fn scaled(self, factor: impl IntoProperty<f64>) -> Sig<View, Self::Output> {
        factor
            .into_property()
            .apply(self.into_sig(), |view, factor| view.transformed(Affine::scale(factor)))
    }

    /// Shows what `filter` makes of its picture. See [`View::map_picture`].
    ///
    /// ```
    /// # use {meanwhile_input::{Harness, Button::Left}, meanwhile_widgets::*};
    /// let ok = PushButton::new("OK");
    /// let moved = column([&ok]).map_picture(|picture| picture.translate((0.0, 100.0)));
    /// assert!(Harness::gui(moved.meanwhile(ok.click())).click(Left, (50.0, 110.0)).is_done());
    /// ```
    #[must_use = "a widget does nothing until it is placed or run"]
    fn map_picture(
        self,
        filter: impl Fn(Picture) -> Picture + Clone + 'static,
    ) -> Sig<View, Self::Output> {
        self.into_sig().map(move |view| view.map_picture(filter.clone()))
    }

    /// Puts it on a raised panel, with room around it.
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// assert_eq!(Harness::gui(label("A").card()).color_at((8.0, 300.0)), Theme::LIGHT.surface);
    /// ```
    #[must_use = "a widget does nothing until it is placed or run"]
    fn card(self) -> Sig<View, Self::Output> {
        beside(self.into_sig(), look()).map(|(view, look)| {
            let Theme { radius, surface, rule, .. } = *look.theme();
            view.padding(16.0)
                .behind(move |size| panel(size.to_rect(), radius + 4.0, surface, rule))
        })
    }

    /// Leaves it out while `is_visible` is false. It goes on running, and keeps its state.
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let more = Checkbox::new("More");
    /// let mut gui = Harness::gui(column((&more, label("Details").visible(more.checked()))));
    /// assert!(gui.names(Role::Label).is_empty());
    /// assert_eq!(gui.click_on(Role::CheckBox, "More").names(Role::Label), ["Details"]);
    /// ```
    #[must_use = "a widget does nothing until it is placed or run"]
    fn visible(self, is_visible: impl IntoProperty<bool>) -> Sig<View, Self::Output> {
        is_visible.into_property().apply(self.into_sig(), |view, is_visible| {
            if is_visible { view } else { View::empty() }
        })
    }

    /// Greys out all the controls in it, and keeps input from them, while `is_enabled` is false.
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let gui = Harness::gui(row([PushButton::new("Send")]).enabled(false));
    /// assert!(!gui.find(Role::Button, "Send").is_enabled());
    /// ```
    #[must_use = "a widget does nothing until it is placed or run"]
    fn enabled(self, is_enabled: impl IntoProperty<bool>) -> Sig<View, Self::Output> {
        let is_enabled = is_enabled.into_property().signal_or(true).dedup();
        with_look(self.into_sig(), |outer| {
            outer.zip(is_enabled).map(|(look, is_enabled)| {
                let is_enabled = is_enabled && look.is_enabled;
                look.with_enabled(is_enabled)
            })
        })
    }

    /// Gives a theme to all that is in it, and paints that theme's background.
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let mut gui = Harness::gui(label("Night").themed(Theme::DARK));
    /// assert_eq!(gui.color_at((400.0, 9.0)), Theme::DARK.background);
    /// ```
    #[must_use = "a widget does nothing until it is placed or run"]
    fn themed(self, theme: impl IntoProperty<Theme>) -> Sig<View, Self::Output> {
        let views = beside(self.into_sig(), look()).map(|(view, look)| {
            let color = look.theme().background;
            view.behind(move |size| Picture::fill(Snapped::area(size.to_rect()), color))
        });
        let themes = theme.into_property().signal_or(Theme::default()).dedup();
        with_look(views, |outer| {
            outer.zip(themes).map(|(outer, theme)| Look::new(theme, outer.is_enabled))
        })
    }

    /// Sets the label by which screen readers and tests know it. Without one, a control has its
    /// own text or else that of a [`label`](crate::label) just before it.
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let gui = Harness::gui(PushButton::new("×").named("Close"));
    /// assert_eq!(gui.names(Role::Button), ["Close"]);
    /// ```
    #[must_use = "a widget does nothing until it is placed or run"]
    fn named(self, name: impl IntoText) -> Sig<View, Self::Output> {
        name.into_text()
            .apply(self.into_sig(), |view, name| view.amended(move |node| node.set_label(&*name)))
    }

    /// Gives the focus to the first control in it, when it appears.
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let gui = Harness::gui(row((PushButton::new("A"), PushButton::new("B").autofocus())));
    /// assert_eq!(gui.focused().unwrap().name(), "B");
    /// ```
    #[must_use = "a widget does nothing until it is placed or run"]
    fn autofocus(self) -> Sig<View, Self::Output> {
        let marker = Control::unfocusable();
        let asker = marker.clone();
        let views = self.into_sig().map(move |view| marker.attach(view.wrapped_if(true), true));
        views.alongside(async move { asker.focus() })
    }

    /// Shows a line of help when the pointer rests on it. Screen readers get it as a description.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let mut gui = Harness::gui(PushButton::new("Save").tooltip("Keeps your work"));
    /// gui.hover_on(Role::Button, "Save").advance(Duration::from_secs(1));
    /// assert_eq!(gui.names(Role::Tooltip), ["Keeps your work"]);
    /// ```
    #[must_use = "a widget does nothing until it is placed or run"]
    fn tooltip(self, text: impl IntoText) -> Sig<View, Self::Output> {
        tooltip::attach(self.into_sig(), text.into_text())
    }

    /// Opens a menu on a right click, or on the menu key or Shift+F10 while the focus is in it.
    ///
    /// ```
    /// # use {meanwhile_input::{Harness, Button::Right}, meanwhile_widgets::*};
    /// let menu = Menu::new().item(&MenuItem::new("Copy"));
    /// let mut gui = Harness::gui(label("Note").context_menu(menu));
    /// assert_eq!(gui.click(Right, (20.0, 20.0)).names(Role::MenuItem), ["Copy"]);
    /// ```
    #[must_use = "a widget does nothing until it is placed or run"]
    fn context_menu(self, menu: Menu) -> Sig<View, Self::Output> {
        menu::attach(self.into_sig(), menu)
    }
}

impl<R> Widget for Sig<View, R> {}

impl<R: Clone> Widget for &Shared<View, R> {}
