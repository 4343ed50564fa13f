"""Learners that take strings and give classes. They know nothing of words or graphs."""
