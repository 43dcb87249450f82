using CpEngine.Structure;

namespace CpEngine.Improving;

/// <summary>Reads a <see cref="TaskSystem"/> from a model's structure.</summary>
internal sealed class SystemReader
{
    /// <summary>Evaluation shares nothing, so variables that are defined in many layers can pass this.</summary>
    const double FreeSteps = 2e6, StepsPerRule = 100;

    readonly ModelStructure structure;
    readonly ActivityReader activities;
    readonly EventTable events;
    readonly VariableReader variables;
    readonly MachineReader machines;
    readonly LagReader lags;
    readonly AccountReader accounts;
    readonly List<Tour> tours;

    SystemReader(ModelStructure structure, ActivityReader activities)
    {
        (this.structure, this.activities, events) = (structure, activities, new(structure, activities));
        variables = new(structure, activities, events);
        machines = new(structure, activities, events);
        lags = new(structure.Linear, activities.Tasks, events, Compiler);
        accounts = new(activities.Tasks, Compiler, structure.Model.Objectives.Length);
        tours = Tour.Find(structure, variables.Implications, events);
    }

    QuantityCompiler Compiler => variables.Compiler;

    /// <summary>
    /// The system and the way back to the model; null if the model has no tasks that can be placed, or if a plan would
    /// take too long to judge.
    /// </summary>
    public static (TaskSystem System, PlanTranslator Translator)? Read(ModelStructure structure)
    {
        var activities = new ActivityReader(structure);
        return activities.Tasks.Count < 2 || activities.Tasks.Exists(task => task.Modes.Length == 0)
            ? null
            : new SystemReader(structure, activities).Read();
    }

    (TaskSystem, PlanTranslator)? Read()
    {
        foreach (var bundle in activities.Tasks.Where(task => task.Presence.Info is not null).GroupBy(t => t.Presence))
        {
            int[] members = [.. bundle.Select(task => task.Id)];
            bundle.ToList().ForEach(task => task.Bundle = members);
        }

        ReadDerived();
        ReadLengths();
        var supplies = new SupplyReader(structure, activities, events);
        var (pools, stocks) = (supplies.ReadPools(Compiler), supplies.ReadStocks());
        lags.ReadWindows();
        lags.ReadDifferences();
        ReadObjectives();
        ReadSharedOrders();
        var translator = new PlanTranslator(structure, activities, events, Compiler, tours);
        ReadOtherRules();
        if (accounts.Terms.Sum(term => term.Value.Size) > FreeSteps + (StepsPerRule * structure.Rules.Count))
        {
            return null;
        }

        lags.Distribute();
        accounts.Distribute();
        supplies.ReadCalendars();
        var timeRules = new TimeRuleReader(structure, activities, events);
        timeRules.Read(Compiler, supplies.ShiftsOf);
        var system = new TaskSystem
        {
            Tasks = [.. activities.Tasks],
            Machines = [.. machines.Machines],
            Pools = pools,
            Stocks = stocks,
            Lines = [.. timeRules.Lines],
            Ovens = [.. timeRules.Ovens],
            Choices = [.. variables.Choices],
            Accounts = [.. accounts.Accounts],
            ObjectiveCount = structure.Model.Objectives.Length,
            Terms = [.. accounts.Terms],
            Jobs = lags.Jobs(),
            HasCycles = lags.HasCycles,
            SetupWidth = activities.Tasks.Max(task => task.Modes.Max(mode => mode.Setups.Length)),
        };
        new Urgencies(system).Estimate(lags.Order);
        return (system, translator);
    }

    /// <summary>Variables that follow from whole sequences get their values only when a plan is offered.</summary>
    void ReadDerived()
    {
        var derived = structure.Derived.SelectMany(fact => fact.Variables)
            .Concat(activities.Setups.Keys.SelectMany(setup => new[] { setup.Start, setup.Length, setup.End }))
            .Select(variable => variable.Info);
        foreach (var variable in derived.OfType<VariableInfo>().Concat(tours.SelectMany(tour => tour.Successors)))
        {
            variables.Declare(variable, null);
        }

        foreach (var fact in structure.SetupCosts.Where(fact => fact.Total.Info is not null))
        {
            accounts.Meters[fact.Total.Info!] = machines.Pricing(fact);
        }
    }

    void ReadLengths()
    {
        foreach (var fact in structure.Calendars.Where(fact => fact.Rule == CalendarRule.PausesOverBreaks))
        {
            variables.Stretch(fact.Task);
        }

        structure.Speeds.ToList().ForEach(fact => variables.Stretch(fact.Task));

        foreach (var mode in activities.Tasks.SelectMany(task => task.Modes))
        {
            foreach (var interval in mode.Intervals)
            {
                mode.LengthRule ??= variables.LengthRuleOf(interval);
            }
        }
    }

    void ReadObjectives()
    {
        var (objectives, arcCosts) = (structure.Model.Objectives, new ArcCosts(tours, Compiler));
        var neighbours = new NeighbourReader(structure);
        foreach (var (i, objective) in objectives.Index())
        {
            var (account, cost) = (TaskSystem.AccountOf(i), structure.Linear.Names.CostOf(objective, IsKnown));
            accounts.Charge(
                account,
                LinearForm.Of(cost.Terms, Limits.Clamp(cost.Constant)),
                (atom, weight) =>
                {
                    arcCosts.Add(account, atom, weight);
                    neighbours.Add(account, atom, weight);
                });
        }

        neighbours.Apply(machines, accounts.Accounts);
        tours.ForEach(tour => arcCosts.Apply(tour, machines.Along(tour), accounts.Accounts));

        bool IsKnown(Expr name) => Compiler.Of(name) is not null && tours.Count == 0 && accounts.Meters.Count == 0
            && !structure.Neighbours.Any();
    }

    /// <summary>A flag that orders several pairs of tasks at once says that their machines share an order.</summary>
    void ReadSharedOrders()
    {
        foreach (var machine in structure.SameOrders.SelectMany(fact => fact.Machines))
        {
            machines.ShareOrder(machine);
        }

        foreach (var (flag, consequences) in variables.Implications.Consequences)
        {
            if (consequences.Count < 2 || flag.IsNegated || !structure.Pairwise.Orders(flag))
            {
                continue;
            }

            foreach (var order in consequences.Select(Implications.OrderOf))
            {
                if (order is var (from, to, _) && events[from] is { } one && events[to] is { } other
                    && activities.Tasks[one.Task].Modes[0].Machines.Any(
                        use => !machines.Machines[use.Machine].SharesOrder))
                {
                    machines.ShareOrder(activities.Tasks[one.Task], activities.Tasks[other.Task]);
                }
            }
        }
    }

    /// <summary>Call it once every variable has been compiled, so that it is known which rows define one.</summary>
    void ReadOtherRules()
    {
        foreach (var row in variables.Rows.Where(row => !variables.Definitions.Contains(row) && !IsBound(row)))
        {
            if (!lags.TryRead(row))
            {
                accounts.Require(row);
            }
        }

        foreach (var (variable, value) in variables.Defined)
        {
            var most = structure.Linear.Max[variable.Index];
            accounts.Require(most >= Limits.MaxTime ? null : QuantityCompiler.SumOf([(value, 1)], -most));
        }

        var implications = variables.Implications;
        var unproved = implications.Consequences
            .Where(entry => !structure.Pairwise.Orders(entry.Key) && !variables.IsTruthOfConsequences(entry.Key))
            .SelectMany(
                entry => entry.Value, (entry, consequence) => (IReadOnlyList<Constraint>)[!entry.Key, consequence]);
        foreach (var clause in implications.Others.Concat(unproved))
        {
            if (!clause.All(structure.Pairwise.Orders) && !lags.TryRead(clause))
            {
                accounts.Require(Compiler.Violation(clause));
            }
        }

        // The windows of tasks, the ranges of choices and the lists of modes keep to the bounds of variables.
        bool IsBound(SumFact row) => row.Form.Terms is [(IntVar { Info: { IsBoolean: false } info }, 1 or -1)]
            && !accounts.Meters.ContainsKey(info);
    }
}
