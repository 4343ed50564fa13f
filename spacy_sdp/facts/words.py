"""Open classes of words that more than one stage needs."""

import re

from .inflection import inflected_set
from .lexicon import word_set
from .text import Text

SPEECH_VERBS = inflected_set(
    "say tell add write state note explain comment claim argue reply respond answer ask remark"
    " declare announce insist warn continue recall report shout cry whisper observe conclude"
    " suggest admit complain tweet post testify stress emphasize emphasise assert allege quote"
    " exclaim yell joke promise proclaim maintain contend read describe think believe"
)
# Those whom a contract or a policy binds.
PARTIES = inflected_set(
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
_DATE = re.compile(r"(1\d|20)\d\d(s|[-–/]\d+)?|\d\d?[:/]\d\d.*|\d{4}-\d\d-\d\d|\d\d?[ap]m")
DEFINITE = word_set("the this that these those my your his her its our their")


def is_name(text: Text, word: int) -> bool:
    if not text.forms[word][0].isupper() or text.words[word] == "i":
        return False
    return text._tags[word] == "PROPN" or (text.senses[word] or "named").startswith("named")


def is_date(text: Text, word: int) -> bool:
    """A year, a time of day, or a word of "July 5"."""
    words = text.words
    if _DATE.fullmatch(words[word]):
        return True
    near = (word, word - 1, word + 1) if words[word][:1].isdigit() else (word,)
    return any(words[i] in MONTHS and text.forms[i][0].isupper() for i in near)
