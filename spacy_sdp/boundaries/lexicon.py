"""English words that tell whether a sentence goes on. In lower case, without a last stop."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Something always follows these.
LEADING = _words(
    """mr mrs messrs mme mlle prof drs e.g eg i.e ie cf viz vs a.k.a incl excl esp approx appx
    w.r.t p.s p.p.s n.b et"""
)
# A name follows these, when they are abbreviations.
TITLES = _words(
    """dr ms mx st ste mt ft fr sr sen gov rep pres gen lt col maj capt cpt cmdr sgt cpl pvt adm
    brig rev hon supt det insp atty asst assoc amb"""
)
MONTHS = _words("jan feb mar apr jun jul aug sep sept oct nov dec")
DAYS = _words("mon tue tues wed thu thur thurs fri sat sun")
# A number follows these, when they are abbreviations.
NUMBERED = MONTHS | _words(
    """no nos nr num fig figs tab tbl eq eqs eqn eqns ref refs sec secs sect sc ch chap chaps art
    arts vol vols p pp pg para paras par pt pts app apt ste rm fl bldg ext tel ph ver rev ed op ex
    exh est ca c cir ln col min max avg ave rs reg sched cl thm prop def alg suppl supp ser rte
    hwy stat pub ord res doc"""
)
# These may end a sentence, and a name after them most likely starts the next.
TRAILING = _words(
    """etc al ibid km kg cm mm mg ml lb lbs oz mi yd yds hr hrs mins secs yr yrs mos wk wks tsp
    tbsp pcs qt doz mph a.m p.m b.c a.d b.c.e c.e ph.d resp"""
)
# These may end a sentence too, but often stand inside a name.
_INNER = _words(
    """inc corp ltd co cos bros llc plc pty jr esq dept depts govt univ assn natl intl inst comm
    ave blvd rd hwy sq mts calif fla conn ariz colo mich minn okla tenn misc conf arr dep mfg mgmt
    mgr acct amt qty pkg appt attn encl eds edn trans suppl sp spp ssp subsp var cv wt conc exp
    abbr avg eq eqs eqn eqns vol vols pp pg nos nr ca ch tel ext bldg proc sci acad biol chem phys
    dist div econ eng environ equiv freq govts illus orig pct prev qtr tbl std dev yr cu"""
)
# Ordinary words as well. The stop is an abbreviation's only if what follows shows it.
AMBIGUOUS = _words(
    """no fig figs tab ref refs sec sect chap chaps art arts par para paras app apt rev ed op ex
    min max reg prop def stat pub res doc mar jan mon wed sat sun rep gen col hon brig temp pop
    gal lat alt mass ill wash pa admin mo dev var info spec in"""
)
# Of those, the ones that are more often abbreviations than words.
MOSTLY_SHORT = _words("min max sec temp gal lat alt")
ABBREVIATIONS = LEADING | TITLES | NUMBERED | DAYS | TRAILING | _INNER | AMBIGUOUS
NAMES_WITH_MARK = _words("yahoo! jeopardy! wham! yum! joomla! e! mia! oklahoma! ahoy!")

# A letter after these is a label, and no initial.
LABELLED = _words(
    """a an the plan option choice answer vitamin hepatitis influenza type grade class group team
    category level tier phase stage step part section appendix annex exhibit schedule table figure
    fig panel column row line point model series size letter key drive gate terminal platform room
    hall block building wing zone area site lot unit route track side version variant case sample
    protein factor form item box list set plus minus times degrees axis variable scenario method
    war"""
)
CALENDAR = (
    MONTHS
    | DAYS
    | _words(
        """monday tuesday wednesday thursday friday saturday sunday january february march april
        may june july august september october november december eastern central pacific mountain
        est edt cst cdt mst mdt pst pdt gmt utc cet bst et pt ct"""
    )
)
# Few names go on after these abbreviations, and those mostly with the words below.
ENDS_NAME = _words("inc corp ltd co cos llc plc pty jr esq")
AFTER_NAME = CALENDAR | _words(
    """chairman chairwoman chair president vice chief executive ceo cfo cto coo director manager
    founder treasurer secretary senior general managing board class series common preferred inc corp
    ltd co llc plc limited holdings group international"""
)

PREPOSITIONS = _words(
    """in on at by for from with without within to of after before during since until about around
    across among between under over through throughout against despite unlike like near outside
    inside according as per"""
)
# These start a sentence after an abbreviation even where letter case tells nothing.
SURE_OPENERS = _words(
    """i you he she it we they there this these those the my our your his her their its however
    then please nobody everyone everybody someone nothing what why how let thanks thank but"""
)
# These do when they have a capital, since they are hardly ever part of a name.
OPENERS = (
    SURE_OPENERS
    | PREPOSITIONS
    | _words(
        """a an that some any each every all both most many much few several other others another
        such no not none one two and or so yet also still now here if when while where who which
        whether although though because once unless is are was were do does did can could would
        should shall has have had don doesn didn isn yes thus therefore instead meanwhile later
        finally moreover furthermore today yesterday tomorrow maybe perhaps only even just"""
    )
)
GREETINGS = _words("thanks you regards wishes care all everyone morning again")
CONTINUATIONS = _words("of is was are were and or has had to")
SAYING = _words(
    """said says asked asks replied replies answered cried shouted yelled whispered exclaimed
    wondered demanded added called screamed muttered"""
)
