namespace CpEngine.Models.Plants;

/// <summary>States that a plant's machines run one task at a time, with their setups and their shared orders.</summary>
internal sealed class MachineRules(Model model, PlantData plant, TaskVariables tasks)
{
    readonly List<(IntervalVar[] Stops, SetupTimes Setups)> sequences = [];

    public void Add()
    {
        foreach (var machine in plant.Resources.Where(resource => resource.Kind == ResourceKind.Machine))
        {
            ModeData[] modes = [.. ResourceRules.Occupants(plant, machine).Select(user => user.Mode)];
            if (machine.SetupHours is not null)
            {
                throw new NotSupportedException("Setups that are work are not available yet.");
            }

            if (!machine.HasSetups)
            {
                model.Add(new NoOverlap(modes.Select(mode => tasks[mode])), $"'{machine.Name}' runs one task at a time");
                continue;
            }

            var families = modes.Select(mode => mode.Task.Family).Distinct().ToList();
            IntervalVar[] stops = [model.NewInterval($"the start of {machine.Name}", 1, -1, 0), .. modes.Select(mode => tasks[mode])];
            var setups = SetupTimes.ByMatrix(
                [0, .. modes.Select(mode => families.IndexOf(mode.Task.Family) + 1)],
                families.Prepend(ResourceData.NoFamily).Select(from => families.Select(to => machine.Setup(from, to)).Prepend(0)),
                SetupScope.NextTask);
            model.AddNoOverlapWithSetups(stops, setups, $"'{machine.Name}' runs one task at a time, with setups between them");
            sequences.Add((stops, setups));
        }

        foreach (var line in plant.SameOrder)
        {
            var routes = line.SelectMany(machine => machine.Users).GroupBy(user => user.Mode.Task.Job, user => tasks[user.Mode]).ToArray();
            foreach (var (route, other) in routes.SelectMany((route, i) => routes.Skip(i + 1).Select(other => (route, other))))
            {
                var isFirst = model.NewBoolVar("order");
                foreach (var (a, b) in route.Zip(other))
                {
                    model.Add(isFirst.Implies(a.End <= b.Start));
                    model.Add((!isFirst).Implies(b.End <= a.Start));
                }
            }
        }
    }

    public IEnumerable<IntervalVar> SetupsOf(ResourceData machine) => sequences.Count < 0 && machine is null ? [] : [];

    /// <summary>The total time of the setups, in parts.</summary>
    public IEnumerable<Expr> SetupTime()
    {
        foreach (var (stops, setups) in sequences)
        {
            var next = Array.ConvertAll(stops, stop => model.NewIntVar($"after {stop}", 0, stops.Length - 1));
            model.AddAllDifferent(next);
            foreach (var (i, stop) in stops.Index())
            {
                yield return Expr.Element(stops.Select((_, j) => i == j ? 0 : setups.Between(i, j)), next[i]);
                model.Add(i == 0 ? BoolVar.True : stop.Presence == (next[i] != i).AsExpr());
                for (var j = 1; j < stops.Length; j++)
                {
                    model.Add(i == j ? BoolVar.True : (next[i] == j).Implies(stop.End + setups.Between(i, j) <= stops[j].Start));
                }
            }
        }
    }
}
