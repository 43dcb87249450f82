using CpEngine.Kernel;
using CpEngine.Propagators;
using CpEngine.Structure;

namespace CpEngine.Improving;

/// <summary>
/// Reads the windows of the tasks and the lags between them, and finds the jobs and cycles that those form.
/// </summary>
internal sealed class LagReader(LinearFacts facts, List<Activity> tasks, EventTable events, QuantityCompiler compiler)
{
    readonly List<Lag> lags = [.. events.Shared];

    public bool HasCycles { get; private set; }

    /// <summary>The tasks in an order that the forward lags allow.</summary>
    public int[] Order { get; private set; } = [];

    public void ReadWindows()
    {
        for (var point = 1; point < facts.PointCount; point++)
        {
            if (events[point] is not { } at)
            {
                continue;
            }

            var least = facts.Min[point] - at.Offset;
            var most = facts.Max[point] == LinearFacts.Unbounded ? Activity.Never : facts.Max[point] - at.Offset;
            foreach (var mode in tasks[at.Task].Modes)
            {
                if (at.Option is null || Array.IndexOf(mode.Flags, at.Option) >= 0)
                {
                    Narrow(mode, isEnd: at.Event % 2 == 1, least, most);
                }
            }
        }
    }

    public static void Narrow(Mode mode, bool isEnd, long least, long most)
    {
        if (isEnd)
        {
            (mode.EarliestEnd, mode.Deadline) = (Math.Max(mode.EarliestEnd, least), Math.Min(mode.Deadline, most));
        }
        else
        {
            (mode.Release, mode.LatestStart) = (Math.Max(mode.Release, least), Math.Min(mode.LatestStart, most));
        }
    }

    public void ReadDifferences()
    {
        var opposite = facts.Equalities.Select(tie => new Difference(tie.To, tie.From, -tie.Gap));
        foreach (var (from, to, gap) in facts.Differences.Concat(facts.Equalities).Concat(opposite))
        {
            TryAdd(events[from], events[to], gap, extra: null);
        }
    }

    /// <summary>Takes a row as a lag whose length depends on choices or modes, if it is one.</summary>
    public bool TryRead(SumFact row)
    {
        var times = row.Form.Terms.FindAll(term => events[facts.PointOf(term.Atom)] is not null);
        if (times is not [(var one, (1 or -1) and var sign), var (other, otherSign)] || otherSign != -sign
            || compiler.Of(row.Form.Terms.Except(times), row.Form.Constant + row.Slack) is not { } rest)
        {
            return false;
        }

        var (from, to) =
            (events[facts.PointOf(sign > 0 ? one : other)]!, events[facts.PointOf(sign > 0 ? other : one)]!);
        return from.Task != to.Task
            && (!rest.ReadsTimes || Array.TrueForAll(rest.Reads, read => read < 0 || read == from.Task))
            && TryAdd(from, to, 0, rest)
            && (!row.IsEquation || TryAdd(to, from, 0, QuantityCompiler.SumOf([(rest, -1)], 0)));
    }

    /// <summary>Takes a clause as a lag that a presence switches on, if it is one.</summary>
    public bool TryRead(IReadOnlyList<Constraint> clause)
    {
        var orders = clause.Where(alternative => Formula.FlagOf(alternative) is null).Take(2).ToList();
        return orders is [var order] && Implications.OrderOf(order) is var (from, to, gap)
            && compiler.Violation([.. clause.Where(alternative => alternative != order)]) is { ReadsTimes: false } binds
            && TryAdd(events[from], events[to], gap, new Quantity.If(
                binds, QuantityCompiler.Zero, new Quantity.Constant(Lag.Lapsed)));
    }

    /// <summary>
    /// Hands the lags to their tasks. Those that lead back in <see cref="Order"/> are as short as can be.
    /// </summary>
    public void Distribute()
    {
        var outgoing = new Rows<Lag>(tasks.Count, lags.ConvertAll(lag => (lag.Source, lag)));
        var components = ComponentsOf(outgoing);
        var sizes = tasks.CountBy(task => components[task.Id]).ToDictionary();
        tasks.ForEach(task => task.Cycle = sizes[components[task.Id]] > 1 ? components[task.Id] : -1);
        HasCycles = tasks.Exists(task => task.Cycle >= 0);
        var rank = Sort(outgoing);
        var incoming = new Rows<Lag>(tasks.Count, lags.ConvertAll(lag => (lag.Target, lag)));
        foreach (var task in tasks)
        {
            (task.After, task.BackOut) = Split(outgoing[task.Id]);
            (task.Before, task.BackIn) = Split(incoming[task.Id]);
            task.HasModalLags = task.Before.Concat(task.BackIn).Any(lag => lag.Extra is not null);
        }

        (Lag[], Lag[]) Split(ReadOnlySpan<Lag> all) => !HasCycles
            ? (all.ToArray(), [])
            : (Array.FindAll(all.ToArray(), IsForward), Array.FindAll(all.ToArray(), lag => !IsForward(lag)));

        bool IsForward(Lag lag) => Precedes(lag) && rank[lag.Source] < rank[lag.Target];
    }

    /// <summary>The connected components of lags and shared presences.</summary>
    public int[][] Jobs()
    {
        var ties = new Ties(tasks.Count);
        lags.ForEach(lag => ties.Join(lag.Source, lag.Target));
        tasks.ForEach(task => ties.Join(task.Id, task.Bundle?[0] ?? task.Id));
        int[][] jobs = [.. Order.GroupBy(task => ties[task]).OrderBy(job => job.Key).Select(job => job.ToArray())];
        foreach (var (index, job) in jobs.Index())
        {
            Array.ForEach(job, task => tasks[task].Job = index);
        }

        return jobs;
    }

    bool TryAdd(EventTime? from, EventTime? to, long gap, Quantity? extra)
    {
        StopSignal.PollCurrent();
        if (from is null || to is null || from.Task == to.Task)
        {
            return false;
        }

        if (from.Option is not null || to.Option is not null)
        {
            extra = compiler.IfPresent(from.Option, extra ?? QuantityCompiler.Zero, Lag.Lapsed);
            extra = compiler.IfPresent(to.Option, extra, Lag.Lapsed);
        }

        lags.Add(new(from.Event, to.Event, gap + from.Offset - to.Offset, extra));
        return true;
    }

    StrongComponents ComponentsOf(Rows<Lag> outgoing)
    {
        var (graph, components) = (new Digraph(tasks.Count), new StrongComponents(tasks.Count));
        foreach (var task in tasks)
        {
            graph.AddNode();
            foreach (var lag in outgoing[task.Id])
            {
                graph.AddArc(lag.Target);
            }
        }

        components.Find(graph);
        return components;
    }

    /// <summary>
    /// Whether a lag should order its tasks in a list: it is on no cycle, or keeps their starts in order.
    /// </summary>
    bool Precedes(Lag lag)
    {
        var (source, target) = (tasks[lag.Source], tasks[lag.Target]);
        if (source.Cycle < 0 || source.Cycle != target.Cycle)
        {
            return true;
        }

        var distance =
            lag.Gap + (lag.From == source.End ? source.Shortest : 0) - (lag.To == target.End ? target.Shortest : 0);
        return distance > 0
            || (distance == 0 && lag.To == target.Start && (lag.From == source.End || source.Id < target.Id));
    }

    /// <summary>Sorts the tasks topologically, and cuts whatever cycles remain at their first task.</summary>
    int[] Sort(Rows<Lag> outgoing)
    {
        var (waiting, rank, order) = (new int[tasks.Count], new int[tasks.Count], new List<int>(tasks.Count));
        lags.ForEach(lag => waiting[lag.Target] += Precedes(lag) ? 1 : 0);
        order.AddRange(Enumerable.Range(0, tasks.Count).Where(task => waiting[task] == 0));
        for (var (next, cut) = (0, 0); next < tasks.Count; next++)
        {
            if (next == order.Count)
            {
                cut = Array.FindIndex(waiting, cut, count => count > 0);
                waiting[cut] = 0;
                order.Add(cut);
            }

            rank[order[next]] = next;
            foreach (var lag in outgoing[order[next]])
            {
                if (Precedes(lag) && --waiting[lag.Target] == 0)
                {
                    order.Add(lag.Target);
                }
            }
        }

        Order = [.. order];
        return rank;
    }
}
