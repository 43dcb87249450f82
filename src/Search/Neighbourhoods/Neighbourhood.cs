using System.Runtime.InteropServices;

namespace CpEngine.Neighbourhoods;

internal enum NeighbourhoodKind
{
    /// <summary>Variables or tasks drawn at random.</summary>
    Scattered,

    /// <summary>Variables reached from one another through constraints.</summary>
    Connected,

    /// <summary>The tasks that run around one time.</summary>
    TimeWindow,

    /// <summary>The tasks of some resources, around one time.</summary>
    Resources,
}

/// <summary>One way of choosing what a move frees. Its size adapts so that about half of its moves are searched to the end.</summary>
internal sealed class Neighbourhood(NeighbourhoodKind kind, bool pinsTimes, ModelSnapshot model, ModelLayout layout, Random random)
{
    const double FirstSize = 24;
    const double Growth = 1.15;

    /// <summary>Each move keeps this much of the record of gains and costs.</summary>
    const double Memory = 0.99;

    double size = FirstSize;
    double gain;
    double cost;

    /// <summary>Whether the other tasks keep their times and not just their order. Such moves are narrow, but very cheap.</summary>
    public bool PinsTimes => pinsTimes;

    /// <summary>Recent gains for recent cost.</summary>
    public double Promise => (0.5 + gain) / (1 + cost);

    public void Fade() => (gain, cost) = (gain * Memory, cost * Memory);

    public void Record(bool wasExhausted, double moveGain, long work)
    {
        size = Math.Clamp(wasExhausted ? size * Growth : size / Growth, 2, Math.Max(2, model.Variables.Length));
        (gain, cost) = (gain + moveGain, cost + work);
    }

    /// <summary>Marks the variables to free. A task is free if its start is.</summary>
    public void Choose(Solution solution, bool[] isFree)
    {
        Array.Clear(isFree);
        switch (kind)
        {
            case NeighbourhoodKind.Scattered:
                for (var i = 0; i < size; i++)
                {
                    isFree[1 + random.Next(model.Variables.Length)] = true;
                }

                break;
            case NeighbourhoodKind.Connected:
                FreeConnected(isFree);
                break;
            default:
                FreeAroundOneTime(solution, isFree, kind == NeighbourhoodKind.TimeWindow ? model.Intervals : SomeResources());
                break;
        }
    }

    void FreeConnected(bool[] isFree)
    {
        var freed = new List<int>();
        for (var tries = 0; freed.Count < size && tries < 8 * size; tries++)
        {
            var scopes = freed.Count == 0 || random.Next(16) == 0 ? [] : layout.ScopesOf[freed[random.Next(freed.Count)]];
            var scope = scopes.Count == 0 ? null : layout.Scopes[scopes[random.Next(scopes.Count)]];
            var variable = scope is null ? 1 + random.Next(model.Variables.Length) : scope[random.Next(scope.Length)];
            if (!isFree[variable])
            {
                isFree[variable] = true;
                freed.Add(variable);
            }
        }
    }

    List<IntervalVar> SomeResources()
    {
        var (tasks, resources) = (new List<IntervalVar>(), layout.Resources.ToArray());
        random.Shuffle(resources);
        for (var i = 0; i < resources.Length && (i < 2 || tasks.Count < size); i++)
        {
            tasks.AddRange(resources[i].Select(task => model.Intervals[task]));
        }

        return tasks;
    }

    void FreeAroundOneTime(Solution solution, bool[] isFree, IEnumerable<IntervalVar> tasks)
    {
        var present = tasks.Where(solution.IsPresent).ToList();
        var starts = present.ConvertAll(task => solution[task.Start]);
        CollectionsMarshal.AsSpan(starts).Sort(CollectionsMarshal.AsSpan(present));
        var first = random.Next(present.Count) - (int)(size / 2);
        first = Math.Max(0, Math.Min(first, present.Count - (int)size));
        foreach (var task in present.Skip(first).Take((int)size))
        {
            isFree[task.Start.View.Variable] = true;
        }
    }
}
