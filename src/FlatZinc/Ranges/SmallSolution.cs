using CpEngine.FlatZinc.Syntax;

namespace CpEngine.FlatZinc.Ranges;

/// <summary>
/// If the constraints on some variables are linear once the others are fixed and each "or" is settled, then with any
/// solution they have a small one: at most k + 1 times the largest subdeterminant of the system, for k variables
/// (Schrijver, Theory of Linear and Integer Programming, chapter 17). Differences are totally unimodular, so each
/// other row multiplies that by the sum of its coefficients at most.
/// </summary>
/// <param name="bounds">The bounds of all variables.</param>
/// <param name="isLoose">Which variables have no bounds that are of use.</param>
internal sealed class SmallSolution(ImpliedBounds bounds, Func<Term, bool> isLoose)
{
    readonly HashSet<long> variables = [];
    int hiddenVariables;
    double largestConstant;
    double largestRow = 2;
    double rowProduct = 1;

    /// <summary>A size that the loose variables need not exceed; infinite if none is known.</summary>
    /// <param name="calls">The constraints.</param>
    /// <param name="constant">The largest constant in any further bounds on single variables.</param>
    public double Size(List<Call> calls, double constant)
    {
        largestConstant = constant;
        foreach (var call in calls.Where(call => Call.Flatten(call.Arguments).Any(isLoose)))
        {
            variables.UnionWith(Call.Flatten(call.Arguments).Where(isLoose).Select(term => term.Value));
            if (!TryAdd(call))
            {
                return double.PositiveInfinity;
            }
        }

        var count = variables.Count + hiddenVariables + 1.0;
        var growth = rowProduct == 1 ? 1 : count * Math.Min(rowProduct, Math.Pow(largestRow, count));
        return count * (largestConstant + 1) * growth;
    }

    bool TryAdd(Call call)
    {
        if (call.Sum is { } sum)
        {
            double[] weights = [.. sum.Where(part => isLoose(part.Term)).Select(part => part.Weight)];
            var constant = sum.Where(part => !isLoose(part.Term))
                .Sum(part => Math.Abs(part.Weight) * bounds[part.Term].Size);
            return Add(weights is [] or [1 or -1] or [1, -1] or [-1, 1] ? 1 : weights.Sum(Math.Abs), constant);
        }

        Term[] terms = [.. Call.Flatten(call.Arguments)];
        var size = terms.Where(term => !isLoose(term)).Select(term => bounds[term].Size).DefaultIfEmpty().Max()
            + terms.Length;
        switch (call.Stem, call.Arguments)
        {
            case ("int_times", [var x, var y, _]):
                return !(isLoose(x) && isLoose(y)) && Add(size, size * size);
            case ("int_div" or "int_mod", [_, var divisor, _]):
                hiddenVariables++;
                return !isLoose(divisor) && Add(size * size, size * size);
            case ("int_pow" or "int_pow_fixed", _):
                return false;
            case ("int_abs", _):
                return Add(2, size);
            case ("fzn_disjunctive" or "fzn_disjunctive_strict" or "fzn_cumulative", [_, .. var amounts]):
                return AddTasks(amounts, size);
            case ("cpengine_diffn" or "cpengine_diffn_nonstrict", [_, var widths, _, var heights]):
                return AddTasks([widths, heights], size);
            case ("cpengine_bin_packing_load" or "cpengine_cost_regular", _):
                // A load or a cost adds up constants.
                return Add(1, size * size);
            case ("cpengine_alternative", [_, _, var length, _, _, var lengths]):
                return AddTasks([length, lengths], size);
            case (_, [_, _, .. var amounts]) when call.Stem.EndsWith("_opt", StringComparison.Ordinal):
                return AddTasks(amounts, size);
            default:
                // Extrema, elements, sets, tables and the like only compare their arguments.
                return Add(1, 2 * size);
        }
    }

    /// <summary>
    /// Starts are only compared, but loose durations and demands are added up, in any number of rows.
    /// </summary>
    bool AddTasks(Term[] amounts, double size)
    {
        var loose = Call.Flatten(amounts).Count(isLoose);
        rowProduct = loose > 0 ? double.PositiveInfinity : rowProduct;
        return loose > 0 ? Add(loose + 4, size * size) : Add(1, 2 * size);
    }

    bool Add(double row, double constant)
    {
        (largestRow, largestConstant) = (Math.Max(largestRow, row), Math.Max(largestConstant, constant));
        rowProduct *= Math.Max(1, row);
        return true;
    }
}
