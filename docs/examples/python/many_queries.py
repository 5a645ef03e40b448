"""Copying an engine, and sharing out queries among processes. A Dask client can be the executor too."""

import pickle
from concurrent.futures import ProcessPoolExecutor

import tabled

if __name__ == "__main__":
    engine = tabled.Engine()
    engine.consult_text("""
        :- table steps/2.
        steps(1, 0).
        steps(N, S) :- N > 1, ( N mod 2 =:= 0 -> M is N // 2 ; M is 3 * N + 1 ), steps(M, T), S is T + 1.
    """)
    print(pickle.loads(pickle.dumps(engine)).once("steps(27, S)"))

    with ProcessPoolExecutor(2) as pool:
        results = engine.solve_many("steps(N, S)", [{"N": n} for n in range(1, 8)], executor=pool)
    print([answers[0]["S"] for answers in results])

# Output:
# Answer({'S': 111})
# [0, 1, 7, 2, 5, 8, 16]
