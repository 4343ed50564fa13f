"""What a target format could not hold."""

from collections import Counter

from ..graph import Sentence


class Losses(Counter[str]):
    """Counts by kind, such as `{"senses": 1549}`. It is empty when nothing was lost."""

    def add(self, kind: str, count: int = 1) -> None:
        if count:
            self[kind] += count

    def add_senses(self, sentence: Sentence) -> None:
        self.add("senses", len(sentence.graph.senses) if sentence.graph else 0)

    def add_spacing(self, sentence: Sentence) -> None:
        self.add("marks that no space follows a word", (sentence.spaces or [])[:-1].count(False))

    def describe(self) -> str:
        """One indented line a kind."""
        return "\n".join(f"  {kind}: {count:,}" for kind, count in self.most_common())
