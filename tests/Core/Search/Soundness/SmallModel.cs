using CpEngine.Testing;
using CpEngine.Testing.Cases;
using CpEngine.Testing.Checks;
using FsCheck;

namespace CpEngine.Tests.Soundness;

using Search = CpEngine.Search;

/// <summary>A random model of every kind of constraint and objective, small enough for brute force.</summary>
sealed class SmallModel
{
    readonly Draw draw;
    readonly IntervalVar[] tasks;
    readonly IntVar[] numbers;
    readonly List<Constraint> disjunctions = [];

    public SmallModel(Draw draw)
    {
        this.draw = draw;
        var isPlain = draw.Flag();
        tasks = isPlain ? draw.Intervals(3, 4, IntervalFeatures.None, horizon: 9) : draw.Intervals(1, 3, horizon: 5, maxLength: 2);
        numbers = [.. draw.Variables(0, isPlain ? 0 : 1, min: -1, max: 3), draw.Boolean()];
        draw.Many(1, 3, () => Model.Add(Rule()));
        foreach (var (objective, isMaximized) in draw.Many(0, 2, () => (Objective(), draw.Number(0, 3) == 3)))
        {
            (isMaximized ? Model.ThenMaximize : (Action<Expr>)Model.ThenMinimize)(objective);
        }
    }

    public Model Model => draw.Model;

    /// <summary>The automatic search, as null, and then every built-in one.</summary>
    public IEnumerable<(string Name, Search Search)> Searches()
    {
        IntVar[] all = [.. tasks.Times(), .. numbers];
        yield return ("automatic", null);
        yield return ("split", Search.SplitDomain(all, VariableOrder.LargestMax, ValueOrder.Descending));
        yield return ("split at random", Search.SplitDomain(all, VariableOrder.Random, ValueOrder.Random));
        yield return ("assign", Search.AssignValue(all, VariableOrder.ConflictWeighted));
        yield return ("assign at random", Search.AssignValue(all, VariableOrder.SmallestDomain, ValueOrder.Random));
        yield return ("set times", Search.SetTimes(tasks));
        yield return ("settle", Search.Sequence(Search.SettleDisjunction(disjunctions), Search.SplitDomain(numbers)));
    }

    /// <summary>The property that a check, which returns what is wrong or null, passes on every small model. Failures shrink.</summary>
    public static Property ForAll(Func<SmallModel, int, string> check) =>
        PropagatorLaws.ForAll(draw => _ = new SmallModel(draw), isAlwaysPlain: true, instance =>
        {
            var small = new SmallModel(new Draw(new ChoiceSequence(instance.Case.Choices, instance.Case.Seed)));
            return check(small, instance.Case.Seed) is { } fault
                ? new Breach("Soundness", $"{fault}\nObjectives: {string.Join("; ", small.Model.Objectives)}", null)
                : null;
        });

    /// <summary>The costs of a solution, in a text that sorts as they do.</summary>
    public string Rank(Solution solution) =>
        string.Join(" ", Model.Objectives.Select(objective => 5000 + objective.Orient(solution[objective.Expression])));

    Constraint Rule() => draw.Pick("machine", "atom", "either", "formula", "machine") switch
    {
        "machine" => Noted(new NoOverlap(tasks, draw.Flag())),
        "atom" => Atom(),
        "either" => Noted(Constraint.Any(draw.Many(2, 3, () => draw.Formula(Atom, depth: 1)))),
        _ => draw.Formula(Atom, depth: 2),
    };

    Constraint Atom() => draw.Pick("before", "compare", "resource", "machine", "function", "different", "present") switch
    {
        "before" => draw.Pick(tasks).End + draw.Number(-2, 1) <= draw.Pick(tasks).Start,
        "compare" => draw.Comparison([.. tasks.Times(), .. numbers]),
        "resource" => new Cumulative(
            [.. tasks.Select(task => (task, (IntVar)draw.Number(1, 2)))], draw.Flag() ? draw.StepFunction(1, 3) : 2),
        "machine" => Noted(new NoOverlap(tasks.Take(2))),
        "function" => draw.Compare(Function(), Number()),
        "different" => new AllDifferent([.. tasks.Where(task => !task.IsOptional).Select(task => task.Start), .. numbers]),
        _ => draw.Pick(tasks).Presence,
    };

    Expr Number() => draw.Flag() ? draw.Pick(tasks).StartOr(1) : draw.Pick(numbers);

    Expr Function() => draw.Pick("element", "product", "quotient", "remainder", "distance") switch
    {
        "element" => Expr.Element([Number(), 2, Number()], Number()),
        "product" => Number() * Number(),
        "quotient" => Number() / Number(),
        "remainder" => Number() % Number(),
        _ => Expr.Abs(Number() - Number()),
    };

    Expr Objective() => draw.Pick("makespan", "tardiness", "completion", "present", "sum") switch
    {
        "makespan" => Expr.Max(tasks.Select(task => task.EndOr(draw.Number(0, 6)))),
        "tardiness" => Expr.Sum(tasks.Select(task => draw.Number(1, 3) * Expr.Max(0, task.EndOr(6) - draw.Number(0, 5)))),
        "completion" => Expr.Sum(tasks.Select(task => draw.Number(1, 3) * task.EndOr(9))),
        "present" => -Expr.Sum(tasks.Select(task => task.LengthOr(0))),
        _ => draw.Sum([.. tasks.Select(task => task.StartOr(2)), .. numbers]),
    };

    Constraint Noted(Constraint disjunction)
    {
        disjunctions.Add(disjunction);
        return disjunction;
    }
}
