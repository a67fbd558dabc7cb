"""Which of joblib's backends can run a model, and give the results of a serial run."""

from typing import Any

from mclab._core.user_warnings import warn_user
from mclab._core.workers import IN_A_BROWSER

THREADS_REFUSED = (
    "joblib is set to use threads, which would share the model's arrays and could change its "
    "results. So this runs on one core. To use several, call it outside joblib's parallel_config "
    'or parallel_backend, or choose backend="loky" with no require="sharedmem".'
)
BACKEND_REPLACED = (
    "joblib's {name} cannot return results one at a time, so this runs on joblib's usual "
    'processes, on this computer. The results are the same. Choose backend="loky" or "dask".'
)


def can_use_workers(workers: int) -> bool:
    """Whether several processes can share the work. Warn if joblib's settings cannot be obeyed."""
    if workers == 1 or IN_A_BROWSER:
        return False
    backend = _active_backend()
    if backend.nesting_level:  # inside a worker, where joblib would use threads
        return False
    if _uses_threads(backend):
        if backend.effective_n_jobs(workers) > 1:
            warn_user(THREADS_REFUSED)
        return False
    if not backend.supports_return_generator:
        warn_user(BACKEND_REPLACED.format(name=type(backend).__name__))
    return bool(usable_backend().effective_n_jobs(workers) != 1)


def usable_backend() -> Any:
    """Return the active backend, or the default one if it cannot return results as they come."""
    from joblib.parallel import LokyBackend

    backend = _active_backend()
    return backend if backend.supports_return_generator else LokyBackend(nesting_level=0)


def _uses_threads(backend: Any) -> bool:
    return any(getattr(backend, flag, False) for flag in ("uses_threads", "supports_sharedmem"))


def _active_backend() -> Any:
    """Return the backend that joblib would use now, after its `prefer` and `require` settings."""
    from joblib.parallel import get_active_backend

    return get_active_backend()[0]
