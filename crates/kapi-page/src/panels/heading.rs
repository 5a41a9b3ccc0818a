//! The example picker, and the problem typeset as it was read.

use std::{cell::RefCell, rc::Rc};

use kapi_lang::Document;
use web_sys::Event;

use crate::{
    app::{self, Model},
    controls::sliders,
    dom, examples,
    features::Feature,
};

pub const FEATURE: Feature = Feature { mount, render };

// The document that is typeset, and its markup.
thread_local!(static TYPESET: RefCell<(Option<Rc<Document>>, String)> = RefCell::default());

fn mount() {
    let picker = dom::id("examples");
    let mut groups: Vec<(&str, web_sys::Element)> = Vec::new();
    for example in examples::all() {
        if groups.iter().all(|(name, _)| *name != example.group) {
            let group = dom::append(&picker, "optgroup", "");
            dom::set_attribute(&group, "label", &example.group);
            groups.push((&example.group, group));
        }
        for (_, group) in groups.iter().filter(|(name, _)| *name == example.group) {
            dom::set_attribute(
                &dom::append(group, "option", &example.name),
                "value",
                &example.file,
            );
        }
    }
    dom::on(&dom::id("examples"), "change", move |_: Event| {
        let chosen = dom::value(&picker);
        if !chosen.is_empty() {
            sliders::release_ranges();
            app::open(examples::text(&chosen));
        }
    });
}

fn render(model: &Model) {
    let Some(document) = &model.document else {
        return;
    };
    let example = examples::current(model);
    dom::set_text(
        &dom::id("own-problem"),
        document.title.as_deref().unwrap_or("Your own problem"),
    );
    dom::show(&dom::id("own-problem"), example.is_none());
    dom::set_value(
        &dom::id("examples"),
        example.map_or("", |example| &example.file),
    );
    let caption = example
        .map(|example| example.why.as_str())
        .or(document.title.as_deref());
    dom::set_text(
        &dom::id("caption"),
        caption.unwrap_or("Your own problem, as it was read."),
    );

    dom::all(".reading")
        .iter()
        .for_each(|reading| dom::set_flag(reading, "data-outdated", !model.readable));
    TYPESET.with_borrow_mut(|(typeset, shown)| {
        if typeset
            .replace(document.clone())
            .is_some_and(|old| Rc::ptr_eq(&old, document))
        {
            return;
        }
        let markup = markup(document);
        if *shown != markup {
            // The one place where markup is set: `kapi-lang` has escaped all that the user typed.
            dom::all(".reading")
                .iter()
                .for_each(|element| element.set_inner_html(&markup));
            *shown = markup;
        }
    });
}

fn markup(document: &Document) -> String {
    let reading = document.mathml();
    let rest = std::iter::once(reading.domain)
        .chain(reading.conditions)
        .chain(reading.parameters);
    format!(
        "<span class=\"equation\">{}</span>{}",
        reading.equation,
        rest.collect::<String>()
    )
}
