//! Figures on the page: each is redrawn when it, its size or the theme has changed.

mod canvas;
mod hover;
mod svg;

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use wasm_bindgen::prelude::*;
use web_sys::{Element, Event, HtmlCanvasElement, MouseEvent, ResizeObserver};

use crate::{
    app::{self, Model, Theme},
    charts, dom,
    features::Feature,
    figure::{Figure, Frame, Palette, Point, Scale},
};

pub const FEATURE: Feature = Feature { mount, render };

/// The milliseconds of each frame that the lesser plots may take while the solver races a drag.
const TIME_IN_DRAG: f64 = 0.8;
const MAP_DENSITY: f64 = 1.5;
const MAP_DENSITY_IN_PREVIEW: f64 = 0.5;
const PREFERS_DARK: &str = "(prefers-color-scheme: dark)";

/// What all figures are drawn with.
#[derive(Clone, Copy, Default, PartialEq)]
struct Look {
    palette: Palette,
    /// How much larger than usual the page's type is.
    zoom: f64,
    pixel_ratio: f64,
    /// The most pixels that a heat map has to one of the page's. Maps are smooth, and slow to colour.
    map_density: f64,
}

/// A figure as it is on the page.
#[derive(PartialEq)]
struct Drawing {
    figure: Figure,
    /// In CSS pixels.
    size: [f64; 2],
    look: Look,
}

impl Drawing {
    /// The size of the sheet that is magnified to fill the plot.
    fn sheet(&self) -> [f64; 2] {
        self.size.map(|side| side / self.look.zoom)
    }

    fn frame(&self) -> Frame {
        Frame::of(&self.figure, self.sheet())
    }
}

struct Plot {
    id: &'static str,
    describe: fn(&Model) -> Option<Figure>,
    element: Element,
    canvas: HtmlCanvasElement,
    drawing: RefCell<Option<Drawing>>,
}

thread_local! {
    static PLOTS: RefCell<Vec<Rc<Plot>>> = RefCell::default();
    static LOOK: Cell<Look> = Cell::default();
}

/// Keeps the element with this id showing the figure that `describe` gives.
pub fn register(id: &'static str, describe: fn(&Model) -> Option<Figure>) {
    let element = dom::id(id);
    let canvas = dom::append(&element, "canvas", "");
    dom::set_attribute(&canvas, "role", "img");
    dom::set_attribute(&canvas, "aria-label", "Nothing to plot yet");
    let resized = Closure::<dyn Fn()>::new(app::redraw).into_js_value();
    ResizeObserver::new(resized.unchecked_ref())
        .expect("a function")
        .observe(&element);
    let plot = Rc::new(Plot {
        id,
        describe,
        element,
        canvas: canvas.unchecked_into(),
        drawing: RefCell::default(),
    });
    hover::attach(&plot);
    PLOTS.with_borrow_mut(|plots| plots.push(plot));
}

fn mount() {
    if let Ok(Some(preference)) = dom::window().match_media(PREFERS_DARK) {
        dom::on(&preference, "change", |_: Event| app::redraw());
    }
    // Zooming, or moving to another screen, changes the pixel ratio.
    dom::on(&dom::window(), "resize", |_: Event| app::redraw());
}

pub fn is_dark(theme: Theme) -> bool {
    theme == Theme::Dark || (theme == Theme::System && dom::media_matches(PREFERS_DARK))
}

fn render(model: &Model) {
    if !model.dragging {
        let style = dom::window()
            .get_computed_style(&dom::root())
            .ok()
            .flatten();
        let font_size = style.and_then(|style| style.get_property_value("font-size").ok());
        let pixels = font_size.and_then(|size| size.trim_end_matches("px").parse().ok());
        LOOK.set(Look {
            palette: Palette::read(is_dark(model.state.view.theme)),
            zoom: pixels.unwrap_or(16.0) / 16.0,
            pixel_ratio: dom::window().device_pixel_ratio(),
            map_density: MAP_DENSITY,
        });
    }
    let plots = PLOTS.with_borrow(Vec::clone);
    if model.is_racing() {
        take_turns(&plots, model);
    } else {
        plots.iter().for_each(|plot| plot.refresh(model));
    }
}

/// Refreshes as many plots as there is time for, starting where the last frame left off.
fn take_turns(plots: &[Rc<Plot>], model: &Model) {
    thread_local!(static NEXT: Cell<usize> = const { Cell::new(0) });
    thread_local!(static RESTED: Cell<bool> = const { Cell::new(false) });
    // With a move already waiting behind the solve in hand, every other frame is left to the solver.
    let is_behind = model
        .shown
        .as_ref()
        .is_some_and(|shown| shown.ticket + 1 < model.ticket);
    RESTED.set(is_behind && !RESTED.get());
    if RESTED.get() {
        return app::redraw();
    }
    let (deadline, main) = (dom::now() + TIME_IN_DRAG, charts::main_plot(model));
    for _ in plots {
        if dom::now() > deadline {
            return app::redraw();
        }
        let plot = &plots[NEXT.replace((NEXT.get() + 1) % plots.len())];
        // The main plot has been drawn already, the moment that its solution came.
        if plot.id != main {
            plot.refresh(model);
        }
    }
}

impl Plot {
    fn refresh(&self, model: &Model) {
        // Measuring makes the browser lay the page out, which a drag has no time for.
        let size = match &*self.drawing.borrow() {
            Some(drawing) if model.dragging => drawing.size,
            None if model.dragging => return,
            _ => [self.element.client_width(), self.element.client_height()].map(f64::from),
        };
        let figure = (size[0] > 0.0 && size[1] > 0.0)
            .then(|| (self.describe)(model))
            .flatten();
        let mut drawing = self.drawing.borrow_mut();
        let Some(mut figure) = figure else {
            if drawing.take().is_some() {
                self.canvas.set_width(1);
            }
            return;
        };
        if let Some(earlier) = drawing.as_ref().filter(|_| model.dragging) {
            figure.hold(&earlier.figure);
        }
        let mut look = LOOK.get();
        if model.is_previewing() {
            look.map_density = MAP_DENSITY_IN_PREVIEW;
        }
        let new = Drawing { figure, size, look };
        if drawing.as_ref() != Some(&new) {
            canvas::draw(&self.canvas, &new);
            // Stretching the canvas over a box of fractional size would blur it.
            let [width, height] = [self.canvas.width(), self.canvas.height()]
                .map(|side| f64::from(side) / new.look.pixel_ratio);
            dom::set_pixels(&self.canvas, &[("width", width), ("height", height)]);
            dom::set_attribute(
                &self.canvas,
                "aria-label",
                &format!("{}. {}", new.figure.title, new.figure.summary),
            );
            *drawing = Some(new);
        }
    }
}

fn find(id: &str) -> Option<Rc<Plot>> {
    PLOTS.with_borrow(|plots| plots.iter().find(|plot| plot.id == id).cloned())
}

fn with_drawing<T>(id: &str, action: impl FnOnce(&Drawing) -> T) -> Option<T> {
    find(id)?.drawing.borrow().as_ref().map(action)
}

/// Brings one plot up to date now, ahead of the next frame.
pub fn draw(id: &str, model: &Model) {
    if let Some(plot) = find(id) {
        plot.refresh(model);
    }
}

/// The frame of a plot that is on show, in CSS pixels from its element's corner.
pub fn frame(id: &str) -> Option<Frame> {
    with_drawing(id, |drawing| drawing.frame().magnified(drawing.look.zoom))
}

/// The scale that a plot's x axis is held at, during a drag.
pub fn held_scale(id: &str, model: &Model) -> Option<Scale> {
    with_drawing(id, |drawing| drawing.figure.x.scale.clone()).filter(|_| model.dragging)
}

/// Where the pointer is, in CSS pixels from a plot's corner.
pub fn pointer(id: &str, event: &MouseEvent) -> Point {
    let corner = dom::id(id).get_bounding_client_rect();
    let [x, y] = dom::client_position(event);
    [x - corner.left(), y - corner.top()]
}

/// The id and title of each plot that is on show.
pub fn visible() -> Vec<(&'static str, String)> {
    let titled = |plot: &Rc<Plot>| {
        Some((
            plot.id,
            plot.drawing.borrow().as_ref()?.figure.title.clone(),
        ))
    };
    PLOTS.with_borrow(|plots| plots.iter().filter_map(titled).collect())
}

/// A plot as an SVG document.
pub fn svg(id: &str) -> Option<String> {
    with_drawing(id, svg::document)
}

/// A plot as a PNG `data:` URL, sharp enough for print.
pub fn png(id: &str) -> Option<String> {
    with_drawing(id, |drawing| {
        let look = Look {
            pixel_ratio: 3.0,
            ..drawing.look
        };
        let sheet = canvas::blank();
        canvas::draw(
            &sheet,
            &Drawing {
                figure: drawing.figure.clone(),
                size: drawing.size,
                look,
            },
        );
        sheet.to_data_url().ok()
    })?
}
