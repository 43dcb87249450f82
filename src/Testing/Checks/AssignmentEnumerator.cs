namespace CpEngine.Testing.Checks;

/// <summary>
/// Tries a model's assignments variable by variable, and asks each constraint's checker once its last variable has a value.
/// </summary>
internal sealed class AssignmentEnumerator
{
    /// <summary>A wider variable is a mistake in the test, such as an interval without a deadline.</summary>
    const long MostValues = 100_000;

    /// <summary>A case gets about this many values tried, which takes some milliseconds.</summary>
    const long Budget = 30_000;

    /// <summary>A larger case spends them on this many dives from random places.</summary>
    const int Dives = 150;

    readonly ModelSnapshot model;
    readonly long[][] domains;
    readonly (Constraint Reader, HashSet<int> Variables)[][] scopesByLastVariable;

    public AssignmentEnumerator(ModelSnapshot model, bool fillsHoles)
    {
        this.model = model;
        if (Array.Find(model.Variables, variable => variable.Values is null && variable.Max - variable.Min > MostValues) is { } wide)
        {
            throw new ArgumentException($"'{wide.Name}' has too many values to try them all. Give it narrow bounds, or a deadline.");
        }

        domains = [[0], .. model.Variables.Select(variable => variable.Values is { } values && !fillsHoles ? values : Between(variable))];
        var scopes = model.Constraints.Select(added => added.Constraint)
            .Select(reader => (reader, Variables: NodeWalk.Variables(reader).Select(read => read.Index).ToHashSet()))
            .ToLookup(scope => scope.Variables.DefaultIfEmpty().Max());
        scopesByLastVariable = [.. Enumerable.Range(0, domains.Length).Select(last => scopes[last].ToArray())];
    }

    /// <summary>Whether the last enumeration came to its end.</summary>
    public bool IsExhausted { get; private set; }

    /// <summary>All solutions if they can be found within the budget, or else a sample. <see cref="IsExhausted"/> says which.</summary>
    public List<long[]> AllOrSample(Random random)
    {
        var solutions = Solutions(Budget).ToList();
        if (IsExhausted)
        {
            return solutions;
        }

        solutions = [.. Enumerable.Range(0, Dives).SelectMany(_ => Solutions(Budget / Dives, random))];
        IsExhausted = false;
        return solutions;
    }

    /// <summary>Solutions as values by variable index, with the variables of absent intervals at their minimum.</summary>
    public IEnumerable<long[]> Solutions(long budget, Random? random = null)
    {
        IsExhausted = false;
        var (values, tried) = (new long[domains.Length], new int[domains.Length]);
        var rotations = Array.ConvertAll(domains, domain => random?.Next(domain.Length) ?? 0);
        for (var index = 0; index >= 0;)
        {
            var isAbsent = index > 0 && model.Variables[index - 1].Presence is { } presence
                && presence.Shown(values[presence.Info?.Index ?? 0]) == 0;
            if (tried[index] == (isAbsent ? 1 : domains[index].Length))
            {
                tried[index--] = 0;
                continue;
            }

            if (budget-- == 0)
            {
                yield break;
            }

            values[index] = domains[index][(tried[index]++ + (isAbsent ? 0 : rotations[index])) % domains[index].Length];
            if (!Holds(index, values))
            {
                continue;
            }

            if (index == domains.Length - 1)
            {
                yield return [.. values];
            }
            else
            {
                index++;
            }
        }

        IsExhausted = true;
    }

    /// <summary>A random value of a variable, by index.</summary>
    public long AnyValue(int index, Random random) => domains[index][random.Next(domains[index].Length)];

    static long[] Between(VariableInfo variable) =>
        [.. Enumerable.Range(0, (int)(variable.Max - variable.Min + 1)).Select(i => variable.Min + i)];

    /// <summary>Later variables hold stale values, so a checker that reads beyond its scope throws.</summary>
    bool Holds(int index, long[] values)
    {
        foreach (var scope in scopesByLastVariable[index])
        {
            if (!new Solution(model.Model, values) { Scope = scope }.Satisfies(scope.Reader))
            {
                return false;
            }
        }

        return true;
    }
}
