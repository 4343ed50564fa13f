"""Which shards a distillation needs, and what the teacher writes in each beside the graphs."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ...graph import Sentence
from .course import Settings
from .labelling import Extras, Shard, plan

_Sources = Sequence[Sequence[Any]]


class Plan:
    """Each method returns some shards, and adds them to `jobs`."""

    def __init__(self, folder: Path, teacher: str, settings: Settings) -> None:
        """`teacher` is a digest of its weights."""
        self._folder, self._teacher, self._settings = folder, teacher, settings
        self._hints = settings.hints > 0
        self.jobs: list[tuple[Shard, Extras]] = []

    def generated(self, sources: _Sources) -> list[Shard]:
        """Without hints, which are standardised within a shard: patterns vary too little."""
        return self._add(self._shards(sources, Extras()), Extras())

    def gold_roles(self, sentences: list[tuple[str, ...]]) -> list[Shard]:
        extras = Extras(hints=self._hints)
        return self._add(self._shards([sentences], extras), extras)

    def gold_hints(self, sentences: list[Sentence]) -> list[Shard]:
        words = list(dict.fromkeys(tuple(each.words) for each in sentences if self._hints))
        extras = Extras(roles=False, hints=True)
        return self._add(self._shards([words], extras), extras)

    def text(self, sources: _Sources, whole: _Sources) -> list[Shard]:
        """All files take turns at the words that get roles."""
        full, bare = Extras(hints=self._hints), Extras(roles=False, hints=self._hints)
        limit = self._settings.role_words
        chosen = {shard.path for shard in self._shards([*sources, *whole], full, limit)}
        pairs = zip(self._text(sources, whole, full), self._text(sources, whole, bare))
        jobs = [(one, full) if one.path in chosen else (other, bare) for one, other in pairs]
        self.jobs += jobs
        return [shard for shard, _ in jobs]

    def _text(self, sources: _Sources, whole: _Sources, extras: Extras) -> list[Shard]:
        shards = self._shards(sources, extras, self._settings.words) + self._shards(whole, extras)
        return list({shard.path: shard for shard in shards}.values())

    def _shards(self, sources: _Sources, extras: Extras, words: int = 0) -> list[Shard]:
        name = self._teacher if extras == Extras() else f"{self._teacher} {tuple(extras)}"
        return plan(sources, self._folder, name, words)

    def _add(self, shards: list[Shard], extras: Extras) -> list[Shard]:
        self.jobs += [(shard, extras) for shard in shards]
        return shards
