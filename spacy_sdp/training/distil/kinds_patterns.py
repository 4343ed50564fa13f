# ruff: noqa: E501
"""The patterns and word lists of `generate_kinds`. `kinds_phrases` explains the notation.

A name that is defined in neither table is a phrase from the treebank. A number before a pattern
says how much more often it is drawn.
"""

from .templates import OPTIONS

# The share of each kind of sentence.
KINDS = {"headline": 28, "gapping": 18, "short": 22, "use": 14, "legal": 18}

# For gapping: the first subject, the later ones, and whether the first is plural.
PARALLEL_SUBJECTS = [
    *[("first_name", "first_name", False)] * 4,
    *[("one_name", "one_name", False)] * 4,
    *[("a_person", "a_person", False)] * 3,
    *[("group", "group", True)] * 2,
    ("name", "name", False),
    ("first_name", "a_person", False),
    ("he", "he", False),
    ("he", "a_person", False),
    ("some", "others", True),
    ("the_first", "the_second", False),
]

_PATTERNS = {
    "headline": """
        9 {terse_clause} | terse_clause
        3 {singular} {terse_does} | terse_does terse_does<singular
        2 {plural} {terse_do} | terse_do terse_do<plural
        2 {topic} {terse_does} | terse_does terse_does<topic
        2 {topic} {makes_news} | makes_news makes_news<topic
        {name} {makes_news} | makes_news makes_news<name
        {plural} rise/soar/slide/climb/drop/surge/resume/slump/stall/rebound | rise=v rise>1>plural
        3 {terse_passive} | terse_passive
        {number} {terse_done} | terse_done terse_done<number
        2 {bare_agent} to {terse_do} | terse_do terse_do<bare_agent
        {terse_clause} as/while {terse_clause} | as=x_subord:e-h-h as>1>terse_clause as>2>terse_clause#2
        {terse_clause} , {bare_agent} says/warns/finds | says=v says>1>bare_agent says>2>terse_clause
        4 {terse_modified} | terse_modified
        2 {compound} | compound
    """,
    "makes_news": """
        3 {news_verb} {bare} | news_verb news_verb>1>_ news_verb>2>bare
        {news_verb} {bare} in/amid/after/over/despite {bare} | news_verb news_verb>1>_ news_verb>2>bare in>1>news_verb in>2>bare#2
    """,
    "topic": """
        2 {mass} {news_noun} | news_noun mass>compound>news_noun
        {one_name} {news_noun} | news_noun one_name>compound>news_noun
        {thing} {news_noun} | news_noun thing>compound>news_noun
    """,
    "gapping": """
        12 {gapped} . | gapped
        {adverbial} , {gapped} . | gapped adverbial<gapped
        {agent} said/says that {gapped} . | said=v said>1>agent said>2>gapped
        3 {agent} {transitive} {goods} and {with_modifier} . | transitive transitive<agent transitive>2>goods goods>_and_c>with_modifier
        {agent} {transitive} {name} and {name} . | transitive transitive<agent transitive>2>name name>_and_c>name#2
        {agent} {transitive} {goods} , {with_modifier} and {goods} . | transitive transitive<agent transitive>2>goods goods>conj>with_modifier with_modifier>_and_c>goods#2
        {first_name} {did} and {first_name} {did} . | did did<first_name did#2<first_name#2 did>_and_c>did#2
        {agent} and {agent} {did} . | did did<agent agent>_and_c>agent#2
        {giving} . | giving
    """,
    "giving": """
        2 {agent} gave/sent/offered/handed/sold/showed {recipient} {goods} | gave=v gave>1>agent gave>3>recipient gave>2>goods
        {agent} gave/sent/offered/handed/sold/showed {recipient} {goods} and {recipient} {goods} | gave=v gave>1>agent gave>3>recipient gave>2>goods gave>_and_c>and and=ellipsis_ref:e-u and>1>agent and>3>recipient#2 and>2>goods#2
    """,
    "recipient": """
        {first_name} | first_name
        {a_person} | a_person
    """,
    "with_modifier": """
        2 {the_compound} | the_compound
        2 {compound} | compound
        {material} {thing} | thing material>compound>thing
        {material} {stuff} | stuff material>compound>stuff
        {modified} | modified
    """,
    "goods": """
        {stuff} | stuff
        {some_thing} | some_thing
        2 {noun} | noun
    """,
    "short": """
        5 {clause} . | clause
        3 {one_name} {does} . | does does<one_name
        2 this/the/our/your/each {singular} {does} . | does does<singular this>determiner>singular
        2 {one_name} {alone} {adverbial} . | alone alone>1>one_name adverbial<alone
        this/the/our/your {tool} {alone} {adverbial} . | alone alone>1>tool this>determiner>tool adverbial<alone
        {does} . | does
        {did} | did
        2 {terse_passive} | terse_passive
        {bare} {only_done} . | only_done only_done<bare
        {bare} not {only_done} | not not>neg>only_done only_done<bare
        2 {label_passive} | label_passive
        2 {label} : {only_done} | only_done only_done<label
        {label} : not {only_done} | not not>neg>only_done only_done<label
        {label_adjective} | label_adjective
        {label} : {adjective} | adjective adjective<label
        3 {label} : {value} | :=v_id:e-x-x :>1>label :>2>value
        3 {terse_modified} | terse_modified
        {modified} . | modified
        {compound} | compound
    """,
    "label": """
        2 {field} | field
        {mass} {field} | field mass>compound>field
        2 {singular} | singular
    """,
    "value": """
        {name} | name
        {amount} | amount
        {bare} | bare
        {first_name} {one_name} | one_name first_name>compound>one_name
    """,
    "use": """
        4 {it} is/is/is/was/'s {a_tool_to} . | is=v_id:e-p-x is>1>it is>2>a_tool_to
        3 {one_name} is {a_tool_to} . | is=v_id:e-p-x is>1>one_name is>2>a_tool_to
        the/this/our {tool} is {a_tool_to} . | is=v_id:e-p-x is>1>tool the>determiner>tool is>2>a_tool_to
        they/these are {tools} to {purposes} . | are=v_id:e-p-x are>1>they are>2>tools purposes<tools
        3 {agent} needs/offers/provides/has/sells/developed/made/released/wants/created/added/contains {a_tool_to} . | needs=v needs>1>agent needs>2>a_tool_to
        there is/was {a_tool_to} . | is=v_there:e-i is>1>a_tool_to
        2 {a_tool_to} | a_tool_to
        {a_tool_to} {did} . | did did<a_tool_to
        {it} is {a_tool} that {does} . | is=v_id:e-p-x is>1>it is>2>a_tool does<a_tool
        2 {it} is/was {modified} . | is=v_id:e-p-x is>1>it is>2>modified
        {it} is/was a(n) threat/guide/tribute/boost/key/barrier/challenge/link to {bare} . | is=v_id:e-p-x is>1>it is>2>threat threat=n a(n)>BV>threat to=p:e-i-i to>1>threat to>2>bare
        {agent} {did} to {do} . | to=x:e-h-h did<agent to>1>did to>2>do
        {agent} has/announced/made/rejected a(n) plan/proposal/attempt/offer/decision/effort to {purposes} . | has=v has>1>agent has>2>plan plan=n a(n)>BV>plan plan>1>purposes
        {it} is/was {number} feet/miles/inches/meters/yards long/wide/deep/tall/thick . | long=a long>1>it feet=n feet>measure>long number>1>feet
    """,
    "a_tool_to": """
        {a_tool} to {purposes} | a_tool purposes<a_tool
    """,
    "a_tool": """
        3 a(n) {tool} | tool a(n)>BV>tool
        3 a(n) {used_thing} | used_thing a(n)>BV>used_thing
        a(n) simple/new/free/cheap/fast/handy/portable/online {tool} | tool a(n)>BV>tool simple=a simple>1>tool
        a(n) {mass} {used_thing} | used_thing a(n)>BV>used_thing mass>compound>used_thing
    """,
    "purposes": """
        5 {do} | do do<_
        2 {terse_do} | terse_do terse_do<_
        {do} and {do} | do do<_ do#2<_ do>_and_c>do#2
    """,
    "legal": """
        12 {term} . | term
        {aside} , {party} may/must {acts} . | may=v may>1>acts acts<party aside<acts
        {aside} , {party} shall , {asides} , {acts} . | acts acts<party aside<acts asides<acts
        if/unless/when {clause} , {term} . | if if>1>term if>2>clause
        {term} if/unless/when {conditions} . | if if>1>term if>2>conditions
        {term} , provided that {clause} . | that=x:e-h-h provided=x:e-h-h that>mwe>provided that>1>term that>2>clause
        {party} {transitive} {things} . | transitive transitive<party transitive>2>things
        {party} , {aside} , {does} . | does does<party aside<does
    """,
    "term": """
        8 {party} {duty} | duty duty<party
        2 you/we {modal_duty} | modal_duty modal_duty<you
        {party} , {aside} , {modal_duty} | modal_duty modal_duty<party aside<modal_duty
        {party} ( {done} ) {modal_duty} | modal_duty modal_duty<party done<party
        {party} or its {person} {modal_duty} | modal_duty modal_duty<party party>_or_c>person its>poss>person
        {party} , who/which {does} , {modal_duty} | modal_duty modal_duty<party does<party
        you/we agree/undertake/promise to {acts} | agree=v:e-x-h agree>1>you agree>2>acts acts<you
        you agree not to : {listed_acts} | agree=v:e-x-h agree>1>you agree>2>not not>neg>listed_acts listed_acts<you
        you/we agree/undertake/promise not to {acts} | agree=v:e-x-h agree>1>you agree>2>not not>neg>acts acts<you
        you/we may/can , but are not required/obligated to , {acts} | may=v may>1>acts acts<you may>_but_c>not not>neg>required required=v required>2>you required>3>acts
        you/we may , but have no duty/obligation/responsibility to , {acts} | may=v may>1>acts acts<you may>_but_c>have have=v have>1>you have>2>duty no>BV>duty duty=n:x-h duty>1>acts
    """,
    "duty": """
        12 {modal_duty} | modal_duty modal_duty<_
        2 may/can , but is not required/obligated/bound to , {acts} | may=v may>1>acts acts<_ may>_but_c>not not>neg>required required=v:e-x-x-h required>2>_ required>3>acts
        may ( but is not required/obligated to ) {acts} | may=v may>1>acts acts<_ may>_but_c>not not>neg>required required=v required>2>_ required>3>acts
        may , but has no duty/obligation/responsibility to , {acts} | may=v may>1>acts acts<_ may>_but_c>has has=v has>1>_ has>2>duty no>BV>duty duty=n:x-h duty>1>acts
        has/retains the right/option/power , but not the obligation/duty , to {acts} | has=v has>1>_ has>2>right right=n the>BV>right right>1>acts right>_but_c>obligation not>neg>obligation obligation=n the#2>BV>obligation
        agrees/undertakes/promises , {aside} , to {acts} | agrees=v:e-x-h agrees>1>_ agrees>2>acts acts<_ aside<agrees
        is entitled/required/permitted , {aside} , to {acts} | entitled=v:e-x-x-h entitled>2>_ entitled>3>acts acts<_ aside<entitled
        does/did not , and will/shall not , {acts} | not not>neg>acts not>_and_c>not#2 not#2>neg>acts acts<_
    """,
    "modal_duty": """
        3 may/may/must/can/should {acts} | may=v may>1>acts acts<_
        2 shall/shall/will {acts} | acts acts<_
        shall/will : {listed_acts} | listed_acts listed_acts<_
        may/must : {listed_acts} | may=v may>1>listed_acts listed_acts<_
        shall/will not : {listed_acts} | not not>neg>listed_acts listed_acts<_
        4 may/may/must/can/should , {asides} , {acts} | may=v may>1>acts acts<_ asides<acts
        4 shall/shall/will , {asides} , {acts} | acts acts<_ asides<acts
        may/must ( {aside} ) {acts} | may=v may>1>acts acts<_ aside<acts
        shall/will not {acts} | not not>neg>acts acts<_
        2 shall/will not , {asides} , {acts} | not not>neg>acts acts<_ asides<acts
        may/should not , {asides} , {acts} | not not>neg>may may=v may>1>acts acts<_ asides<acts
        may/should not {acts} | not not>neg>may may=v may>1>acts acts<_
        must not , {asides} , {acts} | must must>1>not not>neg>acts acts<_ asides<acts
        may/must , if/unless/when {clause} , {acts} | if if>1>may if>2>clause may=v may>1>acts acts<_
        shall/will , if/unless/when {clause} , {acts} | if if>1>acts if>2>clause acts<_
        may , but need not , {acts} | may=v may>1>acts may>_but_c>not not>neg>need need=v_qmodal:e-h need>1>acts acts<_
        may , but shall/will not be required/obligated to , {acts} | may=v may>1>acts acts<_ may>_but_c>not not>neg>required required=v required>2>_ required>3>acts
        may , and {aside} must , {acts} | may=v may>1>acts may>_and_c>must must>1>acts aside<must acts<_
    """,
    "acts": """
        8 {long_do} | long_do long_do<_
        2 {do} and {long_do} | do do<_ long_do<_ do>_and_c>long_do
        {do} , {do} or {long_do} | do do<_ do#2<_ long_do<_ do>conj>do#2 do#2>_or_c>long_do
        {long_do} , including {noun} | long_do long_do<_ including=v including>1>long_do including>2>noun
        5 {listed_acts} | listed_acts listed_acts<_
    """,
    "asides": """
        4 {aside} | aside aside<_
        {aside} and {aside} | aside aside<_ aside#2<_ aside>_and_c>aside#2
        {aside} or {aside} | aside aside<_ aside#2<_ aside>_or_c>aside#2
        {aside} , {aside} | aside aside<_ aside#2<_
    """,
    "aside": """
        8 {adverbial} | adverbial adverbial<_
        2 at/in its/their/our sole/own/absolute/reasonable option/discretion/cost/risk/judgment | at=p at>1>_ at>2>option option=n its>poss>option sole=a sole>1>option
        2 without/with/upon/after written/further/prior/due/express consent/notice/approval/demand/permission | without=p without>1>_ without>2>consent consent=n written=a written>1>consent
        without/with/upon the consent/approval/request/authority of {party} | without=p without>1>_ without>2>consent consent=n the>BV>consent of=p of>1>consent of>2>party
        within/for {number} days/months/weeks/years of/after/from {noun} | within=p within>1>_ within>2>days days=n number>1>days of=p of>1>days of>2>noun
        subject/pursuant to {provision} | subject=a_to:e-x-x subject>1>_ subject>2>provision
        under/notwithstanding/despite {provision} | under=p under>1>_ under>2>provision
        in accordance/compliance with {provision} | in=p in>1>_ in>2>accordance accordance=n accordance>1>provision
        on behalf of {party} | of=p:e-i-i behalf=p:e-i-i on=p:e-i-i behalf>mwe>on of>mwe>behalf of>1>_ of>2>party
        except as provided/stated/permitted/specified in/under {provision} | except=p except>1>_ except>2>provided provided=v in=p in>1>provided in>2>provision
        at/for any/no time/reason/stage | at=p at>1>_ at>2>time time=n any>BV>time
        jointly/expressly/orally or severally/implicitly/otherwise | jointly=a jointly>1>_ severally=a severally>1>_ jointly>_or_c>severally
    """,
    "provision": """
        this/the Agreement/Act/Policy/section/contract/Schedule | Agreement=n this>BV>Agreement
        Section/Article/paragraph/Rule {number} | number Section=n Section>compound>number
        {noun} | noun
    """,
    "party": """
        5 the {role} | role the>BV>role
        {role} | role
        each/any/the/no party/user/member/holder/person | party=n each>BV>party
        {name} | name
        {a_person} | a_person
    """,
    "agent": """
        2 {first_name} | first_name
        2 {name} | name
        2 {a_person} | a_person
        {he} | he
    """,
    "plural_agent": """
        {group} | group
        {plural} | plural
    """,
    "bare_agent": """
        {name} | name
        {person} | person
        {singular} | singular
    """,
    "bare": """
        {singular} | singular
        {plural} | plural
    """,
    "a_person": """
        the/the/the/my/our/his/her {person} | person the>determiner>person
    """,
    "some_thing": """
        the/a(n) {thing} | thing the>BV>thing
    """,
    "amount": """
        {number} points/votes/dollars/shares/tons/hours/boxes/goals/pounds/% | points=n number>1>points
    """,
    "some": """
        some/most/many {group} | group some>BV>group
    """,
    "others": """
        2 others | others=n
        the rest/others | rest=n the>BV>rest
    """,
    "the_first": """
        the first/former/larger/younger {person} | person the>BV>person first>1>person
        one {person} | person one>1>person
    """,
    "the_second": """
        the other/latter/second/third | other the>BV>other
        the other/smaller/second/last one | one=n the>BV>one other>1>one
        another | another
    """,
}
_LABELS = ["( a ),( b ),( c )", "( i ),( ii ),( iii )", "( 1 ),( 2 ),( 3 )", "( A ),( B ),( C )", "a ),b ),c )"]  # fmt: skip


def _lettered(item: str, shared: str = "") -> list[str]:
    """Lists of two and three items, with each kind of label, pause and conjunction."""
    patterns = []
    for labels in [_LABELS[0], *_LABELS]:
        a, b, c = (f"{label} {{{item}}}" for label in labels.split(","))
        two = f"{item}{shared} {item}#2{shared}" if shared else ""
        three = f"{two} {item}#3{shared}" if shared else ""
        for word in ("and", "or"):
            for pause, last in [(",", ""), (",", ","), (";", ";")]:
                patterns += [
                    f"{a} {last} {word} {b} | {item} {two} {item}>_{word}_c>{item}#2",
                    f"{a} {pause} {b} {last} {word} {c} | {item} {three} {item}>conj>{item}#2 {item}#2>_{word}_c>{item}#3",
                ]
    return patterns


def _weighted(lines: str) -> list[str]:
    patterns = []
    for line in lines.strip().splitlines():
        weight, _, rest = line.strip().partition(" ")
        patterns += [rest] * int(weight) if weight.isdigit() else [line.strip()]
    return patterns


PATTERNS = {name: _weighted(lines) for name, lines in _PATTERNS.items()} | {
    "listed_acts": _lettered("long_do", "<_") + _lettered("do", "<_"),
    "conditions": _lettered("clause"),
    "things": _lettered("goods"),
}

# The class or sense of some words, and the words.
WORDS = {
    "first_name": ("named:x-c", OPTIONS["name"]),
    "person": ("n", OPTIONS["person"]),
    "group": ("n", [word for word in OPTIONS["people"] + OPTIONS["people_noun"] if word.isalpha()]),
    "thing": ("n", OPTIONS["thing"]),
    "stuff": ("n", OPTIONS["stuff"]),
    "he": ("pron:x", ["he", "she"]),
    "it": ("", ["it", "it", "this", "that"]),
    "number": ("card:i-u-c", [*OPTIONS["number"], "10", "30", "60", "three", "five", "six", "ten"]),
} | {
    name: (kind, words.split())
    for name, kind, words in [
        ("choosing", "v", "order take buy choose want prefer like bring sell make pick receive win eat drink need grow carry keep find lose produce import own supply handle earn spend"),
        ("material", "n", "apple lemon tomato chicken cheese chocolate cream rice wheat goat garlic paper glass steel wool cotton leather plastic garden kitchen school toy picture winter"),
        ("mass", "n", "oil gas tax pay rail steel trade health crime energy security labor credit farm drug bank school budget land water power traffic weather insurance research coal grain art"),
        ("news_noun", "n", "row probe bid deal ban boom slump scare crisis strike dispute rise cut plan chief vote ruling surge feud blaze outage shortfall scandal pact push move fear hike glut"),
        ("news_verb", "v:e-x-x", "halts slams probes eyes mulls bans axes curbs boosts sparks stalls rocks dents tops taps quits seeks urges delays threatens lifts clouds fuels triggers prompts forces spurs weighs scraps unveils targets rattles stuns snarls derails nets lands tests splits strands"),
        ("alone", "v:e-x", "works pays calls bills votes trades changes starts stops moves returns checks searches updates scales loads syncs crashes fails answers signs files lists sells rents plans charges"),
        ("field", "n", "status state result type level date price size name location source reason category version balance method outcome rating condition stage author subject severity order request"),
        ("tool", "n", "app application program bot dashboard extension framework platform package module widget device machine system function command feature filter agent engine interface program server instrument component product solution database tool kit site"),
        ("role", "n", "Tenant Lessee Lessor Licensor Vendor Purchaser Client Consultant Employer Owner Operator Recipient Distributor Guarantor Secretary Board Committee Court Executive Subscriber Carrier Manager Company Corporation University tenant owner applicant contractor licensee employer borrower buyer"),
    ]
}  # fmt: skip
