//! Saving keeps everything, and a save that fails loses nothing.

use std::fs;
use std::path::{Path, PathBuf};

use spherewarp::Status::{BadFormat, Io};
use spherewarp::fit::{Target, Variance};
use spherewarp::{Model, Warp};

use super::fixtures;
use crate::support::*;

/// An empty folder for one test, which is removed after it.
struct Folder(PathBuf);

impl Folder {
    fn new(name: &str) -> Self {
        let path =
            Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}-{}", std::process::id()));
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    fn entries(&self) -> usize {
        fs::read_dir(&self.0).unwrap().count()
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        fs::remove_dir_all(&self.0).unwrap();
    }
}

fn a_loaded_model_keeps_its_report_and_its_warp(estimator: Estimator) {
    let model = estimator.fit(&fixtures::training_data("auto"));
    let bytes = model.to_bytes().unwrap();
    let loaded = Model::from_bytes(&bytes).unwrap();
    assert_eq!(format!("{:?}", loaded.report()), format!("{:?}", model.report()));
    assert_eq!(bits(&images(&loaded, &grid(15))), bits(&images(&model, &grid(15))));
    assert_eq!(
        Warp::from_bytes(&bytes).ok().map(|w| w.to_bytes()),
        model.warp().ok().map(Warp::to_bytes)
    );
}

for_every_estimator! { a_loaded_model_keeps_its_report_and_its_warp, }

#[test]
fn a_loaded_automatic_model_keeps_its_choices_and_every_bit_of_its_uncertainty() {
    for name in ["auto", "auto_zoomed"] {
        let (model, data) = (fixtures::make_model(name), fixtures::training_data(name));
        let [before, after] = [&model, &Model::from_bytes(&model.to_bytes().unwrap()).unwrap()]
            .map(|model| {
                let spreads =
                    [Target::Mean, Target::Observation].map(|t| covariances(model, &grid(30), t));
                let residuals = format!(
                    "{:?}",
                    model.loo_residuals(&data, Variance::Model, &serial()).unwrap()
                );
                let draw = model.draw(7, &serial()).unwrap().to_bytes().unwrap();
                (*model.choices().unwrap(), spreads, residuals, draw)
            });
        assert!(before == after, "{name}");
    }
}

#[test]
fn a_path_may_hold_spaces_and_any_letters_and_a_save_replaces_the_file() {
    let folder = Folder::new("letters");
    let path = folder.0.join("vents d'été 風.warp");
    for name in ["auto", "rotation"] {
        Model::load(fixtures::path(name, "bin")).unwrap().save(&path).unwrap();
        assert!(Model::load(&path).unwrap().to_bytes().unwrap() == fixtures::bytes(name));
    }
    assert_eq!(folder.entries(), 1);
}

#[test]
fn a_reader_sees_a_whole_file_while_others_save_over_it() {
    let folder = Folder::new("race");
    let (path, warps) = (folder.0.join("warp"), [fixtures::make_warp(), Warp::default()]);
    warps[0].save(&path).unwrap();
    let whole = warps.each_ref().map(|warp| warp.to_bytes().unwrap());
    std::thread::scope(|scope| {
        let writers = warps
            .each_ref()
            .map(|warp| scope.spawn(|| (0..50).for_each(|_| warp.save(&path).unwrap())));
        while !writers.iter().all(|writer| writer.is_finished()) {
            let loaded = Warp::load(&path).unwrap_or_else(|error| panic!("{error}"));
            assert!(whole.contains(&loaded.to_bytes().unwrap()));
        }
    });
    assert_eq!(folder.entries(), 1);
}

#[test]
fn a_path_that_cannot_be_used_is_named_and_nothing_is_left_behind() {
    let folder = Folder::new("unusable");
    for path in [folder.0.join("absent/warp"), folder.0.clone()] {
        let name = path.to_str().unwrap();
        assert_refused(Warp::default().save(&path), Io, &["cannot save", name]);
        assert_refused(Warp::load(&path), Io, &["cannot load", name]);
    }
    assert_eq!(folder.entries(), 0);
    assert_refused(
        Model::load(fixtures::path("auto", "txt")),
        BadFormat,
        &["auto.txt", "not a saved"],
    );
}
