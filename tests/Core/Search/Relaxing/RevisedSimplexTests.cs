using CpEngine.Differences;
using CpEngine.Relaxing;

namespace CpEngine.Tests.Relaxing;

public class RevisedSimplexTests
{
    [Fact]
    public void It_agrees_with_the_exact_simplex_as_rows_and_bounds_change()
    {
        var outcomes = new List<SimplexOutcome>();
        Assert.All(Effort.Seeds(150), seed =>
        {
            var random = new Random(seed);
            var bounds = new (long Min, long Max)[random.Next(2, 9)];
            var simplex = new RevisedSimplex(Array.ConvertAll(bounds, _ => 1e-6 * random.Next(2)), new(0, 1));
            var rows = new List<(long[] Weights, long Least)>();
            for (var round = 0; round < 8; round++)
            {
                foreach (var column in Enumerable.Range(0, bounds.Length).Where(_ => round == 0 || random.Next(3) == 0))
                {
                    bounds[column] = column == 0 ? (-500, 500) : (random.Next(-4, 1), random.Next(0, 6));
                    simplex.SetBounds(column, bounds[column].Min, bounds[column].Max);
                }

                bool[] goes = [.. rows.Select((_, row) => simplex.IsSlack(row) && random.Next(3) == 0)];
                simplex.RemoveRows(row => goes[row]);
                rows = [.. rows.Where((_, row) => !goes[row])];
                for (var added = random.Next(3); added > 0; added--)
                {
                    var others = bounds.Skip(1).Select(_ => random.Next(2) * random.Next(-5, 6));
                    rows.Add(([random.Next(2), .. others], random.Next(-9, 7)));
                    Entry[] entries =
                        [.. rows[^1].Weights.Select((weight, i) => new Entry(i, weight)).Where(e => e.Value != 0)];
                    simplex.AddRow(entries, rows[^1].Least, double.PositiveInfinity);
                }

                outcomes.Add(simplex.Solve(budget: 1_000_000));
                var exact = ExactMinimum(bounds, rows);
                Assert.Equal(exact is null ? SimplexOutcome.Infeasible : SimplexOutcome.Optimal, outcomes[^1]);
                Assert.Equal(exact ?? simplex.Objective, simplex.Objective, tolerance: 1e-3);
            }
        });

        Assert.Equal([SimplexOutcome.Optimal, SimplexOutcome.Infeasible], outcomes.Distinct().Order());
    }

    [Fact]
    public void The_factors_solve_both_ways_and_replace_dependent_columns() => Assert.All(Effort.Seeds(100), seed =>
    {
        var (random, columns, factors) = (new Random(seed), new SparseMatrix(), new BasisFactors());
        var size = random.Next(1, 30);
        double[][] dense = [.. Enumerable.Range(0, size).Select(_ => Vector(random.Next(2, 6)))];
        dense[^1] = seed % 2 == 0 ? dense[0] : dense[^1];
        Array.ForEach(
            dense, line => columns.AddLine([.. line.Select((v, i) => new Entry(i, v)).Where(e => e.Value != 0)]));
        int[] basis = [.. Enumerable.Range(0, size).Select(row => random.Next(4) == 0 ? size + row : row)];
        factors.Factor(columns, basis);
        var matrix = Array.ConvertAll(
            basis, j => j < size ? dense[j] : [.. Enumerable.Range(size, size).Select(unit => unit == j ? 1.0 : 0)]);
        for (var change = 0; change < 4; change++)
        {
            var given = Vector(1);
            var (x, y) = (given.ToArray(), given.ToArray());
            factors.Solve(x);
            factors.SolveTransposed(y);
            for (var i = 0; i < size; i++)
            {
                Assert.Equal(given[i], matrix.Select((column, j) => column[i] * x[j]).Sum(), tolerance: 1e-6);
                Assert.Equal(given[i], matrix[i].Select((value, row) => value * y[row]).Sum(), tolerance: 1e-6);
            }

            var largest = x.Index().MaxBy(entry => Math.Abs(entry.Item)).Index;
            factors.Replace(largest, x);
            matrix[largest] = given;
        }

        double[] Vector(int sparsity) =>
            [.. Enumerable.Range(0, size).Select(_ => random.Next(sparsity) == 0 ? random.Next(-4, 4) + 0.5 : 0)];
    });

    static double? ExactMinimum((long Min, long Max)[] bounds, List<(long[] Weights, long Least)> rows)
    {
        var exact = new DualSimplex();
        exact.Clear();
        Array.ForEach(bounds, bound => exact.AddVariable(bound.Min));
        bounds.Index().ToList().ForEach(bound => exact.AddRow([(bound.Index, -1)], -bound.Item.Max));
        rows.ForEach(row => exact.AddRow([.. row.Weights.Index().Where(term => term.Item != 0)], row.Least));
        DualSimplex.Step step;
        while ((step = exact.Advance(mayCut: false)) == DualSimplex.Step.Moved)
        {
        }

        return step == DualSimplex.Step.Infeasible ? null : (double)(exact[0] * 1_000_000L).Floor / 1e6;
    }
}
