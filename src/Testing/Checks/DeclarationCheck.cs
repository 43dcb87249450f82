using CpEngine.Testing.Cases;

namespace CpEngine.Testing.Checks;

/// <summary>Takes each constraint alone, and looks for a variable that it uses but has not declared.</summary>
/// <remarks>
/// The search trusts the declaration when it solves part of a model or looks for a conflict. The checker is watched as
/// it reads. Filtering cannot be, so it runs twice, with the other variables open and fixed, and must infer the same.
/// </remarks>
internal sealed class DeclarationCheck(Instance instance)
{
    const string Law = "DeclaresItsVariables";

    /// <summary>Each checker is asked about this many random assignments.</summary>
    const int Samples = 12;

    readonly ModelSnapshot model = instance.Model;
    readonly AddedConstraint[] definitions = Array.FindAll(instance.Model.Constraints, added => added.IsDefinition);
    readonly Random random = new(instance.Case.Seed);

    /// <summary>Assignments that respect the definitions of intervals, and nothing else.</summary>
    List<long[]> Assignments => field ??= Sample();

    public Breach? Run() => model.Constraints.Where(added => !added.IsDefinition)
        .SelectMany(added => NodeWalk.PostOrder(added.Constraint, _ => true)).OfType<Constraint>().Distinct()
        .Where(constraint => constraint.GetType().Assembly != typeof(Constraint).Assembly)
        .Select(Check).FirstOrDefault(breach => breach is not null);

    List<long[]> Sample()
    {
        var enumerator = new AssignmentEnumerator(model with { Constraints = definitions }, fillsHoles: false);
        return [.. Enumerable.Range(0, Samples).SelectMany(_ => enumerator.Solutions(long.MaxValue, random).Take(1))];
    }

    Breach? Check(Constraint constraint)
    {
        HashSet<VariableInfo> declared = [.. NodeWalk.Variables(constraint)];
        return declared.Count == model.Variables.Length || Assignments.Count == 0
            ? null
            : CheckChecker(constraint, declared) ?? CheckFiltering(constraint, declared);
    }

    Breach? CheckChecker(Constraint constraint, HashSet<VariableInfo> declared)
    {
        HashSet<int> readable = [.. declared.Select(variable => variable.Index)];
        foreach (var values in Assignments)
        {
            // Whatever the checker throws with all variables in reach is another fault, and passes through.
            new Solution(model.Model, values).Satisfies(constraint);
            try
            {
                new Solution(model.Model, values) { Scope = (constraint, readable) }.Satisfies(constraint);
            }
            catch (InvalidOperationException exception)
            {
                return new(Law, exception.Message, null);
            }
        }

        return null;
    }

    Breach? CheckFiltering(Constraint constraint, HashSet<VariableInfo> declared)
    {
        // Definitions carry a change to the other variables of an interval, and on to intervals that share one.
        var tied = declared.ToHashSet();
        var scopes = definitions.Select(added => NodeWalk.Variables(added.Constraint)).ToList();
        while (scopes.Find(scope => tied.Overlaps(scope) && !tied.IsSupersetOf(scope)) is { } reached)
        {
            tied.UnionWith(reached);
        }

        var others = model.Variables.Except(tied).Where(variable => variable != instance.Condition?.Info).ToArray();
        if (others.Length == 0 || FindDifference(constraint, tied, others) is null)
        {
            return null;
        }

        // Blame one variable if it makes a difference alone.
        return others.Select(VariableInfo[] (other) => [other]).Append(others)
            .Select(suspects => FindDifference(constraint, tied, suspects))
            .FirstOrDefault(breach => breach is not null);
    }

    Breach? FindDifference(Constraint constraint, HashSet<VariableInfo> tied, VariableInfo[] suspects)
    {
        AddedConstraint[] alone = [.. definitions, new(constraint, null)];
        var fixings = suspects.Select(one => new AddedConstraint(one.Variable == Assignments[0][one.Index], null));
        var open = new Probe(instance with { Model = model with { Constraints = alone } });
        var @fixed = new Probe(instance with { Model = model with { Constraints = [.. fixings, .. alone] } });
        var walk = new Walk(@fixed, instance, isShared: true);
        var holds = open.HoldsAtRoot;
        while (holds == walk.Holds && (!holds || tied.All(IsAlike)))
        {
            if (!walk.Advance())
            {
                return null;
            }

            holds = walk.Lead(open);
        }

        var names = string.Join(" or ", suspects.Select(suspect => $"'{suspect.Name}'"));
        return new(Law, $"The filtering of {constraint} depends on {names}, which it has not declared.", walk);

        bool IsAlike(VariableInfo variable) =>
            open.Trail.IsAbsent(variable.Index)
            || open.ValuesOf(variable.Index).SequenceEqual(@fixed.ValuesOf(variable.Index));
    }
}
