from scripts.template import render_configs
from spacy_sdp.training.systems import CONFIGS


def test_the_configs_are_what_the_template_makes():
    files = {path.name: path.read_text("utf-8") for path in CONFIGS.glob("*.cfg")}
    assert files == render_configs(CONFIGS / "template.yml"), "run: python -m scripts.make_configs"
