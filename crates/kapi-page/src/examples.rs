//! The examples: the texts in `www/examples`, and what `index.json` there says about them.

use std::{
    cell::{OnceCell, RefCell},
    rc::Rc,
    sync::LazyLock,
};

use kapi_lang::Document;
use kapi_protocol::Search;
use serde::Deserialize;

use crate::{app::Model, data};

#[derive(Deserialize)]
pub struct Example {
    /// The name of its `.kapi` file, less the extension.
    pub file: String,
    /// Its name in the picker.
    pub name: String,
    pub group: String,
    /// Why it is interesting, in a line.
    pub why: String,
    /// A few words beside the first handle, until something is dragged.
    pub hint: Option<String>,
    pub paper: Option<Published>,
    /// The search that the optimiser offers for it.
    pub search: Option<Search>,
}

/// One of the paper's cases, and the figures that the paper gives for it.
#[derive(Deserialize)]
pub struct Published {
    pub case: String,
    /// The text with the paper's own settings.
    pub file: String,
    pub residual: Option<f64>,
    pub mse: Option<f64>,
    pub seconds: Option<f64>,
}

pub fn all() -> &'static [Example] {
    static ALL: LazyLock<Vec<Example>> =
        LazyLock::new(|| data::json("examples/index.json").expect("the examples' index is valid"));
    &ALL
}

/// The text of an example's file.
pub fn text(file: &str) -> &'static str {
    data::file(&format!("examples/{file}.kapi")).expect("the index names files that exist")
}

/// The text that a first visit opens on.
pub fn opening() -> &'static str {
    text(&all()[0].file)
}

/// What makes a problem the same one wherever its sliders are: its title, equation and conditions.
type Identity = (Option<String>, String, Vec<String>);

fn identity(document: &Document) -> Identity {
    let reading = document.mathml();
    (document.title.clone(), reading.equation, reading.conditions)
}

/// The example that the problem on the page still is.
pub fn current(model: &Model) -> Option<&'static Example> {
    type Recognised = (Rc<Document>, Option<&'static Example>);
    thread_local!(static LAST: RefCell<Option<Recognised>> = const { RefCell::new(None) });
    let document = model.document.as_ref()?;
    LAST.with_borrow_mut(|last| {
        // No drag makes one problem another.
        last.take_if(|(known, _)| !Rc::ptr_eq(known, document) && !model.dragging);
        last.get_or_insert_with(|| (document.clone(), recognise(document)))
            .1
    })
}

fn recognise(document: &Document) -> Option<&'static Example> {
    thread_local! {
        static KNOWN: Vec<OnceCell<Option<Identity>>> = all().iter().map(|_| OnceCell::new()).collect();
    }
    let title = document.title.as_deref()?;
    let sought = identity(document);
    KNOWN.with(|known| {
        let is_it = |(example, known): &(&Example, &OnceCell<_>)| {
            let text = text(&example.file);
            let read = || kapi_lang::parse(text).ok().as_ref().map(identity);
            text.contains(title) && known.get_or_init(read).as_ref() == Some(&sought)
        };
        all()
            .iter()
            .zip(known)
            .find(is_it)
            .map(|(example, _)| example)
    })
}
