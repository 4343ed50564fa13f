"""The dates, sums of money and shares that phrases state. In doubt there is no value.

No library reads these: dateparser fills gaps from today's date and takes "10.5" for May 2010,
and price-parser reads "$7.5bn" as 7.5.
"""

import re
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import NamedTuple


class Amount(NamedTuple):
    """`unit` is an ISO 4217 code, "%", or None for a bare number or a sign of several countries."""

    number: float
    unit: str | None


def _one_of(words: Iterable[str]) -> str:
    return "|".join(map(re.escape, sorted(words, key=len, reverse=True)))


# The module `calendar` follows the locale.
MONTH_NAMES = (
    "january february march april may june july august september october november december"
)
_MONTHS = {"sept": 9} | {
    form: n for n, name in enumerate(MONTH_NAMES.split(), 1) for form in (name, name[:3])
}
_MONTH = rf"(?P<month>{_one_of(_MONTHS)})\.?"
_DAY = r"(?P<day>\d\d?)(?: ?(?:st|nd|rd|th))?"
_YEAR = r"(?P<year>1\d{3}|20\d\d)"
# Beside a day and a month, three digits are a year too.
_ANY_YEAR = r"(?P<year>[12]\d{3}|[1-9]\d\d)"
# These pick a part of the time that follows, which is therefore still true.
_PART = (
    r"(?:(?:in|on|during|the|early|late|mid|year|spring|summer|autumn|fall|winter|start|beginning"
    r"|middle|end|morning|afternoon|evening|night|of|(?:mon|tues|wednes|thurs|fri|satur|sun)day,?)"
    r"[ -]+){0,6}"
)
_DATES = [
    re.compile(rf"{_PART}{form}[.,]?", re.ASCII)
    for form in (
        _YEAR,
        rf"{_MONTH}(?:,| of)? {_YEAR}",
        rf"{_MONTH} (?:the )?{_DAY}(?:, ?| ){_ANY_YEAR}",
        rf"{_DAY}(?: day of | of |[ -]){_MONTH},?[ -]{_ANY_YEAR}",
        rf"{_YEAR}[-/](?P<month>\d\d)[-/](?P<day>\d\d)",
        r"(?P<either>\d\d?)[./-](?P<other>\d\d?)[./-]" + _YEAR,
    )
]

_SMALL = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen "
    "fifteen sixteen seventeen eighteen nineteen"
)
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
NUMBERS = {word: n for n, word in enumerate(_SMALL.split())} | {
    word: 10 * n for n, word in enumerate(_TENS.split(), 2)
}
_POWERS = {
    **{"hundred": 2, "thousand": 3, "k": 3, "lakh": 5, "million": 6, "m": 6, "mn": 6, "mm": 6},
    **{"crore": 7, "billion": 9, "bn": 9, "b": 9, "trillion": 12, "tn": 12},
}
_CODES = "USD EUR GBP JPY CNY CHF CAD AUD NZD HKD SGD TWD INR KRW BRL MXN ZAR SEK NOK DKK PLN RUB"
_UNITS: dict[str, str | None] = {
    **{code.lower(): code for code in _CODES.split()},
    **{"$": "USD", "us$": "USD", "u.s.$": "USD", "c$": "CAD", "ca$": "CAD", "a$": "AUD"},
    **{"au$": "AUD", "nz$": "NZD", "hk$": "HKD", "s$": "SGD", "nt$": "TWD", "r$": "BRL"},
    **{"€": "EUR", "£": "GBP", "₹": "INR", "₩": "KRW", "¥": None, "rmb": "CNY"},
    **{"dollar": "USD", "us dollar": "USD", "u.s. dollar": "USD", "canadian dollar": "CAD"},
    **{"australian dollar": "AUD", "euro": "EUR", "pounds sterling": "GBP", "yen": "JPY"},
    **{"british pound": "GBP", "yuan": "CNY", "swiss franc": "CHF"},
    **{"%": "%", "percent": "%", "per cent": "%"},
}
_NUMERAL = (
    r"\d{1,3}(?:,\d{3}){1,6}(?:\.\d{1,9})?|\d{1,18}(?:\.\d{1,9})?"
    rf"|(?:{_one_of(_TENS.split())})[ -](?:{_one_of(_SMALL.split()[1:10])})|{_one_of(NUMBERS)}"
    r"|an?(?= (?:hundred|thousand|[mb]illion))"
)
# What may stand before a sum. "More than" and "up to" give only a bound, so they are not here.
_LEAD = (
    r"(?:(?:an?|the|its|his|her|their|about|around|approximately|roughly|nearly|almost|some|only"
    r"|just|estimated|reported|record|further|additional|another|remaining|total) ){0,4}?"
    r"(?:(?:an?|the) (?:[a-z]+ ){1,3}of (?:about |around |approximately )?)?"
)
_AMOUNT = re.compile(
    rf"(?P<lead>{_LEAD})(?P<minus>[-−])?(?:(?P<before>{_one_of(_UNITS)}) ?)?(?P<numeral>{_NUMERAL})"
    rf"(?P<powers>(?:[ -]?(?:{_one_of(_POWERS)})\b){{0,2}})"
    rf"(?:[ -]?(?P<after>{_one_of(_UNITS)})s?)?(?P<rest>\.?|,? .*)"
)
# After a sum, these make it a range, one of several, or a number that was read only in part.
_UNFINISHED = re.compile(
    rf"^,? (?:(?:to|and|or|[-–]) )?(?:\W?\d|(?:{_one_of([*NUMBERS, 'more', 'less'])})\b)"
    rf"|^ (?:\w*illions?|mil|bil|bln|mln|crores|lakhs|[a-z]+ [a-z]+ dollars)\b|[$€£¥%]"
)


def read_date(text: str) -> str | None:
    """ISO 8601, as exact as the text: "2018", "2018-06" or "2018-06-04"."""
    text = _normal(text)
    match = next(filter(None, (form.fullmatch(text) for form in _DATES)), None)
    if match is None:
        return None
    parts = match.groupdict()
    if "either" in parts:
        # Countries differ on the order, so the numbers must leave no choice.
        parts["month"], parts["day"] = sorted([parts["either"], parts["other"]], key=int)
        if int(parts["month"]) != int(parts["day"]) <= 12:
            return None
    given = [parts[name] for name in ("year", "month", "day") if name in parts]
    year, month, day = [*(_MONTHS.get(part) or int(part) for part in given), 1, 1][:3]
    try:
        return "-".join(date(year, month, day).isoformat().split("-")[: len(given)])
    except ValueError:
        return None


def read_amount(text: str) -> Amount | None:
    """The one sum or share that a phrase is about, or its number if that is all that it has."""
    match = _AMOUNT.fullmatch(_normal(text))
    if match is None or _UNFINISHED.search(match["rest"]):
        return None
    powers = re.findall("[a-z]+", match["powers"])
    # The later one is the more exact, as in "$5 million CAD".
    unit = match["after"] or match["before"]
    # Without a unit, "5 m" may be metres, "1999" a year and "one" a pronoun.
    is_bare = not match["rest"] and " of " not in match["lead"] and match["numeral"] != "one"
    if not unit and not (is_bare and all(len(power) > 2 for power in powers)):
        return None
    if not unit and re.fullmatch(_YEAR, match["numeral"]):
        return None
    numeral = match["numeral"].replace(",", "")
    words = re.findall("[a-z]+", numeral)
    number = Decimal(sum(NUMBERS.get(word, 1) for word in words) if words else numeral)
    number = number.scaleb(sum(map(_POWERS.__getitem__, powers)))
    return Amount(float(-number if match["minus"] else number), _UNITS.get(unit))


def _normal(text: str) -> str:
    """Also without the spaces that tokenized text has before commas."""
    return " ".join(text.lower().split()).replace(" ,", ",")
