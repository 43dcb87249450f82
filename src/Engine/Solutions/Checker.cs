namespace CpEngine;

/// <summary>Holds values against a model's domains and constraints, with no help from the engine.</summary>
internal static class Checker
{
    /// <summary>The values as a solution, if they are one. Variables of absent intervals are set to their minimum.</summary>
    public static Solution? Accept(ModelSnapshot model, long[] values)
    {
        var solution = new Solution(model.Model, values);
        foreach (var variable in model.Variables)
        {
            if (solution.IsAbsent(variable))
            {
                values[variable.Index] = variable.Min;
            }
            else if (!model.Allows(variable, values[variable.Index]))
            {
                return null;
            }
        }

        foreach (var added in model.Constraints)
        {
            if (!solution.Satisfies(added.Constraint))
            {
                return null;
            }
        }

        return Array.TrueForAll(model.Objectives, objective => solution.Evaluate(objective.Expression).IsNumber) ? solution : null;
    }

    /// <summary>Everything that the values violate. A constraint that reads a missing value is not judged.</summary>
    public static IEnumerable<Violation> Violations(ModelSnapshot model, long[] values)
    {
        var solution = new Solution(model.Model, values);
        var missing = new HashSet<VariableInfo>();
        foreach (var variable in model.Variables.Where(variable => !solution.IsAbsent(variable)))
        {
            var value = values[variable.Index];
            if (value == Assignment.Unset)
            {
                missing.Add(variable);
                yield return new($"{variable.Name} has no value", null, variable.Variable, isMissing: true);
            }
            else if (!variable.Allows(value))
            {
                var domain = variable.Values is null ? $"outside {variable.Min}..{variable.Max}" : "not one of its values";
                yield return new($"{variable.Name} is {value}, which is {domain}", null, variable.Variable);
            }
        }

        foreach (var added in model.Constraints.Where(added => IsKnown(added.Constraint) && !solution.Satisfies(added.Constraint)))
        {
            yield return new($"{added.Description} does not hold", added.Constraint, null);
        }

        foreach (var objective in model.Objectives.Where(o => IsKnown(o.Expression) && !solution.Evaluate(o.Expression).IsNumber))
        {
            yield return new($"the objective {objective.Expression} has no value", null, null);
        }

        bool IsKnown(INode node) => missing.Count == 0 || !missing.Overlaps(NodeWalk.Variables(node));
    }
}
