namespace CpEngine.Tests.Search.Improving;

/// <summary>The rules that a <see cref="Factory"/> can have.</summary>
[Flags]
public enum Rules
{
    None = 0,
    Modes = 1 << 0,
    Setups = 1 << 1,
    Pauses = 1 << 2,
    Shifts = 1 << 3,
    Crew = 1 << 4,
    Stock = 1 << 5,
    Budget = 1 << 6,
    MaxLags = 1 << 7,
    Holds = 1 << 8,
    Optional = 1 << 9,
    Earliness = 1 << 10,
    SetupCosts = 1 << 11,
    Makespan = 1 << 12,
    OneRoute = 1 << 13,
    SameOrder = 1 << 14,
    LeadTimes = 1 << 15,
    NoWait = 1 << 16,
}

/// <summary>A seeded model of orders with four steps each, under any mix of rules, as a user would write it.</summary>
public sealed class Factory
{
    const int Steps = 4, Families = 4, Day = 200, Closed = 40;

    readonly Rules rules;
    readonly Random random;
    readonly int width;
    readonly List<(IntervalVar Task, int Family)>[] machines;
    readonly List<(IntervalVar, long)> crewed = [];
    readonly List<(IntVar, long)> stock = [];
    readonly List<Expr> costs = [], spending = [], ends = [];
    readonly WorkCalendar calendar = WorkCalendar.Repeating(Day, [(0, Day - Closed)]);

    /// <param name="rules">What it has.</param>
    /// <param name="orders">Its number of orders. Large factories have more machines for each step.</param>
    /// <param name="seed">The seed.</param>
    public Factory(Rules rules, int orders, int seed)
    {
        (this.rules, random) = (rules, new(seed));
        width = Has(Rules.SameOrder) ? 1 : (Has(Rules.Modes) ? 2 : 1) + (orders / 250);
        machines = [.. Enumerable.Range(0, Steps * width).Select(_ => new List<(IntervalVar, int)>())];
        var pace = 30.0 / width;
        for (var order = 0; order < orders; order++)
        {
            AddOrder($"order {order}", release: random.Next((int)(pace * orders)));
        }

        var sequences = Array.ConvertAll(machines, AddMachine);
        if (Has(Rules.SameOrder))
        {
            Model.AddSameOrder(sequences);
        }

        if (Has(Rules.Crew))
        {
            Model.AddCumulative(crewed, 1 + (2 * width));
        }

        if (Has(Rules.Stock))
        {
            var deliveries = Enumerable.Range(0, (orders / 5) + 1).Select(i => ((IntVar)(long)(i * 5 * pace), 15L));
            Model.AddReservoir([.. stock, .. deliveries]);
        }

        if (Has(Rules.Budget) && spending.Count > 0)
        {
            Model.Add(Expr.Sum(spending) <= spending.Count);
        }

        Model.Minimize(Has(Rules.Makespan) ? Expr.Sum([Expr.Max(ends), .. costs]) : Expr.Sum(costs));
    }

    public Model Model { get; } = new();

    bool Has(Rules rule) => (rules & rule) != 0;

    void AddOrder(string name, long release)
    {
        var accepted = Has(Rules.Optional) && random.Next(2) == 0 ? Model.NewBoolVar(name) : null;
        var (family, route) = (random.Next(Families), Enumerable.Range(0, Steps).ToArray());
        if (!Has(Rules.OneRoute | Rules.SameOrder))
        {
            random.Shuffle(route);
        }

        var tasks = route.Select((step, k) => AddTask(name, step, family, release, accepted, k < Steps - 1)).ToArray();
        foreach (var (before, after) in tasks.Zip(tasks.Skip(1)))
        {
            Model.Add(Has(Rules.Holds | Rules.NoWait) ? before.End == after.Start : before.End + 2 <= after.Start);
            if (Has(Rules.MaxLags))
            {
                Model.Add(after.Start <= before.End + Closed + 40);
            }
        }

        stock.Add((tasks[0].Start, -1 - random.Next(3)));
        ends.Add(tasks[^1].EndOr(0));
        if (accepted is not null)
        {
            costs.Add((100 + random.Next(300)) * !accepted);
        }

        var due = release + 100 + random.Next(100);
        if (!Has(Rules.Makespan))
        {
            costs.Add((1 + random.Next(4)) * Expr.Max(0, tasks[^1].EndOr(due) - due));
        }

        if (Has(Rules.Earliness))
        {
            costs.Add(Expr.Max(0, due - tasks[^1].EndOr(due)));
        }

        if (Has(Rules.LeadTimes))
        {
            var whole = Model.NewElasticInterval(name, presence: accepted);
            Model.AddSpan(whole, tasks);
            costs.Add(whole.LengthOr(0));
        }
    }

    IntervalVar AddTask(string name, int step, int family, long release, BoolVar accepted, bool canHold)
    {
        var (length, first) = (5 + random.Next(30), random.Next(width));
        var (pauses, holds) = (Has(Rules.Pauses) && !Has(Rules.Holds), Has(Rules.Holds) && canHold);
        if (!Has(Rules.Modes) || width == 1)
        {
            return AddMode(first, length, accepted);
        }

        var whole = Model.NewElasticInterval(name, release: release, presence: accepted);
        IntervalVar[] options =
            [AddMode(first, length, Model.NewBoolVar(name)), AddMode(
                (first + 1) % width, length + 6, Model.NewBoolVar(name))];
        Model.AddAlternative(whole, options);
        spending.Add((1 + random.Next(3)) * options[0].Presence);
        return whole;

        IntervalVar AddMode(int machine, long work, BoolVar presence)
        {
            var task = pauses && step % 2 == 0 ? Model.NewPausingInterval(name, work, calendar, release, null, presence)
                : holds ? Model.NewElasticInterval(name, work, null, release, null, presence)
                : Model.NewInterval(name, work, release, null, presence);
            if (Has(Rules.Shifts) && step == 1)
            {
                Model.AddNoCrossingBreaks([task], calendar);
            }
            else if (Has(Rules.Shifts) && step == 3)
            {
                Model.AddNoStartInBreaks([task], calendar);
            }

            machines[(step * width) + machine].Add((task, family));
            crewed.Add((task, step % 3));
            return task;
        }
    }

    TaskSequence AddMachine(List<(IntervalVar Task, int Family)> uses)
    {
        var (tasks, families) = (uses.ConvertAll(use => use.Task), uses.ConvertAll(use => use.Family));
        var matrix = Enumerable.Range(0, Families)
            .Select(from => Enumerable.Range(0, Families).Select(to => from == to ? 0L : 2 + random.Next(8)).ToArray())
            .ToArray();
        var setups = SetupTimes.ByMatrix(families, matrix, SetupScope.NextTask);
        var sequence = Model.AddSequence(tasks, Has(Rules.Setups) ? setups : null);
        if (Has(Rules.SetupCosts) && tasks.Count > 0)
        {
            costs.Add(3 * sequence.SetupCost(families, matrix));
        }

        return sequence;
    }
}
