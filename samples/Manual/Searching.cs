using CpEngine;
using CpEngine.Extending;

namespace Manual;

static class Searching
{
    public static void Run()
    {
        #region Phases
        var model = new Model();
        IntervalVar[] jobs = [model.NewInterval("a", 4), model.NewInterval("b", 2, release: 1), model.NewInterval("c", 3)];
        var machine = model.AddNoOverlap(jobs);
        model.Minimize(Expr.Sum(jobs.Select(job => job.End)));

        var starts = jobs.Select(job => job.Start).ToArray();
        var search = Search.Sequence(
            Search.SettleDisjunction(machine),
            Search.SplitDomain(starts, VariableOrder.LargestMax, ValueOrder.Ascending));
        Console.WriteLine(model.Solve(new() { Search = search, Learning = false })); // Optimal 17
        #endregion

        #region OwnOrders
        var leastSlack = VariableOrder.By((context, start) => context.Max(start) - context.Min(start));
        var asBefore = ValueOrder.By((context, start) => context.Best?[start] ?? context.Min(start));
        Console.WriteLine(model.Solve(new() { Search = Search.AssignValue(starts, leastSlack, asBefore) })); // Optimal 17
        #endregion

        #region UseBrancher
        Console.WriteLine(model.Solve(new() { Search = new ShortestFirst(jobs) })); // Optimal 17
        #endregion

        #region UseHeuristic
        model.AddHeuristic(() => new RandomOrders(model, jobs));
        Console.WriteLine(model.Solve()); // Optimal 17
        #endregion

        #region Enumerate
        var backToBack = Constraint.All(jobs.Select(job => job.End <= 9));
        var solutions = model.EnumerateSolutions(new() { Search = search, Assumptions = [backToBack] });
        var orders = solutions.Select(solution => string.Concat(machine.SequenceIn(solution)));
        Console.WriteLine(string.Join(" ", orders)); // abc acb cab cba
        #endregion
    }
}

#region Brancher
sealed class ShortestFirst(IEnumerable<IntervalVar> tasks) : Search
{
    readonly IntervalVar[] byLength = [.. tasks.OrderBy(task => task.Length.LowerBound)];

    public override Brancher CreateBrancher(Setup setup) => new Placer([.. byLength.Select(task => setup.View(task.Start))]);

    sealed class Placer(IntView[] starts) : Brancher
    {
        public override Literal? Decide(BranchingContext context)
        {
            foreach (var start in starts)
            {
                if (!context.IsFixed(start) && !context.IsFalse(context.PresenceOf(start)))
                {
                    return start.AtMost(context.Min(start));
                }
            }

            return null;
        }
    }
}
#endregion

#region Heuristic
sealed class RandomOrders(Model model, IntervalVar[] jobs) : Heuristic
{
    public override void Run(HeuristicContext context)
    {
        do
        {
            var plan = new Assignment(model);
            var time = 0L;
            foreach (var job in jobs.OrderBy(_ => context.Random.Next()))
            {
                time = Math.Max(time, job.Start.LowerBound);
                plan.Place(job, time);
                time += job.Length.LowerBound;
            }

            context.Offer(plan);
        }
        while (context.KeepGoing(work: 10 * jobs.Length));
    }
}
#endregion
