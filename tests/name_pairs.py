"""Puts each pair of `entities/name_pairs.txt` into two sentences, and sees if they are joined."""

from pathlib import Path

PAIRS = Path(__file__).parent / "entities" / "name_pairs.txt"
# A first and a second sentence about each kind of thing.
FRAMES = {
    "person": ("{} gave a speech on Monday.", "{} signed the letter."),
    "org": ("{} hired new staff last year.", "{} published a report."),
    "place": ("Many tourists visit {}.", "It rained in {} all week."),
    "thing": ("The article describes {}.", "Few people know much about {}."),
}


def joined_pairs(nlp):
    """For "!=" and for "=", whether the names of each line are one entity."""
    joined = {"!=": {}, "=": {}}
    for line in (line for line in PAIRS.read_text("utf-8").splitlines() if line[0] != "#"):
        sign = "!=" if "!=" in line else "="
        text, lasts = "", []
        for number, side in enumerate(line.split(f" {sign} ")):
            name, kind = side.split("/")
            before, after = FRAMES[kind][number].split("{}")
            text += before + (name if before else name[0].upper() + name[1:])
            lasts.append(len(text.rstrip(".")) - 1)
            text += f"{after} ".removeprefix("." * name.endswith("."))
        doc = nlp(text)
        tokens = (doc.char_span(i, i + 1, alignment_mode="expand")[0] for i in lasts)
        one, other = (token._.sem_entity for token in tokens)
        joined[sign][line] = one is not None and one == other
    return joined
