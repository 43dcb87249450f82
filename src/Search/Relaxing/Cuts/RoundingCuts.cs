using CpEngine.Kernel;

namespace CpEngine.Relaxing;

/// <summary>
/// Mixed-integer rounding, in exact integers: of single rows, which gives knapsack covers and their kin, and of rows
/// of the tableau, which gives Gomory's cuts.
/// </summary>
/// <remarks>
/// A sum of rows is an equation over the distances t ≥ 0 of columns from their nearer bounds, and of rows from theirs.
/// All are whole. So Σ a t ≤ b gives Σ f(a) t ≤ f(b) for any f that is superadditive and does not fall.
/// </remarks>
internal sealed class RoundingCuts(Combination sum, Trail trail) : ISeparator
{
    /// <summary>The steps of f within one divisor. More make a deeper cut with larger weights.</summary>
    const long Resolution = 512;

    const int MaxTableauRows = 50, MaxSingleRows = 200, MaxDivisors = 6;

    /// <summary>A cut with more terms, or a larger weight, would slow or upset the simplex.</summary>
    const int MaxTerms = 500;
    const long MaxWeight = 1 << 24;

    /// <summary>A cut must be broken by this part of a divisor, so the point must be that far from whole.</summary>
    const double LeastFraction = 0.02;

    readonly List<Distance> distances = [];
    Int128 bound;

    public void Separate(LinearProgram program, List<Row> cuts)
    {
        var tight = program.ActiveRows.Where(row => row.Idleness == 0 && row.Norm * row.Norm > row.Terms.Length + 0.5);
        foreach (var row in tight.Take(MaxSingleRows))
        {
            Round(program, [new(row, 1)], scale: 1, cuts);
            Round(program, [new(row, -1)], scale: 1, cuts);
        }

        var fractional = program.Basis.ToArray().Index().Where(basic => basic.Item < program.Columns.Length)
            .Select(basic => (Row: basic.Index, Depth: 0.5 - Math.Abs(Fraction(program.Point[basic.Item]) - 0.5)))
            .Where(basic => basic.Depth > LeastFraction).OrderByDescending(basic => basic.Depth);
        foreach (var (row, _) in fractional.Take(MaxTableauRows))
        {
            var multipliers = program.TableauRow(row);
            Round(program, multipliers, Combination.ScaleOf(multipliers) / Resolution, cuts);
        }
    }

    static double Fraction(double value) => value - Math.Floor(value);

    static (Int128 Quotient, long Remainder) Divide(Int128 value, long divisor)
    {
        var (quotient, remainder) = Int128.DivRem(value, divisor);
        return remainder < 0 ? (quotient - 1, (long)remainder + divisor) : (quotient, (long)remainder);
    }

    /// <summary>The function f, for a bound that leaves a remainder. It is rounded down, which only weakens.</summary>
    static double Rounded(long weight, long divisor, long remainder)
    {
        var (quotient, rest) = Math.DivRem(weight, divisor);
        (quotient, rest) = rest < 0 ? (quotient - 1, rest + divisor) : (quotient, rest);
        var steps = rest <= remainder ? 0 : (long)(Math.BigMul(Resolution, rest - remainder) / (divisor - remainder));
        return Math.Abs(quotient) > MaxWeight ? double.NaN : (Resolution * quotient) + steps;
    }

    void Round(LinearProgram program, List<Multiplier> multipliers, double scale, List<Row> cuts)
    {
        if (scale == 0 || !Load(program, multipliers, scale))
        {
            return;
        }

        var (best, deepest) = (0L, 0.0);
        var divisors = distances.Where(distance => distance.Row is null && distance.Value > LeastFraction)
            .Select(distance => Math.Abs(distance.Weight)).Where(weight => weight > 1).Distinct().OrderDescending();
        foreach (var divisor in divisors.Take(MaxDivisors))
        {
            (best, deepest) = Depth(divisor) is var depth && depth > deepest ? (divisor, depth) : (best, deepest);
        }

        if (best > 0 && Write(program, best) is { } cut)
        {
            cuts.Add(cut);
        }
    }

    /// <summary>Writes a sum of rows as Σ weight × distance ≤ bound. False if it is too long.</summary>
    bool Load(LinearProgram program, List<Multiplier> multipliers, double scale)
    {
        sum.Clear();
        distances.Clear();
        foreach (var (row, value) in multipliers)
        {
            var (multiple, activity) = ((long)(value * scale), row.ActivityAt(program.Point));
            var (side, sign) = row.Upper - activity < activity - row.Lower ? (row.Upper, -1) : (row.Lower, 1);
            if (Math.Abs(side) == Row.Open)
            {
                return false;
            }

            sum.Add(row, multiple, side);
            if (row.Lower != row.Upper)
            {
                distances.Add(new(row, -1, side, sign, -sign * multiple, sign * (activity - side)));
            }
        }

        bound = sum.Bound;
        var largest = 0L;
        foreach (var column in sum.Columns)
        {
            largest = Math.Max(largest, Math.Abs(sum[column]));
        }

        foreach (var column in sum.Columns)
        {
            var (weight, value, (min, max)) = (sum[column], program.Point[column], program.Bounds.AtRoot[column]);

            // What is left of a weight that should have cancelled goes to the bound at which it can be dropped.
            var isNoise = Math.Abs((double)weight) * (max - min) <= 1e-7 * largest;
            var (origin, sign) = (isNoise ? weight > 0 : value - min <= max - value) ? (min, 1) : (max, -1);
            bound = checked(bound - Math.BigMul(weight, origin));
            if (!isNoise)
            {
                distances.Add(new(null, column, origin, sign, sign * weight, sign * (value - origin)));
            }
        }

        trail.Work += 20 + (4 * sum.Columns.Length);
        return distances.Count <= 2 * MaxTerms;
    }

    /// <summary>How far the point lies beyond the cut for a divisor.</summary>
    double Depth(long divisor)
    {
        var (quotient, remainder) = Divide(bound, divisor);
        var (violation, squares) = (-Resolution * (double)quotient, 1.0);
        foreach (var distance in distances)
        {
            var weight = Rounded(distance.Weight, divisor, remainder);
            (violation, squares) = (violation + (weight * distance.Value), squares + (weight * weight));
        }

        trail.Work += 3 * distances.Count;
        return violation > LeastFraction * Resolution && Int128.Abs(quotient) < 1L << 50
            ? violation / Math.Sqrt(squares)
            : 0;
    }

    Row? Write(LinearProgram program, long divisor)
    {
        var (quotient, remainder) = Divide(bound, divisor);
        var total = distances.Sum(
            distance => Math.Abs(Rounded(distance.Weight, divisor, remainder)) * (distance.Row?.TotalWeight ?? 1));
        if (total > Row.MaxWeight)
        {
            return null;
        }

        sum.Clear();
        sum.AddToBound(Resolution * quotient);
        foreach (var distance in distances)
        {
            var weight = distance.Sign * (long)Rounded(distance.Weight, divisor, remainder);
            if (distance.Row is { } row)
            {
                sum.Add(row, weight, distance.Origin);
            }
            else
            {
                sum.Add(distance.Column, weight);
                sum.AddToBound(Math.BigMul(weight, distance.Origin));
            }
        }

        var (terms, most) = (new List<Term>(), sum.Bound);
        foreach (var column in sum.Columns)
        {
            var (min, max) = program.Bounds.AtRoot[column];
            most -= min == max ? Math.BigMul(sum[column], min) : 0;
            if (sum[column] != 0 && min < max)
            {
                terms.Add(new(column, sum[column]));
            }
        }

        trail.Work += 10 * distances.Count;
        return terms.Count <= MaxTerms && terms.TrueForAll(term => Math.Abs(term.Weight) <= MaxWeight)
            ? Row.AtMost([.. terms], most)
            : null;
    }

    /// <summary>
    /// Sign × (a row's sum or a column, less the origin), with its weight and its value at the point.
    /// </summary>
    readonly record struct Distance(Row? Row, int Column, long Origin, int Sign, long Weight, double Value);
}
