"""A fact keeps the words that limit it, and one that has lost them is no main statement."""

import pytest

LEASE = "The Tenant shall pay the rent to the Landlord. "


def fact_of(read, text):
    """The fact of the word after the star."""
    doc = read(text.replace("*", "", 1))
    return next(fact for fact in doc._.sem_facts if fact.predicate.idx == text.index("*"))


@pytest.mark.parametrize(
    "text, words",
    [
        (LEASE + "The lease may not be *changed, except by a letter.", "except by"),
        (LEASE + "Except as allowed by law, the Tenant shall not *smoke.", "Except as allowed"),
        (LEASE + "The Landlord may *enter with or without notice.", "with or without notice"),
        (LEASE + "The fee is *paid pursuant to the schedule.", "pursuant to the schedule"),
        (LEASE + "The Tenant shall *reply within thirty (30) days.", "thirty (30) days"),
        (LEASE + "The Landlord may *inspect the flat from time to time.", "from time to time"),
        (LEASE + "The Tenant shall *use the shed for storage only.", "only"),
        (LEASE + "Disputes shall be *heard in Oslo or in Bergen.", "Oslo or in Bergen"),
        (LEASE + "The Tenant *has the right, at its option, to renew.", "to renew"),
        (LEASE + "The Tenant may not *sell or lend the keys to any guest.", "any guest"),
        (
            LEASE + '"Fees" *means all charges, whether billed or unbilled, owed by the Tenant.',
            "owed by the Tenant",
        ),
        ("Acme *owns all the films, excluding the first one.", "excluding the first one"),
        ("From 1908 to 1940, the shop *sold kit houses.", "to 1940"),
        ("The mill *covers 5 acres (2 ha) of farmland.", "of farmland"),
        ("The ferry is 30 metres (98 ft) *long.", "30 metres (98 ft) long"),
        ("The valley is less *developed than the coast.", "less"),
        ("The toll may be 300 *seals, 250 eagles and 22 whales.", "250 eagles and 22 whales"),
        ("The members are *Ann, Bo and Cy.", "Ann, Bo and Cy"),
        ("Ann *signed the [code of conduct](https://example.org/a/b-c).", "the code of conduct;"),
    ],
)
def test_a_tuple_keeps_what_limits_it(read, text, words):
    assert words in "; ".join(fact_of(read, text).to_tuple()) + ";"


@pytest.mark.parametrize(
    "text, cells",
    [
        (LEASE + "1.4 The Tenant *owns the bed.", ("The Tenant", "owns", "the bed")),
        (
            LEASE + "IN WITNESS WHEREOF, the parties have *signed this lease.",
            ("the parties", "have signed", "this lease"),
        ),
        ("2023-01-11 15:17 Ann *restarted the server.", ("Ann", "restarted", "the server")),
        ("Ann *rebuilt the mill: she bought new saws.", ("Ann", "rebuilt", "the mill")),
        ("It was Ann who *coined the slogan.", ("Ann", "coined", "the slogan")),
        ("It was not Ann who *coined the slogan.", ("Ann", "did not coin", "the slogan")),
        ("In 2007, Macy's *added a cafe.", ("Macy's", "added", "a cafe", "In 2007")),
        ("Ann *sold **the old mill** today.", ("Ann", "sold", "the old mill", "today")),
    ],
)
def test_a_tuple_has_no_stray_words(read, text, cells):
    assert fact_of(read, text).to_tuple() == cells


@pytest.mark.parametrize(
    "text, subject",
    [
        ("The court blamed Bo for *starting the fire.", "Bo"),
        ("The town had 9,000 people, *making it the largest in the valley.", ""),
        ("The release was rolled back, *fixing the downloads.", ""),
    ],
)
def test_who_does_what_a_gerund_says(read, text, subject):
    assert fact_of(read, text).to_tuple()[0] == subject


@pytest.mark.parametrize("opener", ["In the event", "In the event that", "To the extent that"])
def test_a_long_opener_is_a_condition(read, opener):
    text = f"{LEASE}{opener} the Tenant {{}}finds a leak, the Tenant shall {{}}call the Landlord."
    supposed, bound = fact_of(read, text.format("*", "")), fact_of(read, text.format("", "*"))
    assert (supposed.modality, supposed.deontic) == ("conditional", None)
    assert supposed.to_tuple() == ("the Tenant", "finds", "a leak")
    assert bound.deontic == "obligation"
    assert [each.text for each in bound.conditions] == [f"{opener} the Tenant finds a leak"]


@pytest.mark.parametrize(
    "text, status",
    [
        ("The book was in no small part a *translation.", (False, None, None)),
        ("They asked whether Acme could *avoid a fine.", (False, "question", None)),
        ("The ship *strayed far from the coast.", (False, None, None)),
        ("The board insisted that the mill be *sold.", (False, "command", None)),
        (
            LEASE + "Neither party shall be *held liable for delay.",
            (True, "necessary", "exemption"),
        ),
        (LEASE + "If the lease shall be *void, the Tenant may go.", (False, "conditional", None)),
    ],
)
def test_the_status(read, text, status):
    fact = fact_of(read, text)
    assert (fact.negated, fact.modality, fact.deontic) == status


@pytest.mark.parametrize(
    "text, law",
    [
        (LEASE + "\n\n(b) any change *occurs in the business;", "lost-condition"),
        (LEASE + "The Landlord *grants the Tenant a free,", "unfinished"),
    ],
)
def test_a_piece_of_a_contract_is_no_main_statement(read, text, law):
    fact = fact_of(read, text)
    assert fact.score < 0.5 and law in [step.name for step in fact.explain()]


def test_a_link_is_a_role_and_no_part_of_the_tuple(read):
    fact = fact_of(read, "The wells ran dry, so the farmers *complained to the firm.")
    assert [each.text for each in fact.roles["link"]] == ["so"]
    assert fact.to_tuple() == ("the farmers", "complained to", "the firm")


def test_a_triple_reaches_past_a_phrase_before_the_lower_verb(read):
    fact = fact_of(read, "Acme *agreed in principle to sell its mill.")
    assert fact.triples() == [("Acme", "agreed to sell", "its mill")]
