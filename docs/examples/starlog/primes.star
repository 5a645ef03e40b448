% Primes from their definition. There is no end: use --until.

natural(2).
natural(Next) <- natural(N), +(N, 1, Next).

prime(N) <- natural(N), not-exists P, K: (prime(P), natural(K), P =< K, K < N, *(P, K, N)).
