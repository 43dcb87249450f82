using CpEngine;
using static OverTime.Case;

namespace OverTime;

/// <summary>
/// One busy oven, and parts of four families that arrive over time, for the least total time to their ends.
/// </summary>
/// <remarks>
/// Whenever the oven is free, the greedy pass loads the parts of one family that have arrived, the oldest first, as far
/// as they fit. It picks the family that gives the most parts for the time.
/// </remarks>
static class Ovens
{
    const int Families = 4, Room = 12;

    /// <summary>A batch lasts as long as its longest part.</summary>
    public static Case WithBatches(int size)
    {
        var model = new Model();
        var parts = Parts(size, (name, length, release) => model.NewElasticInterval(name, length, null, release));
        model.AddBatches(parts, Room);
        return Load(model, parts, Room, changeover: 0);
    }

    /// <summary>Any number of parts come and go, and a change of family takes half an hour.</summary>
    public static Case WithStates(int size)
    {
        var (model, families) = (new Model(), Enumerable.Range(0, Families));
        var parts = Parts(size, (name, length, release) => model.NewInterval(name, length, release));
        model.AddSameState(
            parts.Select(part => (part.Task, part.Family)),
            families.Select(from => families.Select(to => from == to ? 0 : Hour / 2)));
        return Load(model, parts, int.MaxValue, Hour / 2);
    }

    static (IntervalVar Task, int Family, int Size)[] Parts(int size, Func<string, long, long, IntervalVar> newTask)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, size).Select(i => (
            newTask($"p{i}", random.Next(60, 120) * Minute, Now + (random.Next(25 * size) * Minute)),
            random.Next(Families),
            random.Next(1, 6)))];
    }

    static Case Load(Model model, (IntervalVar Task, int Family, int Size)[] parts, int room, long changeover)
    {
        model.Minimize(Expr.Sum(parts.Select(part => part.Task.End - part.Task.Start.LowerBound)));
        var (greedy, cost, time) = (new Assignment(model), 0L, Now);
        for (var waiting = parts.OrderBy(part => part.Task.Start.LowerBound).ToList(); waiting.Count > 0;)
        {
            time = Math.Max(time, waiting[0].Task.Start.LowerBound);
            var batch = waiting.TakeWhile(part => part.Task.Start.LowerBound <= time).GroupBy(part => part.Family)
                .Select(family => Fill(family, room))
                .MaxBy(tasks => (double)tasks.Count / tasks.Max(task => task.Length.LowerBound))!;
            var end = time + batch.Max(task => task.Length.LowerBound);
            foreach (var task in batch)
            {
                var own = Math.Min(end, time + task.Length.UpperBound);
                greedy.Place(task, time, own);
                cost += own - task.Start.LowerBound;
            }

            waiting.RemoveAll(part => batch.Contains(part.Task));
            time = end + changeover;
        }

        return new(model, greedy, cost);
    }

    static List<IntervalVar> Fill(IEnumerable<(IntervalVar Task, int Family, int Size)> parts, int room)
    {
        var batch = new List<IntervalVar>();
        foreach (var (task, _, size) in parts.Where(part => part.Size <= room))
        {
            batch.Add(task);
            room -= size;
        }

        return batch;
    }
}
