using System.Collections;
using CpEngine.Kernel;
using CpEngine.Tree;

namespace CpEngine;

/// <summary>The solutions of a model, found one by one as they are asked for.</summary>
public sealed class SolutionEnumeration : IEnumerable<Solution>
{
    readonly ModelSnapshot model;
    readonly SolveOptions options;
    readonly CancellationToken cancellation;

    internal SolutionEnumeration(Model model, SolveOptions options, CancellationToken cancellation) =>
        (this.model, this.options, this.cancellation) = (options.Prepare(model) with { Objectives = [] }, options, cancellation);

    /// <summary>Why the last pass ran out of solutions: <see cref="StopReason.Completed"/> if it gave them all. Null until then.</summary>
    public StopReason? StopReason { get; private set; }

    /// <summary>Starts a pass over the solutions.</summary>
    public IEnumerator<Solution> GetEnumerator()
    {
        StopReason = null;
        var stop = new StopSignal(options.TimeLimit, cancellation);
        TreeSearch? search = null;
        for (var count = 0L; count < (options.SolutionLimit ?? long.MaxValue); count++)
        {
            if (Next(ref search, stop) is not { } solution)
            {
                yield break;
            }

            yield return solution;
        }

        StopReason = CpEngine.StopReason.SolutionLimit;
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    Solution? Next(ref TreeSearch? search, StopSignal stop)
    {
        try
        {
            stop.ThrowIfRaised();
            search?.SkipSolution();
            search ??= new(
                WorkerModel.Build(model, stop, options.Search), SearchStyle.For(options) with { Enumerates = true }, new(options.Seed));
            var outcome = Outcome.Restarted;
            while (outcome == Outcome.Restarted)
            {
                outcome = search.Run(options.WorkLimit ?? long.MaxValue);
            }

            if (outcome == Outcome.Solution)
            {
                return search.Solution;
            }

            StopReason = outcome == Outcome.Exhausted ? CpEngine.StopReason.Completed : stop.IsRaised ? Interruption()
                : CpEngine.StopReason.WorkLimit;
        }
        catch (SolveStoppedException)
        {
            StopReason = Interruption();
        }

        return null;

        StopReason Interruption() => stop.IsCancelled ? CpEngine.StopReason.Cancelled : CpEngine.StopReason.TimeLimit;
    }
}
