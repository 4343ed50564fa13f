"""Writes the words by which broken ones are mended: those that several collections of text use.

Those that nearly always have a capital inside a sentence keep it.

python -m scripts.word_list

It needs the folders `text` and `whole` in SDP_DATA or assets/.
"""

import re
from collections import Counter

from spacy_sdp.formats.files import read_lines
from spacy_sdp.layout.words import WORD_LIST
from spacy_sdp.training.corpora import find

from .bundled.entities.texts import ADVICE, whole_documents
from .running import run_script

# Beside a hyphen or an apostrophe, letters may be only a part of a word.
_WORD = re.compile(r"(?<![\w'’-])[^\W\d_]+(?![\w-])")
_INSIDE = re.compile(r"(?<=[a-z,] )[^\W\d_]+")


def main() -> None:
    files = sorted(find("text", ADVICE).glob("*.txt*"))
    texts = [
        *(" ".join(line for _, line in read_lines(path)) for path in files),
        *whole_documents(),
    ]
    counts, spread, capitals = Counter[str](), Counter[str](), Counter[str]()
    for text in texts:
        own = Counter(word.lower() for word in _WORD.findall(text) if not word[1:].isupper())
        counts.update(own)
        spread.update(own.keys())
        for word in _INSIDE.findall(text):
            capitals[word.lower()] += 1 if word[0].isupper() else -3
    # Any few letters occur now and then, as an abbreviation.
    least = {1: 20_000, 2: 300, 3: 30}
    words = [w for w, n in counts.items() if spread[w] > 1 and n >= least.get(len(w), 2)]
    spelt = (word.capitalize() if capitals[word] > 0 else word for word in sorted(words))
    WORD_LIST.write_text("\n".join(spelt) + "\n", "utf-8")
    print(f"{WORD_LIST}: {len(words):,} words")


if __name__ == "__main__":
    run_script(main)
