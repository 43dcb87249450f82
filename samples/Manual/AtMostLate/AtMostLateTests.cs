using CpEngine;
using CpEngine.Extending;
using CpEngine.Testing;

namespace Manual;

static class AtMostLateTests
{
    public static void Run()
    {
        Use();
        PropagatorLaws.All(Gen.Variables(3), ends => new AtMostLate(ends, due: 1, limit: 1)).Verify(seed: 1);
        PropagatorLaws.All(Gen.Variables(3), ends => new NaiveAtMostLate(ends, due: 1, limit: 1)).Verify(seed: 1);

        #region OneLine
        PropagatorLaws.All(Gen.Variables(3), ends => new ExplainedAtMostLate(ends, due: 1, limit: 1)).Verify();
        #endregion

        #region MoreLaws
        static Constraint Drawn(Draw draw) => new IncrementalAtMostLate(draw.Variables(0, 4), draw.Number(-1, 2), (int)draw.Number(0, 3));

        PropagatorLaws.All(Drawn).Verify(cases: 200);
        PropagatorLaws.Reaches(Consistency.Domain, Drawn).Verify();
        PropagatorLaws.AtLeastAsStrong(
            Gen.Variables(3),
            ends => new IncrementalAtMostLate(ends, due: 1, limit: 1),
            ends => Expr.Sum(ends.Select(end => (end > 1).AsExpr())) <= 1).Verify();
        #endregion

        try
        {
            PropagatorLaws.All(Gen.Variables(2), ends => new OffByOne(ends, due: 1)).Verify(seed: 1);
        }
        catch (LawViolationException violation)
        {
            Console.WriteLine(violation.Message);
        }
    }

    static void Use()
    {
        #region Use
        var model = new Model();
        var jobs = Enumerable.Range(1, 4).Select(i => model.NewInterval($"job {i}", length: i, deadline: 10)).ToArray();
        model.AddNoOverlap(jobs);
        model.Add(new AtMostLate([.. jobs.Select(job => job.End)], due: 6, limit: 1));
        model.Minimize(jobs[3].End);
        Console.WriteLine(model.Solve()); // Optimal 10
        #endregion
    }

    /// <summary>At most one is late, filtered rightly but explained by "ends at the due time or later".</summary>
    sealed class OffByOne(IntVar[] ends, long due) : FilteringConstraint(ends)
    {
        public override bool IsSatisfiedBy(Solution solution) => ends.Count(end => solution[end] > due) <= 1;

        protected override bool Filter(PropagationContext context) =>
            Array.Find(ends, end => context.Min(end) > due) is not { } late
            || ends.All(end => end.Equals(late) || context.Infer(end.AtMost(due), late.AtLeast(due)));
    }
}
