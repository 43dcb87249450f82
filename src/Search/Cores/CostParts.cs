using CpEngine.Structure;

namespace CpEngine.Cores;

/// <summary>Takes an objective apart into the smallest terms that the model's sums give.</summary>
internal static class CostParts
{
    /// <summary>A sum that the objective's cost is never below. No atom occurs twice, and none is optional.</summary>
    /// <returns>Null if some term may be absent.</returns>
    public static Cost? Of(ModelStructure structure, Objective objective) =>
        IsTimeOrFunction(objective.Expression)
            ? new([(objective.Expression, objective.Orient(1))], 0, [])
            : Split(structure, objective);

    /// <summary>Such a cost has no parts. Telling that at once spares a short solve the loading of more code.</summary>
    static bool IsTimeOrFunction(Expr cost) => cost is FunctionExpr or IntVar { Info.Interval: not null };

    static Cost? Split(ModelStructure structure, Objective objective)
    {
        var linear = structure.Linear;
        var cost = linear.Names.CostOf(objective);
        var equations = (
            from row in linear.Sums
            where row.IsEquation && !row.OnlyTiesAnInterval && !row.Form.Terms.Exists(term => term.Atom.IsOptional)
            from subject in Definitions.Subjects(row.Form, linear.BoundsOf)
            where subject.Info!.Role == VariableRole.Integer
            select (Atom: (Expr)subject, row)).ToLookup(entry => entry.Atom, entry => entry.row);
        var (weights, used, constant) = (new OrderedDictionary<Expr, Int128>(), new HashSet<SumFact>(), cost.Constant);
        for (var pending = new Queue<(Expr Atom, long Weight)>(cost.Terms); pending.TryDequeue(out var term);)
        {
            var row = equations[term.Atom].Where(row => !used.Contains(row) && NamedSums.Fits(row, term.Weight))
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
    }
}
