//! What most programs need: `use meanwhile::prelude::*`.

#[doc(no_inline)]
pub use std::time::Duration;

#[cfg(feature = "window")]
#[doc(no_inline)]
pub use crate::Window;
#[cfg(feature = "graphics")]
#[doc(no_inline)]
pub use crate::motion::{Animate, Animation};
#[doc(no_inline)]
pub use crate::motion::{
    Behavior, Ease, Easing, Spring, accelerate, constant, hold, integral, keyframes, pair, phases,
    point, polar, solve, time, tween, vector, when, whenever,
};
#[doc(no_inline)]
pub use crate::tree::Tidy;
#[cfg(feature = "widgets")]
#[doc(no_inline)]
pub use crate::widgets::{
    Align, Binding, Checkbox, DropDown, Gauge, GuiHarness, IntoText, Label, ListBox, Menu,
    MenuItem, PushButton, RadioGroup, Role, Slider, Split, Table, Tabs, TextEditor, TextField,
    Theme, TreeView, View, Widget, ask, bound_list, canvas, column, confirm, divider, grid, gui,
    heading, image, label, menu_bar, modal, row, scroll, spacer, stack, theme,
};
#[doc(no_inline)]
pub use crate::{
    Driver, Emitter, IntoSig, List, React, Shared, Sig, Source, Var, Winner, all, always, before,
    both, choice, combine, derive, dyn_list, elapsed, emit, first, first_of, frame, keyed_list,
    never, now, provide, provided, race, repeat, sleep, spawn, timeout, wait_for,
};
#[cfg(feature = "graphics")]
#[doc(no_inline)]
pub use crate::{
    Stacked,
    input::Button::{self, Left, Middle, Right},
    input::{
        Drag, Harness, InRegion, Key, Modifiers, Region, click, clicks, close_request,
        close_requests, drag, drag_from, drags, held_keys, hovered, key, key_press, key_presses,
        key_release, modifiers, open_window, pointer, press, presses, release, scale_factor,
        shortcut, typed, wheel, window_focused, window_size,
    },
    picture::{
        Affine, Area, BezPath, Brush, Circle, Color, Curve, Ellipse, Gradient, Image, Lens, Line,
        Picture, Point, Rect, RoundedRect, Shape, Size, Stroke, TextStyle, Vec2, Warp, colors,
    },
};
