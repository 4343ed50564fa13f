"""The values that the fields of a fact can have."""

POSSIBLE, NECESSARY, CONDITIONAL = "possible", "necessary", "conditional"
INTENDED, REPORTED, QUESTION, COMMAND = "intended", "reported", "question", "command"
MODALITIES = (POSSIBLE, NECESSARY, CONDITIONAL, INTENDED, REPORTED, QUESTION, COMMAND)
DUTIES = ("obligation", "permission", "prohibition", "exemption")
OBLIGATION, PERMISSION, PROHIBITION, EXEMPTION = DUTIES
# With POSSIBLE, the statuses of a Span.
AFFIRMED, DENIED = "affirmed", "denied"
