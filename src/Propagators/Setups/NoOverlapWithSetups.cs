using CpEngine.Extending;
using CpEngine.Propagators;

namespace CpEngine;

/// <summary>The intervals share a machine that needs time to be set up between them.</summary>
/// <remarks>A task that is absent or has length 0 takes no part: it needs no setup and causes none. The machine may stay empty.</remarks>
public sealed class NoOverlapWithSetups : Constraint
{
    /// <summary>Creates the constraint, to add or to use in a formula.</summary>
    /// <param name="intervals">The tasks.</param>
    /// <param name="setups">The setup times, for the tasks in the same order.</param>
    /// <exception cref="ArgumentException">The setups are for another number of tasks.</exception>
    public NoOverlapWithSetups(IEnumerable<IntervalVar> intervals, SetupTimes setups)
        : this(setups ?? throw new ArgumentNullException(nameof(setups)), [.. intervals])
    {
    }

    NoOverlapWithSetups(SetupTimes setups, IntervalVar[] intervals)
        : base(intervals)
    {
        Setups = setups.TaskCount == intervals.Length
            ? setups
            : throw new ArgumentException($"The machine has {intervals.Length} tasks, but its setups are for {setups.TaskCount}.");
        WithoutSetups = new NoOverlap(intervals, isStrict: false, DisjunctiveRules.All & ~DisjunctiveRules.OrderBooleans);
    }

    /// <summary>The tasks.</summary>
    public IReadOnlyList<IntervalVar> Intervals => WithoutSetups.Intervals;

    /// <summary>The setup times.</summary>
    public SetupTimes Setups { get; }

    /// <summary>
    /// The relaxation that brings the global rules. The order Booleans are this constraint's own, since they carry the setups.
    /// </summary>
    internal NoOverlap WithoutSetups { get; }

    /// <summary>Turning this off filters a small machine as if it were a large one.</summary>
    internal bool MayUsePairs { get; init; } = true;

    internal static Codec Codec => Codec.Of<NoOverlapWithSetups>(
        "no-overlap-with-setups",
        (writer, rule) =>
        {
            writer.List(rule.Intervals, writer.Part);
            writer.Part(rule.Setups);
            writer.Flag(!rule.MayUsePairs);
        },
        reader =>
            new(reader.List(reader.Part<IntervalVar>), reader.Part<SetupTimes>()) { MayUsePairs = !reader.Flag() });

    /// <summary>The tasks that are present in a solution, in the order in which they run.</summary>
    public IReadOnlyList<IntervalVar> SequenceIn(Solution solution) => WithoutSetups.SequenceIn(solution);

    /// <inheritdoc/>
    public override bool IsSatisfiedBy(Solution solution)
    {
        var runs = Intervals.Index()
            .Where(task => solution.IsPresent(task.Item) && solution[task.Item.Length] > 0)
            .Select(task => (task.Index, Start: solution[task.Item.Start], End: solution[task.Item.End]))
            .OrderBy(run => run.Start)
            .ToArray();
        if (Setups.HasFirst && runs is [var first, ..] && first.Start < Setups.First(first.Index))
        {
            return false;
        }

        var reach = Setups.Scope == SetupScope.NextTask || Setups.IsByFamily ? 1 : runs.Length;
        for (var later = 1; later < runs.Length; later++)
        {
            for (var earlier = Math.Max(0, later - reach); earlier < later; earlier++)
            {
                if (runs[earlier].End + Setups.Between(runs[earlier].Index, runs[later].Index) > runs[later].Start)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <inheritdoc/>
    public override void Post(Setup setup)
    {
        IntervalView[] tasks = [.. Intervals.Select(task => (IntervalView)task)];
        var gaps = new LeastGaps(setup, tasks, Setups);
        var hasPairs = MayUsePairs && Disjunctive.AffordsPairs(setup, tasks.Length);
        if (hasPairs)
        {
            var orders = new SetupOrders(setup, tasks, gaps);
            setup.MachineOrders.Add(tasks, orders.Before);
            if (gaps.HasShortcuts)
            {
                DirectSuccessors.Post(setup, tasks, Setups, gaps, orders);
            }
        }
        else
        {
            setup.Add(new DetectableSetups(tasks, gaps, Setups.Longest(), isMirrored: false));
            setup.Add(new DetectableSetups(Array.ConvertAll(tasks, task => task.Mirror()), gaps, Setups.Longest(), isMirrored: true));
        }

        if (Setups.HasFirst || (gaps.HasShortcuts && !hasPairs))
        {
            setup.Add(new NextSetups(tasks, Setups, isFirstOnly: hasPairs || !gaps.HasShortcuts));
        }

        setup.Post(WithoutSetups);
    }

    /// <inheritdoc/>
    public override void Describe(Description description)
    {
        description.Sequence(Intervals, Setups);
        if (Setups.HasFirst)
        {
            FirstReleases.Describe(description, Intervals, Setups);
        }

        description.IsComplete = true;
    }

    /// <inheritdoc/>
    public override Constraint Restate(Excerpt excerpt)
    {
        // Leaving out a task makes others neighbours, or the first, which matters only to some setups.
        var tasks = ScopeIntervals;
        var near = (Setups.HasFirst || Setups.Scope == SetupScope.NextTask) && excerpt.IsMet(this)
            ? Vicinity.Of(excerpt, tasks, new Lineup(this, tasks, Setups).OrderIn(excerpt.Pinned), Setups.Longest())
            : excerpt.Near(this, reach: Setups.Longest());
        return new NoOverlapWithSetups(near.Select(task => excerpt.Of(Intervals[task])), Setups.For(near));
    }
}
