"""How far converted Redwoods agrees with the official DM sample, and what converting costs.

SDP_DATA=... python benchmarks/redwoods_agreement.py
"""

import os
import time
from collections import Counter
from pathlib import Path

from delphin.codecs import simplemrs

from spacy_sdp import formats
from spacy_sdp.redwoods import read_profile
from spacy_sdp.redwoods.profile import Profile
from spacy_sdp.scoring import score_sentences


def main() -> None:
    data = Path(os.environ.get("SDP_DATA", "assets"))
    profile = data / "redwoods" / "wsj00"
    skipped = Counter[str]()
    start = time.process_time()
    converted = list(read_profile(profile, report=skipped))
    converting = time.process_time() - start

    analyses = [item.mrs for item in Profile(profile).items() if item.mrs]
    start = time.process_time()
    for analysis in analyses:
        simplemrs.decode(analysis)
    decoding = time.process_time() - start

    official = {s.id: s for s in formats.read(data / "sdp2015-sample" / "dm.sdp")}
    system = [s for s in converted if s.id in official and s.words == official[s.id].words]
    scores = score_sentences([official[s.id] for s in system], system)
    print(f"{len(system)} of {len(official)} official sentences have the same tokens")
    print(*(f"{key} {scores[key]:.1f}" for key in ("LP", "LR", "LF", "UF", "LM")), sep="  ")
    print(f"{len(converted)} sentences converted; skipped: {dict(skipped)}")
    print(
        f"{1000 * converting / len(converted):.1f} ms a sentence, {converting / decoding:.2f} "
        "times what PyDelphin takes to decode the MRSs alone"
    )


if __name__ == "__main__":
    main()
