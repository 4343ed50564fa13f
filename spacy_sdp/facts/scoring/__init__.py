"""How far a fact can be trusted."""
