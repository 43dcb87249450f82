using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// For each two tasks of a machine with setups, a literal that puts one before the other with the least gap between them.
/// </summary>
internal sealed class SetupOrders
{
    readonly Literal[][] before;

    public SetupOrders(Setup setup, IntervalView[] tasks, LeastGaps gaps)
    {
        before = Array.ConvertAll(tasks, _ => new Literal[tasks.Length]);
        for (var i = 0; i < tasks.Length; i++)
        {
            setup.ThrowIfStopping();
            before[i][i] = Literal.False;
            for (var j = 0; j < i; j++)
            {
                (before[j][i], before[i][j]) = NewPair(setup, tasks[j], tasks[i]);
                Enforce(j, i);
                Enforce(i, j);
            }
        }

        void Enforce(int earlier, int later)
        {
            using var scope = setup.Under(before[earlier][later]);
            setup.AddPrecedence(tasks[earlier].End + gaps.Between(earlier, later), tasks[later].Start);
        }
    }

    /// <summary>While the constraint binds, true exactly when both tasks take up time and the first is the earlier.</summary>
    public Literal Before(int first, int second) => before[first][second];

    static (Literal Forward, Literal Backward) NewPair(Setup setup, IntervalView a, IntervalView b)
    {
        var (aIsEmpty, bIsEmpty) = (a.Length.AtMost(0), b.Length.AtMost(0));
        var mayBeEmpty = !setup.IsFalse(aIsEmpty) || !setup.IsFalse(bIsEmpty);
        if (!mayBeEmpty && setup.IsTrue(setup.Condition) && setup.IsTrue(a.Presence) && setup.IsTrue(b.Presence))
        {
            var order = setup.NewBoolean();
            return (order, !order);
        }

        var (forward, backward) = (setup.Booleans.NewImplying(a.Presence, b.Presence), setup.Booleans.NewImplying(a.Presence, b.Presence));
        setup.AddClause(forward, backward, !a.Presence, !b.Presence, aIsEmpty, bIsEmpty);
        setup.AddClause(!forward, !backward);
        if (mayBeEmpty)
        {
            setup.AddClause(!forward, !aIsEmpty);
            setup.AddClause(!forward, !bIsEmpty);
            setup.AddClause(!backward, !aIsEmpty);
            setup.AddClause(!backward, !bIsEmpty);
        }

        return (forward, backward);
    }
}
