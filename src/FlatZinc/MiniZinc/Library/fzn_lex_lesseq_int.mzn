predicate cpengine_lex_lesseq_int(array[int] of var int: xs, array[int] of var int: ys);

predicate fzn_lex_lesseq_int(array[int] of var int: xs, array[int] of var int: ys) = cpengine_lex_lesseq_int(xs, ys);
