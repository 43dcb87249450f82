using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// States a reservoir through the order of its events: at each draw, the events that are no later than it leave enough.
/// The search can then branch on and learn about orders, whatever the horizon.
/// </summary>
internal sealed class EventOrders(Setup setup, int count)
{
    /// <summary>At [i, j], a variable that is 1 when both events happen and i is no later than j.</summary>
    readonly IntView?[,] noLater = new IntView?[count, count];

    public void KeepAboveZero(StockEvent[] events, long spare)
    {
        var terms = new List<(IntView Variable, long Weight)>();
        for (var draw = 0; draw < events.Length; draw++)
        {
            if (events[draw].Change > 0)
            {
                continue;
            }

            setup.ThrowIfStopping();
            terms.Clear();
            for (var other = 0; other < events.Length; other++)
            {
                if (other != draw)
                {
                    terms.Add((noLater[other, draw] ??= NewOrder(events, other, draw), -events[other].Change));
                }
            }

            using (setup.When(events[draw].Presence))
            {
                setup.AddSumAtMost([.. terms], spare + events[draw].Change);
            }
        }
    }

    IntView NewOrder(StockEvent[] events, int i, int j)
    {
        var (first, second) = (events[i], events[j]);
        var order = setup.NewVariable(0, 1);
        var isNoLater = order.AtLeast(1);
        setup.AddClause(!isNoLater, first.Presence);
        setup.AddClause(!isNoLater, second.Presence);
        if (noLater[j, i] is { } reverse)
        {
            setup.AddClause(isNoLater, reverse.AtLeast(1), !first.Presence, !second.Presence);
        }

        using (setup.When(isNoLater))
        {
            setup.AddPrecedence(first.Time, second.Time);
        }

        using (setup.When(!isNoLater))
        {
            setup.AddPrecedence(second.Time + 1, first.Time);
        }

        return order;
    }
}
