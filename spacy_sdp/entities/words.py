"""The closed classes of English words that matter for reference."""


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


NOUN, HE, SHE, IT, THEY, THAT, I, WE, YOU = range(9)  # noqa: E741
PRONOUNS = {
    word: kind
    for kind, words in {
        HE: "he him his himself",
        SHE: "she her hers herself",
        IT: "it its itself",
        THEY: "they them their theirs themselves themself 'em",
        THAT: "this that these those",
        I: "i me my mine myself",
        WE: "we us our ours ourselves",
        YOU: "you your yours yourself yourselves",
    }.items()
    for word in words.split()
}
POSSESSIVES = word_set("his her its their my our your")
DETERMINERS = word_set("the a an this that these those") | POSSESSIVES
# A pronoun that stands for such a phrase means each in turn: "No one blamed himself".
QUANTIFIERS = word_set(
    "no each every any nobody anybody everybody somebody anyone everyone someone none nothing "
    "anything everything something who whoever what whatever either neither"
)
CONJUNCTIONS = word_set("and or &")
# These end the part of a noun phrase that has its head.
BREAKS = word_set(
    "of in on at to for with from by about as near under over between without who whom whose "
    "which that where when , ( [ : ; -- — –"
)
MALE_TITLES = word_set("mr mister sir lord king prince duke uncle father brother master monsieur")
FEMALE_TITLES = word_set("mrs ms miss lady dame queen princess duchess aunt mother sister madame")
TITLES = MALE_TITLES | FEMALE_TITLES | word_set("dr prof professor doctor captain rev saint st")
SPEECH_VERBS = word_set(
    "say says said saying tell tells told telling ask asks asked add adds added adding reply "
    "replies replied answer answers answered write writes wrote written writing state states "
    "stated stating explain explains explained explaining recall recalls recalled declare declares "
    "declared declaring announce announces announced insist insists insisted admit admits admitted "
    "note notes noted comment comments commented remark remarks remarked warn warns warned argue "
    "argues argued claim claims claimed cried exclaimed shouted whispered muttered murmured "
    "continued continues responded responds promised observed tweeted testified concluded"
)


def pronoun_kind(word: str) -> int:
    """NOUN for any other word. In capitals, "US" and "IT" are names."""
    return NOUN if word in ("US", "IT") else PRONOUNS.get(word.lower(), NOUN)


def form_of(word: str) -> str:
    """The same for "U.S." and "US", and for "Mr." and "mr"."""
    return word.lower().replace(".", "") or word
