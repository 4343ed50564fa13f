"""Connects to a Ray cluster, or starts a local instance that talks to nothing but loopback."""

import logging
import os
import signal
import site
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ..errors import SdpError
from .environment import ONE_THREAD, environment

# Ray reads these when it is imported, in this process and in those that it starts.
_NO_REPORTING = {"RAY_USAGE_STATS_ENABLED": "0", "RAY_DATA_USAGE_DISABLED": "1"}
# Ray's core prints notes on its internals to the terminal, at every level below "fatal".
_LOG_LEVEL = "RAY_BACKEND_LOG_LEVEL"
_LOCAL = {
    # Despite its name it holds on Linux too. Without it Ray swaps 127.0.0.1 for the machine's
    # outward address, which it finds by connecting a socket to a public DNS server.
    "RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER": "0",
    # Under `uv run`, workers would build an environment of their own from a package index.
    "RAY_ENABLE_UV_RUN_RUNTIME_ENV": "0",
}


def require_ray() -> None:
    if not all(map(find_spec, ("ray", "pyarrow", "pandas"))):
        raise SdpError('--engine ray needs the extra: pip install ".[ray]"')


@contextmanager
def connected(address: str | None, workers: int, _scratch: Path | None = None) -> Iterator[Any]:
    """The module `ray`, connected to `address`, or else to an instance of its own."""
    with ExitStack() as stack:
        log_level = {_LOG_LEVEL: os.environ.get(_LOG_LEVEL, "fatal")}
        stack.enter_context(environment(_NO_REPORTING | log_level))
        if address is None:
            stack.enter_context(_local_settings(_scratch))
        import ray

        settings: dict[str, Any] = {"address": address}
        if address is None:
            settings = {
                "address": "local",
                "num_cpus": workers,
                # Counting accelerators can ask a cloud's metadata service.
                "num_gpus": 0,
                "resources": {"TPU": 0},
                "include_dashboard": False,
                # It holds only the numbers of shards. The default is a third of all memory.
                "object_store_memory": 100 * 2**20,
            }
        on_terminate = signal.getsignal(signal.SIGTERM)
        stack.callback(ray.shutdown)
        try:
            ray.init(**settings, logging_level=logging.ERROR, log_to_driver=False)
        except Exception as error:  # Its timeout at the start is a bare Exception.
            raise SdpError(f"Cannot {'reach' if address else 'start'} Ray: {error}") from error
        signal.signal(signal.SIGTERM, on_terminate)  # Ray has put in its own.
        yield ray


@contextmanager
def _local_settings(scratch: Path | None) -> Iterator[None]:
    if "ray" in sys.modules and sys.modules["ray"]._private.ray_constants.ENABLE_RAY_CLUSTER:
        raise SdpError("Ray was imported too early to be kept on loopback. Use a new process.")
    # Even with reporting and the dashboard off, Ray asks the metadata addresses of three clouds
    # where it runs, unless it finds this file in the home folder. So it gets a home of its own.
    with tempfile.TemporaryDirectory(prefix="spacy-sdp-", dir=scratch) as home:
        Path(home, "ray_bootstrap_config.yaml").write_text("{}\n")
        folders = {
            "HOME": home,
            "USERPROFILE": home,
            # Hugging Face keeps its models here.
            "XDG_CACHE_HOME": os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"),
            "PYTHONUSERBASE": os.environ.get("PYTHONUSERBASE") or site.getuserbase(),
        }
        with environment(_LOCAL | ONE_THREAD | folders):
            yield
