"""Every workload, by group. Its program is workloads/NAME.P, and its result is in workloads/expected.tsv."""

from benchmarks.jobs import Closure, Workload
from benchmarks.models import graphs, plain, sequences, shapes

BASE = ("path(X, Y)", "edge(X, Y)")
LEFT = [BASE, ("path(X, Y)", "path(X, Z)", "edge(Z, Y)")]
RIGHT = [BASE, ("path(X, Y)", "edge(X, Z)", "path(Z, Y)")]
DOUBLE = [BASE, ("path(X, Y)", "path(X, Z)", "path(Z, Y)")]

WORKLOADS = [
    Workload("tc_left", "tabling", graphs.tc_left, closure=Closure(LEFT, graphs.long_cycle)),
    Workload("tc_right", "tabling", graphs.tc_right, closure=Closure(RIGHT, graphs.long_cycle, source=0)),
    Workload("tc_double", "tabling", graphs.tc_double, closure=Closure(DOUBLE, graphs.short_cycle)),
    Workload("tc_random", "tabling", graphs.tc_random, closure=Closure(LEFT, graphs.random_graph)),
    Workload("same_generation", "tabling", graphs.same_generation),
    Workload("points_to", "tabling", graphs.points_to),
    Workload("grammar_ambiguous", "tabling", sequences.grammar_ambiguous),
    Workload("grammar_facts", "tabling", sequences.grammar_facts),
    Workload("grammar_lists", "tabling", sequences.grammar_lists),
    Workload("edit_distance", "tabling", sequences.edit_distance),
    Workload("state_search", "tabling", sequences.state_search),
    Workload("win_chain", "tabling", graphs.win_chain),
    Workload("win_random", "tabling", graphs.win_random),
    Workload("shortest_path", "tabling", graphs.shortest_path),
    Workload("horn_bottom_up", "tabling", sequences.horn_bottom_up),
    Workload("plain_nrev", "plain", plain.plain_nrev),
    Workload("plain_tak", "plain", plain.plain_tak),
    Workload("plain_queens", "plain", plain.plain_queens),
    Workload("plain_database", "plain", plain.plain_database),
    Workload("parity_atoms", "shapes", shapes.parity_atoms),
    Workload("grid_compound", "shapes", shapes.grid_compound),
    Workload("open_answers", "shapes", shapes.open_answers),
    Workload("collatz", "shapes", shapes.collatz),
    Workload("subset_sum", "shapes", shapes.subset_sum),
    Workload("dyck_paths", "shapes", shapes.dyck_paths),
    Workload("triangular", "abstraction", sequences.triangular, prologs=("xsb",)),
    Workload("triangular_variant", "abstraction", sequences.triangular, prologs=("xsb",)),
    Workload("consult", "loading", plain.consult, task="consult", facts=plain.fact_lines),
    Workload("rows_in", "python", plain.rows, task="rows_in", prologs=(), program="rows"),
    Workload("rows_out", "python", plain.rows, task="rows_out", prologs=(), program="rows"),
    # Its time is the wall-clock time of the whole process, and its result is the exit status.
    Workload("start_up", "process", None, task="start", program="idle"),
]
