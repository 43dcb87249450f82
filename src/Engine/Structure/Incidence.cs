using CpEngine.Kernel;

namespace CpEngine.Structure;

/// <summary>Which variables share rules, and which tasks share resources: what neighbourhoods are cut from.</summary>
internal sealed class Incidence
{
    readonly int variableCount;

    public Incidence(ModelStructure structure, StopSignal stop)
    {
        variableCount = structure.Model.Variables.Length;
        var (uses, firstUses) = (new Vec<int>(), new int[structure.Rules.Count + 1]);
        IsTie = new bool[structure.Rules.Count];
        foreach (var (index, rule) in structure.Rules.Index())
        {
            stop.Poll();
            var variables = NodeWalk.Variables(rule.Constraint);
            foreach (var variable in variables)
            {
                uses.Add(variable.Index);
            }

            firstUses[index + 1] = uses.Count;
            IsTie[index] = rule.IsDefinition
                || (variables.Count == 2 && Formula.ComparisonOf(rule.Constraint) is { Relation: Relation.Equal });
        }

        VariablesOf = new(firstUses, uses.Items);
        RulesOn = Transposed(VariablesOf, structure.Rules.Count, variableCount + 1);

        var resources = structure.StatedResources.Concat(structure.Pairwise.Machines);
        Groups = [.. resources.Select(resource => resource.Tasks).Where(tasks => tasks.Length > 1)];
        ResourceCount = Groups.Length;
        var others = structure.Residue.Select(rule => rule.ScopeIntervals)
            .Concat(structure.States.Select(states => states.Tasks))
            .Concat(structure.PausingResources.Select(resource => resource.Tasks));
        Groups = [.. Groups, .. others.Where(tasks => tasks.Length > 1)];
        GroupsOn = Transposed(StartsOf(Groups), Groups.Length, variableCount + 1);
    }

    /// <summary>By position in <see cref="ModelStructure.Rules"/>: the variables of the rule.</summary>
    public Rows<int> VariablesOf { get; }

    /// <summary>By rule: whether one of its variables cannot change unless another does.</summary>
    public bool[] IsTie { get; }

    /// <summary>By variable: the rules on it.</summary>
    public Rows<int> RulesOn { get; }

    /// <summary>
    /// The sets of tasks whose order matters: those of each resource, and then those that some other rule keeps apart,
    /// or may: one that is not wholly described, states, or a resource that is given back in pauses.
    /// </summary>
    public IntervalVar[][] Groups { get; }

    /// <summary>The number of groups that are known to be resources.</summary>
    public int ResourceCount { get; }

    /// <summary>By variable: the groups of the tasks that it is the start of.</summary>
    public Rows<int> GroupsOn { get; }

    /// <summary>
    /// Up to <paramref name="size"/> variables, most of them reached from earlier ones through a rule.
    /// </summary>
    public List<int> Walk(int size, Random random)
    {
        const int TriesPerVariable = 8, StepsPerJump = 16;
        var (reached, seen) = (new List<int>(), new HashSet<int>());
        for (var tries = 0; reached.Count < size && tries < TriesPerVariable * size; tries++)
        {
            var jumps = reached.Count == 0 || random.Next(StepsPerJump) == 0;
            var rules = jumps ? [] : RulesOn[reached[random.Next(reached.Count)]];
            var scope = rules.IsEmpty ? [] : VariablesOf[rules[random.Next(rules.Length)]];
            var variable = scope.IsEmpty ? random.Next(1, variableCount + 1) : scope[random.Next(scope.Length)];
            if (seen.Add(variable))
            {
                reached.Add(variable);
            }
        }

        return reached;
    }

    static Rows<int> StartsOf(IntervalVar[][] groups)
    {
        var (first, starts) = (new int[groups.Length + 1], new int[groups.Sum(tasks => tasks.Length)]);
        for (var (group, count) = (0, 0); group < groups.Length; first[++group] = count)
        {
            StopSignal.PollCurrent();
            foreach (var task in groups[group])
            {
                starts[count++] = task.Start.Index;
            }
        }

        return new(first, starts);
    }

    static Rows<int> Transposed(Rows<int> rows, int rowCount, int columnCount)
    {
        var (first, items) = (new int[columnCount + 2], new int[rows.ItemCount]);
        for (var row = 0; row < rowCount; row++)
        {
            foreach (var column in rows[row])
            {
                first[column + 2]++;
            }
        }

        for (var column = 2; column < first.Length; column++)
        {
            first[column] += first[column - 1];
        }

        for (var row = 0; row < rowCount; row++)
        {
            foreach (var column in rows[row])
            {
                items[first[column + 1]++] = row;
            }
        }

        return new(first, items);
    }
}
