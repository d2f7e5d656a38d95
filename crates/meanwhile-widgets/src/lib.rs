//! Widgets and layout for Meanwhile: applications as async programs.
//!
//! A *widget* is a signal of [`View`]s, which may end with a result. Its life is that of its
//! computation, so a dialog is something to await, and a wizard is a sequence of awaits. A *handle*
//! such as [`PushButton`] is a widget's identity: it gives the events and the state, wherever and
//! whether the widget is placed. [`gui`] turns a widget into the pictures of a window.
//!
//! ```
//! use meanwhile_core::Sig;
//! use meanwhile_input::Harness;
//! use meanwhile_widgets::{GuiHarness, PushButton, Role, View, label, row};
//!
//! fn counter() -> Sig<View> {
//!     let plus = PushButton::new("Count");
//!     let count = plus.clicks().scan(0, |n, ()| n + 1);
//!     row((label(count), plus))
//! }
//!
//! let mut gui = Harness::gui(counter());
//! gui.click_on(Role::Button, "Count").click_on(Role::Button, "Count");
//! assert_eq!(gui.names(Role::Label), ["2"]);
//! ```
//!
//! | To | Use |
//! |---|---|
//! | lay out | [`row`], [`column()`], [`grid`], [`stack`], [`scroll`], [`Split`], [`Tabs`], [`Widget`] |
//! | show | [`label`], [`Label`], [`Gauge`], [`image`], [`canvas`] |
//! | take a command | [`PushButton`], [`menu_bar`], [`Widget::context_menu`] |
//! | take a value | [`Checkbox`], [`RadioGroup`], [`DropDown`], [`Slider`], [`TextField`], [`TextEditor`] |
//! | show much data | [`ListBox`], [`Table`], [`TreeView`] |
//! | wire | [`Widget::meanwhile`], [`Binding`], [`bound_list`], [`modal`] |
//! | write a new widget | [`Control`], [`View`], [`IntoProperty`] |
//!
//! A handle's events are occurrences of sources. They come in an instant of their own, at the time
//! of the input that caused them, so two never tie unless one input causes both. Every running wait
//! sees an event, and one that is frozen or has been dropped does not.

mod binding;
mod bound_list;
mod control;
mod gui;
mod handle;
mod harness;
mod keys;
mod layout;
mod look;
mod paint;
mod popup;
mod property;
mod scroller;
mod signals;
mod theme;
mod view;
mod widget;
mod widgets;

pub use meanwhile_input::accesskit::{self, Role};

pub use binding::Binding;
pub use bound_list::bound_list;
pub use control::{Control, ControlInput, ControlState};
pub use gui::gui;
pub use harness::{Found, GuiHarness};
pub use layout::{Children, column, divider, grid, row, spacer, stack};
pub use look::theme;
pub use property::{IntoProperty, IntoText, Property};
pub use theme::Theme;
pub use view::{Align, View};
pub use widget::Widget;
pub use widgets::button::PushButton;
pub use widgets::canvas::{canvas, image};
pub use widgets::checkbox::Checkbox;
pub use widgets::dialog::{ask, confirm, modal};
pub use widgets::drop_down::DropDown;
pub use widgets::gauge::Gauge;
pub use widgets::label::{Label, heading, label};
pub use widgets::list::ListBox;
pub use widgets::menu::{Menu, MenuItem, menu_bar};
pub use widgets::radio::RadioGroup;
pub use widgets::scroll::{scroll, scroll_both_ways};
pub use widgets::slider::Slider;
pub use widgets::split::Split;
pub use widgets::table::Table;
pub use widgets::tabs::Tabs;
pub use widgets::text::{TextEditor, TextField};
pub use widgets::tree::TreeView;
