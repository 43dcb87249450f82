using System.Runtime.CompilerServices;
using CpEngine.Extending;
using CpEngine.Propagators;

namespace CpEngine;

/// <summary>
/// Intervals overlap only if they have the same state, as in an oven that holds any number of parts at one temperature.
/// Those that are absent, or of length 0, conflict with nothing.
/// </summary>
public sealed class SameState : Constraint
{
    /// <summary>Order Booleans make proofs far shorter, but beyond this many pairs they cost more time and memory than they save.</summary>
    const long MaxPairs = 20_000;

    readonly IntervalVar[] intervals;
    readonly long[,]? changeovers;

    /// <summary>Creates the constraint, to add or to use in a formula.</summary>
    /// <param name="tasks">Each interval with its state, a number from 0.</param>
    /// <exception cref="ArgumentException">A state is negative.</exception>
    public SameState(IEnumerable<(IntervalVar Interval, int State)> tasks)
        : this(tasks, changeovers: null)
    {
    }

    /// <summary>Creates the constraint with changeover times, to add or to use in a formula.</summary>
    /// <param name="tasks">Each interval with its state, a number from 0.</param>
    /// <param name="changeovers">
    /// At [a][b], the least time from the end of any interval in state a to the start of any later one in state b, whatever runs
    /// between them. Its diagonal must be 0. Null means no changeovers.
    /// </param>
    /// <exception cref="ArgumentException">A state is negative or not in the matrix, or the matrix is not as described.</exception>
    public SameState(IEnumerable<(IntervalVar Interval, int State)> tasks, IEnumerable<IEnumerable<long>>? changeovers)
        : this([.. tasks ?? throw new ArgumentNullException(nameof(tasks))], StateNumbering.Square(changeovers), MaxPairs)
    {
    }

    /// <inheritdoc cref="SameState(IEnumerable{ValueTuple{IntervalVar, int}}, IEnumerable{IEnumerable{long}})"/>
    [OverloadResolutionPriority(-1)]
    public SameState(IEnumerable<(IntervalVar Interval, int State)> tasks, IEnumerable<IEnumerable<int>>? changeovers)
        : this(tasks, changeovers is null ? null : IntegerRows.Widen(changeovers))
    {
    }

    internal SameState((IntervalVar Interval, int State)[] tasks, long[,]? changeovers, long maxPairs)
        : base(Array.ConvertAll(tasks, task => task.Interval))
    {
        (Tasks, intervals) = (tasks.AsReadOnly(), Array.ConvertAll(tasks, task => task.Interval));
        var numbering = new StateNumbering(tasks, changeovers);
        (States, StateCount, this.changeovers) = (numbering.States, numbering.Count, numbering.Changeovers);
        HasOrderBooleans = numbering.PairsApart <= maxPairs;
    }

    /// <summary>The intervals and their states.</summary>
    internal IReadOnlyList<(IntervalVar Interval, int State)> Tasks { get; }

    /// <summary>The states, renumbered without gaps.</summary>
    internal int[] States { get; }

    internal int StateCount { get; }

    internal bool HasChangeovers => changeovers is not null;

    internal bool HasOrderBooleans { get; }

    internal static Codec Codec => Codec.Of<SameState>(
        "same-state",
        (writer, rule) =>
        {
            writer.List(rule.intervals.Zip(rule.States), task =>
            {
                writer.Part(task.First);
                writer.Number(task.Second);
            });
            int[] states = [.. Enumerable.Range(0, rule.HasChangeovers ? rule.StateCount : 0)];
            writer.List(states, from => writer.List(states, to => writer.Number(rule.changeovers![from, to])));
            writer.Flag(!rule.HasOrderBooleans);
        },
        reader => new(
            reader.List(() => (reader.Part<IntervalVar>(), reader.Index())),
            reader.List(() => reader.List(reader.Number)) is [_, ..] rows ? StateNumbering.Square(rows) : null,
            maxPairs: reader.Flag() ? -1 : MaxPairs));

    /// <inheritdoc/>
    public override bool IsSatisfiedBy(Solution solution)
    {
        var (starts, running, count) = (new long[intervals.Length], new int[intervals.Length], 0);
        for (var i = 0; i < intervals.Length; i++)
        {
            if (solution.IsPresent(intervals[i]) && solution[intervals[i].Length] > 0)
            {
                (starts[count], running[count]) = (solution[intervals[i].Start], i);
                count++;
            }
        }

        Array.Sort(starts, running, 0, count);
        var busyUntil = new long[StateCount];
        Array.Fill(busyUntil, long.MinValue);
        for (var k = 0; k < count; k++)
        {
            // Without changeovers, only the state of the previous start can still be busy.
            var (state, previous) = (States[running[k]], States[running[Math.Max(0, k - 1)]]);
            var (first, last) = HasChangeovers ? (0, StateCount - 1) : (previous, previous);
            for (var other = first; other <= last; other++)
            {
                if (other != state && busyUntil[other] + Changeover(other, state) > starts[k])
                {
                    return false;
                }
            }

            busyUntil[state] = Math.Max(busyUntil[state], solution[intervals[running[k]].End]);
        }

        return true;
    }

    /// <inheritdoc/>
    public override void Post(Setup setup)
    {
        if (StateCount < 2)
        {
            return;
        }

        var forward = Array.ConvertAll(intervals, interval => (IntervalView)interval);
        var backward = Array.ConvertAll(forward, view => view.Mirror());
        if (HasOrderBooleans)
        {
            StateOrders.Post(setup, this, forward);
        }
        else
        {
            setup.Add(new StatePrecedences(this, forward, isMirrored: false));
            setup.Add(new StatePrecedences(this, backward, isMirrored: true));
        }

        setup.Add(new StateOverload(this, forward));
        setup.Add(new StateOverload(this, backward));
    }

    /// <inheritdoc/>
    public override void Describe(Description description)
    {
        AddWordTo(description);
        description.IsComplete = true;
    }

    /// <inheritdoc/>
    public override Constraint Restate(Excerpt excerpt)
    {
        var near = excerpt.Near(this, reach: changeovers?.Cast<long>().DefaultIfEmpty().Max() ?? 0);
        return Of([.. near.Select(task => (excerpt.Of(intervals[task]), States[task]))], changeovers);
    }

    internal static SameState Of((IntervalVar Interval, int State)[] tasks, long[,]? changeovers) =>
        new(tasks, changeovers, MaxPairs);

    internal void AddWordTo(Description description) => description.States(intervals, States, changeovers);

    /// <summary>The changeover between two renumbered states.</summary>
    internal long Changeover(int from, int to) => changeovers?[from, to] ?? 0;
}
