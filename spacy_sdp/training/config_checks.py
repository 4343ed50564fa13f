"""Refuses a config that would fail in the middle of a run, or would never end."""

import math
from collections.abc import Iterator
from configparser import InterpolationError
from pathlib import Path
from typing import Any, NamedTuple

from thinc.api import Config

from ..errors import SdpError


class _Range(NamedTuple):
    wording: str
    kind: Any
    least: float
    below: float = math.inf


_COUNT = _Range("a whole number from 1 up", int, 1)
_COUNT_OR_ZERO = _Range("a whole number from 0 up", int, 0)
_AMOUNT = _Range("a number from 0 up", int | float, 0)
_POSITIVE = _Range("a number above 0", int | float, math.ulp(0))
_SHARE = _Range("a number from 0 to below 1", int | float, 0, 1)
# By the last part of a setting's name.
_RANGES = {
    name: allowed
    for allowed, names in {
        _COUNT: "eval_frequency accumulate_gradient batch_size words buffer depth width arc_width "
        "label_width edge_width edge_label_width embed_width hidden_width pair_width beam_size",
        _COUNT_OR_ZERO: "max_steps patience warmup_steps limit sense_width bootstrap_folds",
        _AMOUNT: "L2 grad_clip word_dropout tag_loss sense_loss rate_factor",
        _POSITIVE: "initial_rate learn_rate eps",
        _SHARE: "dropout beta1 beta2",
        _Range(f"a whole number from 0 to {2**32 - 1}", int, 0, 2**32): "seed",
    }.items()
    for name in names.split()
}
_MAY_BE_LEFT_OUT = ("depth", "embed_width")
_FUNCTION_PREFIXES = ("spacy_sdp.", "sdp_", "Adam.")


def settings_in(section: dict[str, Any], name: str = "") -> Iterator[tuple[str, dict, str]]:
    """Each setting's dotted name, with its section and its key there."""
    for key, value in section.items():
        if isinstance(value, dict):
            yield from settings_in(value, f"{name}{key}.")
        else:
            yield f"{name}{key}", section, key


def check_config(config: Config) -> None:
    try:
        config = config.interpolate()
    except (ValueError, InterpolationError) as error:
        raise SdpError(f"The config has a bad variable: {str(error).strip()}") from error
    for name, section, key in settings_in(config):
        value, allowed = section[key], _RANGES.get(key)
        if allowed is None or value is None or not _is_ours(name, section):
            continue
        if section.get("@architectures") == "spacy_sdp.RoleScorer.v1" and key in _MAY_BE_LEFT_OUT:
            allowed = _COUNT_OR_ZERO
        is_number = isinstance(value, allowed.kind) and not isinstance(value, bool)
        if not (is_number and allowed.least <= value < allowed.below):
            raise SdpError(f"{name} takes {allowed.wording}, not {value!r}.")
    training, pipeline = config.get("training", {}), config["nlp"]["pipeline"]
    for key in ("frozen_components", "annotating_components"):
        names = training.get(key, [])
        if not isinstance(names, list) or any(name not in pipeline for name in names):
            raise SdpError(f"training.{key} takes a list of names from {pipeline}, not {names!r}.")


def check_that_it_ends(config: Config) -> None:
    training = config.interpolate()["training"]
    # spaCy's defaults for the first and the last are above 0.
    limits = [training.get(key, 1) for key in ("max_steps", "patience")]
    if not any(limits) and training.get("max_epochs", 0) in (0, -1):
        raise SdpError("Training would never end. Set training.max_steps, max_epochs or patience.")


def _is_ours(name: str, section: dict[str, Any]) -> bool:
    """Another package's function may mean something else by the same key."""
    functions = [str(value) for key, value in section.items() if key == "factory" or key[0] == "@"]
    if functions:
        return functions[0].startswith(_FUNCTION_PREFIXES)
    parent = name.rpartition(".")[0]
    return parent in ("training", "nlp", "system") or parent.startswith("initialize.components.sdp")


def check_path(path: str | Path, option: str, is_read_on_loading: bool = False) -> None:
    """spaCy's configs have variables, and no sure way to escape them."""
    text = str(path)
    try:
        config = Config({"paths": {"a": text, "b": "${paths.a}"}}, is_interpolated=False)
        read = config.interpolate().interpolate()["paths"]
        survives = read["a"] == read["b"] == text
    except Exception:  # configparser and confection each raise their own kinds
        survives = False
    if not survives or (is_read_on_loading and "$" in text):
        raise SdpError(
            f"spaCy would take a part of the path {text!r} for a variable of its config. Give "
            f"{option} a path without '$'."
        )
