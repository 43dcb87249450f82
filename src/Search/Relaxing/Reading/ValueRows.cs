using CpEngine.Extending;

namespace CpEngine.Relaxing;

/// <summary>Ties each variable to those of its literals that the relaxation uses: x = v and x ≥ v.</summary>
internal sealed class ValueRows
{
    readonly Setup setup;
    readonly RowWriter rows;

    /// <summary>By variable: one of which it is an equality literal, or else itself.</summary>
    readonly int[] owners;

    public ValueRows(Setup setup, RowWriter rows)
    {
        (this.setup, this.rows, owners) = (setup, rows, [.. Enumerable.Range(0, setup.State.Trail.VariableCount)]);
        for (var variable = 0; variable < owners.Length; variable++)
        {
            foreach (var (_, literal) in EqualitiesOf(variable))
            {
                owners[literal.Variable] = variable;
            }
        }
    }

    /// <summary>Whether a clause only keeps a variable's literals in step, which the rows here do better.</summary>
    public bool IsAboutOneVariable(List<Literal> clause) =>
        clause.TrueForAll(literal => owners[literal.Variable] == owners[clause[0].Variable]);

    /// <summary>It comes last, when all other rows have named their literals.</summary>
    public void AddRows()
    {
        var truths = rows.Columns.All.Span.ToArray().Where(column => column.IsTruth)
            .ToLookup(column => column.Variable, column => column.Level);
        var used = rows.Mentioned.Concat(truths.Select(group => group.Key)).ToHashSet();
        foreach (var variable in Enumerable.Range(1, owners.Length - 1))
        {
            (long Value, Literal Literal)[] equalities = [.. EqualitiesOf(variable).ToArray()
                .Where(pair => used.Contains(pair.Literal.Variable) && !setup.IsFalse(pair.Literal))];
            var view = new IntView(2 * variable, 0);
            var isPlain = setup.Max(view) - setup.Min(view) <= 1 && !rows.Columns.HasInteger(variable);
            if (isPlain || (equalities.Length == 0 && !used.Contains(variable))
                || !setup.IsTrue(setup.PresenceOf(view)))
            {
                continue;
            }

            long[] levels = [.. truths[variable].Order()];
            if (setup.Size(view) <= 2 * (equalities.Length + 2) && AllValues(view) is { } all)
            {
                AddWhole(view, all, levels);
            }
            else if (equalities.Length + levels.Length > 1 || rows.Columns.HasInteger(variable))
            {
                AddSome(view, equalities);
                AddSteps(view, levels);
            }
        }
    }

    /// <summary>A variable that has been merged with another leaves its equality literals to that one.</summary>
    ReadOnlySpan<(long Value, Literal Literal)> EqualitiesOf(int variable) =>
        setup.Equivalences.Of(new IntView(2 * variable, 0)).Variable == variable
            ? setup.State.Values.EqualitiesOf(variable)
            : [];

    List<(long Value, Literal Literal)>? AllValues(IntView variable)
    {
        var all = new List<(long, Literal)>();
        for (var value = setup.Min(variable); value <= setup.Max(variable); value = setup.Next(variable, value))
        {
            if (rows.Equality(variable, value) is not { } literal)
            {
                return null;
            }

            all.Add((value, literal));
        }

        return all;
    }

    /// <summary>Exactly one value is taken, and the variable and its bounds are sums over the values.</summary>
    void AddWhole(IntView variable, List<(long Value, Literal Literal)> all, long[] levels)
    {
        all.ForEach(pair => rows.Add(pair.Literal, 1));
        rows.Equal(1);
        if (rows.Columns.HasInteger(variable.Variable))
        {
            all.ForEach(pair => rows.Add(pair.Literal, all[0].Value - pair.Value));
            rows.Add(variable, 1).Equal(all[0].Value);
        }

        // Each level differs from the one below by the values between them.
        var below = all[0].Value;
        foreach (var level in levels)
        {
            all.FindAll(pair => pair.Value >= below && pair.Value < level).ForEach(pair => rows.Add(pair.Literal, 1));
            rows.Add(variable.AtLeast(level), 1).Add(variable.AtLeast(below), -1).Equal(0, isLazy: true);
            below = level;
        }
    }

    void AddSome(IntView variable, (long Value, Literal Literal)[] equalities)
    {
        var (min, max) = (setup.Min(variable), setup.Max(variable));
        Array.ForEach(equalities, pair => rows.Add(pair.Literal, 1));
        rows.AtMost(1, isLazy: true);
        Array.ForEach(equalities, pair => rows.Add(pair.Literal, min - pair.Value));
        rows.Add(variable, 1).AtLeast(min, isLazy: true);
        Array.ForEach(equalities, pair => rows.Add(pair.Literal, max - pair.Value));
        rows.Add(variable, 1).AtMost(max, isLazy: true);
    }

    /// <summary>The true levels come first, and the variable lies between the last of them and the next.</summary>
    void AddSteps(IntView variable, long[] levels)
    {
        long[] steps = [setup.Min(variable), .. levels, setup.Max(variable) + 1];
        for (var i = 1; i < levels.Length; i++)
        {
            rows.Add(variable.AtLeast(levels[i]), 1).Add(variable.AtLeast(levels[i - 1]), -1).AtMost(0, isLazy: true);
        }

        for (var i = 1; i <= levels.Length; i++)
        {
            rows.Add(variable.AtLeast(steps[i]), steps[i - 1] - steps[i]);
        }

        rows.Add(variable, 1).AtLeast(steps[0], isLazy: true);
        for (var i = 1; i <= levels.Length; i++)
        {
            rows.Add(variable.AtLeast(steps[i]), steps[i] - steps[i + 1]);
        }

        rows.Add(variable, 1).AtMost(steps[1] - 1, isLazy: true);
    }
}
