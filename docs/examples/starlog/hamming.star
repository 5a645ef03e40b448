% The numbers with no prime factor above 5. Each is its own time, so they come in order, and
% a model is a set, so each comes once. There is no end: use --until.

hamming(1).
hamming(N) <- hamming(M), (F = 2 ; F = 3 ; F = 5), *(M, F, N).
