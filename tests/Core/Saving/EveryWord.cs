using CpEngine.Extending;
using CpEngine.Propagators;

namespace CpEngine.Tests.Saving;

/// <summary>
/// The models behind the frozen files. Like those, they never change: a new word gets a new model and file.
/// </summary>
static class EveryWord
{
    /// <summary>Every word of version 1, with every value of each enumeration.</summary>
    public static ModelFile Version1()
    {
        var model = new Model();
        var (x, y, flag) =
            (model.NewIntVar("x", -3, 9), model.NewIntVar("größe \uD83D", [1, 2, 5]), model.NewBoolVar("flag"));
        var (a, b) = (model.NewInterval("a", 3, release: 1, deadline: 60), model.NewElasticInterval("b", 2, 6));
        var (c, d) = (model.NewOptionalInterval("c", y, deadline: 90), model.NewIntervalAt("d", x + 20, 2, !flag));
        var price = StepFunction.Of((0, 2), (5, 1), (9, 3));
        var shared = (2 * x) - y;
        model.Add(shared <= 7, "a named rule");
        model.Add((shared >= -9) & !(x == y) & Constraint.Any(x < 4, x > 6, flag) & (x != 0));
        model.Add(
            Expr.Max(x, y) + Expr.Min(x, y, 3) + Expr.Abs(-x) + (x * y) + (x / y) + (x % y) >= (a.End <= 9).AsExpr());
        model.Add(Expr.Element([4, 5, 6], y) + price.At(x + y) + price.At(c.Start, ifAbsent: 1) <= 20);
        AddResources(model, [a, b, c], d, y, price);
        AddSequences(model);
        AddPermutations(model);
        model.AddHeuristic(() => new Idle());
        model.Minimize(Expr.Max(a.End, b.End, c.EndOr(0)) + price.SumOver(a) + price.SumOver(b));
        model.ThenMaximize(shared);
        return new(model) { Start = new(model) { [x] = 2, [a.Start] = 4 }, Assumptions = [x <= 8] };
    }

    /// <summary>The words for rectangles, automata, counts, bins and orders on lists and values.</summary>
    public static ModelFile Version1Globals()
    {
        var model = new Model();
        IntVar[] x = [.. Enumerable.Range(0, 4).Select(i => model.NewIntVar($"x {i}", 0, 2))];
        var (a, b) = (model.NewInterval("a", 3, deadline: 9), model.NewOptionalInterval("b", 2, deadline: 9));
        var automaton = new Automaton(-1, [4, -1], [(-1, 0, 4, 2), (4, 0, 4, 0), (4, 1, -1, -3), (-1, 2, -1, 1)]);
        var cost = model.NewIntVar("cost", -20, 20);
        model.AddRegular(x, automaton, cost);
        model.Add(new Regular(x[1..2], automaton).Negate());
        model.AddGlobalCardinality(x, [(0, 1, 3), (1, 0, 2), (2, 0, 1)], isClosed: true);
        model.AddGlobalCardinality(x[..3], [(2, x[3])]);
        model.AddBinPacking(x.Zip<IntVar, long>([3, 1, 2, 2]), [7, 5, 4]);
        model.AddLexicographicOrder(x[..2], x[1..], isStrict: true);
        model.AddValuePrecedence(x, [0, 1, 2]);
        model.AddNoOverlap2D([(a, b), (b, a)]);
        model.Add(new NoOverlap2D([(a, a), (b, b)], isStrict: true));
        model.Minimize(cost);
        return new(model);
    }

    /// <summary>The word for the flow of a machine with thresholds.</summary>
    public static ModelFile Version1Thresholds()
    {
        var model = new Model();
        IntVar[] counts = [model.NewIntVar("short jobs", 1, 2), model.NewIntVar("long jobs", 2, 3)];
        var (end, flow) = (model.NewIntVar("end", 14, 30), model.NewIntVar("flow", 0, 99));
        model.Add(new ThresholdFlow([new(0, 1, 2, 2), new(1, 4, 1, 3)], [9, 7], counts, [0, end - 14], end, flow));
        model.Minimize(flow);
        return new(model);
    }

    static void AddResources(Model model, IntervalVar[] tasks, IntervalVar other, IntVar demand, StepFunction steps)
    {
        var shifts = WorkCalendar.Repeating(12, [(0, 9)]).WithBreaks([(26, 28)]);
        var whole = model.NewElasticInterval("whole", deadline: 200);
        model.AddNoOverlap(tasks);
        model.Add(new NoOverlap([tasks[0], other], isStrict: true));
        model.Add(new Cumulative([(tasks[0], 1), (tasks[1], demand)], steps));
        model.Add(new Cumulative([(tasks[0], 1), (other, 1)], demand));
        model.Add(new MinimumUsage([(whole, 2)], 3, 4, 1));
        model.Add(new IntervalSpan(whole, tasks));
        model.Add(new Alternative(
            tasks[0], [model.NewOptionalInterval("a here", 3), model.NewOptionalInterval("a there", 3)]));
        model.Add(new Reservoir([(tasks[0].End, 2), (tasks[2].Start, -1)], max: 5, initial: 1));
        model.Add(new SameState([(tasks[0], 2), (tasks[1], 0)], [[0, 1, 1], [1, 0, 1], [2, 1, 0]]));
        model.Add(new Batches([(tasks[0], 0, 1L), (other, 1, 2L)], 3));
        model.Add(new NoStartInBreaks(tasks[0], shifts) & new NoCrossingBreaks(tasks[1], shifts));
        var pausing = model.NewPausingInterval("pausing", 11, shifts, deadline: 100);
        model.Add(new PausingCumulative([(pausing, 1L, shifts), (tasks[0], 1L, WorkCalendar.AlwaysOpen)], 2));
        model.NewIntervalAtSpeed("filling", 12, steps, deadline: 100);
    }

    static void AddSequences(Model model)
    {
        IntervalVar[] Tasks(string machine) =>
            [model.NewInterval($"{machine} 1", 2), model.NewInterval($"{machine} 2", 3)];
        var first = model.AddSequence(
            Tasks("saw"), SetupTimes.ByMatrix([[0, 1], [2, 0]], SetupScope.NextTask).WithFirst([1, 2]));
        var second = model.AddSequence(Tasks("drill"));
        model.AddSameOrder([first, second]);
        first.AddSetupTasks();
        model.Add(first.First() + first.Last() + first.Position(first.Tasks[0]) + first.TotalSetupTime() <= 5);
        model.AddFlowTime(Tasks("oven"), SetupTimes.ByFamily([0, 1], [1, 2]));
        model.Add(new NoOverlapWithSetups(
            Tasks("press"), SetupTimes.ByMatrix([1, 0], [[0, 3], [1, 0]], SetupScope.AllLaterTasks)));
    }

    static void AddPermutations(Model model)
    {
        IntVar[] Three(string name) => [.. Enumerable.Range(0, 3).Select(i => model.NewIntVar($"{name} {i}", 0, 2))];
        var (next, back) = (Three("next"), Three("back"));
        model.Add(new Circuit(next) & new Subcircuit(back) & new Inverse(next, back));
        model.Add(new AllDifferent(next, AllDifferentStrength.Value));
        model.Add(new AllDifferent(next, AllDifferentStrength.Bounds));
        model.Add(new AllDifferent(next, AllDifferentStrength.Domain));
        model.Add(new Table(next[..2], [[1, 2], [2, 0]]));
        model.Add(new Table(back[..2], [[1, 2]]).Negate());
    }

    sealed class Idle : Heuristic
    {
        public override void Run(HeuristicContext context) => context.Retire();
    }
}
