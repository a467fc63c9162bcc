import pytest
from threadpoolctl import threadpool_limits

from tests.alignment.babble import recorded, sentences, trained


@pytest.fixture(autouse=True)
def _one_blas_thread():
    with threadpool_limits(1):
        yield


@pytest.fixture(scope="session")
def model():
    with threadpool_limits(1):
        return trained(recorded(sentences(60))[0])
