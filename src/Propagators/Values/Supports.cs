using System.Runtime.InteropServices;
using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>The clauses that keep a variable to values for which some cause is still possible.</summary>
internal static class Supports
{
    /// <summary>Requires the variable to have a listed value, and one of the literals listed with it to be true.</summary>
    public static void Require(Setup setup, IntView variable, IEnumerable<(long Value, Literal Support)> supports) =>
        Post(setup, variable, [.. supports], areCauses: false);

    /// <summary>The same, and each of the literals also gives the variable its value.</summary>
    public static void Choose(Setup setup, Literal[] isChosen, long[] values, IntView variable)
    {
        var supports = new List<(long, Literal)>(values.Length);
        for (var i = 0; i < values.Length; i++)
        {
            supports.Add((values[i], isChosen[i]));
        }

        Post(setup, variable, supports, areCauses: true);
    }

    static void Post(Setup setup, IntView variable, List<(long Value, Literal Support)> supports, bool areCauses)
    {
        var possible = CollectionsMarshal.AsSpan(supports)[..KeepPossible(setup, variable, supports, areCauses)];
        possible.Sort(
            static (a, b) => a.Value != b.Value ? a.Value.CompareTo(b.Value) : a.Support.Side - b.Support.Side);
        var isCertain = setup.IsTrue(setup.Condition) && setup.State.Trail.IsAlwaysPresent(variable.Variable);
        KeepToValues(setup, variable, possible, isCertain);
        var clause = new List<Literal>();
        for (int first = 0, end; first < possible.Length; first = end)
        {
            setup.State.Stop.Poll();
            var value = possible[first].Value;
            clause.Clear();
            for (end = first; end < possible.Length && possible[end].Value == value; end++)
            {
                clause.Add(possible[end].Support);
            }

            // The only cause of a value needs no second literal.
            if (areCauses && isCertain && clause is [var only] && setup.Booleans.TryAdopt(variable, value, only))
            {
                continue;
            }

            var hasValue = setup.EqualityLiteral(variable, value);
            for (var i = 0; areCauses && i < clause.Count; i++)
            {
                setup.AddClause(!clause[i], hasValue);
            }

            clause.Add(!hasValue);
            setup.AddClause(CollectionsMarshal.AsSpan(clause));
        }
    }

    /// <summary>Moves the supports that can still count to the front, and returns their number.</summary>
    static int KeepPossible(Setup setup, IntView variable, List<(long Value, Literal Support)> supports, bool areCauses)
    {
        var count = 0;
        for (var i = 0; i < supports.Count; i++)
        {
            setup.State.Stop.Poll();
            if (setup.Contains(variable, supports[i].Value) && !setup.IsFalse(supports[i].Support))
            {
                supports[count++] = supports[i];
            }
            else if (areCauses)
            {
                setup.AddClause(!supports[i].Support);
            }
        }

        return count;
    }

    /// <summary>Under a condition there are no holes, but the bounds still skip the other values.</summary>
    static void KeepToValues(Setup setup, IntView variable, Span<(long Value, Literal Support)> sorted, bool isCertain)
    {
        var values = new List<long>();
        foreach (var (value, _) in sorted)
        {
            if (values.Count == 0 || values[^1] < value)
            {
                values.Add(value);
            }
        }

        if (isCertain)
        {
            setup.Booleans.Restrict(variable, CollectionsMarshal.AsSpan(values));
            return;
        }

        var previous = setup.Min(variable) - 1;
        foreach (var value in values)
        {
            setup.AddClause(
                value - previous > 1 ? [variable.AtMost(previous), variable.AtLeast(value)] : [Literal.True]);
            previous = value;
        }

        setup.AddClause(variable.AtMost(previous));
    }
}
