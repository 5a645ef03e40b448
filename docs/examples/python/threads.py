"""One engine in several threads, and cancelling a query from another."""

import threading
from concurrent.futures import ThreadPoolExecutor

import tabled

engine = tabled.Engine()
engine.consult_text("""
    :- table fib/2.
    fib(0, 0).
    fib(1, 1).
    fib(N, F) :- N > 1, A is N - 1, B is N - 2, fib(A, FA), fib(B, FB), F is FA + FB.
""")
with ThreadPoolExecutor() as pool:
    print(list(pool.map(lambda n: engine.once("fib(N, F)", N=n)["F"], [10, 50, 90])))

endless = engine.solve("repeat, fail")
threading.Timer(0.1, endless.cancel).start()
try:
    next(endless)
except tabled.CancelledError as error:
    print(error)

# Output:
# [55, 12586269025, 2880067194370816120]
# the query was cancelled
