using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>The equality literals of one variable's values within a range, laid out for quick look-up.</summary>
internal sealed class ValueLiterals
{
    readonly bool hasGaps;

    public ValueLiterals(Setup setup, IntView variable, long from = long.MinValue, long to = long.MaxValue)
    {
        var values = new List<long>();
        var last = Math.Min(to, setup.Max(variable));
        for (var value = setup.Next(variable, Math.Max(from, setup.Min(variable)) - 1); value <= last; value = setup.Next(variable, value))
        {
            values.Add(value);
        }

        setup.ThrowIfStopping();
        (Variable, Values) = (variable, [.. values]);
        Literals = Array.ConvertAll(Values, value => setup.EqualityLiteral(variable, value));
        hasGaps = Values.Length == 0 || Values[^1] - Values[0] >= Values.Length;
    }

    public IntView Variable { get; }

    /// <summary>Ascending.</summary>
    public long[] Values { get; }

    public Literal[] Literals { get; }

    /// <summary>The literal "the variable has this value"; false for a value that is not listed.</summary>
    public Literal this[long value]
    {
        get
        {
            var position = hasGaps ? Array.BinarySearch(Values, value) : value - Values[0];
            return (ulong)position < (ulong)Values.Length ? Literals[position] : Literal.False;
        }
    }

    /// <summary>Confines a variable to the positions of a list, and gives each its literal.</summary>
    public static ValueLiterals OfIndex(Setup setup, IntView index, int count)
    {
        setup.AddClause(index.AtLeast(0));
        setup.AddClause(index.AtMost(count - 1));
        return new(setup, index, 0, count - 1);
    }
}
