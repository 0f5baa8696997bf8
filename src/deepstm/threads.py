"""One thread for linear algebra. On our narrow banded matrices, more threads are several times slower."""

import os

ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1")


def prefer_one_thread() -> None:
    """Ask numpy for one thread, before it is imported. A user's own settings are kept."""
    for name, count in ONE_THREAD.items():
        os.environ.setdefault(name, count)
