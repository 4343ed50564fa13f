import copy
import pickle

import pytest
import spacy
import srsly
from hypothesis import given, settings
from hypothesis import strategies as st
from spacy.tokens import Doc, DocBin

from spacy_sdp import ModelError, SdpError

TEXT = "Orbit was acquired by Nordvik in June 2018 for $7.5bn."
FOUND = "[event(target: Orbit; buyer: Nordvik; date: June 2018; price: $7.5bn)]"


def test_an_event_has_its_fact_and_its_slots_have_values(with_examples):
    doc = with_examples()(TEXT)
    (event,) = doc._.sem_events
    assert (event.type, event.fact) == ("event", doc._.sem_facts[0])
    (price,), (date,) = event.slots["price"], event.slots["date"]
    assert (price.amount, price.unit, date.date) == (7.5e9, "USD", "2018-06")
    data = srsly.json_loads(srsly.json_dumps(doc.to_json(underscore=["sem_events"])))
    assert data["_"]["sem_events"][0]["slots"]["price"] == event.to_json()["slots"]["price"]
    assert event.to_json()["slots"]["price"][0]["amount"] == 7.5e9


def test_a_doc_has_none_before_the_component_and_a_list_after(bundled, with_examples):
    assert bundled("It rained.")._.sem_events is None
    assert [doc._.sem_events for doc in with_examples().pipe(["It rained.", ""])] == [[], []]


@pytest.mark.slow
def test_events_survive_what_is_done_to_docs(with_examples):
    nlp = with_examples()
    doc = nlp(TEXT)
    stored = DocBin(docs=[doc], store_user_data=True).to_bytes()
    joined = Doc.from_docs([nlp("It rained."), doc])
    merged = nlp(TEXT)
    with merged.retokenize() as retokenizer:
        retokenizer.merge(merged[6:8])
    copies = [
        *DocBin().from_bytes(stored).get_docs(spacy.Vocab()),
        joined,
        joined[3:].as_doc(copy_user_data=True),
        merged,
    ]
    assert [repr(each._.sem_events) for each in copies] == [FOUND] * 4
    assert repr(pickle.loads(pickle.dumps(doc._.sem_events))) == FOUND
    assert repr(copy.deepcopy(doc._.sem_events)) == FOUND


@pytest.mark.slow
def test_examples_survive_saving_twice_and_workers(with_examples, tmp_path):
    nlp = with_examples()
    for name in ("first", "second"):
        nlp.to_disk(tmp_path / name)
        nlp = spacy.load(tmp_path / name)
    assert [repr(doc._.sem_events) for doc in nlp.pipe([TEXT] * 2, n_process=2)] == [FOUND] * 2
    assert repr(pickle.loads(pickle.dumps(nlp))(TEXT)._.sem_events) == FOUND


@pytest.mark.slow
def test_two_components_add_up(with_examples):
    nlp = with_examples()
    suits = nlp.add_pipe("sdp_events", "suits", config={"examples": {"suit": ["[Bo](who) sued."]}})
    assert [event.type for event in nlp(f"Eva sued. {TEXT}")._.sem_events] == ["suit", "event"]
    assert (suits.labels, suits.explain()) == (("suit",), {"suit": ["sue(ARG1: [who])"]})


@pytest.mark.slow
def test_entities_are_not_needed(with_examples):
    nlp = with_examples()
    with nlp.select_pipes(disable="sdp_entities"):
        assert repr(nlp(TEXT)._.sem_events) == FOUND


def test_a_parser_and_roles_are_needed():
    with pytest.raises(ModelError, match="needs sdp_graph and sdp_roles before it"):
        spacy.blank("en").add_pipe("sdp_events", config={"examples": {"a": ["[Bo](who) left."]}})


@pytest.mark.parametrize(
    ("example", "reason"),
    [
        ("[Acme](a) and [Zenith](b)", "no slot is the argument of a word"),
        ("[Ann](a) was born in [Oslo](b) and died in [Paris](c).", "link the slot 'c' to 'born'"),
        ("[Acme](a) may buy [Zenith](b).", "'buy' is only possible"),
        ("[Acme](a) did not buy [Zenith](b).", "'buy' is denied"),
        ("[Acme](a) bought [Zenith](b) or [Orbit](c).", "no distinct arguments"),
    ],
)
def test_an_example_without_a_pattern_is_refused_with_the_reason(with_examples, example, reason):
    with pytest.raises(SdpError, match=reason) as error:
        with_examples([example])
    assert example in str(error.value)


@pytest.mark.slow
def test_the_events_of_any_text_are_asserted_and_have_their_required_slots(with_examples):
    nlp = with_examples()
    parts = ["Nordvik bought", "Orbit", "was acquired by", "Veltra's acquisition of", "for $"]
    parts += ["5 million", "in 2018", "not", ",", ".", "and", "the buyer of", "\n\n", "-"]
    seen = []

    @settings(max_examples=200)
    @given(st.lists(st.sampled_from(parts), max_size=9))
    def check(words):
        for event in nlp(" ".join(words))._.sem_events:
            assert event.fact.asserted and 0 <= event.score <= event.fact.score
            assert {"buyer", "target"} <= event.slots.keys() and all(event.slots.values())
            assert all(a.head in a.phrase for slot in event.slots.values() for a in slot)
            seen.append(event)

    check()
    assert seen
