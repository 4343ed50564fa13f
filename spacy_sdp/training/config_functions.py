"""Registered functions that let our configs pass through all of spaCy's commands."""

import logging
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

from spacy.lang.zh import ChineseTokenizer
from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import get_words_and_spaces, registry
from thinc.api import registry as thinc_registry
from thinc.api import warmup_linear


@registry.tokenizers("spacy_sdp.LanguageTokenizer.v1")
def make_language_tokenizer() -> Callable[[Language], Any]:
    """The one that `spacy.blank` gives the language. `spacy debug` wants one to be named."""
    return _default_tokenizer


@registry.tokenizers("spacy_sdp.LanguageTokenizer.v2")
def make_word_tokenizer() -> Callable[[Language], Any]:
    """As the first version, but Chinese is cut into words if jieba is installed."""
    return _word_tokenizer


class _ChineseWords(ChineseTokenizer):
    """Looks for jieba at each call, and not in what was saved, so training does not need it."""

    def __call__(self, text: str) -> Doc:
        if text.isascii() or not find_spec("jieba"):
            return super().__call__(text)
        import jieba

        jieba.setLogLevel(logging.WARNING)
        return Doc(self.vocab, *get_words_and_spaces(list(jieba.cut(text)), text))


def _word_tokenizer(nlp: Language) -> Any:
    return _ChineseWords(nlp.vocab) if nlp.lang == "zh" else _default_tokenizer(nlp)


def _default_tokenizer(nlp: Language) -> Any:
    config = {"tokenizer": type(nlp).default_config["nlp"]["tokenizer"]}
    return registry.resolve(config)["tokenizer"](nlp)


@thinc_registry.schedules("spacy_sdp.WarmupLinear.v1")
def make_warmup_linear(initial_rate: float, warmup_steps: int, total_steps: int | str) -> Any:
    """thinc's `warmup_linear`, but the rate does not fall where there is no last step.

    `nlp.initialize` makes an optimizer without filling in variables, so `total_steps` may still be
    the text "${training.max_steps}".
    """
    has_end = isinstance(total_steps, int) and total_steps > 0
    return warmup_linear(initial_rate, warmup_steps, int(total_steps) if has_end else 10**12)
