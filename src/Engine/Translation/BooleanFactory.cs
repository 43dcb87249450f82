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

        // Any event on a guard's side is taken to make it true, so a variable that has only just been narrowed to 0..1 will not do.
        var (variable, latest) = (new IntView(literal.Side & ~1, 0), setup.State.Trail.Latest);
        if (setup.Min(variable) == 0 && setup.Max(variable) == 1 && latest[literal.Side] < 0 && latest[literal.Side ^ 1] < 0)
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

        var (atLeast, atMost, presence) = (variable.AtLeast(value), variable.AtMost(value), setup.PresenceOf(variable));
        if (setup.IsTrue(presence) && (setup.IsTrue(atLeast) || setup.IsTrue(atMost)))
        {
            return setup.IsTrue(atLeast) ? atMost : atLeast;
        }

        var equality = NewImplying(presence, Literal.True);
        setup.State.AddClause([!equality, atLeast]);
        setup.State.AddClause([!equality, atMost]);
        setup.State.AddClause([equality, !atLeast, !atMost, !presence]);
        setup.State.Values.AddEquality(variable, value, equality);
        Conjunctions.Add((equality, atLeast, atMost));
        return equality;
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
