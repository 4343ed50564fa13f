"""Makes the text of each config from `configs/template.yml`, which explains its own form."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import srsly

_Section = dict[str, Any]
_ORIGIN = "Made from template.yml. Change that, or a copy of this file."


def render_configs(path: Path) -> dict[str, str]:
    """The text of each file, by its name."""
    template: Any = srsly.read_yaml(path)
    parts, texts = template["parts"], {}
    for name, own in template["configs"].items():
        config: _Section = {}
        layers = [parts["base"], *_layers(own, parts)]
        _merge(config, layers[0])
        members = own.get("members", {})
        if members:
            _add_members(config, members)
        for layer in layers[1:]:
            _merge(config, layer)
        if members:
            config["nlp"]["pipeline"] = list(config["components"])
        comments = [config.pop(key, "").strip() for key in ("about", "note")] + [_ORIGIN]
        header = "\n\n".join(filter(None, comments)).splitlines()
        sections = [text for item in config.items() for text in _sections(*item)]
        texts[f"{name}.cfg"] = "\n".join(
            ["".join(f"# {n}".rstrip() + "\n" for n in header), *sections]
        )
    return texts


def _layers(part: _Section, parts: _Section) -> Iterator[_Section]:
    for name in part.get("like", []):
        yield from _layers(parts[name], parts)
    yield {key: value for key, value in part.items() if key not in ("like", "members")}


def _add_members(config: _Section, members: dict[str, str]) -> None:
    config["ensemble"] = {"members": list(members)}
    del config["paths"]["train"]
    for run, component in members.items():
        source = f"${{paths.runs}}/{run}/model-best"
        config["components"][run] = {"source": source, "component": component}


def _merge(section: _Section, changes: _Section) -> None:
    for name, value in changes.items():
        key, _, rest = name.partition(".")
        if rest:
            value = {rest: value}
        if not isinstance(value, dict):
            section[key] = value
            continue
        old = section.get(key)
        if not isinstance(old, dict) or any(old.get(k) != value[k] for k in value if k[0] == "@"):
            section[key] = {}
        _merge(section[key], value)


def _sections(name: str, section: _Section) -> Iterator[str]:
    inner = {key: value for key, value in section.items() if isinstance(value, dict)}
    settings = (f"{key} = {_value(value)}\n" for key, value in section.items() if key not in inner)
    yield f"[{name}]\n{''.join(settings)}"
    for key, value in inner.items():
        yield from _sections(f"{name}.{key}", value)


def _value(value: Any) -> str:
    is_variable = isinstance(value, str) and re.fullmatch(r"\$\{[\w.]+\}", value)
    return value if is_variable else json.dumps(value)
