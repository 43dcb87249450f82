using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>
/// A sequence of jobs that pass all machines in one order. Heads and tails give the makespan of a job at every place of
/// the sequence in one pass (Taillard, 1990), here with setups, releases, lags of both signs and held machines.
/// </summary>
internal sealed class FlowShop
{
    readonly Machine[] machines;
    readonly int width;
    readonly bool hasSetups, hasBackLags;

    /// <summary>By place and stage: when the jobs before that place have left the machine.</summary>
    readonly long[] heads;

    /// <summary>
    /// By the number of jobs from a place on, and stage: the time from the first one's start to the end.
    /// </summary>
    readonly long[] tails;

    /// <summary>By that number: the makespan of those jobs alone.</summary>
    readonly long[] alone;
    readonly long[] starts;
    int validHeads, validTails;

    FlowShop(TaskSystem system, Stage[][] routes)
    {
        (Routes, width) = (routes, routes[0].Length);
        machines = Array.ConvertAll(routes[0], stage => system.Machines[stage.Use.Machine]);
        hasSetups = Array.Exists(machines, machine => machine.Setups is not null);
        hasBackLags = system.HasCycles;
        (heads, tails) = (new long[(routes.Length + 1) * width], new long[(routes.Length + 1) * width]);
        (alone, starts) = (new long[routes.Length + 1], new long[width]);
        alone[0] = -Limits.MaxValue;
        Array.ConvertAll(machines, machine => machine.ReadyAt).CopyTo(heads, 0);
    }

    public Stage[][] Routes { get; }

    public List<int> Sequence { get; } = [];

    public long Work { get; set; }

    /// <summary>The shop of a system whose jobs cannot overtake each other; otherwise null.</summary>
    public static FlowShop? Of(TaskSystem system, Goal goal) =>
        Route.AllOf(system, goal) is [{ Length: > 1 } first, ..] routes
        && first.DistinctBy(stage => stage.Use.Machine).Count() == first.Length
        && routes.All(
            route => route.Select(stage => stage.Use.Machine).SequenceEqual(first.Select(stage => stage.Use.Machine)))
        && (first.All(stage => system.Machines[stage.Use.Machine].SharesOrder)
            || routes.All(route => route[..^1].All(LeavesNoRoom)))
            ? new(system, routes)
            : null;

    public void Clear()
    {
        Sequence.Clear();
        validHeads = validTails = 0;
    }

    public void Insert(int place, int job)
    {
        (validHeads, validTails) = (Math.Min(validHeads, place), Math.Min(validTails, Sequence.Count - place));
        Sequence.Insert(place, job);
    }

    public void RemoveAt(int place)
    {
        Sequence.RemoveAt(place);
        (validHeads, validTails) = (Math.Min(validHeads, place), Math.Min(validTails, Sequence.Count - place));
    }

    /// <summary>The place at which a job gives the least makespan, ties broken at random, and that makespan.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Place, long Makespan) BestPlace(int job, Dice dice)
    {
        var count = Sequence.Count;
        Work += (count - validHeads + count - validTails + count) * width / (hasSetups || hasBackLags ? 2 : 4);
        for (; validHeads < count; validHeads++)
        {
            Advance(validHeads, Routes[Sequence[validHeads]], heads.AsSpan((validHeads + 1) * width, width));
        }

        for (; validTails < count; validTails++)
        {
            Retreat(validTails, Routes[Sequence[count - 1 - validTails]]);
        }

        var (best, least, ties, route) = (0, long.MaxValue, 0, Routes[job]);
        for (var place = 0; place <= count; place++)
        {
            var makespan = Math.Max(alone[count - place], hasSetups
                || hasBackLags ? Through(place, route) : PlainlyThrough(place, route, least));
            ties = makespan < least ? 1 : makespan == least ? ties + 1 : ties;
            (best, least) = makespan < least
                || (makespan == least && dice.OneIn(ties)) ? (place, makespan) : (best, least);
        }

        return (best, least);
    }

    static bool LeavesNoRoom(Stage stage) => stage.Most <= stage.Length || stage.Holds <= 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    long PlainlyThrough(int place, Stage[] route, long enough)
    {
        var head = heads.AsSpan(place * width, route.Length);
        var tail = tails.AsSpan((Sequence.Count - place) * width, route.Length);
        var (ready, makespan) = (-Activity.Never, -Activity.Never);
        for (var k = 0; k < route.Length && makespan <= enough; k++)
        {
            ref var stage = ref route[k];
            var start = Max(ready, Max(head[k], stage.Release));
            (ready, makespan) = (start + stage.Least, Max(makespan, start + stage.Length + tail[k]));
        }

        return makespan;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    long Through(int place, Stage[] route)
    {
        Advance(place, route, starts);
        var (makespan, next) = (-Activity.Never, place < Sequence.Count && hasSetups ? Routes[Sequence[place]] : null);
        var tail = tails.AsSpan((Sequence.Count - place) * width, route.Length);
        for (var k = 0; k < route.Length; k++)
        {
            var setup = next is null ? 0 : machines[k].Setup(route[k].Use.Family, next[k].Use.Family);
            makespan = Max(makespan, starts[k] + setup + tail[k]);
        }

        return makespan;
    }

    /// <summary>When a job at a place leaves each machine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Advance(int place, Stage[] route, Span<long> leaves)
    {
        var head = heads.AsSpan(place * width, route.Length);
        var (ready, previous) = (-Activity.Never, place > 0 && hasSetups ? Routes[Sequence[place - 1]] : null);
        for (var k = 0; k < route.Length; k++)
        {
            ref var stage = ref route[k];
            var setup = hasSetups ? machines[k].Setup(previous?[k].Use.Family ?? 0, stage.Use.Family) : 0;
            var start = Max(ready, Max(head[k] + setup, stage.Release));
            (leaves[k], ready) = (start + stage.Length, start + stage.Least);
        }

        var next = leaves[route.Length - 1] - route[^1].Length;
        for (var k = hasBackLags ? route.Length - 2 : -1; k >= 0; k--)
        {
            ref var stage = ref route[k];
            var start = Max(leaves[k] - stage.Length, next - stage.Most);
            (leaves[k], next) = (Max(start + stage.Length, next - stage.Holds), start);
        }
    }

    /// <summary>The tails of a job that has so many after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Retreat(int after, Stage[] route)
    {
        var later = tails.AsSpan(after * width, route.Length);
        var own = tails.AsSpan((after + 1) * width, route.Length);
        var (next, rest) = (after > 0 && hasSetups ? Routes[Sequence[^after]] : null, -Activity.Never);
        for (var k = route.Length - 1; k >= 0; k--)
        {
            rest = Max(route[k].Least + rest, route[k].Length + Leaving(later, k));
            own[k] = rest = hasBackLags && k > 0 ? Max(rest, Leaving(later, k - 1) - route[k - 1].Holds) : rest;
        }

        var makespan = Max(alone[after], route[0].Release + own[0]);
        for (var k = 1; k < route.Length; k++)
        {
            own[k] = Max(own[k], own[k - 1] - route[k - 1].Most);
            makespan = Max(makespan, route[k].Release + own[k]);
        }

        alone[after + 1] = makespan;

        long Leaving(Span<long> tail, int k) =>
            tail[k] + (next is null ? 0 : machines[k].Setup(route[k].Use.Family, next[k].Use.Family));
    }

    /// <summary>A maximum without a branch, which these loops would often mispredict.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static long Max(long one, long other) => one - ((one - other) & ((one - other) >> 63));
}
