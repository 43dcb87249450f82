using System.Runtime.InteropServices;
using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// A short inequality over Booleans as a clause for each minimal cover: each least set of terms that is too heavy.
/// They propagate all that the sum does, and cost less. For an at-most-one they are a clause for each pair.
/// </summary>
internal static class CoverClauses
{
    const int MaxTerms = 6;

    /// <summary>The pairs of that many terms.</summary>
    const int MaxCovers = 15;

    /// <summary>Posts a sum without optional terms, on some conditions, unless it takes too many clauses.</summary>
    public static bool TryPost(Setup setup, LinearSum sum, List<Literal> conditions)
    {
        var terms = sum.Terms;
        if (terms.Count > MaxTerms || !AreBoolean(setup, terms))
        {
            return false;
        }

        var (slack, covers) = (sum.Constant - sum.Range(setup).Min, new List<int>());
        for (var set = 1; set < 1 << terms.Count; set++)
        {
            var (weight, lightest) = (Int128.Zero, long.MaxValue);
            for (var i = 0; i < terms.Count; i++)
            {
                (weight, lightest) =
                    Has(set, i) ? (weight + terms[i].Weight, Math.Min(lightest, terms[i].Weight)) : (weight, lightest);
            }

            if (weight > slack && weight - lightest <= slack)
            {
                covers.Add(set);
            }
        }

        if (covers.Count > MaxCovers)
        {
            return false;
        }

        // A relaxation learns more from the sum than from its covers.
        setup.RowSources?.Add(new LinearPropagator(setup, sum, conditions));

        // The terms are read first, since a clause of one literal fixes its variable.
        var areLow = terms.ConvertAll(term => term.Variable.AtMost(setup.Min(term.Variable)));
        foreach (var cover in covers)
        {
            var clause = conditions.ConvertAll(condition => !condition);
            for (var i = 0; i < terms.Count; i++)
            {
                clause.Add(Has(cover, i) ? areLow[i] : Literal.False);
            }

            setup.AddClause(CollectionsMarshal.AsSpan(clause));
        }

        return true;
    }

    static bool Has(int set, int member) => ((set >> member) & 1) == 1;

    static bool AreBoolean(Setup setup, List<(IntView Variable, long Weight)> terms)
    {
        foreach (var (variable, _) in terms)
        {
            if (setup.Max(variable) - setup.Min(variable) != 1)
            {
                return false;
            }
        }

        return true;
    }
}
