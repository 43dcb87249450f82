using CpEngine.Extending;
using CpEngine.Structure;
using CpEngine.Tree;

namespace CpEngine.Relaxing;

/// <summary>Finds the separators for a model's resources, and reserves the columns that their cuts need.</summary>
internal sealed class ResourceReader(WorkerModel model, RowWriter rows, IntView cost)
{
    /// <summary>The least setup of each family takes a look at each pair, so a machine with more gets none.</summary>
    const int MaxFamilies = 512;

    const int MaxPools = 32, MaxFinishes = 2;

    readonly ModelStructure structure = ModelStructure.Of(model.Setup);

    public List<ISeparator> Separators()
    {
        var (separators, trail) = (new List<ISeparator>(), model.State.Trail);
        var finishes = structure.Resources.Count == 0 ? []
            : Finishes().Select(finish => (View: finish, Tails: new Tails(model, finish))).ToList();
        var resources =
            structure.Resources.Select(resource => (UsesOf(resource), CapacityOf(resource))).Concat(Pools());
        foreach (var (uses, capacity) in resources)
        {
            if (uses.Length < 2 || rows.Min(capacity) < 0)
            {
                continue;
            }

            Reserve(uses, capacity);
            separators.Add(new EnergyCuts(uses, capacity, finish: default, tails: null, rows, trail));
            foreach (var (finish, tails) in finishes)
            {
                var after = Array.ConvertAll(uses, use => tails.After(use.End, use.Presence));
                if (after.Count(tail => tail is not null) > 1)
                {
                    rows.Add(finish, 1).Reserve();
                    separators.Add(new EnergyCuts(uses, capacity, finish, after, rows, trail));
                }
            }

            // Where the cost is one finish, the times of the other tasks do not matter.
            if (rows.Max(capacity) > 0 && structure.Linear.Cost is { Terms.Count: > 1 })
            {
                separators.Add(new CompletionCuts(uses, rows.Max(capacity), rows, trail));
                separators.Add(
                    new CompletionCuts(Array.ConvertAll(uses, use => use.Mirror()), rows.Max(capacity), rows, trail));
            }
        }

        return separators;
    }

    static IntView CapacityOf(ResourceFact resource) =>
        (IntView)resource.Level + resource.Profile.Max(piece => piece.Value);

    /// <summary>By family: the least setup from another task of the machine.</summary>
    static Dictionary<int, long> LeastSetups(ISetups setups)
    {
        var families = Enumerable.Range(0, setups.TaskCount).CountBy(setups.FamilyOf).ToArray();
        return families.Length > MaxFamilies ? [] : families.ToDictionary(
            later => later.Key,
            later => families.Where(earlier => earlier.Key != later.Key || later.Value > 1)
                .Select(earlier => setups.BetweenFamilies(earlier.Key, later.Key)).DefaultIfEmpty().Min());
    }

    /// <summary>
    /// The variables that may be a makespan: the cost, and those of its terms that most times precede.
    /// </summary>
    IEnumerable<IntView> Finishes()
    {
        var terms = model.Model.Objectives.SelectMany(objective => LinearForm.Of(objective.Expression).Terms)
            .Where(term => term.Atom is IntVar { IsOptional: false } or FunctionExpr { Function: Function.Max })
            .Select(term => model.Setup.Translator.KnownView(term.Atom)).OfType<IntView>();
        return terms.Prepend(cost).DistinctBy(view => view.Side).Where(view => Degree(view) > 0)
            .OrderByDescending(Degree).Take(MaxFinishes);

        int Degree(IntView view) => view.Variable > 0 && model.State.Precedences.From(view.Side ^ 1) is var (first, end)
            ? end - first
            : 0;
    }

    ResourceUse[] UsesOf(ResourceFact resource)
    {
        var least = resource.Setups is null ? [] : LeastSetups(resource.Setups);
        return
        [
            .. from entry in resource.Tasks.Index()
               let task = (IntervalView)entry.Item
               let setup =
                   rows.Min(task.Length) > 0 ? least.GetValueOrDefault(resource.Setups?.FamilyOf(entry.Index) ?? 0) : 0
               where !rows.IsFalse(task.Presence)
               select new ResourceUse(
                   task.Start - setup, task.End, task.Length + setup, resource.DemandOf(entry.Index), task.Presence),
        ];
    }

    /// <summary>The machines that a task chooses among are one resource for all tasks that have no others.</summary>
    IEnumerable<(ResourceUse[], IntView)> Pools()
    {
        var machineOf = new Dictionary<IntervalVar, int>();
        foreach (var (index, machine) in structure.StatedResources.Where(resource => resource.IsMachine).Index())
        {
            machine.SureUses.ToList().ForEach(use => machineOf.TryAdd(use.Task, index));
        }

        // An option is taken off the list, so that no two tasks count the same one.
        var tasks = structure.Choices.Where(choice => rows.IsTrue(choice.Task.Presence))
            .Select(choice => (View: (IntervalView)choice.Task, Machines: choice.Options
                .Select(option => machineOf.Remove(option, out var machine) ? machine : -1).ToHashSet()))
            .Where(task => !task.Machines.Contains(-1)).ToList();
        return tasks.Select(task => task.Machines).Where(machines => machines.Count > 1)
            .Distinct(HashSet<int>.CreateSetComparer()).Take(MaxPools).Select(pool => (
                tasks.Where(task => task.Machines.IsSubsetOf(pool)).Select(task =>
                    new ResourceUse(
                        task.View.Start, task.View.End, task.View.Length, IntView.Constant(1), Literal.True)).ToArray(),
                IntView.Constant(pool.Count)));
    }

    void Reserve(ResourceUse[] uses, IntView capacity)
    {
        rows.Add(capacity, 1).Reserve();
        foreach (var use in uses)
        {
            (rows.IsTrue(use.Presence)
                ? rows.Add(use.Start, 1).Add(use.End, 1).Add(use.Length, 1).Add(use.Demand, 1)
                : rows.Add(use.Presence, 1)).Reserve();
        }
    }
}
