"""Getting facts out of graphs: frames, patterns, exports and a glossary of labels."""
