"""Tables of English words. They know nothing of graphs."""
