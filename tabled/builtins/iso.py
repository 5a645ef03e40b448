"""The control constructs and built-in predicates of ISO 13211-1, which a program may not redefine.

Any other built-in gives way to a program's own definition.
"""

_BY_ARITY = (
    "! true fail false repeat nl halt flush_output",
    r"""
    call \+ once throw var nonvar atom integer float number atomic compound callable ground acyclic_term
    asserta assertz retract retractall abolish current_predicate current_input current_output set_input
    set_output close flush_output get_char peek_char put_char get_code peek_code put_code get_byte
    peek_byte put_byte nl read write writeq write_canonical halt
    """,
    r"""
    , ; | -> *-> : call = \= == \== @< @> @=< @>= is =:= =\= < > =< >= =.. unify_with_occurs_check
    subsumes_term sort keysort copy_term term_variables clause close stream_property set_stream_position
    get_char peek_char put_char get_code peek_code put_code get_byte peek_byte put_byte read read_term write
    writeq write_canonical write_term char_conversion current_char_conversion atom_length atom_chars
    atom_codes char_code number_chars number_codes set_prolog_flag current_prolog_flag
    """,
    "call catch compare functor arg findall bagof setof open read_term write_term op current_op atom_concat",
    "call open",
    "call sub_atom",
    "call",
    "call",
    "call",
)
ISO_PREDICATES = frozenset((name, arity) for arity, names in enumerate(_BY_ARITY) for name in names.split())
