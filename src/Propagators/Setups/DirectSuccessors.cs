using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// Charges the full setup between two tasks once no other can come between them. It covers only the pairs
/// for which a detour could be quicker; for the rest the order Booleans carry the full setup already.
/// </summary>
internal sealed class DirectSuccessors(int taskCount, DirectSuccessors.Successor[] successors, SetupOrders orders) : Propagator
{
    public override Priority Priority => Priority.Low;

    public static void Post(Setup setup, IntervalView[] tasks, SetupTimes setups, LeastGaps gaps, SetupOrders orders)
    {
        var successors = new List<Successor>();
        for (var earlier = 0; earlier < tasks.Length; earlier++)
        {
            setup.ThrowIfStopping();
            for (var later = 0; later < tasks.Length; later++)
            {
                if (later != earlier && gaps.Between(earlier, later) < setups.Between(earlier, later))
                {
                    var isDirect = setup.Booleans.NewImplying(tasks[earlier].Presence, tasks[later].Presence);
                    setup.AddClause(!isDirect, orders.Before(earlier, later));
                    successors.Add(new(earlier, later, isDirect));
                    using var scope = setup.Under(isDirect);
                    setup.AddPrecedence(tasks[earlier].End + setups.Between(earlier, later), tasks[later].Start);
                }
            }
        }

        setup.Add(new DirectSuccessors(tasks.Length, [.. successors], orders));
    }

    public override void Attach(Watcher watcher)
    {
        for (var first = 0; first < taskCount; first++)
        {
            for (var second = 0; second < taskCount; second++)
            {
                watcher.WatchLiteral(orders.Before(first, second));
                watcher.WatchLiteral(!orders.Before(first, second));
            }
        }
    }

    public override bool Propagate(PropagationContext context)
    {
        for (var index = 0; index < successors.Length; index++)
        {
            ref var pair = ref successors[index];
            if (context.IsTrue(orders.Before(pair.Earlier, pair.Later)) && !context.IsTrue(pair.IsDirect)
                && !FindBetween(context, ref pair) && !context.InferLazily(pair.IsDirect, index))
            {
                return false;
            }
        }

        return true;
    }

    public override void Explain(Literal literal, int note, ExplanationContext context)
    {
        var (earlier, later, _) = successors[note];
        context.Add(orders.Before(earlier, later));
        for (var other = 0; other < taskCount; other++)
        {
            var into = orders.Before(earlier, other);
            context.Add(other == later ? Literal.True : context.IsFalse(into) ? !into : !orders.Before(other, later));
        }
    }

    /// <summary>Looks for a task that may still come between the two, starting with the one that could last time.</summary>
    bool FindBetween(PropagationContext context, ref Successor pair)
    {
        for (var tried = 0; tried < taskCount; tried++)
        {
            if (!context.IsFalse(orders.Before(pair.Earlier, pair.Between)) && !context.IsFalse(orders.Before(pair.Between, pair.Later)))
            {
                return true;
            }

            pair.Between = pair.Between + 1 == taskCount ? 0 : pair.Between + 1;
        }

        context.AddWork(taskCount);
        return false;
    }

    internal record struct Successor(int Earlier, int Later, Literal IsDirect)
    {
        public int Between { get; set; }
    }
}
