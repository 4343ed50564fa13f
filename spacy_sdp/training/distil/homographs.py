"""Makes up short sentences whose verb is spelt like a noun, as in "Sam books rooms"."""

import random

from .generation import fill, third_person
from .templates import split_options

_PATTERNS = split_options("""
    {name} {a.does} {a.noun}. | {name} {a.does} {a.noun}. | {name} {a.does} {a.noun}.
    {name} {a.does} {a.noun}. | {name} {a.does} {a.noun} {often}. | {name} {b.does}.
    {determiner} {person} {a.does} {a.noun}. | {determiner} {person} {b.does}.
    {people} {a.do} {a.noun}. | {people} {a.do} {a.noun}. | {people} {b.do}.
    {name} {a.does} {determiner} {a.noun}. | {name} {a.does} {a.noun} and {c.does} {c.noun}.
    Please {b.do} {soon}. | Please {a.do} {soon}. | {a.do} {determiner} {a.noun} {soon}.
    What did {determiner} {person} {a.do}? | What does {name} {a.do}? | Who {a.does} {a.noun}?
    {why} did {determiner} {person} {b.do}? | Does {name} {a.do} {a.noun}?
    {which} {a.noun} did {determiner} {person} {a.do}? | Did {determiner} {person} {b.do}?
    {which} {a.noun} {will} {determiner} {person} {a.do}? | {will} {determiner} {person} {b.do}?
    The {a.noun} that {determiner} {person} {a.does} {seemed} fine.
    {people} {want} to {try} to {a.do} {a.noun}.
    {determiner} {people_noun} {want} to {try} to {a.do} {determiner} {a.noun}.
""")
# A verb, then its objects.
TRANSITIVE = split_options("""
    drink tea coffee juice wine beer | cook rice pasta dinner | book rooms flights tables
    water roses lawns | plant trees beans | iron shirts sheets | brush horses coats | comb wool
    paint walls portraits | order pizza books parts | ship goods parcels | store grain files
    pack boxes lunches | load trucks crates | park cars vans | drive buses taxis trucks
    ride horses bikes | fly kites planes | sail boats | race cars pigeons | train dogs nurses
    coach football tennis | play golf cards piano | watch films birds | study law maths history
    test software engines | check tickets passports | count sheep votes | measure rooms rainfall
    record music podcasts | film weddings | photograph birds | print posters labels | copy keys
    file reports taxes | sign contracts cheques | stamp passports | post letters photos
    mail invoices | email clients | phone customers | call friends | text friends | visit museums
    tour factories | guide tourists | host parties guests | judge contests | review books films
    design bridges shoes | model clothes | sketch faces | colour maps | dye cloth | stitch quilts
    patch tyres jeans | repair clocks roofs | wash dishes cars | dust shelves | mop floors
    polish shoes silver | oil chains | fuel growth jets | power homes | heat water rooms
    light candles fires | burn wood coal | smoke cigars fish | roast nuts beans | grill fish meat
    toast bread | slice onions | chop wood | peel potatoes | mix paint drinks | taste wine soup
    smell smoke gas | milk cows goats | feed ducks hens | herd cattle | farm salmon | hunt deer
    trap mice | catch fish | harvest wheat grapes | pick apples berries | mine coal gold
    drill wells holes | pump water oil | pipe gas | filter water spam | block adverts roads
    lock doors | guard prisoners gates | patrol streets | police borders | rescue animals
    nurse patients | treat burns | cure ham | help refugees | support charities | fund schools
    finance films | trade shares cards | market toys | price houses | value honesty | rent flats
    lease cars | charge fees phones | bill clients | tax imports | cash cheques | bank profits
    supply steel hospitals | stock tools | export oil | import fruit | produce milk cheese
    process claims | handle complaints | answer questions calls | question witnesses
    interview authors | quote poets | report crimes | cover sports | list prices | name ships
    rate hotels | rank players | grade essays | mark exams | score goals | kick balls | throw darts
    lift weights | push carts | pull carts | move pianos | change tyres nappies | switch jobs
    start fires | stop traffic | end wars | cause delays | risk money | fear spiders | love music
    hate onions | like cats jazz | need help money | want answers | trust doctors | doubt rumours
    use tools | waste time food | share rooms secrets | offer discounts | promise change
    demand refunds | request leave | plan trips | schedule meetings | track parcels | map caves
    search bags | research cancer | program robots | code games | update records | access files
    control costs | limit speed | balance budgets | shape policy | form teams
    dance salsa | practise yoga | act parts | stage plays | hire staff | fire workers | face charges
""")
_INTRANSITIVE = split_options("""
    drink|cook|smoke|dance|work|walk|talk|swim|run|sleep|dream|rest|smile|laugh|joke|shout|whistle
    cough|sneeze|travel|fish|hunt|shop|ski|skate|sail|surf|cycle|exercise|train|study|paint|vote
    call|phone|ring|answer|reply|return|wait|stop|start|park|drive|fly|land|fall|jump|hurry|worry
    wave|nod|bark|bite|sting|float|sink|change|move|help|matter|count|lie|cry|fight|play|win|queue
""")


def generate_homographs(count: int, seed: int = 0) -> list[str]:
    """Up to `count` different sentences."""
    rng = random.Random(seed)

    def clause(entries: list[str]) -> dict[str, str]:
        verb, *objects = rng.choice(entries).split()
        return {"do": verb, "does": third_person(verb), "noun": rng.choice(objects or [""])}

    def sentence() -> str:
        clauses = dict(zip("abc", map(clause, (TRANSITIVE, _INTRANSITIVE, TRANSITIVE))))
        return fill(rng.choice(_PATTERNS), clauses, rng)

    return list(dict.fromkeys(sentence() for _ in range(count)))
