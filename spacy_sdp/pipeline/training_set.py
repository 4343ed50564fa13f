"""The examples for a component that learns from the whole corpus in `initialize`."""

from collections.abc import Callable, Iterable, Iterator

from spacy.language import Language
from spacy.training import Example

from ..errors import SdpError


def whole_corpus(
    get_examples: Callable[[], Iterable[Example]], nlp: Language | None, name: str
) -> Iterator[Example]:
    """Copies, annotated by the frozen annotating components that come before `name`.

    spaCy runs those before each update, but not before `initialize`.
    """
    examples = list(get_examples())
    docs: Iterable = (example.predicted.copy() for example in examples)
    if nlp is not None:
        training, order = nlp.config["training"], nlp.component_names
        if training["max_epochs"] == -1:
            raise SdpError(
                f"'{name}' needs the whole corpus at the start, but with max_epochs = -1 "
                "spaCy shows it only the first examples. Set training.max_epochs to 0."
            )
        earlier = order[: order.index(name)] if name in order else order
        chosen = set(training["frozen_components"]) & set(training["annotating_components"])
        for annotator in [nlp.get_pipe(other) for other in earlier if other in chosen]:
            docs = annotator.pipe(docs) if hasattr(annotator, "pipe") else map(annotator, docs)
    return (Example(doc, example.reference) for doc, example in zip(docs, examples))
