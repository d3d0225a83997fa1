\\ Curves that are not hyperelliptic, against PARI's hyperellpadicfrobenius in genus 3 at the same p and n = 10.

read("benches/support.gp");
setrand(1);
small() = random(19) - 9;

\\ [f, Q]: a hyperelliptic curve for PARI, and a Picard curve or a quartic through (0, 1) and (1, 2).
{
plane_sample(p, picard) =
  while (1,
    my(Q = if (picard, y^3 - x^4 - small() * x^3 - small() * x^2, y^4 + sum(i = 0, 4, sum(j = 0, min(3, 4 - i), small() * x^i * y^j))));
    Q -= polinterpolate([0, 1], [substvec(Q, [x, y], P) | P <- [[0, 1], [1, 2]]]);
    if (iferr(colemaninit(Q, p, 1), e, 0), return ([sample(7, p, 10)[1], Q])));
}

{
print("\nCold integrals of the basis between two discs, against PARI's matrix in genus 3\n");
print("| curve | p | coleman, ms | PARI, ms | ratio |\n|---|---|---|---|---|");
foreach ([1, 0], picard, foreach ([7, 11, 101, 1009], p,
  my(ours = input -> colemanintegrals(colemaninit(input[2], p, 10, [["threads", 1]]), [0, 1], [1, 2]));
  my(times = race(() -> plane_sample(p, picard), [ours, pari_matrix(p, 10)]));
  printf("| %s | %d | %.2f | %.2f | %.2f |\n", if (picard, "Picard", "quartic"), p, times[1], times[2], times[1] / times[2])));
foreach ([1009, 10007], p,
  my(ours = input -> colemancharpoly(colemaninit(input[2], p, 2, [["threads", 1]])));
  printf("| Picard, characteristic polynomial | %d | %.2f | | |\n", p, race(() -> plane_sample(p, 1), [ours])[1]));
}
