"""The number of workers follows the machine's cores and memory."""

import os
from types import SimpleNamespace

import psutil
import pytest

from spacy_sdp.jobs import resources

VERSION_2 = {
    "proc/self/cgroup": "0::/jobs/ours\n",
    "sys/fs/cgroup/jobs/ours/memory.max": "max\n",
    "sys/fs/cgroup/jobs/memory.max": "1000\n",
    "sys/fs/cgroup/jobs/memory.current": "700\n",
    "sys/fs/cgroup/jobs/memory.stat": "anon 500\ninactive_file 200\n",
}
# A container has its own group at the root.
VERSION_1 = {
    "proc/self/cgroup": "3:cpu,cpuacct:/docker/a\n2:memory:/docker/a\n",
    "sys/fs/cgroup/memory/memory.limit_in_bytes": "1000\n",
    "sys/fs/cgroup/memory/memory.usage_in_bytes": "600\n",
    "sys/fs/cgroup/memory/memory.stat": "inactive_file 1\ntotal_inactive_file 50\n",
}


@pytest.mark.parametrize("files, free", [(VERSION_2, [500]), (VERSION_1, [450]), ({}, [])])
def test_the_memory_that_cgroups_leave(tmp_path, files, free):
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert list(resources.free_in_cgroups(tmp_path)) == free


@pytest.mark.parametrize("free, limits, room", [(9000, [], 8), (500, [], 3), (9000, [320], 2)])
def test_the_scarcest_resource_decides(monkeypatch, free, limits, room):
    process = SimpleNamespace(memory_info=lambda: SimpleNamespace(rss=100))
    monkeypatch.setattr("joblib.cpu_count", lambda: 8)
    monkeypatch.setattr(psutil, "Process", lambda: process)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=free))
    monkeypatch.setattr(resources, "free_in_cgroups", lambda: limits)
    assert resources.room_for_workers() == room


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="needs CPU affinity")
def test_a_process_that_is_held_to_one_core_has_room_for_no_more():
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, [min(cores)])
    try:
        assert resources.room_for_workers() == 1
    finally:
        os.sched_setaffinity(0, cores)
