//! The flags for distances along roads, and the progress of reading them.

use crate::failure::Result;
use crate::input::given;
use crate::values;
use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use location_io::{Dataset, Reader, RoadMeasure, Travel};
use std::path::PathBuf;
use std::time::Duration;

/// The steps of the progress bar.
const STEPS: u64 = 1000;

#[derive(Debug, Args)]
#[command(next_help_heading = "Roads")]
pub(crate) struct Roads {
    /// Measure along an OpenStreetMap extract (.osm.pbf), or links `from,to,distance[,oneway]`
    #[arg(long, value_name = "FILE")]
    roads: Option<PathBuf>,
    /// How the extract's roads are travelled [default: drive]
    #[arg(long, value_name = "MODE", value_parser = values::choice(Travel::ALL, Travel::name))]
    travel: Option<Travel>,
    /// The minutes of the quickest route, or the metres of the shortest [default: time]
    #[arg(long, value_name = "WHAT")]
    #[arg(value_parser = values::choice(RoadMeasure::ALL, RoadMeasure::name))]
    measure: Option<RoadMeasure>,
    /// The km/h on a class of road such as residential, on `all` others, or `offroad`
    #[arg(long, value_name = "CLASS=KMH,…", value_delimiter = ',', value_parser = speed)]
    speed: Vec<(String, f64)>,
    /// Trips run from the site to the client, as an ambulance's do
    #[arg(long)]
    from_sites: bool,
}

fn speed(text: &str) -> Result<(String, f64), String> {
    let (class, speed) =
        text.split_once('=').ok_or("expected CLASS=KMH, such as residential=20")?;
    Ok((class.trim().to_owned(), values::positive(speed)?))
}

impl Roads {
    pub(crate) fn apply(&self, mut reader: Reader) -> Reader {
        reader = given(reader, self.roads.as_ref(), Reader::roads);
        reader = given(reader, self.travel, Reader::travel);
        reader = given(reader, self.measure, Reader::measure);
        reader =
            self.speed.iter().fold(reader, |reader, (class, speed)| reader.speed(class, *speed));
        // A saved result may have set this already.
        given(reader, self.from_sites.then_some(true), Reader::from_sites)
    }
}

/// Reads a dataset. If it has an extract and standard error is a terminal, a bar shows the progress.
pub(crate) fn read(reader: &Reader) -> Result<Dataset> {
    let mut shown = None;
    let dataset = reader.read_with_progress(|done| {
        let bar = shown.get_or_insert_with(bar);
        bar.set_position((done * STEPS as f64).round() as u64);
        if bar.position() == STEPS {
            bar.set_message("joining roads");
        }
    });
    shown.iter().for_each(ProgressBar::finish_and_clear);
    Ok(dataset?)
}

fn bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{elapsed:>5}  {msg}  {bar:30} {percent}%");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(STEPS).with_style(style).with_message("reading roads");
    bar.enable_steady_tick(Duration::from_millis(100));
    bar
}
