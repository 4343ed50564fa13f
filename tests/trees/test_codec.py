import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_sdp import SdpError
from spacy_sdp.trees import Tree, TreeLabels
from spacy_sdp.trees.codec import PATH, TOP, Part, decode, encode

names = st.lists(st.sampled_from([*"%|~@/&*1 \né", "top", "none", "7C", "in"]), max_size=4).map(
    "".join
)
edges = st.fixed_dictionaries(
    {"name": names, "reverse": st.booleans(), "spread": st.sampled_from(["", "&", "*"])}
)
references = st.one_of(
    st.fixed_dictionaries(
        {"kind": st.sampled_from(["ancestor", "in", "out", "across"]), "steps": st.integers(0, 12)}
    ),
    st.lists(st.tuples(names, st.booleans()), min_size=1, max_size=3).map(
        lambda path: {"kind": PATH, "path": tuple(path)}
    ),
)
parts = st.just(TOP) | st.builds(lambda edge, to: Part(**edge, **to), edges, references)


@given(st.lists(parts, max_size=4))
def test_any_names_survive_in_any_order(given_parts):
    label = encode(given_parts)
    assert sorted(decode(label)) == sorted(given_parts)
    assert encode(reversed(given_parts)) == label


@pytest.mark.parametrize(
    "label, expected",
    [
        ("@none", []),
        ("@top", [TOP]),
        ("", [Part("")]),
        ("%40top", [Part("@top")]),
        ("nmod:of|@top", [Part("nmod:of"), TOP]),
        ("~ARG1|ARG2@3", [Part("ARG1", True), Part("ARG2", steps=3)]),
        ("a|~b@across2", [Part("a"), Part("b", True, "across", 2)]),
        ("~&a@/b/~c%2Fd", [Part("a", True, PATH, 1, (("b", False), ("c/d", True)), "&")]),
    ],
)
def test_the_stored_syntax(label, expected):
    assert list(decode(label)) == expected
    assert encode(expected) == label


@pytest.mark.parametrize("label", ["a@", "a@up", "~~a", "a@2@3", "a|@none"])
def test_a_foreign_label_is_refused(label):
    with pytest.raises(SdpError, match="not a tree label"):
        decode(label)


def test_rare_labels_back_off_to_the_most_that_is_known():
    seen = ["a|b@2", "a|b@2", "a|c@3", "d|b@2", "@top|e@0", "b@2"]
    labels = TreeLabels.from_trees([Tree([-1] * len(seen), seen)], min_count=2)
    assert labels.labels == ["@none", "@top", "a", "a|b@2", "d"]
    expected = {
        "a|b@2": "a|b@2",
        "a|b@2|c@3": "a|b@2",
        "a|c@3": "a",
        "a|@top": "a",
        "d|b@2": "d",
        "@top|e@0": "@top",
        "b@2": "@none",
    }
    assert {label: labels.labels[labels.index(label)] for label in expected} == expected
    assert labels.index("unseen") == labels.index("~a") == -1
