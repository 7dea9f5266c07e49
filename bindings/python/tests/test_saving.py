"""Files, bytes and pickles."""

import copy
import pickle

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from support import ESTIMATORS, QUERIES, TRUTH, assert_same_predictions, run_python

import spherewarp as sw

PREDICT = """
import pickle, numpy as np
with open("in.pickle", "rb") as file:
    models, warp, x = pickle.load(file)
np.savez("out.npz", *[model.predict(x) for model in models], warp.apply(x), models[0].covariance(x))
"""


def test_pickles_give_the_same_bits_in_a_new_process(data, tmp_path):
    models = [estimator(data) for estimator in ESTIMATORS.values()]
    (tmp_path / "in.pickle").write_bytes(pickle.dumps((models, TRUTH, QUERIES)))
    run_python("-c", PREDICT, cwd=tmp_path)
    expected = [model.predict(QUERIES) for model in models]
    expected += [TRUTH.apply(QUERIES), models[0].covariance(QUERIES)]
    with np.load(tmp_path / "out.npz") as found:
        for theirs, ours in zip(found.values(), expected, strict=True):
            assert_array_equal(theirs, ours)


def test_a_pickle_names_no_private_module(auto, data):
    assert b"spherewarp._" not in pickle.dumps((auto, data, TRUTH, auto.score(data)))


def test_a_file_keeps_the_predictions_and_the_report(model, tmp_path):
    model.save(tmp_path / "möbius.warp")
    loaded = sw.Model.load(str(tmp_path / "möbius.warp"))
    assert_same_predictions(loaded, model)
    assert (loaded.kind, loaded.report, loaded.warnings) == (
        model.kind,
        model.report,
        model.warnings,
    )


def test_a_saved_model_holds_a_warp_but_a_saved_warp_no_model(auto, tmp_path):
    assert_array_equal(sw.Warp.from_bytes(auto.to_bytes()).apply(QUERIES), auto.predict(QUERIES))
    auto.warp.save(tmp_path / "warp")
    assert_array_equal(sw.Warp.load(tmp_path / "warp").apply(QUERIES), auto.predict(QUERIES))
    with pytest.raises(sw.BadFormatError):
        sw.Model.load(tmp_path / "warp")


def test_data_pickle_as_they_were_when_made(pairs):
    x, y, weights = pairs[0].copy(), pairs[1].copy(), np.arange(60.0)
    data = sw.Data.from_xyz(x, y, weights=weights)
    x[:], y[:], weights[:] = y, x, 1
    assert TRUTH.score(pickle.loads(pickle.dumps(data))) == TRUTH.score(data)


def test_copies_and_warps_outlive_their_model(data):
    model = ESTIMATORS["penalized"](data)
    expected, warp, twin = model.predict(QUERIES), model.warp, copy.copy(model)
    del model
    assert_array_equal([warp.apply(QUERIES), twin.predict(QUERIES)], [expected] * 2)


@pytest.mark.parametrize("length", [0, 7, -1])
def test_truncated_bytes_are_refused(length):
    with pytest.raises(sw.BadFormatError):
        sw.Warp.from_bytes(TRUTH.to_bytes()[:length])


def test_a_bad_path_raises_the_usual_exception(tmp_path):
    with pytest.raises(FileNotFoundError, match="absent"):
        sw.Warp.load(tmp_path / "absent")
    with pytest.raises(FileNotFoundError, match="absent"):
        TRUTH.save(tmp_path / "absent" / "warp")
    with pytest.raises(ValueError, match="null byte"):
        TRUTH.save(tmp_path / "cut\0short")
    assert not list(tmp_path.iterdir())
