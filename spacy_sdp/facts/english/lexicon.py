"""Classes of English words, as `query.spelling.normal` spells them. Open ones have lemmas."""

import re

from ...query import negation


def word_set(words: str) -> frozenset[str]:
    """From words between blanks. An underscore joins the words of one entry."""
    return frozenset(word.replace("_", " ") for word in words.split())


BE = word_set("be am is are was were been being 's ai")
HAVE = word_set("have has had having 'd 's")
DO = word_set("do does did")
GET = word_set("get gets got gotten getting")
MODALS = word_set("can could may might must shall should will would 'd ought")
# Auxiliaries only before "to" and a verb.
HALF_MODALS = word_set("have has had having got going gon gonna gotta used use ought better")
AUXILIARIES = BE | HAVE | DO | MODALS
FINITE_AUXILIARIES = AUXILIARIES - word_set("be been being having")
NOT = negation.NOT
# The tokenizer cuts "gonna" and "gotta" in two.
TO = word_set("to na ta")
COMPLEMENT_MARKERS = word_set("of to for that about on whether")
# They take "her leave" or "her happy", without "to".
SMALL_CLAUSE_VERBS = word_set(
    "let lets letting make makes made making help helps helped helping have has had having see"
    " sees saw seen seeing hear hears heard hearing watch watches watched watching keep keeps kept"
    " keeping get gets got getting leave leaves left leaving want wants wanted"
)

COORDINATORS = word_set("and or but nor yet &")
RELATIVES = word_set("who whom whose which that where when")
QUESTION_WORDS = word_set("who whom whose which what where when why how")
DETERMINERS = word_set("the a an this that these those some any no every each all both either")
SUBJECT_PRONOUNS = word_set("i you he she it we they")
PRONOUNS = SUBJECT_PRONOUNS | word_set("me him us them")
OWNERS = {"my": "I", "your": "you", "his": "he", "her": "she", "its": "it", "our": "we"}
OWNERS["their"] = "they"
NOMINATIVES = {**OWNERS, "me": "I", "him": "he", "us": "we", "them": "they"}
# After "not" these say that there is more to it: "not only cheap but also fast".
FOCUS = negation.FOCUS

PARTICLES = word_set(
    "up down in out on off over away back around about along through apart aside together forward"
    " ahead by across behind round forth"
)
PREPOSITIONS = word_set(
    "about above across after against along alongside amid among around as at before behind below"
    " beneath beside besides between beyond by despite down during except for from in inside into"
    " like near of off on onto out outside over past per since than through throughout till to"
    " toward towards under unlike until up upon versus via with within without"
)
SUBORDINATORS = word_set(
    "after although as because before if lest once provided since so though unless until when"
    " whenever where whereas wherever whether while whilst"
)
# They tie a sentence to the talk around it, and say nothing about its event.
CONNECTIVES = word_set(
    "also however moreover furthermore nevertheless nonetheless therefore thus hence indeed anyway"
    " anyways besides please yes yeah no oh ok okay well so hi hello hey thanks and but or nor"
    " neither either both though of_course for_example for_instance in_fact in_addition"
)
ADVERBS = word_set(
    "also already always almost again even ever just never now often only perhaps maybe quite"
    " rather seldom sometimes soon still then too very once yet later first thus however"
    " therefore indeed so well long longer much more most less all both each neither either"
)
TIMES = word_set(
    "now then today tonight tomorrow yesterday ago soon later earlier already always often"
    " sometimes recently currently previously formerly again once twice still when time times"
    " second seconds minute minutes hour hours day days week weeks weekend month months quarter"
    " year years decade decades century morning afternoon evening night spring summer autumn fall"
    " winter season monday tuesday wednesday thursday friday saturday sunday january february"
    " march april may june july august september october november december"
)
PLACES = word_set(
    "here there where home abroad overseas everywhere somewhere anywhere nowhere elsewhere"
    " upstairs downstairs outside inside nearby north south east west"
)

OPENERS = {"(": ")", "[": "]", "{": "}", "（": "）"}
PAUSES = word_set(", ; : - ( [")
STOPS = word_set(". ! ? ; :")

SPEECH_VERBS = word_set(
    "say tell add write state note explain comment claim argue reply respond answer ask remark"
    " declare announce insist warn continue recall report shout cry whisper observe conclude"
    " suggest admit complain tweet post testify stress emphasize emphasise assert allege quote"
    " exclaim yell joke promise proclaim maintain contend read describe think believe"
)
# Those whom a contract or a policy binds.
PARTIES = word_set(
    "tenant landlord lessee lessor resident occupant owner renter sublessee subtenant guarantor"
    " party customer client user member subscriber licensee licensor buyer seller purchaser vendor"
    " supplier provider contractor consultant company employer employee borrower lender agent"
    " manager management guest visitor student applicant participant developer partner holder"
    " recipient discloser distributor staff worker passenger driver player administrator person"
    " sponsor personnel moderator attendee complainant individual anyone"
    " nobody everyone child minor organization organisation"
)
TITLES = word_set(
    "president chairman chairwoman chair director manager minister secretary senator governor mayor"
    " judge professor captain coach officer executive leader spokesman spokeswoman founder"
    " king queen prince princess emperor bishop pope chancellor ambassador commander colonel"
    " admiral lieutenant sergeant author writer poet novelist editor reporter producer actor"
    " actress singer composer musician drummer painter architect designer engineer lawyer attorney"
    " analyst economist scientist historian philosopher critic researcher player champion owner"
    " brother sister son daughter father mother wife husband friend colleague"
    " ceo cfo cto coo head chief treasurer member partner inventor creator publisher host"
)
MONTHS = word_set(
    "january february march april may june july august september october november december"
    " jan feb mar apr jun jul aug sep sept oct nov dec jan. feb. mar. apr. jun. jul. aug. sep."
    " sept. oct. nov. dec."
)
WEEKDAYS = word_set("monday tuesday wednesday thursday friday saturday sunday")
DATE = re.compile(r"(1\d|20)\d\d(s|[-–/]\d+)?|\d\d?[:/]\d\d.*|\d{4}-\d\d-\d\d|\d\d?[ap]m")
DEFINITE = word_set("the this that these those my your his her its our their")
# Unlike "have" and "do", these are never bare verbs.
TENSED_AUXILIARIES = FINITE_AUXILIARIES - {"have", "do"}
FUNCTION_WORDS = (
    AUXILIARIES | COORDINATORS | DETERMINERS | PRONOUNS | PREPOSITIONS | SUBORDINATORS | RELATIVES
) | {*OWNERS, *NOT, *QUESTION_WORDS}
