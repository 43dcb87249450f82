using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// Posts a global cardinality as a table of literals, with a row for each item and a column for each value. A last
/// column stands for all values that are not listed.
/// </summary>
internal static class CardinalityPoster
{
    public static void Post(Setup setup, GlobalCardinality constraint)
    {
        var values = Array.ConvertAll(constraint.Counts, count => count.Value);
        var listed = values.ToHashSet();
        var takes = Array.ConvertAll(
            constraint.Items, item => Row(setup, setup.View(item), values, listed, constraint.IsClosed));
        var least = Array.ConvertAll(constraint.Counts, count => setup.View(count.AtLeast));
        var most = Array.ConvertAll(constraint.Counts, count => setup.View(count.AtMost));

        // What the listed values leave over goes to the others.
        var total = takes.Length;
        var fewestOthers = total - most.Sum(count => Math.Clamp(setup.Max(count), 0, total));
        var mostOthers = total - least.Sum(count => Math.Clamp(setup.Min(count), 0, total));
        setup.AddSumAtMost([.. least.Select(count => (count, 1L))], total - takes.Count(row => setup.IsTrue(row[^1])));
        setup.AddSumAtMost([.. most.Select(count => (count, -1L))], -takes.Count(row => setup.IsFalse(row[^1])));
        (least, most) = ([.. least, IntView.Constant(fewestOthers)], [.. most, IntView.Constant(mostOthers)]);
        for (var column = 0; column < least.Length; column++)
        {
            LiteralSums.Post(setup, takes.Select(row => (row[column], 1L)), least[column], most[column]);
        }

        if (values.Length is > 1 and < CardinalityFlow.MaxColumns)
        {
            setup.Add(new CardinalityFlow(setup, takes, least, most));
        }
    }

    static Literal[] Row(Setup setup, IntView item, long[] values, HashSet<long> listed, bool isClosed)
    {
        setup.ThrowIfStopping();
        var takes = Array.ConvertAll(values, value => setup.EqualityLiteral(item, value));
        if (isClosed)
        {
            Supports.Require(setup, item, values.Select(value => (value, Literal.True)));
        }

        return [.. takes, isClosed ? Literal.False : TakesOther(setup, item, takes, listed)];
    }

    static Literal TakesOther(Setup setup, IntView item, Literal[] takes, HashSet<long> listed)
    {
        var others = new List<long>();
        var value = setup.Min(item);
        for (; value <= setup.Max(item) && others.Count < 2; value = setup.Next(item, value))
        {
            others.AddRange(listed.Contains(value) ? [] : [value]);
        }

        if (others.Count < 2)
        {
            return others is [var only] ? setup.EqualityLiteral(item, only) : Literal.False;
        }

        var takesOther = setup.NewBoolean();
        using var always = setup.Always();
        setup.AddClause([takesOther, .. takes]);
        Array.ForEach(takes, literal => setup.AddClause(!takesOther, !literal));
        return takesOther;
    }
}
