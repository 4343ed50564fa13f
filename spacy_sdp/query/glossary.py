"""What the edge labels of English DM and of SemEval-2016's Chinese graphs mean."""

import re

DM = {
    "ARG": "the one argument of a word that has no numbered ones",
    "ARG1": "first argument: a verb's doer or subject, or what a modifier describes",
    "ARG2": "second argument: what a verb acts on, even in the passive, or a preposition's object",
    "ARG3": "third argument: a recipient, or a complement like the 'go' of 'ask her to go'",
    "ARG4": "fourth argument: the last complement of a verb that takes three",
    "BV": "bound variable: from a determiner to its noun",
    "appos": "apposition: from a noun phrase to the one that it renames",
    "comp": "comparison: from 'more', 'most' or 'as' to the quality that is compared",
    "comp_enough": "from 'enough' to the quality that suffices",
    "comp_less": "from 'less' or 'least' to the quality that is compared",
    "comp_so": "from 'so' to the quality that it heightens",
    "comp_too": "from 'too' to the quality that is in excess",
    "compound": "from a modifying part of a compound or a name to its head",
    "conj": "coordination without a conjunction: from one conjunct to the next",
    "discourse": "from a greeting, an addressee or a question tag to its clause",
    "loc": "from a time, place or extent without a preposition to what it situates",
    "manner": "from 'how' or the like to the event whose manner it stands for",
    "measure": "from an amount to the quality that it measures, as in 'two metres tall'",
    "mwe": "multi-word expression: from one of its words to the one before",
    "neg": "negation: from 'not' to what it denies",
    "of": "an unspoken 'of', as from the month to the day in a date",
    "parenthetical": "from a remark in brackets to what it comments on",
    "part": "from a part to its whole, as in 'three of the dogs'",
    "plus": "joins the parts of a number that add up, as in 'twenty five'",
    "poss": "possession: from the owner to what is owned",
    "subord": "from a subordinate clause without a conjunction to its main clause",
    "temp": "from a time to the event that happens then, as with a relative 'when'",
    "than": "from a comparative to what it is compared with",
    "times": "joins the parts of a number that multiply, as in 'two million'",
}

# Each also comes with d, where an event fills the role, and with r, where the edge is reversed.
SEMEVAL_ROLES = {
    "Agt": "agent: who acts on purpose",
    "Exp": "experiencer: who or what is in a state or undergoes a change",
    "Aft": "affection: who has a feeling or an attitude",
    "Poss": "possessor: who has something, or the whole that has a part",
    "Pat": "patient: what the action changes",
    "Cont": "content: what the action is about and leaves unchanged",
    "Prod": "product: what the action creates",
    "Orig": "origin: from whom something is got",
    "Datv": "dative: to or for whom something is done",
    "Comp": "comparison: what something is compared with",
    "Belg": "belongings: what is had",
    "Clas": "classification: what something is said to be",
    "Accd": "according to: the basis or the standard",
    "Reas": "reason: why something happens",
    "Int": "intention: the aim",
    "Cons": "consequence: the outcome",
    "Mann": "manner: how something is done",
    "Tool": "tool: the instrument",
    "Matl": "material: what is used up",
    "Time": "time: when something happens",
    "Tini": "initial time: when something starts",
    "Tfin": "final time: when something ends",
    "TDur": "duration: how long something lasts",
    "Trang": "time range: the interval between two times",
    "Loc": "location: where something happens",
    "Lini": "initial location: where a movement starts",
    "Lfin": "final location: where a movement ends",
    "Lthru": "location passed through: the route",
    "Dir": "direction: which way something moves or faces",
    "Sco": "scope: the respect in which something holds",
    "Stat": "state: the condition in which something happens",
    "Sini": "initial state: the condition before a change",
    "Sfin": "final state: the condition after a change",
    "Sproc": "state in process: the condition during a change",
    "Nini": "initial number: the amount before a change",
    "Nfin": "final number: the amount after a change",
    "Nvar": "varied number: the size of a change",
    "Freq": "frequency: how many times something happens",
}

# These take d and r too, but describe a thing and do not take part in an event.
_SEMEVAL_ATTRIBUTES = {
    "Desc": "description: a quality of something",
    "Host": "host: the thing that an attribute belongs to",
    "Nmod": "name modifier: a name that specifies a noun",
    "Tmod": "time modifier: a time that specifies a noun",
    "Quan": "quantity: a number",
    "Qp": "quantity phrase: a number with its measure word",
    "Seq": "sequence: a place in an order",
}

_SEMEVAL_OTHERS = {
    "Root": "root: the main word of the sentence",
    "eCoo": "coordination: an event or thing that stands beside another",
    "eSelt": "selection: an alternative",
    "eEqu": "equivalence: the same thing in other words",
    "ePrec": "precedent: an event that comes earlier",
    "eSucc": "successor: an event that comes next",
    "eProg": "progression: an event that goes a step further",
    "eAdvt": "adversative: an event that stands in contrast",
    "eCau": "cause: an event that brings another about",
    "eResu": "result: an event that follows from another",
    "eInf": "inference: a conclusion that is drawn",
    "eCond": "condition: an event that another requires",
    "eSupp": "supposition: an event that is assumed",
    "eConc": "concession: an event that is granted, yet does not prevent another",
    "eMetd": "method: an event that is the means to another",
    "ePurp": "purpose: an event that is the aim of another",
    "eAban": "abandonment: the option that is given up",
    "ePref": "preference: the option that is chosen",
    "eSum": "summary: an event that sums up others",
    "eRect": "recount: an event that spells out another",
    "mAux": "auxiliary marker: a structural particle such as 的",
    "mConj": "conjunction marker",
    "mDegr": "degree marker, such as 很",
    "mDir": "direction marker, such as 起来",
    "mFreq": "frequency marker, such as 再",
    "mMaj": "majority marker: a sign of the plural or of an open list, such as 们 or 等",
    "mMod": "modal marker, such as 能",
    "mNeg": "negation marker, such as 不",
    "mPars": "parenthesis marker: an inserted remark",
    "mPrep": "preposition marker",
    "mPunc": "punctuation marker",
    "mQuaf": "qualifier marker: a word that restricts another",
    "mRang": "range marker: a word that bounds a place or an extent, such as 里",
    "mRept": "repetition marker: a word that is said again",
    "mSepa": "separation marker: the split-off part of a separable word",
    "mTime": "time marker: a sign of tense or aspect, such as 了",
    "mTone": "tone marker: a particle of mood, such as 吗",
    "mVain": "vain marker: a content word that has lost its meaning here",
}

_PREFIXES = {
    "d": "nested {}. A whole event fills the role",
    "r": "reversed {}. The edge runs from the word in that role to the verb that modifies it",
}
_CONJUNCTION = re.compile(r"_(.+)_c")


def explain(label: str) -> str | None:
    """A short description of an edge label, or None for one that is not known.

    >>> explain("_as+well+as_c")
    "coordination with 'as well as': from one conjunct to the next"
    """
    prefixed = SEMEVAL_ROLES | _SEMEVAL_ATTRIBUTES
    for table in (DM, prefixed, _SEMEVAL_OTHERS):
        if label in table:
            return table[label]
    if conjunction := _CONJUNCTION.fullmatch(label):
        words = conjunction[1].replace("+", " ")
        return f"coordination with '{words}': from one conjunct to the next"
    if label[:1] in _PREFIXES and label[1:] in prefixed:
        return _PREFIXES[label[0]].format(prefixed[label[1:]])
    return None
