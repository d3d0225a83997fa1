\\ The library against PARI's hyperellpadicfrobenius, in one gp process on one thread.

read("benches/support.gp");
setrand(1);
ONE_THREAD = [["threads", 1]];

{
print("\nCold integrals between two ordinary discs, against PARI's matrix alone\n");
print("| g, p, n | coleman, ms | PARI, ms | times faster |\n|---|---|---|---|");
my(rows = [[1,7,10], [2,7,10], [2,11,20], [2,31,10], [2,101,10], [2,101,20], [2,1009,10], [3,11,10], [3,101,20], [5,13,10],
           [10,23,10], [2,7,50], [2,7,100], [2,7,300]], ratios = List());
my(row = (shape, d, full, note) ->
  my([g, p, n] = shape, times = race(() -> sample(d, p, n, full), [cold_integrals(p, n, ONE_THREAD), pari_matrix(p, n, full)]));
  printf("| %d, %d, %d%s | %.3f | %.2f | %.0f |\n", g, p, n, note, times[1], times[2], times[2] / times[1]);
  times[2] / times[1]);
foreach (rows, shape, listput(ratios, row(shape, 2 * shape[1] + 1, 0, "")));
printf("| geometric mean | | | %.0f |\n", vecprod(Vec(ratios))^(1 / #ratios));
foreach ([[2,7,10], [2,101,20]], shape, row(shape, 5, 1, ", p-adic coefficients"));
foreach ([[2,7,10], [2,101,10]], shape, row(shape, 6, 0, ", sextic"));
}

is_ordinary(f, p) = polcoef(hyperellcharpoly(Mod(1, p) * f), poldegree(f) \ 2) % p != 0;

\\ [f, D1, D2] at an ordinary prime, with four points in different discs of the x-line.
height_sample(g, p, n) =
{ while (1,
    my(f = sample(2 * g + 1, p, n)[1], xs = select(c -> kronecker(subst(f, x, c), p) == 1, [0..min(p, 40) - 1]), P);
    if (#xs < 4 || !is_ordinary(f, p), next);
    P = [[c, sqrt(subst(f, x, c) + O(p^(n + 20)))] | c <- xs[1..4]];
    return ([f, [[1, P[1]], [-1, P[2]]], [[1, P[3]], [-1, P[4]]]]));
}

\\ [f, generator]: a curve with a planted rational point.
chabauty_sample(g, p) =
{ while (1,
    my(f = x * sample(2 * g, p, 1)[1] + (1 + random(9))^2);
    if (poldisc(f) % p, return ([f, [[1, [0, sqrtint(polcoef(f, 0))]], [-1, oo]]])));
}

{
print("\nOther work, cold, in units of PARI's matrix for the same curve\n");
print("| work | g, p, n | coleman, ms | PARI, ms | ratio |\n|---|---|---|---|---|");
my(row = (name, shape, make, ours, theirs) ->
  my(times = race(make, [ours, theirs]));
  printf("| %s | %d, %d, %d | %.3f | %.2f | %.2f |\n", name, shape[1], shape[2], shape[3], times[1], times[2], times[1] / times[2]));
my(curve = (input, p, n) -> colemaninit(input[1], p, n, ONE_THREAD));

my(T = lift(ffinit(7, 3, 'a)), make = () -> my(f); until (poldisc(f * Mod(Mod(1, 7), T)) != 0, f = x^5 + Polrev(vector(5, i, Polrev(vector(3, j, random(7)), 'a)))); [f]);
row("matrix over Q_(p^3)", [2,7,10], make, input -> colemanfrobenius(curve(input, [T, 7], 10)), input -> hyperellpadicfrobenius(input[1], [T, 7], 10));

foreach ([[2,7,10], [2,13,10], [3,7,10], [3,13,10]], shape, my([g, p, n] = shape);
  row("Chabauty, to the list of zeros", shape, () -> chabauty_sample(g, p), input -> colemanchabauty(curve(input, p, n), [input[2]], , , 0), pari_matrix(p, n)));
foreach ([[2,7,10], [2,11,10], [2,13,10], [3,7,10], [3,11,10], [3,13,10]], shape, my([g, p, n] = shape, times = vector(15, i,
    my(input = chabauty_sample(g, p), k = 0, once = work -> my(start = getwalltime(), count = 0); until (getwalltime() - start > 20, work(); count++); (getwalltime() - start) / count * 1.);
    [once(() -> colemanchabauty(colemaninit(input[1], p, n, [["threads", 1], ["memory", 2^33 + k++]]), [input[2]])), once(() -> pari_matrix(p, n)(input))]));
  my(median = j -> vecsort([t[j] | t <- times])[8]);
  printf("| Chabauty by default, median of 15 | %d, %d, %d | %.3f | %.2f | %.2f |\n", g, p, n, median(1), median(2), median(1) / median(2)));
foreach ([[1,7,10], [2,7,10], [2,31,10], [3,11,10]], shape, my([g, p, n] = shape);
  row("all double integrals", shape, () -> sample(2 * g + 1, p, n + 30), input -> colemandouble(curve(input, p, n), input[2], input[3]), pari_matrix(p, n)));
row("all words to depth 4", [2,7,10], () -> sample(5, 7, 80), input -> colemaniteratedall(curve(input, 7, 10), input[2], input[3], 4), pari_matrix(7, 10));
foreach ([[2,7,10], [3,11,10], [2,503,10], [2,7,300]], shape, my([g, p, n] = shape);
  row("one local height", shape, () -> height_sample(g, p, n), input -> colemanheight(curve(input, p, n), input[2], input[3]), pari_matrix(p, n)));
}
