"""The first stage: words, tags, lemmas, both graphs, and the list or quotation around them."""
