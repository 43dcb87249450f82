using CpEngine;
using CpEngine.Extending;

namespace Manual;

sealed class IncrementalAtMostLate(IntVar[] ends, long due, int limit) : AtMostLate(ends, due, limit)
{
    #region Incremental
    public override void Post(Setup setup) => setup.Add(new Quota(setup, [.. Ends.Select(end => end.AtLeast(Due + 1))], Limit));

    sealed class Quota(Setup setup, Literal[] isLate, int limit) : Propagator
    {
        readonly TrailedArray isCounted = setup.NewTrailedArray(isLate.Length);
        readonly TrailedValue count = setup.NewTrailedValue();

        public override Priority Priority => Priority.High;

        public override void Attach(Watcher watcher)
        {
            for (var i = 0; i < isLate.Length; i++)
            {
                watcher.WatchLiteral(isLate[i], tag: i);
            }
        }

        public override bool Propagate(PropagationContext context)
        {
            foreach (var i in context.ChangedTags)
            {
                if (isCounted[i] == 0 && context.IsTrue(isLate[i]))
                {
                    isCounted[i] = 1;
                    count.Value++;
                }
            }

            for (var i = 0; count.Value == limit && i < isLate.Length; i++)
            {
                if (isCounted[i] == 0 && !context.InferLazily(!isLate[i], note: 0))
                {
                    return false;
                }
            }

            return count.Value <= limit || context.InferLazily(Literal.False, note: 0);
        }

        public override void Explain(Literal literal, int note, ExplanationContext context)
        {
            foreach (var late in isLate)
            {
                if (context.IsTrue(late))
                {
                    context.Add(late);
                }
            }
        }
    }
    #endregion
}
