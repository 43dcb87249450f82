using CpEngine.Extending;

namespace CpEngine.Kernel;

/// <summary>The holes and equality literals of the variables that have any.</summary>
/// <remarks>
/// <see cref="ValueChannels"/> keeps them in step with the bounds, or clauses for an optional variable.
/// </remarks>
internal sealed class ValueEncodings(Trail trail)
{
    Encoding?[] encodings = [];

    /// <summary>Restricts a variable to the given ascending values. They include all that have literals.</summary>
    public void Declare(int variable, long[] values) => Ensure(variable).Declared = values;

    public bool Has(int variable) => Find(variable) is not null;

    /// <summary>The values that a variable was restricted to; none if it has no gaps.</summary>
    public ReadOnlySpan<long> DeclaredOf(int variable) => Find(variable)?.Declared;

    /// <summary>Notes that all values are getting a literal. False if that was done before.</summary>
    public bool MarkEncoded(int variable) => !Ensure(variable).IsComplete && (Ensure(variable).IsComplete = true);

    public void AddEquality(IntView variable, long value, Literal literal)
    {
        var encoding = Ensure(variable.Variable);
        encoding.ByValue[variable.Underlying(value)] = literal;
        encoding.Equalities.Add((variable.Underlying(value), literal));
    }

    /// <summary>The value's equality literal; false if the value was never in the domain; null if it has no literal.</summary>
    public Literal? Equality(IntView variable, long value)
    {
        if (Find(variable.Variable) is not { } encoding)
        {
            return null;
        }

        var underlying = variable.Underlying(value);
        return encoding.ByValue.TryGetValue(underlying, out var literal) ? literal
            : encoding.Declared is { } declared && Array.BinarySearch(declared, underlying) < 0 ? Literal.False
            : null;
    }

    public ReadOnlySpan<(long Value, Literal Literal)> EqualitiesOf(int variable) =>
        Find(variable) is { } encoding ? encoding.Equalities.Span : [];

    /// <summary>
    /// The first declared value of the view from <paramref name="value"/> on; <paramref name="value"/> itself if there is none.
    /// </summary>
    public long DeclaredFrom(IntView variable, long value)
    {
        if (Find(variable.Variable)?.Declared is not { } declared
            || Array.BinarySearch(declared, variable.Underlying(value)) is not (< 0 and var miss))
        {
            return value;
        }

        var isNegated = (variable.Side & 1) == 1;
        var position = isNegated ? ~miss - 1 : ~miss;
        return (uint)position >= (uint)declared.Length ? value : variable.Offset + (isNegated ? -declared[position] : declared[position]);
    }

    public long Count(int variable)
    {
        var (min, max) = (trail.Lower[2 * variable], -trail.Lower[(2 * variable) + 1]);
        var count = Find(variable)?.Declared is { } declared ? Rank(declared, max + 1) - Rank(declared, min) : max - min + 1;
        foreach (var (value, literal) in EqualitiesOf(variable))
        {
            count -= value >= min && value <= max && trail.IsFalse(literal) ? 1 : 0;
        }

        return count;
    }

    static int Rank(long[] values, long value)
    {
        var found = Array.BinarySearch(values, value);
        return found >= 0 ? found : ~found;
    }

    Encoding? Find(int variable) => variable < encodings.Length ? encodings[variable] : null;

    Encoding Ensure(int variable)
    {
        if (variable >= encodings.Length)
        {
            Array.Resize(ref encodings, (2 * variable) + 1);
        }

        return encodings[variable] ??= new();
    }

    sealed class Encoding
    {
        public long[]? Declared { get; set; }

        public bool IsComplete { get; set; }

        public Dictionary<long, Literal> ByValue { get; } = [];

        public Vec<(long Value, Literal Literal)> Equalities { get; } = new();
    }
}
