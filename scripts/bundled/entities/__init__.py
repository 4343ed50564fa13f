"""Makes the bundled weights of sdp_entities: a tagger and a teacher, then the fast student."""
