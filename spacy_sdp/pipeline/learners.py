"""The two learners of `sdp_senses`, with their settings and default features."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from spacy.util import registry

from ..learners.c60 import learn_rules
from ..learners.perceptron import Perceptron, frequent_labels
from ..learners.rules import RuleList
from .word_features import WordFeatures, readable_features

# C6.0 overfits when it has many features to choose from, so each case has its own short list.
_RULE_FEATURES = {
    "tags": "lemma&tag form lemma tag&shape tag tag[-1] tag[+1] lemma[-1] lemma[+1]",
    "tags and graph": """lemma&args lemma&tag form lemma tag&shape&out tag&shape in particle arg2
        lemma[-1] lemma[+1] tag[-1] tag[+1]""",
    "words": "lower form prefix5 suffix2&shape suffix3 shape lower[-1] lower[+1]",
    "words and graph": """lower form lower&out prefix5&out suffix3&shape&out suffix2&args
        shape&out&in shape lower[-1] lower[+1] in args particle arg2""",
}
# Each list starts with its anchors: the word, and what stands in for an unknown one.
_ANCHORS = 2
_ANCHORED_FEATURES = {
    "tags": """lemma tag&shape lemma&tag form tag tag[-1] tag[+1] lemma[-1] lemma[+1]
        frame verb noun""",
    "tags and graph": """lemma tag&shape lemma&tag form tag args in particle arg1 arg2
        lemma[-1] lemma[+1] tag[-1] tag[+1]""",
    "words": """lower suffix2&shape form prefix5 suffix3 lower[-1] lower[+1] shape[-1] shape[+1]
        suffix2[+1]""",
    "words and graph": """lower shape&out form prefix5 suffix2 suffix3 out args in particle arg1
        arg2 lower[-1] lower[+1]""",
}
_PERCEPTRON_FEATURES = """
    form lower prefix5 suffix3 shape shape[-1] shape[+1] lower[-2] lower[-1] lower[+1] lower[+2]
    lower&lower[-1] lower&lower[+1] lemma lemma&tag tag shape&tag tag[-1] tag[+1] tag&tag[-1]
    tag&tag[+1] tag[+1]&tag[+2] lower&tag[-1] lower&tag[+1]
    in args lower&in lower&args prefix5&particle lower&arg1 lower&arg2
"""


def _case(sources: set[str]) -> str:
    case = "tags" if {"tags", "lemmas"} <= sources else "words"
    return f"{case} and graph" if "graph" in sources else case


@dataclass(frozen=True)
class RuleLearner:
    search: str
    min_count: int
    smoothing: float

    def default_features(self, sources: set[str]) -> list[str]:
        return _RULE_FEATURES[_case(sources)].split()

    def start(self, words: WordFeatures, features: list[str], senses: Sequence[str]) -> RuleList:
        """The finished rules: C6.0 sees the corpus once."""
        return learn_rules(
            words.columns(features),
            senses,
            search=self.search,
            min_count=self.min_count,
            smoothing=self.smoothing,
            **self._extensions(features),
        )

    def _extensions(self, features: list[str]) -> dict[str, Any]:
        return {}


@dataclass(frozen=True)
class RankedRuleLearner(RuleLearner):
    anchors: list[str] | None
    held_out: float

    def default_features(self, sources: set[str]) -> list[str]:
        if self.search != "greedy":
            return super().default_features(sources)
        return _ANCHORED_FEATURES[_case(sources)].split()

    def _extensions(self, features: list[str]) -> dict[str, Any]:
        anchors = self.anchors
        if anchors is None:
            is_default = features in map(str.split, _ANCHORED_FEATURES.values())
            anchors = features[:_ANCHORS] if is_default and self.search == "greedy" else []
        return {"anchors": anchors, "held_out": self.held_out}


@dataclass(frozen=True)
class PerceptronLearner:
    beam_size: int
    min_count: int

    def default_features(self, sources: set[str]) -> list[str]:
        return readable_features(_PERCEPTRON_FEATURES.split(), sources)

    def start(self, words: WordFeatures, features: list[str], senses: Sequence[str]) -> Perceptron:
        """A model that knows its senses, and learns its weights batch by batch."""
        return Perceptron(features, frequent_labels(senses, self.min_count), self.beam_size)


@registry.misc("spacy_sdp.C60.v1")
def make_rule_learner(
    search: str = "greedy", min_count: int = 1, smoothing: float = 0.2
) -> RuleLearner:
    return RuleLearner(search, min_count, smoothing)


@registry.misc("spacy_sdp.C60.v2")
def make_ranked_rule_learner(
    search: str = "greedy",
    min_count: int = 1,
    smoothing: float = 1.0,
    anchors: list[str] | None = None,
    held_out: float = 0.12,
) -> RuleLearner:
    return RankedRuleLearner(search, min_count, smoothing, anchors, held_out)


@registry.misc("spacy_sdp.Perceptron.v1")
def make_perceptron_learner(beam_size: int = 4, min_count: int = 10) -> PerceptronLearner:
    return PerceptronLearner(beam_size, min_count)
