"""Where a pretrained model's files are. This needs no PyTorch."""

from pathlib import Path

from ...errors import ModelError

# The bundled weights were trained on this commit, whatever the hub's main branch becomes.
_ROBERTA_BASE = "e2da8e2f811d1448a5b465c236feacd80ffbac7b"
_REVISIONS = {"FacebookAI/roberta-base": _ROBERTA_BASE, "roberta-base": _ROBERTA_BASE}
_DOWNLOAD_MEGABYTES = {
    "roberta-base": 500,
    "xlm-roberta-base": 1120,
    "bert-base-cased": 440,
    "bert-base-uncased": 440,
    "bert-base-multilingual-cased": 720,
    "all-MiniLM-L6-v2": 90,
}


def revision_of(name: str) -> str:
    return _REVISIONS.get(name, "main")


def find_file(name: str, file: str) -> Path:
    """In the folder `name`, the Hugging Face cache or the hub. A cached file needs no network."""
    if Path(name).is_dir():
        if not (Path(name) / file).is_file():
            raise ModelError(advice(name, FileNotFoundError(f"it has no {file}")))
        return Path(name) / file
    from huggingface_hub import hf_hub_download

    try:
        try:
            found = hf_hub_download(name, file, revision=revision_of(name), local_files_only=True)
        except OSError:
            found = hf_hub_download(name, file, revision=revision_of(name))
    except Exception as error:  # the hub's client raises its own kinds
        raise ModelError(advice(name, error)) from error
    return Path(found)


def advice(name: str, error: Exception) -> str:
    cause = str(error).strip().partition("\n")[0]
    if Path(name).is_dir():
        return (
            f"The folder '{name}' needs config.json, model.safetensors and a tokenizer's files, of "
            f"a model that `transformers` knows. Pickles and custom code are not read. ({cause})"
        )
    megabytes = _DOWNLOAD_MEGABYTES.get(name.rpartition("/")[2])
    size = f"{megabytes} MB" if megabytes else "often 100 to 1,200 MB"
    pinned = f" --revision {_REVISIONS[name]}" if name in _REVISIONS else ""
    return (
        f"The pretrained model '{name}' ({size}) is no folder, is not in the Hugging Face cache, "
        f"and could not be fetched. With a network, run `hf download {name}{pinned} --include "
        "'*.json' --include '*.txt' --include model.safetensors`; for another machine, copy the "
        f"cache (~/.cache/huggingface) to it. ({cause})"
    )
