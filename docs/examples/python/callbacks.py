"""Python functions as predicates, inside a tabled recursion, and py_call/2."""

import tabled

WORDS = {"cold", "cord", "card", "ward", "warm", "worm", "heat"}
engine = tabled.Engine()


@engine.predicate("neighbour", inputs=1, outputs=1)
def neighbour(word):
    for other in sorted(WORDS):
        if sum(a != b for a, b in zip(word, other, strict=True)) == 1:
            yield other


@engine.predicate("rhymes", inputs=2)
def rhymes(word, other):
    return word[1:] == other[1:]


engine.consult_text("""
    :- table ladder/2.
    ladder(Word, Word).
    ladder(From, To) :- ladder(From, Via), neighbour(Via, To).
""")
print(sorted(word for (word,) in engine.solve("ladder(cold, W), rhymes(W, yard)").rows()))
print(engine.once("catch(neighbour(hot, _), error(python_error(Class, _), _), true)"))
print(engine.once("py_call(statistics:median([3, 1, 2]), Median)"))

# Output:
# ['card', 'ward']
# Answer({'Class': 'ValueError'})
# Answer({'Median': 2})
