using CpEngine.Testing.Cases;

namespace CpEngine.Testing.Checks;

/// <summary>Looks for a value that propagation leaves although no solution within the domains has it.</summary>
internal sealed class ConsistencyCheck(Instance instance, Consistency level)
{
    /// <summary>Support can only be denied with all solutions in hand, so this check may try more values than the others.</summary>
    const long Budget = 2_000_000;

    readonly Wording wording = new(instance.Model);

    public Breach? Run()
    {
        var enumerator = new AssignmentEnumerator(instance.Model, fillsHoles: level == Consistency.Bounds);
        var solutions = enumerator.Solutions(Budget).Select(values => new Solution(instance.Model.Model, values)).ToList();
        if (!enumerator.IsExhausted)
        {
            throw new ArgumentException("The case has too many assignments to check its consistency. Draw fewer or narrower variables.");
        }

        var probe = new Probe(instance);
        var walk = new Walk(probe, instance, isShared: true);
        do
        {
            if (walk.Holds && FindUnsupported(probe, solutions.FindAll(solution => IsWithin(probe, solution))) is { } detail)
            {
                return new($"Reaches{level}Consistency", detail, walk);
            }
        }
        while (walk.Advance());
        return null;
    }

    bool IsWithin(Probe probe, Solution solution) => Array.TrueForAll(instance.Model.Variables, variable =>
    {
        var (view, value) = (Probe.View(variable.Index), solution.Values[variable.Index]);
        var isInRange = value >= probe.Domains.Min(view) && value <= probe.Domains.Max(view);
        return solution.IsAbsent(variable) || (level == Consistency.Domain ? probe.Domains.Contains(view, value) : isInRange);
    });

    string? FindUnsupported(Probe probe, List<Solution> solutions)
    {
        if (solutions.Count == 0)
        {
            return "Propagation does not fail, although no solution is left.";
        }

        foreach (var variable in instance.Model.Variables.Where(variable => !probe.Trail.IsAbsent(variable.Index)))
        {
            var supported = solutions.Where(solution => !solution.IsAbsent(variable)).Select(solution => solution.Values[variable.Index]);
            var view = Probe.View(variable.Index);
            var left = level == Consistency.Domain ? probe.ValuesOf(variable.Index) : [probe.Domains.Min(view), probe.Domains.Max(view)];
            foreach (var value in left.Except(supported))
            {
                return $"Propagation leaves {wording.Name(variable.Index)} = {value}, which is part of no solution that is left.";
            }
        }

        return null;
    }
}
