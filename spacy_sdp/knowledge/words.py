"""The word classes that the graph goes by."""

from ..entities.words import TITLES, word_set

# What stands before or for a person's name.
OFFICES = TITLES | word_set(
    "president senator sen governor gov mayor minister prime chancellor secretary judge justice "
    "general gen colonel col major lieutenant lt sergeant sgt officer bishop pope reverend emperor "
    "empress coach chairman chair chief vice mx director manager executive ceo cfo coo cto"
)
# Every firm, country or contract has its own, whatever common words describe it.
BODIES = word_set(
    "board committee council commission department ministry office court government senate "
    "parliament congress assembly cabinet agency authority army navy police team division "
    "agreement contract act plan policy terms supreme constitutional federal national"
)
PARTIES = word_set(
    "company customer client provider supplier vendor contractor distributor buyer seller "
    "purchaser landlord tenant lender borrower employer employee party owner user patient "
    "plaintiff defendant human resources management finance legal"
)
# A vice president is no president, and a former one is none now.
RANKS = word_set(
    "vice deputy assistant associate former ex acting interim honorary chief prime step"
)
# Nouns that say what a verb does: who is the founder of Acme founded it.
DOERS = dict(
    entry.split("/")
    for entry in word_set(
        "founder/found cofounder/found owner/own inventor/invent creator/create maker/make "
        "developer/develop designer/design publisher/publish producer/produce builder/build "
        "manufacturer/manufacture operator/operate winner/win discoverer/discover buyer/buy "
        "acquirer/acquire writer/write composer/compose successor/succeed employer/employ"
    )
)
# Their second object says what the first is. With other verbs, the first receives the second.
NAMING = word_set("name rename call dub appoint elect make consider declare crown rank title term")
# After these, a noun says what someone is, as after "be".
BECOMING = word_set("become remain serve work name appoint elect")
STAKES = word_set("% percent cent stake share shares")
