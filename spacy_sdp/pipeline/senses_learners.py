"""The two learners of `sdp_senses`, with their settings and default features."""

from collections.abc import Sequence
from dataclasses import dataclass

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
_PERCEPTRON_FEATURES = """
    form lower prefix5 suffix3 shape shape[-1] shape[+1] lower[-2] lower[-1] lower[+1] lower[+2]
    lower&lower[-1] lower&lower[+1] lemma lemma&tag tag shape&tag tag[-1] tag[+1] tag&tag[-1]
    tag&tag[+1] tag[+1]&tag[+2] lower&tag[-1] lower&tag[+1]
    in args lower&in lower&args prefix5&particle lower&arg1 lower&arg2
"""


@dataclass(frozen=True)
class RuleLearner:
    search: str
    min_count: int
    smoothing: float

    def default_features(self, sources: set[str]) -> list[str]:
        case = "tags" if {"tags", "lemmas"} <= sources else "words"
        return _RULE_FEATURES[f"{case} and graph" if "graph" in sources else case].split()

    def start(self, words: WordFeatures, features: list[str], senses: Sequence[str]) -> RuleList:
        """The finished rules: C6.0 sees the corpus once."""
        return learn_rules(
            words.columns(features),
            senses,
            search=self.search,
            min_count=self.min_count,
            smoothing=self.smoothing,
        )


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


@registry.misc("spacy_sdp.Perceptron.v1")
def make_perceptron_learner(beam_size: int = 4, min_count: int = 10) -> PerceptronLearner:
    return PerceptronLearner(beam_size, min_count)
