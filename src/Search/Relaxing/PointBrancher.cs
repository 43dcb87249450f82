using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.Relaxing;

/// <summary>Steers a tree search by the relaxation's point.</summary>
/// <remarks>
/// It splits a fractional column, chosen by pseudo-costs: the mean rise of the bound for each unit that earlier splits
/// have moved the column. Other decisions it turns towards the point, so that a descent rounds the point.
/// </remarks>
internal sealed class PointBrancher(EngineState state, LinearProgram program, bool[] isTime)
{
    const double Tolerance = 1e-4;

    /// <summary>By column, first down and then up. The last pair is over all columns.</summary>
    readonly (double Sum, int Count)[] gains = new (double, int)[2 * (program.Columns.Length + 1)];
    readonly Trail trail = state.Trail;
    (int Side, double Distance, double Objective)? last;

    /// <summary>Takes the bound that the last split has led to.</summary>
    public void Learn(double objective)
    {
        if (last is var (side, distance, before))
        {
            foreach (var index in (ReadOnlySpan<int>)[side, gains.Length - 2 + (side & 1)])
            {
                gains[index] =
                    (gains[index].Sum + (Math.Max(0, objective - before) / distance), gains[index].Count + 1);
            }
        }

        last = null;
    }

    public void Backtrack() => last = null;

    /// <summary>A decision that cuts the point off; null if it is whole. Truths go before numbers.</summary>
    public Literal? Split()
    {
        var (best, highest) = (-1, (IsTruth: false, Score: 0.0));
        foreach (var index in program.Basis)
        {
            if (index < program.Columns.Length && index != program.Goal && FractionOf(index) is > 0 and var fraction)
            {
                var score =
                    (program.Columns[index].IsTruth, Gain(2 * index, fraction) * Gain((2 * index) + 1, 1 - fraction));
                (best, highest) = score.CompareTo(highest) > 0 ? (index, score) : (best, highest);
            }
        }

        trail.Work += program.RowCount;
        if (best < 0)
        {
            return null;
        }

        var (part, floor) = (FractionOf(best), (long)Math.Floor(program.Point[best]));
        last = part >= 0.5 ? ((2 * best) + 1, 1 - part, program.Objective) : (2 * best, part, program.Objective);
        return part >= 0.5 ? program.Columns[best].AtLeast(floor + 1) : program.Columns[best].AtMost(floor);
    }

    /// <summary>Whether no column is left to split.</summary>
    public bool IsWhole()
    {
        foreach (var index in program.Basis)
        {
            if (index < program.Columns.Length && index != program.Goal && FractionOf(index) > 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Makes the fractional truth true that is nearest to it, which soon leads to a whole point.</summary>
    public Literal? Dive()
    {
        var (best, highest) = (-1, 0.0);
        foreach (var index in program.Basis)
        {
            if (index < program.Columns.Length && program.Columns[index].IsTruth && FractionOf(index) > highest)
            {
                (best, highest) = (index, FractionOf(index));
            }
        }

        trail.Work += program.RowCount / 2;
        return best < 0 ? Split() : program.Columns[best].AtLeast(1);
    }

    /// <summary>A decision on the same variable that agrees with the point, as far as that has a say.</summary>
    public Literal Turn(Literal literal)
    {
        if (program.ValueOf(literal) is { } truth)
        {
            return truth > 0.5 + Tolerance ? literal : truth < 0.5 - Tolerance ? !literal : literal;
        }

        if (program.ValueOf(new IntView(literal.Side, 0)) is not { } value)
        {
            var isWorse = trail.IsBoolean(literal.Variable) && Breach(literal) > Breach(!literal) + Tolerance;
            return isWorse ? !literal : literal;
        }

        // A decision that would fix the variable at one end goes all the way to the point instead.
        var (wanted, max) = ((long)Math.Round(value), -trail.Lower[literal.Side ^ 1]);
        return wanted >= literal.Bound ? literal
            : literal.Bound == max ? !new Literal(literal.Side, Math.Max(wanted, trail.Lower[literal.Side]) + 1)
            : !literal;
    }

    /// <summary>By how much the point breaks the precedences that a Boolean switches on.</summary>
    double Breach(Literal literal)
    {
        var worst = 0.0;
        foreach (var place in state.Precedences.GuardedBy(literal.Side))
        {
            var edge = state.Precedences.Edges[place];
            var source = program.ValueOf(new IntView(state.Precedences.SourceOf(place), edge.Offset));
            worst = Math.Max(worst, (source - program.ValueOf(new IntView(edge.Target, 0))) ?? 0);
        }

        return worst;
    }

    /// <summary>0 for a column that is whole, or not to be split.</summary>
    double FractionOf(int index)
    {
        var (value, (min, max), column) = (program.Point[index], program.Bounds.Now[index], program.Columns[index]);
        var fraction = value - Math.Floor(value);
        return fraction is > Tolerance and < 1 - Tolerance && value > min && value < max
            && (column.IsTruth || !isTime[column.Variable]) && !trail.IsAbsent(column.Variable)
                ? fraction
                : 0;
    }

    double Gain(int side, double distance)
    {
        var (sum, count) = gains[side].Count > 0 ? gains[side] : gains[gains.Length - 2 + (side & 1)];
        return distance * (1e-6 + (count == 0 ? 0 : sum / count));
    }
}
