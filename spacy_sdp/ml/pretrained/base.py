"""Opens a pretrained model from the hub or a folder, with no pickle and none of its code."""

import json
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import torch
import transformers
from safetensors import SafetensorError
from tokenizers import Tokenizer

from ...errors import ModelError, SdpError
from . import checkpoint
from .files import advice, revision_of
from .pieces import Cutter

_T = TypeVar("_T")
_BY_LAYER = ("layer_types", "mlp_layer_types", "attention_window", "no_rope_layers")
_NO_SAFETENSORS = (
    "'{name}' has no model.safetensors, or its download broke off. Pickled weights are not read. "
    "If you trust them, load the model in `transformers`, call `save_pretrained` on it and on its "
    "tokenizer, and give that folder."
)
_NO_CONVERSION = "DISABLE_SAFETENSORS_CONVERSION"
_environment_lock = threading.Lock()


class Base(NamedTuple):
    model: Any
    cutter: Cutter


def open_base(name: str, layers: int | None) -> Base:
    """In float32, with only the first `layers`."""
    return _from_cache_or_hub(name, partial(_open, name, layers))


def count_layers(name: str) -> int:
    """It fetches only the model's config."""
    return _from_cache_or_hub(name, partial(_read_config, name)).num_hidden_layers


def shares_layers(name: str) -> bool:
    """ALBERT runs one layer again and again, so it has no lower ones to freeze."""
    return hasattr(_from_cache_or_hub(name, partial(_read_config, name)), "num_hidden_groups")


def _from_cache_or_hub(name: str, read: Callable[..., _T]) -> _T:
    """A cached model needs no network."""
    try:
        try:
            return read(local_files_only=True)
        except Exception as error:  # each tokenizer has its own error for a missing file
            if isinstance(error, SdpError) or Path(name).is_dir():
                raise
            return read(local_files_only=False)
    except SdpError:
        raise
    except Exception as error:  # the hub's client, and each kind of model, raise their own kinds
        raise ModelError(_advice(name, error)) from error


class _NoVocabulary(ValueError):
    pass


def _options(name: str, local_files_only: bool) -> dict[str, Any]:
    return {
        "revision": revision_of(name),
        "trust_remote_code": False,
        "local_files_only": local_files_only,
    }


def _read_config(name: str, local_files_only: bool) -> Any:
    config = transformers.AutoConfig.from_pretrained(name, **_options(name, local_files_only))
    if config.is_encoder_decoder:
        raise ModelError(f"'{name}' is an encoder-decoder. Choose an encoder, such as RoBERTa.")
    if not hasattr(config, "num_hidden_layers"):
        raise ModelError(f"'{name}' is a {config.model_type} model, which is no text encoder.")
    # The config may name a file of weights, which is then read even if it is a pickle.
    if ".safetensors" not in (getattr(config, "transformers_weights", None) or ".safetensors"):
        raise ModelError(_NO_SAFETENSORS.format(name=name))
    return config


def _cut(settings: dict[str, Any], layers: int) -> dict[str, Any]:
    """The settings that have a value for each layer, for the first `layers`."""
    return {key: settings[key][:layers] for key in _BY_LAYER if isinstance(settings.get(key), list)}


def _open(name: str, layers: int | None, local_files_only: bool) -> Base:
    options = _options(name, local_files_only)
    with _quiet(hide_progress=local_files_only), _without_conversion():
        config = _read_config(name, local_files_only)
        if layers is not None:
            if not 0 < layers <= config.num_hidden_layers:
                raise SdpError(f"'{name}' has {config.num_hidden_layers} layers, not {layers}.")
            try:
                config.update({**_cut(config.to_dict(), layers), "num_hidden_layers": layers})
            except NotImplementedError as error:
                raise ModelError(
                    f"'{name}' is a {config.model_type} model, whose layers cannot be left out. "
                    "Choose another encoder, such as RoBERTa."
                ) from error
        tokenizer: Any = transformers.AutoTokenizer.from_pretrained(name, **options)
        # Without its files, transformers makes up a tokenizer of special tokens alone.
        if len(tokenizer) <= len(tokenizer.all_special_ids):
            raise _NoVocabulary("it has no tokenizer files")
        model, report = transformers.AutoModel.from_pretrained(
            name,
            config=config,
            dtype=torch.float32,
            use_safetensors=True,
            output_loading_info=True,
            **options,
        )
    if missing := [key for key in report["missing_keys"] if "pooler" not in key]:
        raise ModelError(f"'{name}' lacks weights that its config names, such as {missing[0]}.")
    # RoBERTa and its kin number their positions from 2. XLNet has no limit, and says -1.
    positions = getattr(config, "max_position_embeddings", -1)
    window = min(positions - 2, 512) if positions > 0 else 512
    cutter = Cutter(tokenizer.backend_tokenizer, tokenizer.unk_token_id or 0, window)
    return Base(_without_pooler(model), cutter)


def describe(base: Base) -> dict[str, str]:
    """All that `rebuild` needs besides the weights."""
    config = {k: v for k, v in base.model.config.to_dict().items() if k != "_name_or_path"}
    return {
        "config": json.dumps(config),
        "tokenizer": base.cutter.tokenizer.to_str(),
        "pieces": json.dumps([base.cutter.unknown, base.cutter.window]),
    }


def rebuild(description: dict[str, str]) -> Base:
    settings = json.loads(description["config"])
    # Release 0.2.0 saved them uncut.
    settings |= _cut(settings, settings.get("num_hidden_layers"))
    config = transformers.AutoConfig.for_model(**settings)
    with _quiet(hide_progress=True):
        model = transformers.AutoModel.from_config(config, trust_remote_code=False)
    tokenizer = Tokenizer.from_str(description["tokenizer"])
    return Base(_without_pooler(model), Cutter(tokenizer, *json.loads(description["pieces"])))


def fingerprint(base: Base) -> str:
    """Of the weights in use and the pieces. Names and order change between library releases."""
    weights = (parameter.detach().numpy() for parameter in base.model.parameters())
    return checkpoint.fingerprint(weights, base.cutter.tokenizer)


def _without_pooler(model: Any) -> Any:
    if hasattr(model, "pooler"):
        model.pooler = None
    return model


def _advice(name: str, error: Exception) -> str:
    cause = str(error).strip().partition("\n")[0]
    if Path(name).is_dir():
        return advice(name, error)
    if "does not appear to have a file named model.safetensors" in cause:
        return _NO_SAFETENSORS.format(name=name)
    if isinstance(error, SafetensorError):
        return (
            f"The cache has damaged weights of '{name}'. Run `hf download {name} "
            f"model.safetensors --force-download`. ({cause})"
        )
    if not isinstance(error, OSError):
        return (
            f"'{name}' is not a model that `transformers` can open as a text encoder without "
            f"custom code, which is never run. ({cause})"
        )
    return advice(name, error)


@contextmanager
def _without_conversion() -> Iterator[None]:
    """Lacking safetensors, transformers would have a web service make some, and load those."""
    with _environment_lock:
        before = os.environ.get(_NO_CONVERSION)
        os.environ[_NO_CONVERSION] = "1"
        try:
            yield
        finally:
            if before is None:
                del os.environ[_NO_CONVERSION]
            else:
                os.environ[_NO_CONVERSION] = before


@contextmanager
def _quiet(hide_progress: bool) -> Iterator[None]:
    """Leaving out layers and the pooler is meant, so the loading report would only alarm."""
    logging: Any = transformers.utils.logging
    verbosity, hidden = logging.get_verbosity(), hide_progress and logging.is_progress_bar_enabled()
    logging.set_verbosity_error()
    if hidden:
        logging.disable_progress_bar()
    try:
        yield
    finally:
        logging.set_verbosity(verbosity)
        if hidden:
            logging.enable_progress_bar()
