using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>Chooses the rules for an all-different, and which of its variables get a literal for each value.</summary>
internal static class AllDifferentPoster
{
    /// <summary>A variable with more values than this is reasoned about by its bounds.</summary>
    const int MaxValues = 4096;

    /// <summary>Unless domain strength is asked for, one constraint makes no more literals than this, to keep set-up short.</summary>
    const int MaxLiterals = 100_000;

    public static void Post(Setup setup, IntView[] variables, AllDifferentStrength strength)
    {
        if (variables.Distinct().Count() < variables.Length)
        {
            setup.AddClause();
            return;
        }

        if (variables.Length < 2)
        {
            return;
        }

        var wanted = variables.Select(setup.Size).Where(size => size <= MaxValues).Sum();
        var widest = strength == AllDifferentStrength.Domain || wanted <= MaxLiterals ? MaxValues : MaxLiterals / variables.Length;
        var literals = Array.ConvertAll(variables, variable => setup.Size(variable) <= widest ? new ValueLiterals(setup, variable) : null);
        ValueLiterals[] encoded = [.. literals.OfType<ValueLiterals>()];
        setup.Add(new DistinctValues(variables, literals));
        if (strength != AllDifferentStrength.Value)
        {
            UseEveryValueIfNoneIsSpare(setup, encoded);
        }

        if (strength == AllDifferentStrength.Domain)
        {
            setup.Add(new DistinctDomains(setup, encoded));
        }

        if (strength == AllDifferentStrength.Bounds || (strength == AllDifferentStrength.Domain && encoded.Length < variables.Length))
        {
            setup.Add(new DistinctBounds(variables));
        }
    }

    /// <summary>In a permutation each value has a taker, which a clause notices far more cheaply than a matching does.</summary>
    public static void UseEveryValueIfNoneIsSpare(Setup setup, ValueLiterals[] variables)
    {
        var values = new HashSet<long>();
        foreach (var variable in variables)
        {
            setup.ThrowIfStopping();
            values.UnionWith(variable.Values);
            if (values.Count > variables.Length)
            {
                return;
            }
        }

        foreach (var value in values)
        {
            setup.ThrowIfStopping();
            setup.AddClause(Array.ConvertAll(variables, variable => variable[value]));
        }
    }
}
