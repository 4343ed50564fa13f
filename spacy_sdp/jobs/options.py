"""What a job reads, what it runs, and where it writes."""

from dataclasses import dataclass, field
from typing import Any

from ..inputs import Settings
from .model import ModelSource


@dataclass(frozen=True)
class Options:
    """`command` goes before messages. `on_ray` needs an output that is no stream.

    `settings` has whatever else the results depend on, under the names that a message should give.
    `processes` is None to leave their number to the job.
    """

    sources: list[str]
    output: str = "-"
    command: str = "parse"
    model: ModelSource = ModelSource()
    input_format: str | None = None
    encoding: str | None = None
    reading: Settings = Settings()
    skips_errors: bool = False
    resume: bool = False
    processes: int | None = 1
    on_ray: bool = False
    ray_address: str | None = None
    shard_chars: int | None = None
    settings: dict[str, Any] = field(default_factory=dict)
