"""What the estimator makes of the things that scikit-learn's users do."""

import io
import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from scipy.spatial.distance import squareform
from sklearn.exceptions import NotFittedError
from sklearn.utils.validation import check_is_fitted

from medoids import KMedoids

pytestmark = pytest.mark.filterwarnings("error")

L = np.array([[0.0], [1], [2], [10], [11], [12]])
DL = abs(L - L.T)
F = pd.DataFrame(DL, list("abcdef"), list("abcdef"))


@pytest.mark.parametrize(
    "D", [DL, DL.astype(int).tolist(), F, F.iloc[:, ::-1], DL + np.tri(6, k=-1)]
)
def test_a_matrix_given_as_features(D):
    with pytest.warns(UserWarning, match='metric="precomputed".*metric="l2"') as caught:
        as_features = KMedoids(2).fit(D)
    assert caught[0].filename == __file__
    assert sorted(KMedoids(2, "precomputed").fit(D).medoid_indices_) in ([1, 4], [0, 3], [1, 3])
    assert KMedoids(2, "l2").fit(D).inertia_ == as_features.inertia_


@pytest.mark.parametrize("X", [np.eye(4), DL + 1, np.zeros((3, 3)), np.eye(4, k=1), L * L.T])
def test_other_square_features_are_silent(X):
    assert KMedoids(1).fit(X).n_features_in_ == len(X)


def test_numpys_global_seed_repeats_a_fit():
    def start(seed):
        np.random.seed(seed)  # noqa: NPY002
        model = KMedoids(8, init="random", max_iter=0).fit(np.arange(99)[:, None])
        return model.medoid_indices_.tolist()

    assert start(0) == start(0) != start(1)


def test_a_subclass_may_have_any_attribute():
    class Mine(KMedoids):
        def __init__(self, k=2):
            super().__init__(n_clusters=k)
            self.k = self.D = self.sample_weight = k

    assert Mine().fit(L).inertia_ == 4


def test_a_function_may_write_to_new_rows_and_to_the_medoids():
    def distance(a, b):
        a -= b
        b *= 0
        return abs(a).sum()

    model = KMedoids(2, distance).fit([[0], [1], [2], [10], [11], [12]])
    assert np.sort(model.transform([[3], [8]])).tolist() == [[2, 8], [3, 7]]
    assert sorted(model.cluster_centers_.ravel()) == [1, 11]


def test_a_function_takes_new_items_of_any_length():
    model = KMedoids(2, lambda a, b: abs(a.mean() - b.mean())).fit([[1, 2], [1, 3], [8, 9]])
    assert_array_equal(model.predict([[1], [8, 9, 7]]), model.labels_[[0, 2]])
    assert_array_equal(model.predict([[8, 9, 7]]), model.labels_[[2]])
    with pytest.raises(ValueError, match="3 features"):
        model.predict(np.ones((1, 3)))


@pytest.mark.parametrize("X", [pd.DataFrame({"y": [1]}), [[np.nan]] * 3, "no table"])
def test_a_refit_that_fails_leaves_nothing(X):
    model = KMedoids(2).fit(pd.DataFrame(L, columns=["x"]))
    with pytest.raises((ValueError, TypeError)):
        model.fit(X)
    assert vars(model) == vars(KMedoids(2))
    with pytest.raises(NotFittedError):
        check_is_fitted(model)


@pytest.mark.parametrize("D", [squareform(DL), F.iloc[:, ::-1], F.reset_index()])
def test_fit_transform_on_any_form_of_matrix(D):
    model = KMedoids(2, "precomputed", init=[1, 4])
    assert_array_equal(model.fit_transform(D), DL[:, [1, 4]])
    assert model.inertia_.round(2) == pickle.loads(pickle.dumps(model)).inertia_.round(2) == 4


def test_predict_matches_the_columns_of_a_matrix_by_name():
    model = KMedoids(2, "precomputed", init=[1, 4]).fit(F.iloc[:, ::-1])
    assert model.feature_names_in_.tolist() == list("abcdef")
    for new in (F, F.iloc[:, ::-1], DL):
        assert model.predict(new).tolist() == [0, 0, 0, 1, 1, 1]


def test_predict_on_entries_that_are_negative_or_out_of_reach():
    model = KMedoids(2, "precomputed", init=[1, 4]).fit(DL - 2)
    assert (model.score(DL - 2), model.inertia_) == (8, -8)
    model.fit(100_000 * DL.astype(int))
    with pytest.raises(ValueError, match=r"\(0, 4\) is -1"):
        model.predict([[10**5] * 4 + [-1, 10**6]])
    assert model.predict([[1, np.inf, 1, 1, 9, 1]]).tolist() == [1]
    with pytest.raises(ValueError, match="reach no medoid"):
        model.predict([[1, np.inf, 1, 1, np.inf, 1]])


class WithoutLibraries(pickle.Unpickler):
    def find_class(self, module, name):
        assert module == "medoids"
        return super().find_class(module, name)


def test_a_pickle_of_a_table_names_nothing_of_pandas():
    days = pd.to_datetime(["2020-01-01", None, "2020-03-05"])
    columns = {
        "day": days,
        "zoned": days.tz_localize("Europe/Oslo"),
        "utc": days.tz_localize("UTC"),
        "wait": days - days[0],
        "month": days.to_period("M"),
        "year": days.to_period("Y"),
        "band": pd.cut([1, 5, 9], 2),
        "batch": pd.Categorical(days),
        "count": pd.array([1, None, 3], dtype="Int64"),
        "word": ["a", None, "b"],
        "x": [1, 2, 4],
    }
    X = pd.DataFrame(columns).set_axis(days)
    model = KMedoids(3, "gower", metric_params={"weights": pd.Series({"x": 2})}).fit(X)
    twin = WithoutLibraries(io.BytesIO(pickle.dumps(model))).load()
    pd.testing.assert_frame_equal(twin.cluster_centers_, model.cluster_centers_)
    pd.testing.assert_series_equal(twin.metric_params["weights"], pd.Series({"x": 2}))
    assert_array_equal(twin.transform(X), model.transform(X))
