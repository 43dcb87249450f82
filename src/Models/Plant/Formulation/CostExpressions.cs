namespace CpEngine.Models.Plants;

/// <summary>Builds a plant's objectives: its weighted cost, and each term of that alone.</summary>
internal sealed class CostExpressions(PlantData plant, TaskVariables tasks, MachineRules machines)
{
    readonly decimal unit = plant.Units.Scale.Unit;
    readonly Dictionary<CostTerm, Part[]> parts = [];

    public ObjectiveDefinition[] Offered() =>
    [
        Define("cost", [.. CostTerms.All.Select(term => (term, plant.Problem.Objective.Of(term)))]),
        .. CostTerms.All.Select(term => Define(term.Name(), [(term, 1)]) with { IsTime = term.IsTime() }),
    ];

    static Expr Last(IEnumerable<Expr> ends) => ends.ToArray() switch
    {
        [] => 0,
        [var only] => only,
        var all => Expr.Max(all),
    };

    static long Scaled(decimal weight, DecimalScale scale) => scale.TryToInteger(weight, out var scaled)
        ? scaled
        : throw new OverflowException(
            $"The cost has a weight of {ScheduleChecker.Number(weight)} and needs {scale.Decimals} decimal places, "
            + "which is more than 15 digits in all. Round the weights, the prices or the times.");

    ObjectiveDefinition Define(string name, (CostTerm Term, decimal Weight)[] weights)
    {
        weights = Array.FindAll(weights, term => term.Weight > 0);
        var terms = weights
            .SelectMany(term => PartsOf(term.Term).Select(part => (Weight: term.Weight * part.Weight, part.Value)))
            .ToArray();
        var scale = terms.Aggregate(DecimalScale.Integers, (finest, term) => finest.Including(term.Weight));
        return new ObjectiveDefinition(name, Build, Score) { Scale = scale };

        Expr Build()
        {
            Expr[] all =
            [
                .. terms.Select(term => Scaled(term.Weight, scale) is var weight && weight == 1
                    ? term.Value.Value
                    : weight * term.Value.Value),
            ];
            return all is [var only] ? only : Expr.Sum(all);
        }

        long Score(Placement[] placements)
        {
            var table = new Timetable(plant, placements);
            return long.CreateSaturating(
                weights.Sum(term => term.Weight * PlantCosts.Of(table, term.Term)) / scale.Unit);
        }
    }

    Part[] PartsOf(CostTerm term) => parts.TryGetValue(term, out var known)
        ? known
        : parts[term] = [.. NewParts(term).Where(part => part.Weight > 0)];

    IEnumerable<Part> NewParts(CostTerm term) => term switch
    {
        CostTerm.Makespan =>
            [new(unit, () => Last(plant.Tasks.Where(task => !task.IsFollowed).Select(task => tasks[task].EndOr(0))))],
        CostTerm.Tardiness => plant.Jobs.Where(job => job.Due is not null).Select(job =>
            new Part(unit * job.Given.Weight, () => Expr.Max(0, EndOf(job, job.Due!.Value) - job.Due.Value))),
        CostTerm.Earliness => plant.Jobs.Where(job => job.Due is not null).Select(job =>
            new Part(unit * job.Given.EarlinessWeight, () => Expr.Max(0, job.Due!.Value - EndOf(job, job.Due.Value)))),
        CostTerm.Completion => plant.Jobs.Select(job => new Part(unit * job.Given.Weight, () => EndOf(job, 0))),
        CostTerm.Setup => Array.Exists(plant.Resources, resource => resource.HasSetups)
            ? [new(unit, machines.SetupTime)]
            : [],
        CostTerm.Rejection => plant.Jobs.Where(job => job.IsOptional).Select(job =>
            new Part(job.Given.RejectionCost!.Value, () => !tasks[job.Tasks[0]].Presence)),
        CostTerm.Price => plant.Resources.Where(resource => resource.HasPrices).SelectMany(Prices),
        _ => plant.LastPlan is { } last ? plant.Tasks.SelectMany(task => Moves(task, last)) : [],
    };

    Expr EndOf(JobData job, long ifAbsent) =>
        Last(job.Tasks.Where(task => !task.IsFollowedInJob).Select(task => tasks[task].EndOr(ifAbsent)));

    IEnumerable<Part> Prices(ResourceData resource)
    {
        var scale = resource.Prices.Aggregate(DecimalScale.Integers, (finest, step) => finest.Including(step.Value));
        var price = StepFunction.Of(
            resource.Prices.Select(step => (step.Time, resource.Owner.Amount(step.Value, scale, "price"))));
        return resource.Users.Select(user => new Part(unit * scale.Unit * user.Amount, () =>
        {
            var (mode, option) = (user.Mode, tasks[user.Mode]);
            var mayBeClosed = WorkingTime.MayPause(mode) || (mode.Task.End is not null && mode.Hours != Hours.Always);
            return (mayBeClosed ? tasks.WorkingTime.WhileOpen(price, mode, option) : price).SumOver(option);
        }));
    }

    IEnumerable<Part> Moves(TaskData task, LastPlan last)
    {
        if (task.PlannedStart is { } start)
        {
            yield return new(unit * last.MoveCost, () => Expr.Abs(tasks[task].StartOr(start) - start));
        }

        if (task.PlannedMode is { IsAllowed: true } planned)
        {
            foreach (var mode in task.Modes.Where(mode => mode.IsAllowed && mode != planned))
            {
                yield return new(last.SwitchCost, () => tasks[mode].Presence);
            }
        }
    }

    /// <summary>An expression that is built once if it is needed, and what a unit of it adds to its term.</summary>
    readonly struct Part(decimal weight, Func<Expr> build)
    {
        public decimal Weight { get; } = weight;

        public Lazy<Expr> Value { get; } = new(build, LazyThreadSafetyMode.None);
    }
}
