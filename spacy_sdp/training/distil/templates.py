"""Sentence patterns that edited text has too few of, and everyday words to fill them with.

In a pattern, `{a.subject}` is part of a clause that is drawn for it, as are `b` and `c`. Any other
name is a choice from CHOICES.
"""


def split_options(text: str) -> list[str]:
    return [option.strip() for option in text.replace("\n", "|").split("|") if option.strip()]


PATTERNS = split_options("""
    {name} {a.does} {a.bare}. | {name} {a.did} {a.bare}. | {name} {a.does} {a.object}.
    {people} {a.do} {a.bare}. | {people} {a.do} {a.object} {when}. | {we} {a.do} {a.bare}.
    {a.one} {a.does} {a.bare}. | {name} {a.did} {name}. | {name} {a.does} {them}.
    {name} {goes}. | {a.one} {goes}. | {people} {go}. | {a.subject} {went}. | {name} {went}.
    {a.one} is {going}. | It is {weather}. | It was {weather} {when}. | It's {weather} again.
    {name} is {a.doing} {a.bare}. | {a.object} was {a.done}. | {a.thing} {is_so}.
    Please {go} {soon}. | {go} {soon}. | Please {a.do} {soon}. | Please {a.do} {a.object} {soon}.
    {a.do} {a.object}. | {a.do} {a.object} | {a.do} {a.bare} {soon}. | Don't {a.do} {a.object}.
    {a.do} {a.object} and {b.do} {b.object}. | {a.do} {a.object} before you {go}.
    {a.do} {a.object}, {b.do} {b.object} and {c.do} {c.object}. | {a.do} {a.object} in writing;
    {a.do} {them} {soon}, please. | Could you {a.do} {a.object} {soon}? | Never {a.do} {a.bare}.
    {visit} {address} before you {go}. | {visit} {address} to {a.do} {a.object}.
    Please {visit} {address} {soon}. | {visit} {address} if you {a.do} {a.object}.
    {a.subject} {sent} {a.object} to {address} {when}. | {a.object} is {at} {address}.
    {visit} {address} for {a.bare}. | {address} {a.does} {a.object}.
    The {a.noun} that {a.subject} {a.did} {is_so}. | The {a.noun} {a.subject} {a.did} {is_so}.
    The {a.noun} that {a.subject} {a.did} was {b.done}. | The {a.noun} {name} {a.did} {is_so}.
    The {a.noun} {a.subject} {a.did} was {b.done} {when}.
    The {a.noun} which {a.subject} had {a.done} {is_so}.
    The {person} {whom} {b.subject} {met} {a.did} {a.object}.
    The {person} {b.subject} {met} {went}. | The {person} who {a.did} {a.object} {went}.
    {b.subject} {found} the {a.noun} that {a.subject} {a.did}.
    {b.subject} {found} the {a.noun} {a.subject} had {a.done} {when}.
    This is the {a.noun} that {b.subject} {said} {a.subject} {a.did}.
    The {a.noun} that {a.subject} {wanted} to {a.do} {is_so}.
    The {a.noun} that {a.subject} {a.did} and {b.did} {is_so}.
    {which} {a.noun} did {a.subject} {a.do}? | {which} {a.noun} {will} {a.subject} {a.do} {soon}?
    {which} {a.noun} did {you} {say} {a.subject} {a.did}?
    {which} {a.noun} do you {say} {a.subject} {will} {a.do}?
    What did {you} {say} {a.subject} {a.did}? | Who do you {say} {a.did} {a.object}?
    Who did {you} {say} {a.subject} {met}? | {which} {a.noun} does {name} {want} to {a.do}?
    What did {a.subject} {a.do}? | What does {name} {a.do}? | What is {name} {a.doing}?
    Who {a.did} {a.object}? | Who {a.does} {a.bare}? | {which} {person} {a.did} {a.object}?
    {why} did {a.subject} {a.do} {a.object}? | {why} was {a.object} {a.done}?
    Did {a.subject} {a.do} {a.object}? | Has {name} {a.done} {a.object}? | Has it {went_to}?
    Was {a.object} {a.done} {when}? | Does {name} {a.do} {a.bare}? | Is {name} {going}?
    Who did {a.subject} {give} {a.object} to? | I wonder {which} {a.noun} {a.subject} {a.did}.
    {a.subject} {wanted} to {try} to {a.do} {a.object}.
    {name} {wants} to {try} to {a.do} {a.object}.
    {people} {want} to {try} to {try} to {a.do} {a.object}.
    {a.subject} {asked} {b.subject} to {try} to {b.do} {b.object}.
    {a.subject} {wanted} not to {a.do} {a.object}. | {name} {wants} not to {a.do} {a.object}.
    {a.subject} {asked} {b.subject} not to {b.do} {b.object}.
    {a.subject} {wanted} never to {a.do} {a.object} again.
    {a.subject} {wanted} to {a.do} {a.object} {and_or} {b.do} {b.object}.
    {name} {wants} to {a.do} {a.object} and to {b.do} {b.object}.
    {a.subject} {wanted} to {go}, {a.do} {a.object} and {b.do} {b.object}.
    {a.subject} {asked} {c.subject} to {a.do} {a.object} {and_or} {b.do} {b.object}.
    {a.subject} {went}, {a.did} {a.object} and {b.did} {b.object}.
    {a.subject} {a.did} {a.object}, {b.did} {b.object}, and {went}.
    {a.subject} {a.did} {a.object}, {b.did} {b.object} and {c.did} {c.object}.
    {a.subject} {b.did}, {c.did} and {a.did} {a.object}. | {name} {b.does} and {a.does} {a.bare}.
    {a.subject} {went} and {wanted} to {a.do} {a.object}.
    {a.subject} {kept} {a.doing} {a.object} and {b.doing} {b.object}.
    {a.subject} {went} without {a.doing} {a.object}. | {name} neither {goes} nor {goes}.
    {a.subject} {did_not} {a.do} {a.object}. | {we} {have_not} {a.done} {a.object}.
    {a.subject} {gave} {name} {a.object}. | {name} {gave} {b.subject} {a.bare}.
    {name} et al. {a.did} {a.object}. | The {a.noun} in {figure} {number} {b.does} {b.object}.
    {a.noun} No. {number} {b.does} {b.object}. | {a.subject} {moved} approx. {number} {unit}.
    {a.subject} {a.did} {a.noun} {letter}. | {a.subject} {a.did} approx. {number} {unit} of it.
""")

CHOICES = {
    "name": """Ann|Ben|Carla|Dev|Elena|Farid|Grace|Hugo|Ines|Jack|Kim|Lena|Max|Nora|Omar|Priya|Rosa
        Sam|Tina|Uma|Victor|Wei|Yuki|Zoe|Joe|Sue|Bob|Mary|John|Lucy|Mark|Bill|Emma|Liam|Olga|Raj
        Ahmed|Sofia|Ivan|Kate|Mum|Dad|Grandma|Schmidt|Okafor|Tanaka|Rossi|Dubois|Larsen|Chen""",
    "person": """teacher|student|doctor|patient|baker|plumber|manager|customer|landlord|neighbour
        boy|girl|child|man|woman|uncle|sister|friend|judge|lawyer|artist|author|editor|coach|player
        team|committee|company|board|waiter|cook|guard|officer|engineer|mechanic|tourist|visitor
        owner|buyer|seller|supplier|scientist|singer|painter|dog|horse|bird|rabbit|goat|mouse|baby
        captain|soldier|librarian|gardener|tailor|dentist|user|client|boss|porter|school|hotel""",
    "people": """dogs|cats|birds|cows|horses|children|kids|students|teachers|farmers|doctors|nurses
        workers|parents|people|plants|banks|shops|users|ants|owls|wolves|bakers|tourists|my parents
        the boys|our neighbours|some customers|most drivers|the twins|these machines""",
    "stuff": """milk|bread|tea|coffee|water|rice|soup|cheese|apples|eggs|books|letters|shoes|cars
        flowers|chairs|windows|tickets|toys|boxes|maps|shirts|bikes|boats|songs|pictures|walls""",
    "thing": """chair|window|toy|box|map|shirt|boat|picture|wall|door|shoe|apple|cup|hat|pen|van
        key|bag|table|phone|laptop|car|house|room|letter|book|film|song|coat|lamp|ring|bill|form
        file|button|lid|cable|screen|garden|kitchen|meal|ticket|package|essay|photo|bus|game""",
    "determiner": "the|the|the|the|the|my|our|his|her|their|your",
    "pronoun": "he|she|they|we|I|you",
    "we": "we|they|I|you",
    "you": "you|you|you|he|she|they",
    "them": "it|them|him|her|me|us",
    "whom": "that|who|whom",
    "which": "which|which|what|whose",
    "why": "why|when|where|how",
    "will": "will|should|can|would|must|might",
    "and_or": "and|and|and|or|and then",
    "when": """today|yesterday|last week|on Monday|again|at night|every day|in May|this morning
        twice""",
    "soon": "today|now|tomorrow|later|again|first|here|tonight|early|carefully|quickly|next week",
    "go": """call|wait|leave|stop|start|come|go|pay|sign|write|answer|rest|work|sleep|run|swim|sing
        knock|listen|return|register|order|book|check|park|ring|phone|help|try|apply|vote|bark""",
    "goes": """works|sleeps|runs|swims|sings|waits|smiles|cooks|dances|reads|walks|talks|laughs
        calls|drives|plays|travels|snores|lies|cries|wins|helps|matters|fails|starts|stops|rings""",
    "went": """left|arrived|smiled|laughed|waited|slept|woke|stood up|sat down|ran|fell|paused
        came in|nodded|called|resigned|returned|won|lost|cried|shouted|turned|jumped|agreed|sighed
        rose""",
    "went_to": "arrived|started|stopped|changed|expired|worked|failed|ended|landed|been sent",
    "going": "sleeping|running|working|leaving|waiting|singing|cooking|crying|coming|reading|lying",
    "weather": "raining|pouring|freezing|hailing|drizzling|working|getting dark|cold|late|windy",
    "is_so": """is new|was cheap|is broken|was lost|is missing|broke|disappeared|arrived late|works
        was too small|looks good|has gone|fell|failed|is on the table|costs more|smells bad|won""",
    "visit": "visit|see|check|open|read|try|use|email|contact|go to|write to|download|follow",
    "address": "https://example.com/a|www.example.net|info@example.com",
    "at": "at|on|available at|listed on|described at",
    "sent": "sent|posted|uploaded|forwarded|copied|mailed|moved",
    "met": "met|saw|hired|called|helped|invited|thanked|trusted|blamed|praised|chased|interviewed",
    "found": "found|liked|lost|saw|kept|bought|returned|read|fixed|needed|loved|sold",
    "say": "say|think|believe|claim|hear|suppose",
    "said": "said|thought|believed|claimed|knew",
    "want": "want|hope|plan|intend|expect|need|try|refuse|like|promise",
    "wants": "wants|hopes|plans|intends|expects|needs|tries|prefers|seems|promises|aims|tends",
    "wanted": """wanted|hoped|planned|decided|tried|agreed|promised|offered|chose|refused|learned
        managed|threatened|preferred|pretended|vowed|resolved|meant|expected|forgot|failed|seemed""",
    "try": "try|learn|start|begin|continue|agree|offer|promise|refuse|remember|manage|decide|plan",
    "asked": "asked|told|persuaded|urged|advised|forced|allowed|reminded|warned|taught|ordered",
    "kept": "kept|stopped|started|enjoyed|avoided|finished|denied|considered",
    "did_not": "didn't|did not|won't|can't|cannot|couldn't|shouldn't|wouldn't|will not|may not",
    "have_not": "haven't|have not|hadn't|have never|still haven't",
    "give": "give|send|lend|sell|show|hand",
    "gave": "gave|sent|lent|sold|showed|handed|offered|brought|owes|gives|sends|bought",
    "moved": "walked|ran|drove|swam|travelled|climbed|cycled|flew",
    "figure": "Fig.|Figure|Table|Sec.|Eq.|Ch.|Vol.",
    "number": "2|3|4|7|12|20|45|100",
    "unit": "km|miles|metres|kg|feet",
    "often": "daily|too|now|here|well|for fun|at home|on Sundays|every day|for a living",
    "seemed": "seemed|looked|should be|will be",
    "people_noun": "sailors|cousins|guests|owners|climbers|builders|pupils|players|editors|rangers",
    "letter": "A|B|C|D|X",
}
OPTIONS = {name: split_options(text) for name, text in CHOICES.items()}
