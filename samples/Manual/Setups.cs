using CpEngine;

namespace Manual;

static class Setups
{
    public static void Run()
    {
        Choose(new());
        Sequence(new());
        SpeakOfOrder(new());
        WorkOnSetups(new());
        ShareOrder(new());
        Visit(new());
        MeasureFlow(new());
        KeepQualified(new());
    }

    static void Choose(Model model)
    {
        #region Alternative
        var weld = model.NewElasticInterval("weld");                 // its length depends on the machine
        var byRobot = model.NewOptionalInterval("weld by robot", 3);
        var byHand = model.NewOptionalInterval("weld by hand", 5);
        Alternative welding = model.AddAlternative(weld, [byRobot, byHand]);
        #endregion
        model.Minimize(weld.End);
        Claim.That(welding.ChoiceIn(model.Solve().Best!) == 0);
    }

    static void Sequence(Model model)
    {
        var (a, b, c) = (model.NewInterval("a", 1), model.NewInterval("b", 2), model.NewInterval("c", 3));
        model.Minimize(a.End + b.End + c.End);

        #region SetupTimes
        var setups = SetupTimes.ByFamily(familyOf: [0, 0, 1], setups: [2, 9]);
        NoOverlapWithSetups press = model.AddNoOverlapWithSetups([a, b, c], setups);
        IReadOnlyList<IntervalVar> order = press.SequenceIn(model.Solve().Best!);
        #endregion
        Claim.That(order.SequenceEqual([a, b, c]) || order.SequenceEqual([c, a, b]));
    }

    static void SpeakOfOrder(Model model)
    {
        var (a, b, c) = (model.NewInterval("a", 1), model.NewInterval("b", 2), model.NewInterval("c", 3));

        #region TaskSequence
        int[] colours = [0, 0, 1];
        var setups = SetupTimes.ByFamily(colours, [2, 9]).WithFirst([1, 1]);
        TaskSequence press = model.AddSequence([a, b, c], setups, "press");
        model.Add(press.Next(a) == press.IndexOf(b));
        model.Add(press.Position(c) <= 1);
        var waste = press.SetupCost(colours, costs: [[0, 40], [70, 0]], firstCosts: [5, 5]);
        model.Minimize(waste + press.TotalSetupTime());
        Console.WriteLine(model.Solve()); // Optimal 78
        #endregion
        Claim.That(press.OrderIn(model.Solve().Best!).SequenceEqual([c, a, b]));
    }

    static void WorkOnSetups(Model model)
    {
        #region SetupWork
        var shift = WorkCalendar.Repeating(period: 24, [(8, 16)]);
        IntervalVar[] jobs = [model.NewPausingInterval("a", 8, shift), model.NewPausingInterval("b", 8, shift)];
        var press = model.AddSequence(jobs, SetupTimes.ByFamily([0, 1], [4, 4]), "press");
        var setups = press.AddSetupTasks(shift);
        model.AddCumulative(setups.Select(setup => (setup, 1)), capacity: 1, "fitters");
        model.Minimize(Expr.Max(jobs.Select(job => job.End)));
        Console.WriteLine(model.Solve()); // Optimal 60
        #endregion
    }

    static void ShareOrder(Model model)
    {
        IntervalVar[] cuts = [model.NewInterval("cut a", 1), model.NewInterval("cut b", 2)];
        IntervalVar[] bends = [model.NewInterval("bend a", 2), model.NewInterval("bend b", 1)];
        model.Minimize(cuts[0].End + (2 * bends[1].End));

        #region SameOrder
        TaskSequence saw = model.AddSequence(cuts), press = model.AddSequence(bends);   // each lists the jobs alike
        model.AddSameOrder([saw, press]);
        #endregion
        Claim.That(press.OrderIn(model.Solve().Best!)[0] == bends[1]);
    }

    static void Visit(Model model)
    {
        #region Subcircuit
        IntVar[] next = [.. Enumerable.Range(0, 4).Select(stop => model.NewIntVar($"after {stop}", 0, 3))];
        model.AddSubcircuit(next);
        model.Add(next[0] == 2 & next[1] == 1);   // the trip goes from 0 to 2, and leaves out 1
        #endregion
        Claim.That(model.EnumerateSolutions().Count() == 2);
    }

    static void MeasureFlow(Model model)
    {
        var setups = SetupTimes.ByFamily(familyOf: [0, 0, 1], setups: [2, 9]);
        var (jobsOnLeft, jobsOnRight) = (Jobs("left"), Jobs("right"));

        #region FlowTime
        FlowTime left = model.AddFlowTime(jobsOnLeft, setups);
        FlowTime right = model.AddFlowTime(jobsOnRight, setups, FlowTimeRules.ExtraJobs | FlowTimeRules.FamilyCounts);
        model.Add(left.FamilyCounts[0] + right.FamilyCounts[0] == 2);   // redundant sums like these feed the rules
        model.Add(left.JobCount + right.JobCount == 3);
        model.Minimize(left.Total + right.Total);
        #endregion
        Claim.That(model.Solve().Status == SolveStatus.Optimal);

        IntervalVar[] Jobs(string side) =>
            [.. Enumerable.Range(0, 3).Select(i => model.NewOptionalInterval($"{side} {i}", 4))];
    }

    static void KeepQualified(Model model)
    {
        int[] familyOf = [0, 0, 1, 1, 1];
        IntervalVar[] jobs = [.. familyOf.Select((family, i) => model.NewInterval($"job {i}", 1 + (3 * family)))];

        #region Thresholds
        FlowTime etcher = model.AddFlowTime(jobs, SetupTimes.ByFamily(familyOf, setups: [1, 1]));
        var lost = model.AddThresholds(etcher, thresholds: [12, 9], until: Expr.Max(jobs.Select(job => job.End)));
        model.Minimize(Expr.Sum(lost));
        model.ThenMinimize(etcher.Total);
        #endregion
        Claim.That(model.Solve() is { Status: SolveStatus.Optimal, Objectives: [{ Value: 0 }, _] });
    }
}
