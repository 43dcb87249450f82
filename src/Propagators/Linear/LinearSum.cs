using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>The two sides of a linear constraint in normal form: distinct open variables with positive weights, and a constant.</summary>
internal sealed class LinearSum
{
    public LinearSum(Setup setup, ReadOnlySpan<(IntView Variable, long Weight)> terms, long constant)
    {
        (Terms, Constant, Presences) = (new(terms.Length), constant, []);
        var merged = new (int Variable, long Weight)[terms.Length];
        HashSet<Literal>? presences = null;
        for (var i = 0; i < terms.Length; i++)
        {
            var (view, weight) = terms[i];
            var isFixed = setup.IsFixed(view);
            Constant -= Math.BigMul(weight, isFixed ? setup.Min(view) : view.Offset);
            merged[i] = (view.Variable, isFixed ? 0 : (view.Side & 1) == 0 ? weight : -weight);
            if (!setup.IsTrue(setup.PresenceOf(view)) && (presences ??= []).Add(setup.PresenceOf(view)))
            {
                Presences.Add(setup.PresenceOf(view));
            }
        }

        merged.AsSpan().Sort(static (a, b) => a.Variable - b.Variable);
        for (var (i, weight) = (0, 0L); i < merged.Length; i++)
        {
            weight += merged[i].Weight;
            if (weight != 0 && (i + 1 == merged.Length || merged[i + 1].Variable != merged[i].Variable))
            {
                Terms.Add((new((2 * merged[i].Variable) + (weight < 0 ? 1 : 0), 0), Math.Abs(weight)));
                weight = 0;
            }
        }
    }

    LinearSum(LinearSum original) => (Terms, Constant, Presences) =
        (original.Terms.ConvertAll(term => (-term.Variable, term.Weight)), -original.Constant, original.Presences);

    public List<(IntView Variable, long Weight)> Terms { get; }

    public Int128 Constant { get; private set; }

    /// <summary>The presences of its optional variables. The constraint holds unless all are true.</summary>
    public List<Literal> Presences { get; }

    /// <summary>Both sides negated.</summary>
    public LinearSum Mirror() => new(this);

    /// <summary>Turns "at most the constant" into "below it".</summary>
    public LinearSum Strictly()
    {
        Constant--;
        return this;
    }

    /// <summary>
    /// Takes out the terms that satisfy the inequality by being anything less than their maximum. This is coefficient
    /// tightening taken to its end: the rest binds only on the condition that all of those are at their maxima.
    /// </summary>
    /// <param name="domains">The bounds.</param>
    /// <param name="surplus">By how much the greatest sum exceeds the constant.</param>
    /// <returns>The conditions; null if there are none.</returns>
    public List<Literal>? TakeConditions(Domains domains, Int128 surplus)
    {
        List<Literal>? conditions = null;
        var count = 0;
        for (var i = 0; i < Terms.Count; i++)
        {
            var (variable, weight) = Terms[i];
            if (weight < surplus)
            {
                Terms[count++] = Terms[i];
                continue;
            }

            (conditions ??= []).Add(variable.AtLeast(domains.Max(variable)));
            Constant -= Math.BigMul(weight, domains.Max(variable));
        }

        Terms.RemoveRange(count, Terms.Count - count);
        return conditions;
    }

    /// <summary>Divides by the weights' greatest common divisor, rounding the constant down. False if that rounded anything off.</summary>
    public bool Reduce()
    {
        var divisor = 0L;
        for (var i = 0; i < Terms.Count && divisor != 1; i++)
        {
            for (var rest = Terms[i].Weight; rest != 0;)
            {
                (divisor, rest) = (rest, divisor % rest);
            }
        }

        if (divisor <= 1)
        {
            return true;
        }

        for (var i = 0; i < Terms.Count; i++)
        {
            Terms[i] = (Terms[i].Variable, Terms[i].Weight / divisor);
        }

        var (quotient, remainder) = Int128.DivRem(Constant, divisor);
        Constant = remainder < 0 ? quotient - 1 : quotient;
        return remainder == 0;
    }

    public (Int128 Min, Int128 Max) Range(Domains domains)
    {
        var (min, max) = (Int128.Zero, Int128.Zero);
        foreach (var (variable, weight) in Terms)
        {
            min += Math.BigMul(weight, domains.Min(variable));
            max += Math.BigMul(weight, domains.Max(variable));
        }

        return (min, max);
    }
}
