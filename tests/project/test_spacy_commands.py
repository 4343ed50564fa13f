"""spaCy's own commands, on our configs."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
import spacy
import srsly
import weasel.util.commands
from spacy.cli._util import app
from spacy.cli.debug_config import debug_config
from spacy.tokens import DocBin
from typer.testing import CliRunner

from scripts.running import run_folder, unquoted
from spacy_sdp import formats
from spacy_sdp.training.corefud import make_coref_corpus
from spacy_sdp.training.systems import CONFIGS, split_system

PATHS = ["--paths.train", "assets/sample/dev.sdp", "--paths.dev", "assets/sample/dev.sdp"]


def spacy_command(*arguments, status=0):
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result.output


@pytest.mark.parametrize("path", sorted(CONFIGS.glob("*.cfg")), ids=lambda path: path.stem)
@pytest.mark.slow
def test_debug_config(path, clone, request):
    config = spacy.util.load_config(path)
    if "Transformer" in path.read_text():
        request.getfixturevalue("small_transformer")
    overrides = {f"paths.{key}": PATHS[1] for key in ("train", "dev") if key in config["paths"]}
    for name, component in config["components"].items():
        if "source" in component:
            member = component.get("component", name)
            if not Path(member).exists():
                source = spacy.blank(config["nlp"]["lang"])
                source.add_pipe(member if source.has_factory(member) else "sdp_rules", member)
                source.to_disk(member)
            overrides[f"components.{name}.source"] = member
    debug_config(path, overrides=overrides)


@pytest.mark.slow
def test_a_config_takes_the_tokenizer_of_its_language():
    config = spacy.util.load_config(CONFIGS / "graph.cfg", overrides={"nlp.lang": "zh"})
    nlp = spacy.util.load_model_from_config(config)
    assert [token.text for token in nlp.make_doc("我们喜欢音乐")] == ["我们", "喜欢", "音乐"]


@pytest.mark.slow
def test_from_debugging_to_a_package(clone):
    config = "configs/joint.cfg"
    printed = spacy_command("debug", "data", config, *PATHS, "--verbose", status=1)
    for line in ("Corpus is loadable", "ARG1 (", "have several heads", "0 graphs have a cycle"):
        assert line in printed
    assert "looks good" in spacy_command("debug", "model", config, "sdp_graph", *PATHS)
    spacy_command("init", "labels", config, "labels", *PATHS)
    assert "ARG1" in srsly.read_json("labels/sdp_graph.json")
    steps = ["--training.max_steps", 4, "--training.eval_frequency", 4]
    spacy_command("train", config, "-o", "model", *PATHS, *steps)
    formats.write(formats.read(PATHS[1]), "dev.spacy")
    printed = spacy_command("evaluate", "model/model-last", "dev.spacy", "-o", "scores.json")
    assert ["LF", f"{100 * srsly.read_json('scores.json')['sdp_lf']:.2f}"] in [
        line.split() for line in printed.splitlines()
    ]
    Path("packages").mkdir()
    spacy_command("package", "model/model-last", "packages", "--build", "none")
    (meta,) = Path("packages").glob("*/meta.json")
    assert any("spacy" in name and "sdp" in name for name in srsly.read_json(meta)["requirements"])


def test_training_on_a_file_without_graphs_ends_in_a_message(clone):
    formats.write([replace(s, graph=None) for s in formats.read(PATHS[1])], "plain.spacy")
    paths = ["--paths.train", "plain.spacy", "--paths.dev", "plain.spacy"]
    printed = spacy_command("train", "configs/graph.cfg", *paths, status=1)
    assert "plain.spacy" in printed and "spacy-sdp" in printed


@pytest.mark.slow
def test_project_commands_survive_the_way_that_windows_splits_them(clone, monkeypatch):
    formats.write(formats.read(PATHS[1]), "my data.sdp")
    Path("configs/graph.cfg").rename("my own.cfg")
    given = {"corpus": "own", "system": "my own.cfg", "epochs": 1, "lang": "no"}
    given |= {"train": "my data.sdp", "dev": "my data.sdp"}
    project = weasel.util.load_project_config(
        clone, overrides={f"vars.{k}": v for k, v in given.items()}
    )
    (line,) = next(c["script"] for c in project["commands"] if c["name"] == "train")
    with monkeypatch.context() as patch:
        patch.setattr(weasel.util.commands, "is_windows", True)
        _, *arguments = weasel.util.commands.split_command(line)
    assert '"my own.cfg"' in arguments
    ran = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    assert spacy.load("training/own/my own/model-best").lang == "nb"


def test_a_drive_letter_is_no_conversion():
    assert split_system(unquoted(r"'C:\my.cfg'")) == (r"C:\my.cfg", "")
    assert run_folder("own", r"C:\my.cfg:packing") == Path("training/own/my-packing")


ROLES = (
    "1\tAnn\t_\t_\t_\t_\t2\tx\t_\t_\t_\tARG0\n2\tsang\t_\t_\t_\t_\t0\troot\t_\t_\tsing.01\tV\n\n"
)
COREF = (
    "# newdoc id = {0}\n1\tAnn\t_\tPROPN\t_\t_\t2\tnsubj\t_\tEntity=(1-person)\n"
    "2\tlost\t_\tVERB\t_\t_\t0\troot\t_\t_\n3\ther\t_\tPRON\t_\t_\t4\tnmod\t_\tEntity=(1-person)\n"
    "4\tkey{0}\t_\tNOUN\t_\t_\t2\tobj\t_\t_\n\n"
)


@pytest.mark.slow
def test_evaluate_shows_each_component_that_the_data_has_gold_for(clone):
    nlp = spacy.blank("en")
    for name in ("sdp_graph", "sdp_roles", "sdp_entities"):
        nlp.add_pipe(name)
    nlp.to_disk("model")
    Path("roles.conllu").write_text(ROLES)
    formats.write(formats.read("roles.conllu", "up"), "roles.spacy")
    printed = spacy_command("evaluate", "model", "roles.spacy")
    assert ["ROLES", "F", "100.00"] in map(str.split, printed.splitlines())
    assert "LF" not in printed.split()

    Path("coref.conllu").write_text(COREF.format(""))
    docs = [example.reference for example in make_coref_corpus("coref.conllu")(nlp)]
    DocBin(docs=docs).to_disk("coref.spacy")
    printed = spacy_command("evaluate", "model", "coref.spacy")
    assert ["PRONOUN", "F", "100.00"] in map(str.split, printed.splitlines())

    with pytest.warns(UserWarning, match="W090"):
        assert "spacy-sdp convert" in spacy_command("evaluate", "model", PATHS[1], status=1)


@pytest.mark.slow
def test_debug_data_leaves_a_frozen_parser_as_it_is(clone):
    config = "configs/entities.cfg"
    assert "--paths.train" in spacy_command("debug", "data", config, status=1)
    for name, numbers in [("train", range(100)), ("dev", range(100, 105))]:
        Path(name).write_text("".join(map(COREF.format, numbers)))
    paths = ["--paths.train", "train", "--paths.dev", "dev"]
    assert "checks passed" in spacy_command("debug", "data", config, *paths)


@pytest.mark.slow
def test_assets_arrive_in_a_new_clone(clone, tmp_path_factory):
    """From a local repository that stands for each of the public ones."""
    project, origin = srsly.read_yaml("project.yml"), tmp_path_factory.mktemp("origin")
    project["assets"] = [asset for asset in project["assets"] if "git" in asset]
    for git in (asset["git"] for asset in project["assets"]):
        (origin / git["path"]).mkdir(parents=True, exist_ok=True)
        (origin / git["path"] / "file").touch()
        git |= {"repo": str(origin), "branch": "main"}
    command = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.com"]
    for words in ("init -b main", "add .", "commit --no-gpg-sign -m Corpora"):
        subprocess.run([*command, *words.split()], cwd=origin, check=True, capture_output=True)
    srsly.write_yaml("project.yml", project)
    spacy_command("project", "assets", clone, "--extra")
    assert any(asset.get("extra") for asset in project["assets"])
    assert all(Path(asset["dest"], "file").exists() for asset in project["assets"])
