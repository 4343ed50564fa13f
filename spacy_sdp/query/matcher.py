"""Finds patterns in graphs, as spaCy's DependencyMatcher does in trees."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from spacy.matcher import Matcher
from spacy.tokens import Doc, Span
from spacy.vocab import Vocab

from ..errors import SdpError
from ..graph import SemGraph
from .export import words_and_graph
from .links import Links, reachable
from .patterns import Node, Pattern, Relation, StringTest, passes, split_pattern

Match = tuple[int, list[int]]
Callback = Callable[["SemGraphMatcher", Doc | Span, int, list[Match]], Any]

# Where the right word stands, given how far it is from the left one.
_SIDES: dict[str, Callable[[int], bool]] = {
    "": lambda distance: True,
    "+": lambda distance: distance == 1,
    "-": lambda distance: distance == -1,
    "++": lambda distance: distance > 0,
    "--": lambda distance: distance < 0,
}
_EDGE_OPERATORS = [">>", "<<", *(step + side for step in "><$" for side in _SIDES)]
_ORDER_OPERATORS = [".", ".*", ";", ";*"]


@dataclass
class _Query:
    nodes: list[Node]
    relations: list[Relation]
    # Each node's key in the token matcher; None where any token will do.
    token_keys: list[int | None]


@dataclass
class _Rule:
    on_match: Callback | None = None
    patterns: list[Pattern] = field(default_factory=list)
    queries: list[_Query] = field(default_factory=list)


class SemGraphMatcher:
    """Takes DependencyMatcher's patterns, with three additions.

    A relation may have a LABEL. RIGHT_ATTRS may have SENSE and IS_TOP. A RIGHT_ID may come again,
    which asks for one more relation between known words: a second head, or a cycle.
    Different ids always match different words.
    """

    def __init__(self, vocab: Vocab, *, validate: bool = False, graph_key: str = "main") -> None:
        self.vocab = vocab
        self.graph_key = graph_key
        self._validate = validate
        self._tokens = Matcher(vocab)
        self._last_token_key = 0
        self._rules: dict[int, _Rule] = {}

    def __len__(self) -> int:
        return len(self._rules)

    def __contains__(self, key: str | int) -> bool:
        return self.vocab.strings.as_int(key) in self._rules

    has_key = __contains__

    def add(
        self, key: str | int, patterns: list[Pattern], *, on_match: Callback | None = None
    ) -> None:
        if on_match is not None and not callable(on_match):
            raise SdpError(f"on_match must be callable, not {on_match!r}.")
        if not isinstance(patterns, list):
            raise SdpError(f"`add` takes a list of patterns, not {type(patterns).__name__}.")
        parts = [split_pattern(pattern, _EDGE_OPERATORS, _ORDER_OPERATORS) for pattern in patterns]
        # A trial run, so that a bad token attribute leaves this matcher as it was.
        attrs = [[node.token_attrs] for nodes, _ in parts for node in nodes]
        Matcher(self.vocab, validate=self._validate).add("trial", attrs)

        match_id = self.vocab.strings.add(key) if isinstance(key, str) else key
        rule = self._rules.setdefault(match_id, _Rule())
        rule.on_match = on_match
        rule.patterns += patterns
        for nodes, relations in parts:
            rule.queries.append(_Query(nodes, relations, [self._add_node(n) for n in nodes]))

    def _add_node(self, node: Node) -> int | None:
        if not node.token_attrs:
            return None
        self._last_token_key += 1
        self._tokens.add(self._last_token_key, [[node.token_attrs]])
        return self._last_token_key

    def get(self, key: str | int, default: Any = None) -> Any:
        """The rule as (on_match, patterns)."""
        rule = self._rules.get(self.vocab.strings.as_int(key))
        return default if rule is None else (rule.on_match, rule.patterns)

    def remove(self, key: str | int) -> None:
        if key not in self:
            raise SdpError(f"The matcher has no rule {key!r}.")
        for query in self._rules.pop(self.vocab.strings.as_int(key)).queries:
            for token_key in filter(None, query.token_keys):
                self._tokens.remove(token_key)  # type: ignore[arg-type]

    def __call__(self, doclike: Doc | Span) -> list[Match]:
        """(match id, a token index for each id of the pattern). A Span counts from its start."""
        if not isinstance(doclike, Doc | Span):
            raise SdpError(f"The matcher takes a Doc or a Span, not {type(doclike).__name__}.")
        _, graph = words_and_graph(doclike, self.graph_key)
        token_hits = defaultdict(set)
        for token_key, start, _ in self._tokens(doclike) if len(self._tokens) else ():
            token_hits[token_key].add(start)
        search = _Search(doclike, graph)
        matches = [
            (match_id, words)
            for match_id, rule in self._rules.items()
            for query in rule.queries
            for words in search.run(query, token_hits)
        ]
        for i, (match_id, _) in enumerate(matches):
            if (on_match := self._rules[match_id].on_match) is not None:
                on_match(self, doclike, i, matches)
        return matches


class _Search:
    """Backtracking along the relations, so only words near a partial match are tried."""

    def __init__(self, doclike: Doc | Span, graph: SemGraph) -> None:
        self.doclike = doclike
        self.graph = graph.renumber({token.i: i for i, token in enumerate(doclike)})
        self.tops = set(self.graph.tops)
        self.links = Links(self.graph)

    def run(self, query: _Query, token_hits: dict[int, set[int]]) -> Iterator[list[int]]:
        def fits(place: int, word: int) -> bool:
            node, key = query.nodes[place], query.token_keys[place]
            return (
                (key is None or word in token_hits[key])
                and passes(node.sense, self.graph.senses.get(word))
                and node.is_top in (None, word in self.tops)
            )

        def extend(words: list[int], relations: list[Relation]) -> Iterator[list[int]]:
            if not relations:
                yield words
                return
            relation, *rest = relations
            related = self._related(words[relation.left], relation.operator, relation.label)
            if relation.right < len(words):
                if words[relation.right] in related:
                    yield from extend(words, rest)
                return
            for word in sorted(related):
                if word not in words and fits(relation.right, word):
                    yield from extend([*words, word], rest)

        first_key = query.token_keys[0]
        for word in (
            range(len(self.doclike)) if first_key is None else sorted(token_hits[first_key])
        ):
            if fits(0, word):
                yield from extend([word], query.relations)

    def _related(self, word: int, operator: str, label: StringTest) -> Iterable[int]:
        def deps(head: int) -> set[int]:
            return {edge.dep for edge in self.links.outgoing[head] if passes(label, edge.label)}

        def heads(dep: int) -> set[int]:
            return {edge.head for edge in self.links.incoming[dep] if passes(label, edge.label)}

        if operator in _ORDER_OPERATORS:
            sentence = self._sentences[word]
            before, after = range(sentence.start, word), range(word + 1, sentence.stop)
            return {".": after[:1], ".*": after, ";": before[-1:], ";*": before}[operator]
        step = deps if operator[0] == ">" else heads
        if operator in (">>", "<<"):
            return reachable(step(word), step)
        if operator[0] == "$":
            found = {dep for edge in self.links.incoming[word] for dep in deps(edge.head)} - {word}
        else:
            found = step(word)
        return {other for other in found if _SIDES[operator[1:]](other - word)}

    @cached_property
    def _sentences(self) -> list[range]:
        """The sentence of each word."""
        starts = [i for i, token in enumerate(self.doclike) if i == 0 or token.is_sent_start]
        sentences = map(range, starts, [*starts[1:], len(self.doclike)])
        return [sentence for sentence in sentences for _ in sentence]
