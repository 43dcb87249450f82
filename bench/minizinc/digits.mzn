% Every product of two numbers, of two and three digits, that uses each digit once, and how its factors divide.
include "all_different.mzn";

var 10..99: a;
var 100..999: b;
var 10000..99999: product;
var int: remainder = (a - b) mod 7;
var int: gap = abs((a - b) div 7 + 60);

function array[int] of var int: digits(var int: number, int: count) = [number div pow(10, k) mod 10 | k in 0..count - 1];

constraint product = a * b;
constraint all_different(digits(a, 2) ++ digits(b, 3) ++ digits(product, 5)) :: domain;
constraint remainder != -1 \/ gap > 10;

solve :: int_search([a, b], input_order, indomain_split) satisfy;
