% A key-value store with its history. An update shows just after it is made, so an increment
% can read the old value and write the new one at the same instant.

update(1, a, 4).
increment(2).
update(3, a, 7).

update(T, Key, Old + 1) <- increment(T), db(T, Key, Old).

db(T, Key, Value) <-
    update(Made, Key, Value), Made < T,
    not-exists Next, Other: (update(Next, Key, Other), Made < Next, Next < T).
