"""What in a text is running text, a heading, a list item, a quotation or page furniture.

Strings in, strings and offsets out. `mended.Layout` is what the rest of the package reads.
"""
