using CpEngine;
using CpEngine.Extending;

namespace Manual;

#region Explained
sealed class ExplainedAtMostLate(IntVar[] ends, long due, int limit) : AtMostLate(ends, due, limit)
{
    public override void Post(Setup setup) => setup.Add(new Quota([.. Ends.Select(end => end.AtLeast(Due + 1))], Limit));

    sealed class Quota(Literal[] isLate, int limit) : Propagator
    {
        public override void Attach(Watcher watcher) => Array.ForEach(isLate, late => watcher.WatchLiteral(late));

        public override bool Propagate(PropagationContext context)
        {
            var reason = context.Reason;
            foreach (var late in isLate)
            {
                if (context.IsTrue(late))
                {
                    reason.Add(late);
                }
            }

            if (reason.Count != limit)
            {
                return reason.Count < limit || context.Fail(reason);
            }

            foreach (var late in isLate)
            {
                if (!context.IsTrue(late) && !context.Infer(!late, reason))
                {
                    return false;
                }
            }

            return true;
        }
    }
}
#endregion
