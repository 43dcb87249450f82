using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>For each two tasks of a machine, a literal that puts one before the other. These are what the search learns about.</summary>
internal sealed class OrderBooleans
{
    readonly Literal[] before;
    readonly int count;

    public OrderBooleans(Setup setup, IntervalView[] tasks, bool isStrict)
    {
        (count, before) = (tasks.Length, new Literal[tasks.Length * tasks.Length]);
        for (var i = 0; i < count; i++)
        {
            before[(i * count) + i] = Literal.False;
            for (var j = i + 1; j < count; j++)
            {
                (before[(i * count) + j], before[(j * count) + i]) = PostPair(setup, tasks[i], tasks[j], isStrict);
            }
        }
    }

    /// <summary>A literal that implies that the first task ends by the start of the second, if both are present.</summary>
    public Literal Before(int first, int second) => before[(first * count) + second];

    public static (Literal Forward, Literal Backward) PostPair(Setup setup, IntervalView a, IntervalView b, bool isStrict)
    {
        setup.State.Stop.Poll();
        var (isForward, isBackward) = (setup.Max(a.End) <= setup.Min(b.Start), setup.Max(b.End) <= setup.Min(a.Start));
        if (isForward || isBackward)
        {
            return isForward ? (Literal.True, Literal.False) : (Literal.False, Literal.True);
        }

        var (aIsEmpty, bIsEmpty) = isStrict ? (Literal.False, Literal.False) : (a.Length.AtMost(0), b.Length.AtMost(0));
        var mustBeOrdered = setup.IsTrue(setup.Condition) && setup.IsTrue(a.Presence) && setup.IsTrue(b.Presence)
            && setup.IsFalse(aIsEmpty) && setup.IsFalse(bIsEmpty);
        var forward = mustBeOrdered ? setup.NewBoolean() : setup.Booleans.NewImplying(a.Presence, b.Presence);
        var backward = mustBeOrdered ? !forward : setup.Booleans.NewImplying(a.Presence, b.Presence);
        if (!mustBeOrdered)
        {
            setup.AddClause(forward, backward, !a.Presence, !b.Presence, aIsEmpty, bIsEmpty);
            setup.AddClause(!forward, !backward);
        }

        Enforce(forward, a, b);
        Enforce(backward, b, a);
        return (forward, backward);

        void Enforce(Literal order, IntervalView first, IntervalView second)
        {
            using var scope = setup.Under(order);
            setup.AddPrecedence(first.End, second.Start);
        }
    }
}
