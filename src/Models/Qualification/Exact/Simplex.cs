namespace CpEngine.Models.Qualification;

/// <summary>
/// A dense simplex basis for a few equations whose columns arrive one at a time. It starts from costly artificial columns.
/// It only suggests multipliers: bounds are computed from them in integers, so rounding here cannot make one wrong.
/// </summary>
internal sealed class Simplex
{
    const double Tolerance = 1e-9;

    readonly double[][] inverse;
    readonly double[] values;
    readonly double[] costs;

    public Simplex(double[] rightHandSide, double artificialCost)
    {
        int rows = rightHandSide.Length;
        values = [.. rightHandSide];
        costs = [.. Enumerable.Repeat(artificialCost, rows)];
        inverse = [.. Enumerable.Range(0, rows).Select(row => Enumerable.Range(0, rows).Select(i => i == row ? 1.0 : 0.0).ToArray())];
    }

    /// <summary>The dual value of each equation.</summary>
    public double[] Duals() => [.. Enumerable.Range(0, values.Length).Select(i => inverse.Zip(costs, (row, cost) => cost * row[i]).Sum())];

    /// <summary>Brings a column into the basis if that lowers the cost.</summary>
    public bool TryEnter(double[] column, double cost)
    {
        double[] direction = [.. inverse.Select(row => Dot(row, column))];
        int leaving = -1;
        for (int row = 0; row < values.Length; row++)
        {
            if (direction[row] > Tolerance && (leaving < 0 || values[row] / direction[row] < values[leaving] / direction[leaving]))
            {
                leaving = row;
            }
        }

        if (leaving < 0 || cost - Dot(costs, direction) > -Tolerance * (1 + cost))
        {
            return false;
        }

        costs[leaving] = cost;
        values[leaving] /= direction[leaving];
        inverse[leaving] = [.. inverse[leaving].Select(entry => entry / direction[leaving])];
        for (int row = 0; row < values.Length; row++)
        {
            if (row != leaving)
            {
                values[row] -= direction[row] * values[leaving];
                inverse[row] = [.. inverse[row].Zip(inverse[leaving], (entry, pivot) => entry - (direction[row] * pivot))];
            }
        }

        return true;
    }

    static double Dot(double[] left, double[] right) => left.Zip(right, (a, b) => a * b).Sum();
}
