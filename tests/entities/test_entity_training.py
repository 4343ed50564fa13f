from pathlib import Path

import numpy as np
import pytest
import spacy
from spacy.cli.train import train
from spacy.training import Example
from thinc.api import fix_random_seed

from spacy_sdp import FormatError, SdpError
from spacy_sdp.entities import network
from spacy_sdp.entities.words import NOUN
from spacy_sdp.training.corefud import make_coref_corpus

CONFIG = Path(__file__).parents[2] / "configs" / "entities.cfg"
COREFUD = """\
# newdoc id = one
# global.Entity = eid-etype-head-other
1 Ann _ PROPN _ _ 3 nsubj _ Entity=(e1-hero-1
2 Berg _ PROPN _ _ 1 flat _ Entity=e1)
3 sold _ VERB _ _ 0 root _ _
4 her _ PRON _ _ 5 nmod:poss _ Entity=(e2-thing-2(e1-hero-1)
5 boat _ NOUN _ _ 3 obj _ Entity=e2)|SpaceAfter=No
6 . _ PUNCT _ _ 3 punct _ _

1-2 It's _ _ _ _ _ _ _ _
1 It _ PRON _ _ 3 nsubj _ Entity=(e2-thing-1)
2 's _ AUX _ _ 3 cop _ _
3 old _ ADJ _ _ 0 root _ _
3.1 _ _ PRON _ _ _ _ 3:nsubj Entity=(e1-hero-1)

# newdoc id = two
1 Tom _ PROPN _ _ 2 nsubj _ Entity=(e1[1/2]-hero-1)
2 sang _ VERB _ _ 0 root _ _
3 himself _ PRON _ _ 2 obl _ Entity=(e1[2/2]-hero-1)

"""


def write(folder, text=COREFUD):
    lines = (line if line[:1] == "#" else line.replace(" ", "\t") for line in text.split("\n"))
    (folder / "a.conllu").write_text("\n".join(lines))
    return folder / "a.conllu"


def read(nlp, path):
    return list(make_coref_corpus(path)(nlp))


@pytest.fixture(scope="module")
def parsing():
    nlp = spacy.blank("en")
    nlp.add_pipe("sdp_graph")
    return nlp


@pytest.fixture
def component(parsing):
    fix_random_seed(0)
    widths = {"mention_width": 16, "link_width": 16, "pair_width": 8, "word_width": 4}
    yield parsing.add_pipe("sdp_entities", config={"model": widths})
    parsing.remove_pipe("sdp_entities")


def test_reader(parsing, tmp_path):
    write(tmp_path)
    one, two = read(parsing, tmp_path)
    assert one.text == "Ann Berg sold her boat. It's old "
    assert [len(sentence) for sentence in one.predicted.sents] == [6, 3]
    assert [[(s.text, s.label_) for s in spans] for spans in one.reference.spans.values()] == [
        [("Ann Berg", "hero"), ("her", "hero")],
        [("her boat", "thing"), ("It", "thing")],
    ]
    assert [span.text for span in two.reference.spans["coref_clusters_1"]] == ["Tom"]
    assert not one.predicted.spans and not one.predicted.has_annotation("DEP")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Entity=e2)|", "", "line 6: a mention of 'e2' never ends"),
        ("Entity=e1)", "Entity=e9)", "line 4: a mention of 'e9' ends here"),
        ("Entity=e1)", "Entity=e1", "line 4: 'e1' is not"),
        ("1 flat", "9 flat", "line 4: the head"),
    ],
)
def test_bad_files(parsing, tmp_path, old, new, message):
    with pytest.raises(FormatError, match=f"a.conllu, {message}"):
        read(parsing, write(tmp_path, COREFUD.replace(old, new)))


def test_examples_without_clusters_are_refused(parsing, component):
    with pytest.raises(SdpError, match="gold clusters"):
        component.initialize(lambda: [Example.from_dict(parsing.make_doc("Ann sang."), {})])


def test_it_learns_its_own_types_and_links(parsing, component, tmp_path):
    examples = read(parsing, write(tmp_path))
    component.initialize(lambda: examples)
    optimizer = parsing.create_optimizer()
    optimizer.learn_rate = 0.02
    for _ in range(30):
        component.update(examples, sgd=optimizer)
    component.from_bytes(component.to_bytes())
    scores = parsing.evaluate(examples)
    assert component.labels == ("hero", "thing")
    assert [scores[f"sdp_{key}"] for key in ("pronoun_r", "coref_f", "type_acc")] == [1, 1, 1]


def test_gradients_agree_with_finite_differences(parsing, component, tmp_path):
    examples = read(parsing, write(tmp_path))
    component.initialize(lambda: examples)
    model, (text, gold) = component.model, component._lesson(examples[0])
    mentions = network.find_mentions(model, text, [(m, "") for m in gold.mentions])
    inputs = network.link_inputs(model, text, mentions)
    clusters = gold.cluster_of_rows(len(text.passage))[mentions.head]

    def loss():
        weights = network.link_weights(mentions)
        links = network.learn_links(model, inputs, mentions.kind == NOUN, clusters, weights)
        targets = network.targets_of(model, text.passage, gold)
        return links.loss + network.learn_mentions(model, text, targets).loss

    loss()
    learnt = [(n, p) for n in model.walk() for p in n.param_names if n.has_grad(p)]
    gradients = [node.get_grad(name).copy() for node, name in learnt]
    assert len(learnt) == 18
    for (node, name), gradient in zip(learnt, gradients):
        value, size, losses = node.get_param(name), np.linalg.norm(gradient), []
        for step in (1e-3, -1e-3):
            node.set_param(name, (value + step * gradient / size).astype("float32"))
            losses.append(loss())
        node.set_param(name, value)
        assert (losses[0] - losses[1]) / 2e-3 == pytest.approx(size, rel=0.05, abs=0.01)


@pytest.mark.slow
def test_spacy_train(tmp_path):
    path = str(write(tmp_path))
    steps = {"training.max_steps": 60, "training.eval_frequency": 60}
    train(CONFIG, tmp_path / "out", overrides={"paths.train": path, "paths.dev": path, **steps})
    entity = spacy.load(tmp_path / "out" / "model-last")("Ann Berg sold her boat.")[3]._.sem_entity
    assert (entity.name, entity.type) == ("Ann Berg", "hero")
