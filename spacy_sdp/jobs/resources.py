"""How many workers this machine has room for."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

import psutil

# A worker grows beyond its size after one batch: its caches fill, and some texts are long.
_GROWTH = 1.5
# By controller: the hierarchy's folder, the limit, the use, and the part of it that is only cache.
_CGROUP_FILES = {
    "": ("", "memory.max", "memory.current", "inactive_file"),
    "memory": ("memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
}


def room_for_workers() -> int:
    """For workers of the size of this process, which has loaded the pipeline and used it."""
    import joblib  # Only a large input pays for the import.

    free = min([psutil.virtual_memory().available, *free_in_cgroups()])
    # joblib minds CPU affinity and a container's quota.
    return min(joblib.cpu_count(), int(free / (_GROWTH * psutil.Process().memory_info().rss)))


def free_in_cgroups(root: Path = Path("/")) -> Iterator[int]:
    """The bytes left under each limit on this process, of which psutil knows nothing."""
    listing = root / "proc/self/cgroup"
    for line in listing.read_text().splitlines() if listing.exists() else ():
        _, controller, path = line.split(":", 2)
        if controller not in _CGROUP_FILES:
            continue
        hierarchy, limit, use, cache = _CGROUP_FILES[controller]
        own = PurePosixPath(path.lstrip("/"))
        for group in (own, *own.parents):
            folder = root / "sys/fs/cgroup" / hierarchy / group
            # A container sees only some of the groups, and "max" stands for no limit.
            with suppress(OSError, ValueError):
                free = int((folder / limit).read_text()) - int((folder / use).read_text())
                counts = dict(map(str.split, (folder / "memory.stat").read_text().splitlines()))
                yield free + int(counts.get(cache, 0))
