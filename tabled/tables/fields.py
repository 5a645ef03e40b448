"""The layout of the records that tabling keeps in vectors. `fields.pxd` repeats it."""

(
    TABLE_STATUS,  # while it is incomplete, its position on the completion stack
    TABLE_FLAGS,
    TABLE_WIDTH,  # the number of variables in its call, and so of cells in an answer
    TABLE_COUNT,
    TABLE_ANSWERS,  # an address in the arena or, past FEW_ANSWERS, ~n for the n-th large set
    TABLE_CALL,  # its policy's number << 32 | the row of its call
    TABLE_EXTRA,  # as its flags say or, for a general table, the next with the same key
    TABLE_FIELDS,
) = range(8)
# The other statuses are far from any entry, so that to take one for an entry fails at once.
COMPLETE, NEW, FREE = -1_000_000_001, -1_000_000_002, -1_000_000_003
(
    CONDITIONAL,  # one of its answers has been conditional
    OPEN,  # one of its answers has variables
    AGGREGATED,  # its answers supersede one another; TABLE_EXTRA is how many have been read
    DERIVED,  # its answers come from the general table in TABLE_EXTRA, not from clauses
    BUCKET,  # it has no call: its answers are the numbers of answers of the table in TABLE_EXTRA
    STALE,  # an update has invalidated it, and the next call will replace it
    GONE,  # no call will find it, and a sweep will free it once nothing reads it
) = (1 << bit for bit in range(7))
SUPERSEDED = 0  # in the last cell of an answer
FEW_ANSWERS = 8
BATCH_SIZE = 64

# The steps of a shape, and the ways in which a row can fit one.
SKIP, WHOLE, DESCEND = range(3)
FITS, WILD, NEVER = range(3)

# An entry on the completion stack. ENTRY_GENERATOR is its choice point, or 0 once that has gone.
ENTRY_TABLE, ENTRY_GENERATOR, ENTRY_FIELDS = 0, 1, 6
# SLG adds the heads of three lists of consumers: those that have had all its answers, those that wait
# for it under tnot/1, and those whose continuation leads to it.
ENTRY_IDLE, ENTRY_WAITING, ENTRY_OWNED = 2, 3, 4
ENTRY_PLACE = 5  # for the search for exact components
# SLTNF adds the code of its clauses, and the last round in which they ran.
ENTRY_CLAUSES, ENTRY_ROUND = 2, 3

# A leader: the oldest entry of a set of tables that depends on nothing older.
LEADER_ENTRY, LEADER_FIELDS = 0, 7
# SLG adds how far each of its stores reached when the leader was called.
LEADER_CONSUMERS, LEADER_QUEUE, LEADER_WAITERS, LEADER_AGENDA = 1, 2, 3, 4
# SLTNF adds its counts when the leader was called, and then for the current round: its number, the
# count of changes at its start, and the first entry that it may not have reached.
LEADER_CHANGES, LEADER_LOOPS, LEADER_ASSUMED = 1, 2, 3
LEADER_ROUND, LEADER_ROUND_CHANGES, LEADER_NEXT = 4, 5, 6

# A generator's choice point. Its frame holds the table, then the call's variables.
GENERATOR_ENTRY, GENERATOR_SIGN, GENERATOR_VARIABLES = range(3)
POSITIVE, NEGATIVE, UNCALLED = range(3)  # what the caller wants: answers, their absence, or nothing

# The choice point of a reader, which returns a table's answers one by one.
READER_TABLE, READER_NEXT, READER_CONSUMER, READER_VARIABLES = range(4)
FILTERING = -1  # in place of a consumer: its "variables" are terms of any kind, to unify with each answer

# A consumer: a call that met an incomplete table, with the continuation to run for each answer.
(
    CONSUMER_LINK,  # the next on the queue, idle list or waiting list; it is on at most one
    CONSUMER_SIBLING,  # the next with the same owner
    CONSUMER_TABLE,
    CONSUMER_OWNER,  # the table that its continuation gives answers to
    CONSUMER_NEXT,  # the first answer that it has not had, or -1 under tnot/1
    CONSUMER_WIDTH,
    CONSUMER_END,
    CONSUMER_ROW,  # CONSUMER_WIDTH terms to take an answer, the delay list, and the continuation: all stored
) = range(8)

# An atom of the residual program. The last three fields are scratch space for a pass over atoms.
ATOM_NUMBER, ATOM_VALUE, ATOM_RULES, ATOM_USES, ATOM_SUPPORT, ATOM_MARK, ATOM_FIELDS = range(7)
UNSETTLED, UNDEFINED, PROVED, REFUTED = range(4)
NO_RULE = -2

# Simplification's copy of a rule, and one use of an atom in it. ATOM_SUPPORT counts rules that are not false.
(
    RULE_HEAD,
    RULE_TERM,
    RULE_PENDING,  # how many of its literals are not yet true, or -1 if one is false
    RULE_MISSING,  # how many of its positive literals are not yet known to be derivable
    RULE_FIELDS,
) = range(5)
USE_RULE, USE_LITERAL, USE_NEXT, USE_FIELDS = range(4)
