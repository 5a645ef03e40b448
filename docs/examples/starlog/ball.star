% A ball leaves the floor at speed 1 under gravity 1, and each bounce halves its speed.
% It bounces infinitely often before time 4, so use --until with an earlier time.

bounce(0, 1).
bounce(T, Speed) <- flight(T, 0, Velocity), *(Speed, -2, Velocity).

flight(T, Height, Velocity) <-
    bounce(Left, Speed), +(Left, Aloft, T), Aloft > 0,
    +(Velocity, Aloft, Speed),
    Height is Speed * Aloft - Aloft * Aloft / 2, Height >= 0.
