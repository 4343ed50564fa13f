import os
import signal
import string
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# Tiny models gain nothing from threads, and on a busy machine they wait for each other.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")

# A background job or nohup ignores these, as would the commands that tests send them to.
for name, handler in {"SIGINT": signal.default_int_handler, "SIGHUP": lambda *_: None}.items():
    if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_IGN:
        signal.signal(getattr(signal, name), handler)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

# Each of these reads a corpus or imports PyTorch, so a test that uses one is slow.
SLOW_FIXTURES = {"sdp_data", "make_transformer", "from_hub"}


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="run the tests marked slow too")


def names_no_tests(config):
    is_whole = config.args_source == pytest.Config.ArgsSource.TESTPATHS
    return is_whole and not config.option.keyword


def leaves_out_slow(config):
    return names_no_tests(config) and not (config.option.slow or config.option.markexpr)


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers(config):
    """For a file or two, more processes would only cost their start."""
    return None if names_no_tests(config) else 0


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    for item in items:
        if SLOW_FIXTURES & set(item.fixturenames):
            item.add_marker("slow")
    if leaves_out_slow(config):
        config.hook.pytest_deselected(items=[i for i in items if i.get_closest_marker("slow")])
        items[:] = [item for item in items if not item.get_closest_marker("slow")]


def pytest_terminal_summary(terminalreporter, config):
    if leaves_out_slow(config):
        line = "The tests marked slow were left out. `pytest --slow` runs them too."
        terminalreporter.write_line(line, yellow=True)


@pytest.fixture(scope="session")
def sdp_data():
    """The folder of real corpora."""
    if not os.environ.get("SDP_DATA"):
        pytest.skip("needs the real corpora: set SDP_DATA")
    return Path(os.environ["SDP_DATA"]).resolve()


@pytest.fixture(scope="session")
def make_transformer(tmp_path_factory):
    """Saves a small random model, whose pieces are letters and whose window is 30 of them."""
    pytest.importorskip("peft", reason="needs the extra `transformers`")
    import tokenizers
    import torch
    import transformers

    def make(kind="roberta", seed=0, **changes):
        folder = tmp_path_factory.mktemp("transformer")
        pieces = ["<s>", "<pad>", "</s>", "<unk>", *string.ascii_lowercase, "."]
        vocabulary = {piece: i for i, piece in enumerate(pieces)}
        tokenizer = tokenizers.Tokenizer(tokenizers.models.BPE(vocabulary, [], unk_token="<unk>"))
        tokenizer.normalizer = tokenizers.normalizers.BertNormalizer()
        tokenizer.pre_tokenizer = tokenizers.pre_tokenizers.WhitespaceSplit()
        tokenizer.post_processor = tokenizers.processors.RobertaProcessing(("</s>", 2), ("<s>", 0))
        special = dict(zip(("bos_token", "pad_token", "eos_token", "unk_token"), pieces))
        wrapped = transformers.PreTrainedTokenizerFast(tokenizer_object=tokenizer, **special)
        wrapped.save_pretrained(folder)
        settings = {
            "vocab_size": len(pieces),
            "hidden_size": 32,
            "num_hidden_layers": 2,
            "num_attention_heads": 2,
            "intermediate_size": 48,
            "max_position_embeddings": 32,
            "pad_token_id": 1,
            "initializer_range": 0.2,
            **changes,
        }
        settings = {key: value for key, value in settings.items() if value is not None}
        config = transformers.AutoConfig.for_model(kind, **settings)
        torch.manual_seed(seed)
        transformers.AutoModel.from_config(config).save_pretrained(folder)
        return str(folder)

    return make


@pytest.fixture(scope="session")
def small_transformer(make_transformer):
    return make_transformer()


@pytest.fixture(scope="session")
def from_hub():
    """Skips a test unless the hub or its cache has the model."""
    pytest.importorskip("huggingface_hub", reason="needs the extra `accurate`")
    from huggingface_hub import hf_hub_download

    from spacy_sdp.ml.pretrained.files import revision_of

    def check(name):
        try:
            hf_hub_download(name, "config.json", revision=revision_of(name))
        except Exception as error:
            pytest.skip(f"needs {name} from the Hugging Face hub ({type(error).__name__})")
        return name

    return check
