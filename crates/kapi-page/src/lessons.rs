//! The lessons: the texts in `www/lessons`, and what `index.json` there has to say about them.

use std::{cell::Cell, sync::LazyLock};

use serde::Deserialize;
use web_sys::Event;

use crate::{
    app::{self, Model, State, Tab, View},
    controls::sliders,
    data, dom,
    features::Feature,
};

pub const FEATURE: Feature = Feature { mount, render };

#[derive(Deserialize)]
struct Lesson {
    /// Its name in links, and that of its `.kapi` file. Never rename one.
    id: String,
    /// The same as its text's title.
    title: String,
    /// A line for the list.
    blurb: String,
    intro: String,
    drag: String,
    notice: String,
    question: String,
    answer: String,
    /// The `data-part`s of the page that it needs, or `rivals` for that view.
    shows: Vec<String>,
    #[serde(default)]
    view: View,
}

fn all() -> &'static [Lesson] {
    static ALL: LazyLock<Vec<Lesson>> =
        LazyLock::new(|| data::json("lessons/index.json").expect("the lessons' index is valid"));
    &ALL
}

/// The index of the lesson on show. One whose problem has been left for another is over.
fn current(model: &Model) -> Option<usize> {
    let id = model
        .state
        .lesson
        .as_ref()
        .filter(|_| model.state.view.tab == Tab::Lessons)?;
    let title = model.document.as_ref()?.title.as_ref()?;
    all()
        .iter()
        .position(|lesson| lesson.id == *id && lesson.title == *title)
}

/// Whether a lesson is on show that needs this part.
pub fn shows(model: &Model, part: &str) -> bool {
    current(model).is_some_and(|index| all()[index].shows.iter().any(|own| own == part))
}

/// Opens a lesson, or the list if there is none at this index.
fn open(index: Option<usize>) {
    let now = app::model().state.clone();
    let state = match index.and_then(|index| all().get(index)) {
        Some(lesson) => State {
            text: data::file(&format!("lessons/{}.kapi", lesson.id))
                .expect("the index names files that exist")
                .into(),
            view: View {
                tab: Tab::Lessons,
                theme: now.view.theme,
                presenter: now.view.presenter,
                ..lesson.view.clone()
            },
            lesson: Some(lesson.id.clone()),
        },
        None => State {
            lesson: None,
            view: View {
                options: Default::default(),
                ablation: false,
                ..now.view
            },
            ..now
        },
    };
    sliders::release_ranges();
    app::restore(state);
    app::render();
    dom::set_flag(&dom::id("lesson-reveal"), "open", false);
    dom::window().scroll_to_with_x_and_y(0.0, 0.0);
    dom::focus(&dom::id(if current(&app::model()).is_some() {
        "lesson-title"
    } else {
        "syllabus-title"
    }));
}

fn mount() {
    let items = dom::repeat(&dom::id("syllabus-list"), "syllabus-item", all().len());
    for (index, (item, lesson)) in items.iter().zip(all()).enumerate() {
        dom::set_text(&dom::find(item, "b"), &lesson.title);
        dom::set_text(&dom::find(item, "span"), &lesson.blurb);
        dom::on(&dom::find(item, "button"), "click", move |_: Event| {
            open(Some(index))
        });
    }
    dom::on_click("lesson-list", || open(None));
    for (button, step) in [("lesson-back", -1), ("lesson-next", 1)] {
        dom::on_click(button, move || {
            open(current(&app::model()).and_then(|index| index.checked_add_signed(step)))
        });
    }
}

fn render(model: &Model) {
    thread_local!(static WAS_OPEN: Cell<bool> = const { Cell::new(false) });
    let index = current(model);
    if !WAS_OPEN.replace(index.is_some()) && index.is_none() {
        return;
    }
    dom::set_flag(&dom::root(), "data-lesson", index.is_some());
    for element in dom::all("[data-part]") {
        let part = element.get_attribute("data-part").unwrap_or_default();
        dom::set_flag(
            &element,
            "data-omitted",
            index.is_some() && !shows(model, &part),
        );
    }
    let Some(index) = index else { return };
    let lesson = &all()[index];
    let count = format!("Lesson {} of {}", index + 1, all().len());
    let next = all()
        .get(index + 1)
        .map_or("Finish".into(), |next| format!("Next: {}", next.title));
    let texts = [
        ("count", &count),
        ("title", &lesson.title),
        ("intro", &lesson.intro),
        ("drag", &lesson.drag),
        ("notice", &lesson.notice),
        ("question", &lesson.question),
        ("answer", &lesson.answer),
        ("next", &next),
    ];
    for (name, text) in texts {
        dom::set_text(&dom::id(&format!("lesson-{name}")), text);
    }
}
