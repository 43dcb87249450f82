using System.Runtime.InteropServices;
using CpEngine.Extending;

namespace CpEngine.Translation;

/// <summary>The values of a literal that say something of its constraint.</summary>
[Flags]
internal enum Directions
{
    /// <summary>If the literal is true, the constraint holds.</summary>
    IfTrue = 1,

    /// <summary>If the literal is false, the constraint fails.</summary>
    IfFalse = 2,

    Both = IfTrue | IfFalse,
}

/// <summary>
/// One literal for each comparison of variables, however often and in whichever form it or its opposite is written.
/// Each direction is posted only once it is needed: half reification (Feydy, Somogyi and Stuckey, 2011).
/// </summary>
internal sealed class Reifications(Setup setup)
{
    Dictionary<Row, (Literal Literal, Directions Posted)> known = [];
    bool hasFull;

    /// <summary>The literal that is true exactly when a comparison holds, if it has one already.</summary>
    public Literal? Find(Constraint constraint) =>
        hasFull && RowOf(constraint) is var (row, isOpposite)
        && known.TryGetValue(row, out var entry) && entry.Posted == Directions.Both
            ? isOpposite ? !entry.Literal : entry.Literal
            : null;

    /// <summary>A comparison's literal, with at least the given directions; null for any other constraint.</summary>
    public Literal? Share(Constraint constraint, Directions needed)
    {
        if (RowOf(constraint) is not var (row, isOpposite))
        {
            return null;
        }

        ref var entry = ref CollectionsMarshal.GetValueRefOrAddDefault(known, row, out var exists);
        if (!exists)
        {
            var fresh = setup.NewBoolean();
            var isNegated = needed == Directions.IfFalse;
            setup.Translator.Definitions.Add((new(fresh.Side, 0), isNegated ? !constraint : constraint));
            entry.Literal = isOpposite == isNegated ? fresh : !fresh;
        }

        var literal = isOpposite ? !entry.Literal : entry.Literal;
        var missing = needed & ~(isOpposite ? Mirror(entry.Posted) : entry.Posted);
        entry.Posted |= isOpposite ? Mirror(needed) : needed;
        hasFull |= entry.Posted == Directions.Both;
        if ((missing & Directions.IfTrue) != 0)
        {
            setup.Translator.Enqueue(constraint, literal);
        }

        if ((missing & Directions.IfFalse) != 0)
        {
            setup.Translator.Enqueue(constraint, !literal, isNegated: true);
        }

        return literal;
    }

    /// <summary>
    /// Offers a Boolean of the model that is true exactly when a comparison holds, and whose definition will be posted.
    /// </summary>
    /// <returns>The Boolean that was offered earlier for the same, if any.</returns>
    public Literal? Offer(Constraint constraint, Literal flag)
    {
        if (RowOf(constraint) is not var (row, isOpposite))
        {
            return null;
        }

        hasFull = true;
        return known.TryAdd(row, (isOpposite ? !flag : flag, Directions.Both)) ? null
            : isOpposite ? !known[row].Literal : known[row].Literal;
    }

    /// <summary>Frees the table at the end of the set-up.</summary>
    public void Clear() => (known, hasFull) = ([], false);

    static Directions Mirror(Directions directions) =>
        directions is Directions.IfTrue or Directions.IfFalse ? directions ^ Directions.Both : directions;

    (Row Row, bool IsOpposite)? RowOf(Constraint constraint)
    {
        if (!ComparisonPoster.IsTotal(constraint) || !constraint.Facts.IsSmall)
        {
            return null;
        }

        var (relation, (form, slack)) = (((Comparison)constraint).Relation, ((Comparison)constraint).Normalize());
        if (form.Terms.Count == 0 || form.Terms.Exists(term => term.Atom is not IntVar))
        {
            return null;
        }

        var (terms, bound) = (new (int Variable, long Weight)[form.Terms.Count], (Int128)(-form.Constant - slack));
        for (var i = 0; i < terms.Length; i++)
        {
            var (view, weight) = (setup.View(form.Terms[i].Atom), form.Terms[i].Weight);
            terms[i] = (view.Variable, (view.Side & 1) == 0 ? weight : -weight);
            bound -= Math.BigMul(weight, view.Offset);
        }

        terms.AsSpan().Sort(static (a, b) => a.Variable - b.Variable);
        var (isEquation, isMirrored) = (relation is Relation.Equal or Relation.Different, terms[0].Weight < 0);
        for (var i = 0; isMirrored && i < terms.Length; i++)
        {
            terms[i].Weight = -terms[i].Weight;
        }

        return isEquation
            ? (new Row(terms, isMirrored ? -bound : bound, true), relation == Relation.Different)
            : (new Row(terms, isMirrored ? -bound - 1 : bound, false), isMirrored);
    }

    /// <summary>Σ weight × variable is at most, or exactly, a bound. The first weight is positive.</summary>
    sealed record Row((int Variable, long Weight)[] Terms, Int128 Bound, bool IsEquation)
    {
        public bool Equals(Row? other) =>
            other is not null && Bound == other.Bound && IsEquation == other.IsEquation
            && MemoryExtensions.SequenceEqual<(int, long)>(Terms, other.Terms);

        public override int GetHashCode()
        {
            var hash = (long)Bound;
            foreach (var (variable, weight) in Terms)
            {
                hash = (((hash * 1_000_003) + variable) * 31) + weight;
            }

            return hash.GetHashCode();
        }
    }
}
