using CpEngine.Kernel;
using CpEngine.Solving;

namespace CpEngine.Tree;

/// <summary>Reads the lower bounds of an engine state as values, and returns them only if the checker accepts them.</summary>
internal sealed class SolutionReader(WorkerModel model, SearchStyle style)
{
    /// <summary>The work of checking one variable or constraint.</summary>
    const long WorkPerItem = 10;

    readonly Trail trail = model.State.Trail;

    /// <summary>The solution where the search has nothing left to decide.</summary>
    public Solution? AtLeaf()
    {
        var solution = Check(LowerBounds());
        if (solution is null && !style.Enumerates)
        {
            style.Observer?.Rejected(model.State);
        }

        return solution is not null && style.Enumerates && !AgreesWithTruths(solution) ? null : solution;
    }

    /// <summary>The better solution at a node where only helper variables are open, if it is one.</summary>
    public Solution? BeforeHelpers() => Earliest() is { } solution && AgreesWithTruths(solution) ? solution : null;

    /// <summary>The earliest times, if they are a solution already and keep within the bounds on the costs.</summary>
    public Solution? Earliest() => Improving(LowerBounds());

    /// <summary>The given values, if they are a solution and keep within the bounds on the costs.</summary>
    public Solution? Improving(long[] values)
    {
        if (Check(values) is not { } solution)
        {
            return null;
        }

        var costs = Ranking.CostsOf(solution, model.Model.Objectives);
        return Enumerable.Range(0, costs.Length).All(i => costs[i] <= model.Setup.Max(model.Costs[i])) ? solution : null;
    }

    long[] LowerBounds()
    {
        var values = new long[model.State.ModelVariables + 1];
        for (var variable = 1; variable < values.Length; variable++)
        {
            values[variable] = trail.Lower[2 * variable];
        }

        return values;
    }

    Solution? Check(long[] values)
    {
        trail.Work += WorkPerItem * (values.Length + model.Model.Constraints.Length);
        return Checker.Accept(model.Model, values);
    }

    /// <summary>
    /// While helpers are open, a decision on a constraint's truth may be wrong unnoticed. The solution then belongs to
    /// the other branch.
    /// </summary>
    bool AgreesWithTruths(Solution solution) => model.Brancher is null
        || model.Setup.Translator.Truths.All(truth => !trail.IsFalse(solution.Satisfies(truth.Key) ? truth.Value : !truth.Value));
}
