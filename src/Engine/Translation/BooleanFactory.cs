using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.Translation;

/// <summary>Creates the Booleans that stand for conjunctions, bounds and equalities, each at most once.</summary>
internal sealed class BooleanFactory(Setup setup)
{
    readonly Dictionary<(Literal, Literal), Literal> conjunctions = [];
    readonly Dictionary<Literal, Literal> boundFlags = [];

    /// <summary>By variable: the two literals that it implies, which are true where none are known.</summary>
    readonly Vec<(Literal First, Literal Second)> implied = new();

    /// <summary>Each Boolean that stands for the conjunction of two literals made before it, in order of creation.</summary>
    public List<(Literal Flag, Literal First, Literal Second)> Conjunctions { get; } = [];

    public Literal And(Literal left, Literal right)
    {
        if (setup.IsTrue(left) || setup.IsFalse(right) || Implies(right, left))
        {
            return right;
        }

        if (setup.IsTrue(right) || setup.IsFalse(left) || Implies(left, right))
        {
            return left;
        }

        var key = left.Side < right.Side ? (left, right) : (right, left);
        if (!conjunctions.TryGetValue(key, out var both))
        {
            conjunctions[key] = both = NewImplying(left, right);
            setup.State.AddClause([!left, !right, both]);
            Conjunctions.Add((both, left, right));
        }

        return both;
    }

    /// <summary>A new Boolean that implies both literals, in a way that <see cref="Implies"/> knows.</summary>
    public Literal NewImplying(Literal first, Literal second)
    {
        var flag = setup.NewBoolean();
        setup.State.AddClause([!flag, first]);
        setup.State.AddClause([!flag, second]);
        while (implied.Count < flag.Variable)
        {
            implied.Add(default);
        }

        implied.Add((first, second));
        return flag;
    }

    /// <summary>Whether one literal plainly implies another. False means only that it is not known.</summary>
    public bool Implies(Literal premise, Literal conclusion) =>
        setup.IsTrue(conclusion)
        || premise == conclusion
        || (premise.Bound == 1 && (premise.Side & 1) == 0 && premise.Variable < implied.Count
            && (implied[premise.Variable].First == conclusion || implied[premise.Variable].Second == conclusion));

    /// <summary>The side of a 0..1 variable that is true exactly when the literal is.</summary>
    public int SideOf(Literal literal)
    {
        if (setup.IsTrue(literal) || setup.IsFalse(literal))
        {
            return setup.IsTrue(literal) ? 1 : 0;
        }

        if (IsPlainBoolean(literal.Variable))
        {
            return literal.Side;
        }

        if (!boundFlags.TryGetValue(literal, out var flag))
        {
            boundFlags[literal] = flag = NewImplying(literal, Literal.True);
            boundFlags[!literal] = !flag;
            setup.State.AddClause([!literal, flag]);
            Conjunctions.Add((flag, literal, Literal.True));
        }

        return flag.Side;
    }

    /// <summary>Whether a variable has been 0..1 from the start, so that any event on a side makes that true.</summary>
    public bool IsPlainBoolean(int variable)
    {
        var (trail, side) = (setup.State.Trail, 2 * variable);
        return trail.Lower[side] == 0 && trail.Lower[side + 1] == -1 && trail.Latest[side] < 0
            && trail.Latest[side + 1] < 0;
    }

    /// <summary>
    /// The Boolean that stands for a bound. It is the one offered, if there was none; the caller ties that.
    /// </summary>
    public Literal FlagOf(Literal bound, Literal offered)
    {
        if (boundFlags.TryAdd(bound, offered))
        {
            boundFlags[!bound] = !offered;
        }

        return boundFlags[bound];
    }

    /// <summary>The literal as a variable that is 1 when it is true and 0 otherwise.</summary>
    public IntView AsNumber(Literal literal)
    {
        var side = SideOf(literal);
        return new(side, side & 1);
    }

    public Literal Equality(IntView variable, long value)
    {
        if (!setup.Contains(variable, value))
        {
            return Literal.False;
        }

        if (setup.State.Values.Equality(variable, value) is { } known)
        {
            return known;
        }

        if (setup.Equivalences.Of(variable) is var representative && representative != variable)
        {
            // Equal variables share their holes.
            var shared = Equality(representative, value);
            setup.State.Values.AddEquality(variable, value, shared);
            return shared;
        }

        var (atLeast, atMost, presence) = (variable.AtLeast(value), variable.AtMost(value), setup.PresenceOf(variable));
        if (setup.IsTrue(presence) && (setup.IsTrue(atLeast) || setup.IsTrue(atMost)))
        {
            return setup.IsTrue(atLeast) ? atMost : atLeast;
        }

        var isOptional = !setup.State.Trail.IsAlwaysPresent(variable.Variable);
        var equality = isOptional ? NewImplying(presence, Literal.True) : setup.NewBoolean();
        if (isOptional)
        {
            setup.State.AddClause([!equality, atLeast]);
            setup.State.AddClause([!equality, atMost]);
            setup.State.AddClause([equality, !atLeast, !atMost, !presence]);
        }

        setup.State.Values.AddEquality(variable, value, equality);
        Conjunctions.Add((equality, atLeast, atMost));
        return equality;
    }

    /// <summary>
    /// Makes an open Boolean the equality literal of a value that would otherwise need a new one. From then on it is
    /// true exactly when the variable has the value, under no condition.
    /// </summary>
    public bool TryAdopt(IntView variable, long value, Literal flag)
    {
        variable = setup.Equivalences.Of(variable);
        var fits = setup.Min(variable) < value && value < setup.Max(variable)
            && setup.State.Trail.IsAlwaysPresent(variable.Variable) && IsPlainBoolean(flag.Variable)
            && !setup.IsTrue(flag) && !setup.IsFalse(flag) && setup.State.Values.Equality(variable, value) is null;
        if (fits)
        {
            setup.State.Values.AddEquality(variable, value, flag);
        }

        return fits;
    }

    /// <summary>Keeps a variable that is always present to some of its values, ascending, under no condition.</summary>
    public void Restrict(IntView variable, ReadOnlySpan<long> values)
    {
        var kept = new List<long>(values.Length);
        foreach (var value in values)
        {
            if (setup.Contains(variable, value))
            {
                kept.Add(variable.Underlying(value));
            }
        }

        if (kept.Count == 0)
        {
            setup.State.AddClause([]);
            return;
        }

        kept.Sort();
        var (own, allowed) = (new IntView(variable.Side & ~1, 0), kept.Count);
        setup.State.Assert(own.AtLeast(kept[0]));
        setup.State.Assert(own.AtMost(kept[^1]));
        if (kept[^1] - kept[0] < allowed)
        {
            return;
        }

        foreach (var (value, literal) in setup.State.Values.EqualitiesOf(own.Variable))
        {
            if (kept.BinarySearch(0, allowed, value, null) < 0)
            {
                setup.State.Assert(!literal);
                kept.Add(value);
            }
        }

        kept.Sort();
        setup.State.Values.Declare(own.Variable, [.. kept]);
    }

    public void Encode(IntView variable)
    {
        if (setup.Size(variable) > Limits.MaxEncodedValues)
        {
            var name = setup.Model.Variables.ElementAtOrDefault(variable.Variable - 1)?.Name ?? "an expression";
            throw new InvalidOperationException($"'{name}' has over {Limits.MaxEncodedValues} values, too many to give each a literal.");
        }

        if (setup.State.Values.MarkEncoded(variable.Variable))
        {
            for (var value = setup.Min(variable); value <= setup.Max(variable); value = setup.Next(variable, value))
            {
                Equality(variable, value);
            }
        }
    }
}
