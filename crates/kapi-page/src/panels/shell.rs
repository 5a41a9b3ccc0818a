//! The bar at the top, and the attributes by which the style sheets lay the page out.

use web_sys::{Event, KeyboardEvent};

use crate::{
    app::{self, Model, Tab, Theme},
    controls::sliders,
    dom, examples,
    features::Feature,
    plot,
};

pub const FEATURE: Feature = Feature { mount, render };

const TABS: [(&str, Tab); 3] = [
    ("playground", Tab::Playground),
    ("rivals", Tab::Rivals),
    ("lessons", Tab::Lessons),
];

fn mount() {
    for (name, tab) in TABS {
        dom::on_click(&format!("tab-{name}"), move || {
            app::change_view(|view| view.tab = tab)
        });
    }
    dom::on_click("undo", app::undo);
    dom::on_click("redo", app::redo);
    dom::on_click("reset", || {
        sliders::release_ranges();
        app::open(&starting_text(&app::model()));
    });
    dom::on_click("theme", || {
        app::change_view(|view| {
            view.theme = if plot::is_dark(view.theme) {
                Theme::Light
            } else {
                Theme::Dark
            }
        });
    });
    dom::on(&dom::window(), "keydown", |event| shortcut(&event));
    for event in ["pointerup", "pointercancel", "blur"] {
        dom::on(&dom::window(), event, |_: Event| app::end_drag());
    }
}

/// What Reset goes back to.
fn starting_text(model: &Model) -> String {
    let example = examples::current(model).filter(|_| model.state.lesson.is_none());
    example.map_or_else(
        || model.opened.clone(),
        |example| examples::text(&example.file).to_string(),
    )
}

fn shortcut(event: &KeyboardEvent) {
    // Where one types, the browser's own undo is the one expected.
    if !(event.ctrl_key() || event.meta_key())
        || dom::origin(event, "textarea, input[type=text]").is_some()
    {
        return;
    }
    match (event.key().to_ascii_lowercase().as_str(), event.shift_key()) {
        ("z", false) => app::undo(),
        ("z", true) | ("y", _) => app::redo(),
        _ => return,
    }
    event.prevent_default();
}

fn render(model: &Model) {
    let (root, view) = (dom::root(), &model.state.view);
    for (name, tab) in TABS {
        dom::set_pressed(&dom::id(&format!("tab-{name}")), tab == view.tab);
        if tab == view.tab {
            dom::set_attribute(&root, "data-tab", name);
        }
    }
    let theme = match view.theme {
        Theme::System => "system",
        Theme::Light => "light",
        Theme::Dark => "dark",
    };
    dom::set_attribute(&root, "data-theme", theme);
    dom::set_attribute(
        &root,
        "data-dimension",
        if model.map().is_some() { "2" } else { "1" },
    );
    dom::set_flag(&root, "data-presenter", view.presenter);
    dom::set_flag(&root, "data-solved", model.shown.is_some());
    dom::set_flag(&root, "data-busy", model.busy_since.is_some());
    dom::set_flag(&dom::id("undo"), "disabled", !model.history.can_undo());
    dom::set_flag(&dom::id("redo"), "disabled", !model.history.can_redo());
    dom::show(
        &dom::id("newton"),
        model
            .shown
            .as_ref()
            .is_some_and(|shown| shown.picture.solved.newton.is_some()),
    );
}
