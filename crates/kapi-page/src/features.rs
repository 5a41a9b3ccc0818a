//! The parts that the page is made of.

use crate::{
    app::Model, charts, controls, export, lessons, optimiser, panels, plot, rivals, share,
};

/// A part of the page.
pub struct Feature {
    /// Called once, to attach listeners and register plots.
    pub mount: fn(),
    /// Called at most once a frame, to bring the part in line with the model.
    pub render: fn(&Model),
}

/// Every part, in the order of drawing: what changes the layout comes before the plots, which
/// measure it, and what sits on a plot comes after them.
pub const ALL: &[Feature] = &[
    panels::shell::FEATURE,
    panels::heading::FEATURE,
    panels::verdict::FEATURE,
    panels::status::FEATURE,
    panels::editor::FEATURE,
    panels::paper::FEATURE,
    controls::settings::FEATURE,
    controls::sliders::FEATURE,
    controls::toolbar::FEATURE,
    controls::shapes::FEATURE,
    controls::playback::FEATURE,
    optimiser::FEATURE,
    panels::ablation::FEATURE,
    lessons::FEATURE,
    rivals::FEATURE,
    charts::FEATURE,
    plot::FEATURE,
    controls::handles::FEATURE,
    controls::outline::FEATURE,
    controls::zoom::FEATURE,
    controls::peek::FEATURE,
    export::FEATURE,
    share::tools::FEATURE,
    share::keeping::FEATURE,
];

/// The parts that follow a drag in every frame.
pub const UNDER_THE_HAND: &[Feature] = &[
    plot::FEATURE,
    controls::handles::FEATURE,
    controls::outline::FEATURE,
];
