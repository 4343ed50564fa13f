import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc
from strategies import sized_graphs

from spacy_sdp.query.frames import get_frames

LEASE = (
    "Ann and Bo did not* sign the new lease on Monday",
    "Ann _and_c Bo, not neg sign, sign ARG1 Ann, sign ARG2 lease, the BV lease, new ARG1 lease,"
    "on ARG1 sign, on ARG2 Monday",
)
CASES = {
    "control": (
        "Mary wants* to sing songs",
        "wants ARG1 Mary, wants ARG2 sing, sing ARG1 Mary, sing ARG2 songs",
        ["wants(ARG1: Mary, ARG2: sing songs)", "sing(ARG1: Mary, ARG2: songs)"],
    ),
    "relative clause with control": (
        "The man who wants to sing left*",
        "The BV man, wants ARG1 man, wants ARG2 sing, sing ARG1 man, left ARG1 man",
        [
            "wants(ARG1: The man, ARG2: sing)",
            "sing(ARG1: The man)",
            "left(ARG1: The man who wants to sing)",
        ],
    ),
    "passive, compound and possessive": (
        "Bo 's tax form was signed* by Ann",
        "Bo poss form, tax compound form, signed ARG2 form, signed ARG1 Ann",
        ["signed(ARG1: Ann, ARG2: Bo 's tax form)"],
    ),
    "copula and preposition": (
        "Ann is* the mayor of Rome",
        "is ARG1 Ann, is ARG2 mayor, the BV mayor, of ARG1 mayor, of ARG2 Rome",
        ["is(ARG1: Ann, ARG2: the mayor of Rome)", "of(ARG1: the mayor, ARG2: Rome)"],
    ),
    "three conjuncts, and an adjective on the first": (
        "old men , women and children left*",
        "old ARG1 men, men conj women, women _and_c children, left ARG1 men",
        ["old(ARG1: men)", "left(ARG1: old men | women | children)"],
    ),
    "a relative clause on both conjuncts": (
        "Meet* Ann and Bo who left",
        "Meet ARG2 Ann, Ann _and_c Bo, left ARG1 Ann",
        ["Meet(ARG2: Ann | Bo)", "left(ARG1: Ann | Bo)"],
    ),
    "negated modal in a reported clause": (
        "Ann said* Bo could n't come",
        "said ARG1 Ann, said ARG2 n't, n't neg could, could ARG1 come, come ARG1 Bo",
        ["said(ARG1: Ann, ARG2: Bo could n't come)", "NOT could(ARG1: come)", "NOT come(ARG1: Bo)"],
    ),
    "negation stops at a complement": (
        "Bo never* tried to come",
        "never ARG1 tried, tried ARG1 Bo, tried ARG2 come, come ARG1 Bo",
        ["NOT tried(ARG1: Bo, ARG2: come)", "come(ARG1: Bo)"],
    ),
    "negation covers or": (
        "Bo did not* eat or sleep",
        "not neg eat, eat _or_c sleep, eat ARG1 Bo, sleep ARG1 Bo",
        ["NOT eat(ARG1: Bo)", "NOT sleep(ARG1: Bo)"],
    ),
    "negation stops at but": (
        "Bo did not* eat but slept",
        "not neg eat, eat _but_c slept, eat ARG1 Bo, slept ARG1 Bo",
        ["NOT eat(ARG1: Bo)", "slept(ARG1: Bo)"],
    ),
    "denied arguments": (
        "Ann but not Bo has* no car",
        "Ann _but+not_c Bo, not mwe but, has ARG1 Ann, has ARG2 car, no BV car",
        ["has(ARG1: Ann | Bo [negated], ARG2: no car [negated])"],
    ),
    "a clipped modal is spelled out": (
        "Bo ca n't* come",
        "n't neg ca, ca ARG1 come, come ARG1 Bo",
        ["NOT can(ARG1: come)", "NOT come(ARG1: Bo)"],
    ),
    "a contraction in one token": (
        "BO CAN´T* COME",
        "CAN´T neg CAN´T, CAN´T ARG1 COME, COME ARG1 BO",
        ["NOT CAN´T(ARG1: COME)", "NOT COME(ARG1: BO)"],
    ),
    "a soft hyphen": (
        "Bo ne\xadver* came",
        "ne\xadver ARG1 came, came ARG1 Bo",
        ["NOT came(ARG1: Bo)"],
    ),
    "no longer": (
        "Bo no longer sings*",
        "longer mwe no, longer ARG1 sings, sings ARG1 Bo",
        ["NOT sings(ARG1: Bo)"],
    ),
    "verbs under neither": (
        "Bo neither sings* nor dances",
        "sings _nor_c dances, sings ARG1 Bo, dances ARG1 Bo",
        ["NOT sings(ARG1: Bo)", "NOT dances(ARG1: Bo)"],
    ),
    "not only": (
        "Bo not* only sings",
        "not neg sings, sings ARG1 Bo",
        ["sings(ARG1: Bo)"],
    ),
    "neither nor": (
        "Neither Ann nor Bo left*",
        "Ann _nor_c Bo, left ARG1 Ann",
        ["left(ARG1: Ann [negated] | Bo [negated])"],
    ),
    "brackets are closed": (
        "Acme ( Rome ) grew*",
        "Rome parenthetical Acme, grew ARG1 Acme",
        ["grew(ARG1: Acme ( Rome ))"],
    ),
    "no top": (
        "The dog bit a man",
        "The BV dog, bit ARG1 dog, bit ARG2 man, a BV man",
        ["bit(ARG1: The dog, ARG2: a man)"],
    ),
    "cycles": (
        "a* b c",
        "a ARG1 b, b ARG1 a, b conj c, c conj b",
        ["a(ARG1: b | c)", "b(ARG1: a)"],
    ),
    "SemEval-2016": (
        "唱歌 的 人 不 来*",
        "来 Agt 人, 来 mNeg 不, 人 rAgt 唱歌, 唱歌 mAux 的",
        ["唱歌(Agt: 人)", "NOT 来(Agt: 唱歌 的 人)"],
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_constructions(make_doc, name):
    text, edges, expected = CASES[name]
    assert [str(frame) for frame in make_doc(text, edges)._.sem_frames] == expected


def test_both_signers_and_the_whole_lease(make_doc):
    sign = make_doc(*LEASE, senses={"sign": "v:e-x-x"})._.sem_frames[0]
    assert (sign.predicate.text, sign.sense, sign.negated) == ("sign", "v:e-x-x", True)
    assert [signer.text for signer in sign.arguments["ARG1"]] == ["Ann", "Bo"]
    [lease] = sign.arguments["ARG2"]
    assert (lease.head.text, lease.phrase.text) == ("lease", "the new lease")
    assert [modifier.text for modifier in sign.modifiers] == ["on Monday"]
    assert json.loads(json.dumps(sign.to_json()))["arguments"]["ARG2"] == [
        {"head": 8, "start": 6, "end": 9, "text": "the new lease", "negated": False}
    ]


def test_a_determiner_is_no_modifier(make_doc):
    doc = make_doc("the new owner* of it", "the BV owner, new ARG1 owner, owner ARG1 it")
    [owner] = [frame for frame in doc._.sem_frames if frame.predicate.text == "owner"]
    assert [modifier.text for modifier in owner.modifiers] == ["new"]


def test_a_negated_clause_has_its_verb_for_a_head(make_doc):
    said = make_doc(*CASES["negated modal in a reported clause"][:2])._.sem_frames[0]
    assert said.arguments["ARG2"][0].head.text == "could"


def test_a_verb_without_arguments_has_a_frame(make_doc):
    assert [str(f) for f in make_doc("It rains*", "", {"rains": "v:e"})._.sem_frames] == ["rains()"]


def test_sentences_do_not_disturb_each_other(make_doc):
    docs = [make_doc(text, edges) for text, edges, _ in CASES.values()]
    expected = [frame for _, _, frames in CASES.values() for frame in frames]
    assert [str(frame) for frame in Doc.from_docs(docs)._.sem_frames] == expected


def test_spans_and_unparsed_docs(make_doc, vocab):
    assert [str(frame) for frame in get_frames(make_doc(*LEASE)[6:9])] == ["new(ARG1: lease)"]
    with pytest.raises(ValueError, match="no semantic graph"):
        get_frames(Doc(vocab, words=["Hi"]))


@given(sized_graphs(labels=st.sampled_from(["ARG1", "ARG2", "conj", "BV"]), self_loops=True))
def test_every_role_of_any_graph_is_in_a_frame(vocab, sized):
    graph, length = sized
    doc = Doc(vocab, words=[f"w{i}" for i in range(length)])
    doc._.sem_graph = graph
    found = set()
    for frame in doc._.sem_frames:
        for role, arguments in frame.arguments.items():
            for argument in arguments:
                assert argument.head in argument.phrase
                assert frame.predicate not in argument.phrase or frame.predicate == argument.head
                found.add((frame.predicate.i, argument.head.i, role))
    assert found >= {(e.head, e.dep, e.label) for e in graph.edges if e.label.startswith("ARG")}
