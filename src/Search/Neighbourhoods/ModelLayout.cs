using CpEngine.Kernel;

namespace CpEngine.Neighbourhoods;

/// <summary>Which intervals share resources, and which variables share constraints: what neighbourhoods are cut from.</summary>
internal sealed class ModelLayout
{
    public ModelLayout(ModelSnapshot model, IEnumerable<Constraint> globals, StopSignal stop)
    {
        var positions = new Dictionary<IntervalVar, int>();
        foreach (var interval in model.Intervals)
        {
            positions[interval] = positions.Count;
        }

        Resources =
            [.. globals.Select(global => global.ScopeIntervals.Select(interval => positions[interval]).ToArray()).Where(r => r.Length > 1)];
        Scopes = new int[model.Constraints.Length][];
        ScopesOf = [.. Enumerable.Range(0, model.Variables.Length + 1).Select(_ => new List<int>())];
        for (var scope = 0; scope < Scopes.Length; scope++)
        {
            stop.Poll();
            Scopes[scope] = [.. NodeWalk.Variables(model.Constraints[scope].Constraint).Select(variable => variable.Index)];
            Array.ForEach(Scopes[scope], variable => ScopesOf[variable].Add(scope));
        }
    }

    /// <summary>The intervals of each global constraint that has several.</summary>
    public int[][] Resources { get; }

    /// <summary>The variables of each constraint.</summary>
    public int[][] Scopes { get; }

    /// <summary>The constraints of each variable.</summary>
    public List<int>[] ScopesOf { get; }

    /// <summary>Up to <paramref name="size"/> variables, most of them reached from earlier ones through a constraint.</summary>
    public List<int> Walk(int size, Random random)
    {
        const int TriesPerVariable = 8, StepsPerJump = 16;
        var (reached, seen) = (new List<int>(), new HashSet<int>());
        for (var tries = 0; reached.Count < size && tries < TriesPerVariable * size; tries++)
        {
            var scopes = reached.Count == 0 || random.Next(StepsPerJump) == 0 ? [] : ScopesOf[reached[random.Next(reached.Count)]];
            var scope = scopes.Count == 0 ? null : Scopes[scopes[random.Next(scopes.Count)]];
            var variable = scope is null ? random.Next(1, ScopesOf.Length) : scope[random.Next(scope.Length)];
            if (seen.Add(variable))
            {
                reached.Add(variable);
            }
        }

        return reached;
    }
}
