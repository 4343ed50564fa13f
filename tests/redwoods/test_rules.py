import pytest

from spacy_sdp.redwoods import read_profile

BOUND = "RSTR=h90 BODY=h91"

# text, tokens, predications, top, edges
CASES = {
    "control": (
        "The owl tries to sleep.",
        "The owl tries to sleep .",
        f"_the_q 0 h4 x3 {BOUND}; _owl_n_1 1 h5 x3; _try_v_1 2 h1 e2 ARG1=x3 ARG2=h6;"
        "_sleep_v_1 4 h6 e7 ARG1=x3",
        "tries",
        "The BV owl, tries ARG1 owl, tries ARG2 sleep, sleep ARG1 owl",
    ),
    "relations": (
        "Her barn door creaked today",
        "Her barn door creaked today",
        "poss 0 h4 e5 ARG1=x3 ARG2=x6; pron 0 h7 x6; compound 1-2 h4 e8 ARG1=x3 ARG2=x9;"
        "_barn_n_1 1 h10 x9; _door_n_1 2 h4 x3; loc_nonsp 4 h1 e11 ARG1=e2 ARG2=x12;"
        "_creak_v_1 3 h1 e2 ARG1=x3; time_n 4 h13 x12; _today_a_1 4 h13 e14 ARG1=x12",
        "creaked",
        "Her poss door, barn compound door, creaked ARG1 door, today loc creaked",
    ),
    "coordination": (
        "Owls, bats and moths fly",
        "Owls , bats and moths fly",
        "_owl_n_1 0 h4 x5; implicit_conj 2-4 h6 x3 ARG1=x5 ARG2=x7; _bat_n_1 2 h8 x9;"
        "_and_c 3 h10 x7 ARG1=x9 ARG2=x11; _moth_n_1 4 h12 x11; _fly_v_1 5 h1 e2 ARG1=x3",
        "fly",
        "Owls conj bats, bats _and_c moths, fly ARG1 Owls",
    ),
    "one conjunct": (
        "But it snowed",
        "But it snowed",
        "_but_c 0 h1 e2 ARG1=i3 ARG2=e4; _snow_v_1 2 h1 e4",
        "But",
        "But ARG2 snowed",
    ),
    "contraction": (
        "Owls can't swim",
        "Owls ca n't swim",
        "_owl_n_1 0 h4 x3; _can_v_modal 1-2 h5 e2 ARG1=h6; neg 1-2 h1 e7 ARG1=h5;"
        "_swim_v_1 3 h6 e8 ARG1=x3",
        "n't",
        "n't neg ca, ca ARG1 swim, swim ARG1 Owls",
    ),
    "multi-word and hyphenated entries": (
        "Go in spite of passers-by",
        "Go in spite of passers - by",
        "pron 0-6 h4 x3.PT=zero; _go_v_1 0 h1 e2 ARG1=x3; _in+spite+of_p 1-3 h1 e5 ARG1=e2 ARG2=x6;"
        "_passer+by_n_1 4-6 h7 x6",
        "Go",
        "of ARG1 Go, of ARG2 by, of mwe spite, spite mwe in, by mwe passers",
    ),
    "comparison": (
        "Owls are more patient than bats",
        "Owls are more patient than bats",
        "_owl_n_1 0 h4 x3; _more_x_comp 2 h1 e5 ARG1=e2 ARG2=x6; _patient_a_1 3 h1 e2 ARG1=x3;"
        "_bat_n_1 5 h7 x6",
        "patient",
        "more comp patient, more than bats, patient ARG1 Owls",
    ),
    "numbers": (
        "About two hundred geese left",
        "About two hundred geese left",
        f'_about_x_deg 0 h4 e5 ARG1=u6; udef_q 1-3 h4 x3 {BOUND}; card 1 h7 i8 CARG="2" ARG1=i9;'
        'card 2 h10 i11 CARG="100" ARG1=i12; times 2 h13 e14 ARG1=x3 ARG2=h7 ARG3=h10;'
        "_goose_n_1 3 h13 x3; _leave_v_1 4 h1 e2 ARG1=x3",
        "left",
        "About ARG1 hundred, two times hundred, hundred ARG1 geese, left ARG1 geese",
    ),
    "partitive": (
        "Six of them left",
        "Six of them left",
        'part_of 0-2 h4 x3 ARG1=x5; card 0 h4 e6 CARG="6" ARG1=x3; pron 2 h7 x5;'
        "_leave_v_1 3 h1 e2 ARG1=x3",
        "left",
        "Six part them, left ARG1 Six",
    ),
    "fragment": (
        "Counting sheep",
        "Counting sheep",
        "unknown 0-1 h1 e2 ARG=x3; nominalization 0-1 h4 x3 ARG1=h5;"
        "_count_v_1 0 h5 e6 ARG1=i7 ARG2=x8; _sheep_n_1 1 h9 x8",
        "Counting",
        "Counting ARG2 sheep",
    ),
    "an edge that would close a cycle": (
        "Hens lay",
        "Hens lay",
        "_lay_v_1 1 h1 e2 ARG1=x3 ARG2=x3; _hen_n_1 0 h4 x3 ARG1=e2",
        "lay",
        "lay ARG1 Hens",
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_graph(make_profile, name):
    *item, top, edges = CASES[name]
    [sentence] = read_profile(make_profile(item))
    words, graph = sentence.words, sentence.graph
    found = [f"{words[e.head]} {e.label} {words[e.dep]}" for e in graph.edges]
    assert sorted(found) == sorted(edges.split(", "))
    assert [words[i] for i in graph.tops] == [top]


def test_lemmas_tags_and_senses(make_profile):
    item = (
        "Ada repaid debts, zorbly.",
        "Ada|NNP repaid|VBD debts|NNS ,|. zorbly|RB .|.",
        'named 0 h4 x3 CARG="Ada"; _re-_a_again 1 h1 e5 ARG1=e2;'
        "_pay_v_for 1 h1 e2 ARG1=x3 ARG2=x6;"
        "_debt_n_1 2 h7 x6; _zorbly/RB_u_unknown 4 h1 e8 ARG1=e2",
    )
    [sentence] = read_profile(make_profile(item))
    assert sentence.lemmas == ["Ada", "repay", "debt", ",", "zorbly", "."]
    assert sentence.tags == ["NNP", "VBD", "NNS", ",", "RB", "."]
    assert sentence.graph.senses == {0: "named:x-c", 1: "v_for:e-x-x", 2: "n:x", 4: "a:e-e"}


@pytest.mark.parametrize(
    "text, tokens, plain",
    [
        ("⌊=⌊>Owls>⌋ hoot¦2=⌋", "Owls hoot", "Owls hoot"),
        ("⌊/Owls hoot/⌋.", "⌊/Owls hoot/⌋ .", "Owls hoot."),
        ("Owls hoot ⌊/(often)/⌋", "Owls hoot ⌊/ ( often ) / ⌋", "Owls hoot (often)"),
        ("⌊×N×⌋ hoot", "<math/>|NN|⌊×N×⌋ hoot", "N hoot"),
        ("<li><b>Owls</b> hoot!</li>", "Owls hoot !", "Owls hoot!"),
    ],
)
def test_markup_is_not_text(make_profile, text, tokens, plain):
    item = text, tokens, "_owl_n_1 0 h4 x3; _hoot_v_1 1 h1 e2 ARG1=x3"
    [sentence] = read_profile(make_profile(item))
    assert "".join(word + " " * gap for word, gap in zip(sentence.words, sentence.spaces)) == plain
    assert [(e.head, e.dep) for e in sentence.graph.edges] == [(1, 0)]
