"""BLAS has one thread while LLE's weights are found, and the caller's number afterwards."""

from unittest import mock

import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from sklearn_ccembed import CentralityLLE
from sklearn_ccembed._base.runtime import one_blas_thread
from sklearn_ccembed._lle import weights


def fewest_threads():
    return min(x["num_threads"] for x in threadpool_info() if x["user_api"] == "blas")


@pytest.fixture(autouse=True)
def two_threads():
    with threadpool_limits(2):
        if not any(x["user_api"] == "blas" for x in threadpool_info()) or fewest_threads() < 2:
            pytest.skip("the threads of this BLAS cannot be set")
        yield


def test_a_fit_limits_blas_and_lifts_the_limit(karate):
    seen = set()
    eigh = weights.eigh

    def watched(matrices):
        seen.add(fewest_threads())
        return eigh(matrices)

    with mock.patch.object(weights, "eigh", watched):
        CentralityLLE(n_jobs=1).fit(karate)
    assert seen == {1}
    assert fewest_threads() == 2


def test_fits_that_overlap_leave_no_limit_behind():
    first = one_blas_thread()
    second = one_blas_thread()
    first.__enter__()
    second.__enter__()
    first.__exit__(None, None, None)
    second.__exit__(None, None, None)
    assert fewest_threads() == 2
