"""Makes the text of each config from `configs/template.yml`, which explains its own form."""

import json
import re
from collections.abc import Iterator
from copy import deepcopy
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
            _add_members(config, members, template["configs"])
        for layer in layers[1:]:
            _merge(config, layer)
        if parsers := config.pop("parsers", {}):
            _add_parsers(config, parsers, config.pop("shapes"))
        if members or parsers:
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


def _add_members(config: _Section, members: dict[str, str | None], configs: _Section) -> None:
    del config["paths"]["train"]
    for run, component in members.items():
        source = f"${{paths.runs}}/{run}/model-best"
        names = {run: component} if component else {name: name for name in configs[run]["parsers"]}
        for name, there in names.items():
            config["components"][name] = {"source": source, "component": there}
    config["ensemble"] = {"members": list(config["components"])}


def _add_parsers(config: _Section, parsers: _Section, shapes: _Section) -> None:
    for name, parser in parsers.items():
        component = deepcopy(shapes["tree" if "conversion" in parser else "transition"])
        if parser.pop("own", False):
            config["initialize"]["components"][name] = shapes["own"]
        else:
            component["model"]["tok2vec"] = shapes["shared"]
        if "conversion" in parser:
            parser["conversion"] = {
                "@misc": "spacy_sdp.Conversion.v1",
                "name": parser["conversion"],
            }
        config["components"][name] = {**component, "graph_key": name, **parser}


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
