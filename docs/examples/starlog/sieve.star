% The sieve of Eratosthenes, with each number as its own time.
% A prime strikes out its square, and each struck number strikes the next multiple.

candidate(2).
candidate(N + 1) <- candidate(N), N + 1 < 5000.

struck(P * P, P) <- prime(P), P * P < 5000.
struck(M + P, P) <- struck(M, P), M + P < 5000.

prime(N) <- candidate(N), not(struck(N, _)).

println(N, prime(N)) <- prime(N).
