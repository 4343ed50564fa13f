"""The words by which a text binds or frees someone."""

from .labels import EXEMPTION, OBLIGATION, PERMISSION, PROHIBITION
from .lexicon import word_set

# "is not required to go"
DENIED = {
    OBLIGATION: EXEMPTION,
    PERMISSION: PROHIBITION,
    PROHIBITION: PERMISSION,
    EXEMPTION: OBLIGATION,
}
# "is required not to go"
OF_DENIED_ACT = {OBLIGATION: PROHIBITION, PERMISSION: EXEMPTION, PROHIBITION: OBLIGATION}

# What each says of the verb after it.
GOVERNORS = {
    word: duty
    for duty, words in {
        OBLIGATION: "require oblige obligate bind agree undertake covenant need responsible liable"
        " responsibility obligation duty mandatory compulsory obligatory suppose requirement"
        " promise necessary liability",
        PERMISSION: "allow permit entitle authorize authorise free right permission option welcome"
        " license licence eligible authority discretion permissible liberty authorization power",
        PROHIBITION: "forbid prohibit ban bar illegal unlawful disallow refrain preclude",
        EXEMPTION: "exempt excuse relieve optional",
    }.items()
    for word in word_set(words)
}
# These need no verb after them: "Pets are not allowed", "The tenant is liable for damage".
ALONE = word_set(
    "required obliged obligated responsible liable mandatory compulsory obligatory allowed"
    " permitted entitled"
    " permissible forbidden prohibited banned barred exempt optional due payable excused relieved"
)
ALONE_ACTIVE = word_set("allow permit prohibit forbid tolerate")
# These bind only under a contract: "Ann agreed to come" and "is responsible for the fire" do not.
PLEDGES = word_set("agree undertake promise refrain responsible due")
# With these, a noun such as "right" is one that somebody has.
HOLDING = word_set(
    "have be give grant reserve retain acquire hold assume accept excuse incur undertake take bear"
)
# "has no liability" frees its subject, and "has no right" binds it.
BURDENS = word_set("liability obligation duty responsibility")
RIGHTS = word_set("right option authority authorization power discretion")
# The verb after these has their duty: "must not attempt to enter".
SAME_DUTY = word_set("attempt try choose elect continue decide seek begin cease help able cause")

# Nobody does these, so a modal before them is a guess, or defines a term.
HAPPENINGS = word_set(
    "seem appear occur happen vary differ result cause lead contain include apply exist mean end"
    " depend affect want wish need like know think feel find experience arise constitute involve"
    " consist survive prevail expire commence begin start govern rain wonder notice encounter lose"
    " fail suffer die prevent believe sound look come relate refer continue run renew"
    " terminate increase"
    " change rise fall take receive remember"
)
# Of these, the ones that are acts when a party is their subject.
ALSO_ACTS = word_set(
    "include apply end commence begin start continue run renew terminate increase change take"
    " cause contain receive prevent"
)
DEFINING = word_set(
    "deem construe interpret consider govern mean void null bind effective valid subject"
    " entitle understand inure supersede refer"
)
MENTAL = word_set("think feel know want wish like believe wonder notice find")
# After "will", these foretell what comes of a contract.
OUTCOMES = word_set("receive retain incur accrue bear forfeit interrupt lose charge")
# Defined terms that do nothing.
THINGS = word_set(
    "agreement contract lease policy term section software service product content license licence"
    " information data material document documentation fee payment rent premises property warranty"
    " addendum amendment note share stock plan program programming period date notice package"
)
# After "can", these are what one is able to do.
ABILITIES = word_set(
    "see hear tell get imagine beat trust expect learn read afford understand wait help say stand"
    " count rely guarantee go thank recommend do have walk eat taste smell stress"
)
# What rules are about.
ACTS = word_set(
    "terminate cancel assign sublet sublease transfer enter inspect charge deduct withhold retain"
    " suspend disclose use access modify amend renew revoke remove delete request require refuse"
    " copy reproduce distribute sell share install alter keep park smoke evict recover collect"
    " withdraw waive reject opt export store process disable restrict pay apply extend refund"
    " exchange return bring redeem change adjust accept block set view discontinue update manage"
)
# One of these says that a text lays down rules, so that "may" permits and "will" binds.
RULEBOOK = word_set(
    "shall hereby herein hereunder thereof pursuant tenant landlord lessee lessor licensee licensor"
    " tenancy premises indemnify liable applicable discretion"
)
# So does one of these as a defined term: with a capital, and no part of a name.
DEFINED = word_set(
    "agreement term service lease policy customer party company property owner resident user"
    " account content partner sponsor developer rent software supplier buyer seller employee"
)
# News has these too, so it takes several, or "you" beside them.
LEGAL = word_set(
    "agree agreement policy law legal right obligation notice privacy comply violate violation"
    " consent terminate termination license licence request account personal lease rent fee user"
    " permit permission prohibit authorize disclose information data content claim refund deposit"
)
# "Do not worry" bans nothing.
REASSURANCES = word_set("worry hesitate forget miss bother get let waste expect think know be go")
