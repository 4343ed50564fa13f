"""One small clean file a format. Cells are written with `|` for a tab and `¦` for `|`."""

import io
import json
from types import SimpleNamespace

import pytest

from spacy_sdp import formats

_TABLES = {
    "sdp": """#SDP 2015
#s1
1|Zoë|Zoë|NNP|-|-|named:x-c|ARG1|ARG1|_
2|wants|want|VBZ|+|+|v:e-i-h|_|_|_
3|to|to|TO|-|-|_|_|_|_
4|sing|sing|VB|-|+|v:e-i|ARG2|_|_
5|.|_|.|-|+|_|_|_|_

#s2
1|#|#|#|-|+|n:x|_
2|7|7|CD|+|-|card:i|compound

""",
    "sdp2014": """#s1
1|Rain|rain|NN|-|-|ARG1
2|fell|fall|VBD|+|+|_

#s2
1|Oh|oh|UH|-|-

""",
    "tokens": """#SDP 2015
#s1
1|Rain|rain|NN
2|fell|fall|VBD

""",
    "conll": """1|猫|猫|NN|NN|_|2|Agt|_|_
1|猫|猫|NN|NN|_|3|Agt|_|_
2|想|想|VV|VV|_|0|ROOT|_|_
3|睡|睡|V|VV|_|2|dCont|_|_
4|。|。|PU|PU|_|_|_|_|_

1|好|好|VA|VA|_|0|ROOT|_|_

1|好|好|VA|VA|_|0|ROOT|_|_
2|！|！|PU|PU|_|1|mPunc|_|_

""",
    "conllu": """# newdoc
# sent_id = u1
# text = Al can't, Zoë too.
1|Al|Al|PROPN|NNP|Number=Sing|2|nsubj|2:nsubj|_
2-3|can't|_|_|_|_|_|_|_|SpaceAfter=No
2|ca|can|AUX|MD|_|0|root|0:root|_
3|n't|not|PART|RB|_|2|advmod|2:advmod|_
4|,|,|PUNCT|,|_|5|punct|5.1:punct|_
5|Zoë|Zoë|PROPN|NNP|_|2|conj|2:conj:and¦5.1:nsubj|_
5.1|can|can|AUX|MD|_|_|_|2:parataxis|CopyOf=2
6|too|too|ADV|RB|_|5|orphan|5.1:advmod|SpaceAfter=No
7|.|.|PUNCT|.|_|2|punct|2:punct|_

1|#|#|SYM|_|_|2|dep|_|_
2|go|go|VERB|_|_|0|root|_|_

""",
}


def _node(number, label, start, end, **properties):
    named = {"properties": list(properties), "values": list(properties.values())}
    return {"id": number, "label": label, **named, "anchors": [{"from": start, "to": end}]}


_MRP = {
    "id": "m1",
    "flavor": 0,
    "framework": "dm",
    "time": "2020-01-01",
    "input": "Zoë is singing, loudly.",
    "tops": [2],
    "nodes": [
        _node(0, "Zoë", 0, 3, pos="NNP", carg="Zoë"),
        _node(2, "sing", 7, 14, pos="VBG", frame="v:e-i"),
        _node(4, "loud", 16, 22, pos="RB"),
    ],
    "edges": [
        {"source": 2, "target": 0, "label": "ARG1"},
        {"source": 4, "target": 2, "label": "ARG1", "attributes": ["remote"], "values": [True]},
    ],
}
SAMPLES = {name: text.replace("|", "\t").replace("¦", "|") for name, text in _TABLES.items()}
SAMPLES["mrp"] = json.dumps(_MRP, ensure_ascii=False) + "\n"
FORMATS = {name: name for name in SAMPLES} | {"sdp2014": "sdp", "tokens": "sdp"}


@pytest.fixture(scope="session")
def samples():
    return SAMPLES


@pytest.fixture(scope="session", params=SAMPLES)
def sample(request):
    name = request.param
    return SimpleNamespace(name=name, text=SAMPLES[name], format=FORMATS[name])


@pytest.fixture(scope="session")
def load(tmp_path_factory):
    """Read text or bytes as a file with the given name."""
    folder = tmp_path_factory.mktemp("inputs")

    def load(content, name="input", **options):
        path = folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return list(formats.read(path, **options))

    return load


@pytest.fixture(scope="session")
def dump():
    """The text and the losses of writing sentences."""

    def dump(sentences, format):
        stream = io.StringIO()
        losses = formats.write_stream(sentences, stream, format)
        return stream.getvalue(), losses

    return dump
