"""The same bits under every setting of joblib, or a warning that says why not."""

import os
import threading
import time
import warnings
from functools import partial

import joblib
import numpy as np
import pytest
from joblib.parallel import LokyBackend, ThreadingBackend

import mclab
from mclab import integration
from tests.experiments.test_streams import EXPERIMENTS

# As a script or a notebook defines it, so that it is sent whole and belongs to no module.
SCRIPT = """
import time, numpy as np
buffer = np.empty(1)
def run(rng):
    buffer[0] = rng.random()
    time.sleep(0.002)
    return buffer[0]
"""
THREADS = {
    "threading": partial(joblib.parallel_config, backend="threading"),
    "prefer": partial(joblib.parallel_config, prefer="threads"),
    "require": partial(joblib.parallel_config, require="sharedmem"),
    "loky overruled": partial(joblib.parallel_config, backend="loky", require="sharedmem"),
    "old form": partial(joblib.parallel_backend, "threading"),
}
BOX = [(0, 1)]
SEVERAL_STAGES = EXPERIMENTS | {
    "quasi": partial(integration.quasi, np.exp, BOX, 2**16),
    "antithetic": partial(integration.antithetic, np.exp, BOX, 10**5),
    "stratified": partial(integration.stratified, np.exp, BOX, 10**5, strata=3),
    "control": partial(integration.control_variate, np.exp, BOX, 10**5, controls=[(abs, 0.5)]),
}
module_buffer = np.empty(1)


class ListsOnly(LokyBackend):
    supports_return_generator = False


class UndeclaredThreads(ThreadingBackend):
    uses_threads = supports_sharedmem = False


def script_model():
    names = {"__name__": "__main__"}
    exec(SCRIPT, names)
    return names["run"]


def module_model(rng):
    module_buffer[0] = rng.random()
    time.sleep(0.002)
    return module_buffer[0]


def replications(model, workers=1):
    return mclab.replicate(model, 40, rng=1, workers=workers).tolist()


@pytest.mark.parametrize("setting", THREADS)
@pytest.mark.parametrize("model", [script_model(), module_model])
def test_threads_give_way_to_one_core_with_one_warning(setting, model):
    with THREADS[setting](), pytest.warns(UserWarning, match="set to use threads") as caught:
        assert replications(model, 2) == replications(model)
    assert [each.filename for each in caught] == [__file__]


@pytest.mark.parametrize("run", SEVERAL_STAGES.values(), ids=SEVERAL_STAGES)
@pytest.mark.parametrize("backend", ["threading", "multiprocessing"])
def test_a_run_of_several_stages_warns_once_and_keeps_its_bits(run, backend):
    with joblib.parallel_config(backend=backend), pytest.warns(UserWarning, match="joblib") as w:
        assert run(rng=5, workers=2) == run(rng=5)
    assert len(w) == 1


@pytest.mark.filterwarnings("ignore:joblib is set to use threads")
def test_under_threads_a_model_may_still_hold_a_lock_and_keep_a_log():
    lock, log = threading.Lock(), []

    def run(rng):
        with lock:
            log.append(rng.random())
            return log[-1]

    with joblib.parallel_config(backend="threading"):
        assert replications(run, 2) == log


@pytest.mark.parametrize("backend", ["multiprocessing", ListsOnly()])
def test_a_backend_that_returns_only_lists_gives_way_to_local_processes(backend):
    with joblib.parallel_config(backend=backend), pytest.warns(UserWarning, match="one at a time"):
        assert os.getpid() not in replications(lambda rng: os.getpid(), 2)


@pytest.mark.filterwarnings("error")
def test_the_sequential_backend_is_a_serial_run_even_for_a_model_with_its_own_generator():
    def model():
        own = np.random.default_rng(2)
        return lambda rng: own.random()

    with joblib.parallel_config(backend="sequential"):
        assert replications(model(), 2) == replications(model())


@pytest.mark.filterwarnings("error")
def test_inside_the_users_own_threads_workers_counts_as_one():
    studies = [joblib.delayed(replications)(script_model(), 2) for _ in range(2)]
    assert joblib.Parallel(2, backend="threading")(studies) == [replications(script_model())] * 2


@pytest.fixture(
    params=[
        "undeclared",
        pytest.param("Dask in this process", marks=pytest.mark.rest),
        pytest.param("Dask in another process", marks=pytest.mark.rest),
    ]
)
def threads_that_look_like_processes(request):
    if request.param == "undeclared":
        with joblib.parallel_config(backend=UndeclaredThreads()):
            yield
        return
    from distributed import Client

    cluster = {"processes": False, "n_workers": 1, "threads_per_worker": 3}
    if request.param == "Dask in another process":
        cluster |= {"processes": True, "host": "127.0.0.1"}
    with Client(**cluster, dashboard_address="127.0.0.1:0"), joblib.parallel_config(backend="dask"):
        yield


@pytest.mark.usefixtures("threads_that_look_like_processes")
def test_a_workers_threads_each_get_a_copy_of_the_model_but_not_of_its_module():
    with warnings.catch_warnings(action="error", category=UserWarning):
        assert replications(script_model(), 2) == replications(script_model())
    with pytest.warns(UserWarning, match="threads_per_worker=1") as caught:
        replications(module_model, 2)
    assert [each.filename for each in caught if each.category is UserWarning] == [__file__]
