//! Sliders on the page, each with a box in which its value can be typed.

use std::cell::RefCell;

use web_sys::{Element, Event, KeyboardEvent};

use super::{
    end_drags_by_key, key_step,
    slider::{Slider, Target},
    slider_lists::{List, PLACES},
};
use crate::{
    app::{self, Model},
    dom,
    features::Feature,
    figure::Ink,
    format,
};

pub const FEATURE: Feature = Feature { mount, render };

const RANGE: &str = "input[type=range]";
const BOX: &str = "input[type=text]";

// A slider's range may be chosen to suit its value. These are the sliders as they were last moved,
// so that moving one does not change its range under the hand.
thread_local!(static MOVED: RefCell<Vec<Slider>> = RefCell::default());

fn sliders(list: List, model: &Model) -> Vec<Slider> {
    let as_moved = |slider: Slider| {
        let is_same =
            |moved: &&Slider| moved.target == slider.target && moved.value == slider.value;
        let moved = MOVED.with_borrow(|moved| moved.iter().find(is_same).cloned());
        moved.map_or(slider.clone(), |moved| Slider {
            range: moved.range,
            spacing: moved.spacing,
            ..slider
        })
    };
    list(model)
        .unwrap_or_default()
        .into_iter()
        .map(as_moved)
        .collect()
}

fn slide(slider: &Slider, value: f64) {
    MOVED.with_borrow_mut(|moved| {
        moved.retain(|other| other.target != slider.target);
        moved.push(Slider {
            value,
            ..slider.clone()
        });
    });
    slider.set(value);
}

/// Forgets the ranges that were kept, once the text has been changed by other means.
pub fn release_ranges() {
    MOVED.take();
}

fn mount() {
    for (id, list) in PLACES {
        let place = dom::id(id);
        let slider_of = move |input: &Element| {
            let index = dom::index_of(&input.parent_element()?);
            sliders(list, &app::model()).into_iter().nth(index)
        };
        dom::delegate(&place, RANGE, "pointerdown", |_, _: Event| {
            app::begin_drag()
        });
        dom::delegate(&place, RANGE, "input", move |input, _: Event| {
            if let (Some(slider), Ok(position)) = (slider_of(&input), dom::value(&input).parse()) {
                slide(&slider, slider.value_at(position));
            }
        });
        dom::delegate(
            &place,
            RANGE,
            "keydown",
            move |input, event: KeyboardEvent| {
                if let (Some(slider), Some(step)) = (slider_of(&input), key_step(&event)) {
                    event.prevent_default();
                    app::begin_drag();
                    slide(&slider, slider.stepped(step));
                }
            },
        );
        end_drags_by_key(&place, RANGE);
        dom::delegate(&place, BOX, "change", move |input, _: Event| {
            if let Some(slider) = slider_of(&input) {
                accept_typed(&slider, &input);
            }
        });
        dom::delegate(&place, BOX, "focusout", |_, _: Event| app::redraw());
    }
}

fn accept_typed(slider: &Slider, input: &Element) {
    let typed = dom::value(input);
    let is_length = matches!(slider.target, Target::Length { .. });
    match typed.trim().replace('−', "-").parse::<f64>() {
        Ok(value) if is_length && !(value > 0.0 && value < 1.0) => {
            app::notify(&format!(
                "A length is a fraction of the axis, between 0 and 1, and “{typed}” is not."
            ));
        }
        Ok(value) if value.is_finite() => slider.set(value),
        _ => app::notify(&format!(
            "“{typed}” is not a number. Type one such as 0.25 or 1e-6."
        )),
    }
}

fn render(model: &Model) {
    for (id, list) in PLACES {
        let sliders = sliders(list, model);
        for (row, slider) in dom::repeat(&dom::id(id), "slider", sliders.len())
            .iter()
            .zip(&sliders)
        {
            show(row, slider, model);
        }
    }
}

fn show(row: &Element, slider: &Slider, model: &Model) {
    let (symbol, subscript) = slider
        .symbol
        .split_once('_')
        .unwrap_or((&slider.symbol, ""));
    dom::set_text(&dom::find(row, "i"), symbol);
    dom::set_text(&dom::find(row, "sub"), subscript);
    dom::set_attribute(row, "data-part", &slider.part());
    dom::set_attribute(row, "title", &slider.name);
    if let Target::Length { index, .. } = slider.target {
        dom::set_style(row, "--slider", &Ink::Accent(index).css());
    }
    let is_frozen = !model.readable && !matches!(slider.target, Target::Section(_));
    // A length just short of 1 must not read as 1.
    let digits = if slider.value > 0.9999 && slider.value < 1.0 {
        10
    } else {
        5
    };
    let value = format::typed(slider.value, digits);

    let range = dom::find(row, RANGE);
    dom::set_attribute(&range, "aria-label", &slider.name);
    dom::set_attribute(&range, "aria-valuetext", &value);
    dom::set_value(&range, &format::typed(slider.position(), 6));
    dom::set_flag(&range, "disabled", is_frozen);

    let text_box = dom::find(row, BOX);
    dom::set_attribute(
        &text_box,
        "aria-label",
        &format!("Value of {}", slider.name),
    );
    dom::set_flag(&text_box, "disabled", is_frozen);
    if !dom::has_focus(&text_box) {
        dom::set_value(&text_box, &value);
    }
}
