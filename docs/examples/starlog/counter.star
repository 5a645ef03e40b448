% How many pulses have come before each moment. There is no end: use --until.

pulse(0).
pulse(T + 2) <- pulse(T).

count(0, 0).
count(T, N + 1) <- pulse(P), count(P, N), P < T, not(pulse(Q), P < Q, Q < T).
