using CpEngine.Extending;

namespace CpEngine.Translation;

/// <summary>
/// Reads the comparisons that always bind before anything is posted, so that all else is posted simpler.
/// </summary>
/// <remarks>
/// It removes no solution, and depends on nothing but the model, so every worker still numbers its variables alike.
/// Each step builds on those before:
/// (1) bounds are tightened;
/// (2) variables that are equal but for a sign and a constant are merged;
/// (3) a Boolean that names a value becomes its equality literal, one that names a bound gives way to it, and those
/// that name the same comparison are merged;
/// (4) the sets of Booleans of which at most one is true are noted, for use in sums.
/// </remarks>
internal static class Presolver
{
    /// <summary>
    /// The nodes of x + y = 5, which is the longest that an equation of two variables is usually written.
    /// </summary>
    const int PairSize = 5;

    /// <returns>By constraint: whether it needs no posting any more.</returns>
    public static bool[] Run(Setup setup)
    {
        var isAbsorbed = new bool[setup.Model.Constraints.Length];
        var (equations, flags, sums) = (new List<int>(), new List<int>(), new List<int>());
        for (var i = 0; i < isAbsorbed.Length; i++)
        {
            setup.State.Stop.Poll();
            if (setup.Model.Constraints[i].Constraint is not Comparison comparison
                || !ComparisonPoster.IsTotal(comparison))
            {
                continue;
            }

            switch (comparison)
            {
                case { Left: IntVar left, Right: IntVar right } when left.Info is null || right.Info is null:
                    isAbsorbed[i] = TryTighten(setup, comparison);
                    break;
                case { Left: BoolVar, Right: TruthExpr, Relation: Relation.Equal }:
                    flags.Add(i);
                    break;
                case { Facts.Size: <= PairSize, Relation: Relation.Equal or Relation.Different }:
                    equations.Add(i);
                    break;
                case { Left: SumExpr, Right: IntVar }:
                    sums.Add(i);
                    break;
            }
        }

        equations.ForEach(i => isAbsorbed[i] = TryMerge(setup, At(i)));
        flags.ForEach(i => isAbsorbed[i] = TryName(setup, (BoolVar)At(i).Left, ((TruthExpr)At(i).Right).Constraint));
        sums.ForEach(i => setup.Translator.Comparisons.AtMostOnes.Read(At(i)));
        return isAbsorbed;

        Comparison At(int position)
        {
            setup.State.Stop.Poll();
            return (Comparison)setup.Model.Constraints[position].Constraint;
        }
    }

    static bool TryTighten(Setup setup, Comparison comparison)
    {
        if (setup.Translator.Comparisons.AsUnary(comparison) is not var (variable, relation, value)
            || relation == Relation.Different)
        {
            return false;
        }

        setup.AddClause(variable.AtMost(value));
        setup.AddClause(relation == Relation.Equal ? variable.AtLeast(value) : Literal.True);
        return true;
    }

    /// <summary>Two variables that have the same two values and differ are each other's mirror image.</summary>
    static bool TryMerge(Setup setup, Comparison comparison)
    {
        var form = comparison.Normalize().Form;
        if (form.Terms is not [(IntVar first, 1 or -1), (IntVar second, 1 or -1)])
        {
            return false;
        }

        var left = (form.Terms[0].Weight > 0 ? setup.View(first) : -setup.View(first)) + form.Constant;
        var right = form.Terms[1].Weight > 0 ? -setup.View(second) : setup.View(second);
        var min = setup.Min(left);
        return comparison.Relation == Relation.Equal
            ? setup.Equivalences.TryMerge(left, right)
            : setup.Min(right) == min && setup.Max(left) == min + 1 && setup.Max(right) == min + 1
                && setup.Equivalences.TryMerge(left.AtMost(min), right.AtLeast(min + 1));
    }

    static bool TryName(Setup setup, BoolVar name, Constraint meaning)
    {
        var (flag, translator) = (setup.View(name).AtLeast(1), setup.Translator);
        (flag, meaning) = meaning is Negation negation ? (!flag, negation.Inner) : (flag, meaning);
        if (!setup.Booleans.IsPlainBoolean(flag.Variable) || !IsOpen(setup, flag) || !ComparisonPoster.IsTotal(meaning))
        {
            return false;
        }

        if (meaning is not Comparison { Left: IntVar, Right: IntVar } && !IsLinear((Comparison)meaning))
        {
            return false;
        }

        if (translator.Comparisons.AsUnary(meaning) is not var (variable, relation, value))
        {
            return translator.Reifications.Offer(meaning, flag) is { } earlier && TryUnite(setup, flag, earlier);
        }

        if (relation != Relation.AtMost)
        {
            var isValue = relation == Relation.Equal ? flag : !flag;
            translator.Comparisons.AtMostOnes.NoteValue(variable, value, isValue);
            if (setup.Booleans.TryAdopt(variable, value, isValue))
            {
                return true;
            }
        }

        return TryUnite(setup, flag, translator.Comparisons.AsLiteral(meaning)!.Value);
    }

    /// <summary>Makes use of a flag's being the same as a literal, and returns whether that has tied the two.</summary>
    static bool TryUnite(Setup setup, Literal flag, Literal literal)
    {
        if (!IsOpen(setup, literal))
        {
            return false;
        }

        var side = new IntView(literal.Side, 0);
        var twin = setup.Max(side) - setup.Min(side) == 1 ? literal : setup.Booleans.FlagOf(literal, offered: flag);
        if (twin == flag && literal != flag)
        {
            setup.AddClause(!flag, literal);
            setup.AddClause(flag, !literal);
            setup.Equivalences.Name(flag, literal);
            return true;
        }

        return IsOpen(setup, twin) && setup.Equivalences.TryMerge(flag, twin);
    }

    static bool IsOpen(Setup setup, Literal literal) => !setup.IsTrue(literal) && !setup.IsFalse(literal);

    static bool IsLinear(Comparison comparison) =>
        comparison.Normalize().Form.Terms.TrueForAll(term => term.Atom is IntVar);
}
