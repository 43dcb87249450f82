using CpEngine.Structure;

namespace CpEngine.Cores;

/// <summary>Takes an objective apart into the smallest terms that the model's sums give.</summary>
internal static class CostParts
{
    /// <summary>A sum that the objective's cost is never below. No atom occurs twice, and none is optional.</summary>
    /// <returns>Null if some term may be absent.</returns>
    public static Cost? Of(ModelStructure structure, Objective objective)
    {
        var linear = structure.Linear;
        var cost = linear.Names.CostOf(objective);
        var equations = (
            from row in linear.Sums
            where row.IsEquation && !row.OnlyTiesAnInterval && !row.Form.Terms.Exists(term => term.Atom.IsOptional)
            from term in row.Form.Terms
            where term is (IntVar { Info.Role: VariableRole.Integer }, 1 or -1)
            select (term.Atom, row)).ToLookup(entry => entry.Atom, entry => entry.row);
        var (weights, used, constant) = (new OrderedDictionary<Expr, Int128>(), new HashSet<SumFact>(), cost.Constant);
        for (var pending = new Queue<(Expr Atom, long Weight)>(cost.Terms); pending.TryDequeue(out var term);)
        {
            var row = equations[term.Atom].Where(row => !used.Contains(row) && Defines(row, term))
                .MaxBy(row => row.Form.Terms.Count);
            if (row is null)
            {
                weights[term.Atom] = weights.GetValueOrDefault(term.Atom) + term.Weight;
                continue;
            }

            used.Add(row);
            var sum = NamedSums.Solve(row, term.Atom);
            constant += Math.BigMul(term.Weight, sum.Constant);
            foreach (var (atom, weight) in sum.Terms)
            {
                pending.Enqueue((atom, weight * term.Weight));
            }
        }

        var terms = weights.Where(term => term.Value != 0).Select(term => (term.Key, (long)term.Value));
        return weights.Any(term => term.Key.IsOptional || Int128.Abs(term.Value) > Limits.MaxValue)
            ? null
            : new([.. terms], constant, []);

        // An equation is about its widest term. Solving it for another would swap a part for the whole.
        bool Defines(SumFact row, (Expr Atom, long Weight) name) => row.Form.Terms.TrueForAll(term =>
            Int128.Abs(Math.BigMul(term.Weight, name.Weight)) <= Limits.MaxValue
            && Width(term.Atom) <= Width(name.Atom));

        Int128 Width(Expr atom) => linear.BoundsOf(atom) is var (min, max) ? (Int128)max - min : 0;
    }
}
